"""Sort a building's members into groups, as a fabricator would."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from rotula.frames import plan
from rotula.frames.building import Building, Edge, Point, Storey
from rotula.frames.floor_beams import BeamKind
from rotula.frames.gravity import floor_of
from rotula.sections.shapes import Shape
from rotula.studies.sizing.groups.beams import FloorBeams, PinnedGirders
from rotula.studies.sizing.groups.columns import Columns
from rotula.studies.sizing.groups.girders import MomentGirders
from rotula.studies.sizing.groups.group import Group, Rates
from rotula.studies.sizing.groups.trusses import TrussGirders, segments_for
from rotula.studies.sizing.stock import Stock

Choice = tuple[Shape, ...]  # one for each group
STOREYS_PER_RUN, MOST_RUNS = 3, 5
SLENDEREST_GIRDER, SLENDEREST_BEAM = 26.0, 33.0  # span over depth: anything more is too limp to handle and erect
UNLIKE_SPANS = 1.65  # a girder that is so many times shorter than the longest bay cannot take its depth
LIKE_SPANS = 1.5  # single beams and trimmers share a section when their spans are within this factor


class Run(NamedTuple):
    """Consecutive storeys of one table of the file, which share their sections."""

    storey: Storey
    levels: range


@dataclass(frozen=True, eq=False)
class Grouping:
    """From the bottom up: a table's floor beams, and then the columns and girders of each of its runs."""

    building: Building
    runs: tuple[Run, ...]
    groups: tuple[Group, ...]

    @cached_property
    def number_of(self) -> dict[tuple[int, Point | Edge | str], int]:
        """By level, and a column's point, a girder's edge or the key of a floor beam."""
        found: dict[tuple[int, Point | Edge | str], int] = {}
        for number, group in enumerate(self.groups):
            places = (place for name in ("points", "edges", "keys") for place in getattr(group, name, ()))
            found |= {(level, place): number for place in places for level in group.levels}
        return found

    def knowing(self, earlier: "Grouping | None") -> "Grouping":
        """With what a search has learnt of the same frame's columns and girders, under other floor beams."""
        if earlier is None:
            return self
        pairs = zip(self.groups, earlier.groups, strict=True)
        groups = (old if isinstance(old, Columns | MomentGirders) else new for new, old in pairs)
        return replace(self, groups=tuple(groups))

    def choice_named(self, names: Sequence[str]) -> Choice:
        shelves = (group.shelf for group in self.groups)
        return tuple(shelf.shapes[shelf.place_of[name]] for shelf, name in zip(shelves, names, strict=True))

    def choice_in(self, building: Building) -> Choice:
        """The sections that another building has in the groups' places, where those are in stock."""
        given: dict[int, str] = {}
        for level, storey in enumerate(building.storeys, 1):
            names: dict[Point | Edge | str, str] = {kind.key: kind.section.name for kind in storey.beam_kinds}
            names |= {point: column.shape.name for point, column in storey.columns.items()}
            names |= {edge: girder.shape.name for edge, girder in storey.girders.items()}
            for place, name in names.items():
                given.setdefault(self.number_of.get((level, place), -1), name)
        return tuple(
            next((shape for shape in group.stock if shape.name == given.get(number)), None) or group.first_guess()
            for number, group in enumerate(self.groups)
        )

    def built(self, choice: Sequence[Shape]) -> Building:
        storeys: list[Storey] = []
        for storey, levels in self.runs:
            for group, shape in zip(self.groups, choice, strict=True):
                storey = group.put(storey, shape) if levels[0] in group.levels else storey
            storeys += [storey] * len(levels)
        return replace(self.building, storeys=tuple(storeys))


def group_members(building: Building, stock: Stock, rates: Rates, storeys_per_run: int | None = None) -> Grouping:
    longest = storeys_per_run or max(STOREYS_PER_RUN, math.ceil(len(building.storeys) / MOST_RUNS))
    runs: list[Run] = []
    groups: list[Group] = []
    for _, alike in groupby(building.storeys, key=id):
        storeys, first = list(alike), runs[-1].levels.stop if runs else 1
        pieces = math.ceil(len(storeys) / longest)
        cuts = [first + math.ceil(len(storeys) * piece / pieces) for piece in range(pieces + 1)]
        groups += _floor_beams(building, Run(storeys[0], range(cuts[0], cuts[-1])), stock, rates)
        for start, stop in pairwise(cuts):
            runs.append(Run(storeys[0], range(start, stop)))
            groups += _columns(building, runs[-1], stock, rates)
            groups += _girders(building, runs[-1], stock, rates)
            groups += _trusses(building, runs[-1], rates)
    return Grouping(building, tuple(runs), tuple(groups))


def _framed_points(storeys: Sequence[Storey]) -> dict[Point, set[str]]:
    """The axes of the moment girders that meet each column."""
    found: dict[Point, set[str]] = defaultdict(set)
    for storey in {id(storey): storey for storey in storeys}.values():
        for edge, girder in storey.girders.items():
            for end, point in enumerate((edge.start, edge.end)):
                if girder.moment and end != girder.pinned_end:
                    found[point].update("xy" if girder.truss else edge.axis)  # a truss needs a box
    return found


def _columns(building: Building, run: Run, stock: Stock, rates: Rates) -> Iterator[Columns]:
    """A column is in a moment frame if a moment girder meets its foot, its top, or any column above it."""
    framed = _framed_points(building.storeys[max(run.levels[0] - 2, 0) :])
    outline, alike = plan.outline(frozenset(run.storey.bays)), defaultdict(list)
    for point, column in run.storey.columns.items():
        inside, locked = not plan.on_perimeter(point, outline), column.shape if column.locked else None
        alike[point in framed, inside, locked, column.steel].append(point)
    for (ductile, inside, locked, steel), points in sorted(alike.items(), key=lambda item: item[0][:2]):
        shapes = stock.suiting(steel).frame_columns if ductile else stock.suiting(steel).gravity_columns
        if any(framed.get(point, set()) - {run.storey.columns[point].web_along} for point in points):
            # No girder may be welded to an I's web.
            shapes = tuple(shape for shape in shapes if shape.family == "box") or shapes
        shapes, side = (locked,) if locked else shapes, inside if ductile else None
        yield Columns(run.levels, shapes, rates, building, steel, tuple(points), ductile, inside=side)


def _girders(building: Building, run: Run, stock: Stock, rates: Rates) -> Iterator[Group]:
    outline, alike = plan.outline(frozenset(run.storey.bays)), defaultdict(list)
    longest_along = {"x": round(max(building.grid.x), 1), "y": round(max(building.grid.y), 1)}
    for edge, girder in run.storey.girders.items():
        if girder.truss:
            continue
        inside, locked = not plan.on_perimeter(edge, outline), girder.shape if girder.locked else None
        uncut = girder.moment and girder.connection != "rbs"
        is_short = UNLIKE_SPANS * round(building.grid.length(edge), 1) < longest_along[edge.axis]
        alike[girder.moment, inside, edge.axis, is_short, edge.bays > 1, uncut, locked, girder.steel].append(edge)

    def longest(edges: Sequence[Edge]) -> float:
        return max(map(building.grid.length, edges))

    # By size and never by axis, so that a plan that is turned is searched in the same order.
    order = sorted(alike.items(), key=lambda item: (*item[0][:2], -round(longest(item[1]), 1), -len(item[1])))
    for (moment, inside, *_, uncut, locked, steel), edges in order:
        if moment:
            shapes = (locked,) if locked else _deep_enough(stock.suiting(steel, uncut).moment_girders, longest(edges))
            yield MomentGirders(run.levels, shapes, rates, building, steel, tuple(edges), inside=inside)
        else:
            shapes = (locked,) if locked else _deep_enough(stock.pinned_girders, longest(edges))
            yield PinnedGirders(run.levels, shapes, rates, building, steel, longest(edges), (), tuple(edges))


def _trusses(building: Building, run: Run, rates: Rates) -> Iterator[TrussGirders]:
    """The trusses of one table of the file share their segment."""
    alike = defaultdict(list)
    for edge, truss in run.storey.trusses.items():
        alike[truss].append(edge)
    for truss, edges in alike.items():
        girders = [run.storey.girders[edge] for edge in edges]
        steel, span = girders[0].steel, max(map(building.grid.length, edges))
        offered = {girders[0].shape: truss}
        if not any(girder.locked for girder in girders):
            offered = segments_for(truss, steel or building.steels.shapes, span) or offered
        yield TrussGirders(run.levels, tuple(offered), rates, building, steel, tuple(edges), offered)


def _floor_beams(building: Building, run: Run, stock: Stock, rates: Rates) -> Iterator[FloorBeams]:
    """Beams that are locked, and open-web joists and cellular beams, belong to no group."""
    spans: dict[BeamKind, float] = defaultdict(float)
    roles = {}
    for line in floor_of(building, run.storey).framing.lines:
        if line.kind and not line.kind.locked and isinstance(line.kind.section, Shape):
            spans[line.kind], roles[line.kind] = max(spans[line.kind], line.length), line.role
    by_key: dict[str, BeamKind] = {}
    for kind in sorted(spans, key=spans.__getitem__):
        by_key[kind.key] = kind
    alike: list[list[BeamKind]] = []
    for kind in sorted(by_key.values(), key=lambda kind: (roles[kind], -spans[kind], kind.key)):
        first = alike[-1][0] if alike else None
        is_like = first and (roles[first], first.steel, _is_folded(first)) == (
            roles[kind],
            kind.steel,
            _is_folded(kind),
        )
        if first and is_like and roles[kind] not in ("secondary", "joist") and spans[first] <= LIKE_SPANS * spans[kind]:
            alike[-1].append(kind)
        else:
            alike.append([kind])
    for kinds in alike:
        shapes, spare = _deep_enough(stock.floor_beams, spans[kinds[0]], SLENDEREST_BEAM), tuple[Shape, ...]()
        if _is_folded(kinds[0]) and stock.folded_beams:
            shapes, spare = stock.folded_beams, shapes
        elif run.storey.slab is None:
            shapes = tuple(sorted((*stock.folded_beams, *shapes), key=lambda shape: shape.mass))
        keys = tuple(kind.key for kind in kinds)
        yield FloorBeams(run.levels, shapes, rates, building, kinds[0].steel, spans[kinds[0]], spare, keys)


def _deep_enough(shapes: tuple[Shape, ...], span: float, slenderest: float = SLENDEREST_GIRDER) -> tuple[Shape, ...]:
    """Unless the file's limit on depth leaves few."""
    least = min(span / slenderest, 0.75 * max(shape.d for shape in shapes))
    return tuple(shape for shape in shapes if shape.d >= least)


def _is_folded(kind: BeamKind) -> bool:
    """A beam that the file gives as a G or a C stays one, if any will do."""
    return isinstance(kind.section, Shape) and kind.section.make == "sheet"
