"""The gravity load path of one floor: deck to beams, and beam to beam, down to the girders and columns.

The floor is laid out and loaded once, however its beams' sections change. The girders' own weight is added later,
so that their sections change nothing here.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from operator import add, sub
from typing import NamedTuple

import numpy as np

from rotula.errors import InputError
from rotula.frames.building import UNSIZED, Building, Cantilever, Edge, Point, Steels, Storey
from rotula.frames.floor.carried import STRUCTURE, SUPERIMPOSED, ByCase
from rotula.frames.floor.framing import FloorPlan, RootSection, framing_of
from rotula.frames.floor.grillage import Run
from rotula.frames.floor.loading import Loading
from rotula.frames.floor.overhang import Overhangs, hang
from rotula.frames.floor.parts import Framing, Line, Panel
from rotula.frames.floor_beams import Axis, BeamKind, CantileverBeam, CrossBeams, FloorBeam, PlacedLoad, Sheet
from rotula.frames.geometry import TOUCH, between, line_moments, measured_from
from rotula.frames.loads import CASES, Loads
from rotula.frames.spans import moment_influences
from rotula.sections.materials import Steel, Stud
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Ribs, Slab, Strip, width_on_one_side
from rotula.units import GRAVITY, Floats

SupportMoments = Callable[[Run, tuple[Loads, ...]], Floats]  # supports by cases
NARROWEST_STRIP = 0.1  # m: the concrete over the flange of a beam with openings on both sides


class FloorInputs(NamedTuple):
    """All that the load path depends on, but for the sections of the plain floor beams."""

    plan: FloorPlan
    deck: Slab | Sheet
    walls: tuple[tuple[Edge, float], ...]
    placed: tuple[PlacedLoad, ...]
    overhang: float
    own_overhangs: tuple[tuple[Edge, float], ...]
    steels: Steels
    stud: Stud
    shored: bool


class Hung(NamedTuple):
    """What overhangs and cantilever bays put on the frame, other than through the cantilever beams."""

    girders: Mapping[Edge, Loads]
    columns: Mapping[Point, Floats]  # by case


@dataclass(frozen=True, eq=False)
class Floor:
    given: FloorInputs
    loading: Loading  # before any beam's reactions
    overhangs: Overhangs
    unsized: "Floor | None" = None  # without its beams' sections and weight: all choices of sections share it
    support_moments: Mapping[Run, Floats] | None = None  # supports by cases; left out, the supports are rigid

    @cached_property
    def _carried(self) -> tuple[dict[Line, Loads], dict[Point, Floats]]:
        moments = self.support_moments
        return carried_down(self.loading, on_rigid_supports if moments is None else lambda run, _: moments[run])

    @property
    def loads(self) -> Mapping[Line, Loads]:
        """All that reaches each span."""
        return self._carried[0]

    @property
    def column_loads(self) -> Mapping[Point, Floats]:
        """By case: what reaches a column other than through a girder."""
        return self._carried[1]

    @cached_property
    def simple_loads(self) -> Mapping[Line, Loads]:
        """As `loads`, were every span simply supported."""
        return carried_down(self.loading, simply_supported)[0]

    @property
    def framing(self) -> Framing:
        return self.loading.framing

    @property
    def moments(self) -> Floats:
        """By case: the sums of W, W x, W y and W (x^2 + y^2)."""
        return self.loading.moments

    @property
    def area(self) -> float:
        return self.loading.area

    @property
    def deck_span(self) -> float:
        return round(self.loading.deck_span, 9)

    @property
    def slab(self) -> Slab | None:
        return self.given.deck if isinstance(self.given.deck, Slab) else None

    @cached_property
    def girder_loads(self) -> dict[Edge, Loads]:
        return {edge: self.loads[line] for edge, line in self.framing.girders.items()}

    @cached_property
    def girder_strips(self) -> dict[Edge, Strip | None]:
        return {edge: self.strip(line) for edge, line in self.framing.girders.items()}

    @cached_property
    def cross_beams(self) -> dict[Edge, tuple[float, ...]]:
        """Where beams frame into each girder."""
        return {edge: self.framing.braced_at(line) for edge, line in self.framing.girders.items()}

    @cached_property
    def cross_sections(self) -> dict[Edge, CrossBeams | None]:
        return {edge: self.cross_section((line,)) for edge, line in self.framing.girders.items()}

    def cross_section(self, run: Run) -> CrossBeams | None:
        """The deepest depth, the weakest shape and the longest span on each side, of the beams that frame into it."""
        kinds, spans = set(), dict[bool, float]()
        for line in run:
            for _, beam in self.framing.carried_by[line]:
                left = measured_from(line.start, line.way, between(beam.start, beam.end, 0.5))[1] > 0
                spans[left] = max(spans.get(left, 0.0), beam.length)
                kinds |= {beam.kind} if beam.kind else set()
        if not kinds:
            return None
        shapes = [kind.section for kind in kinds if isinstance(kind.section, Shape)]
        weakest = min(shapes, key=lambda shape: (shape.ix, shape.name)) if len(shapes) == len(kinds) else None
        return CrossBeams(max(kind.end_depth for kind in kinds), weakest, tuple(sorted(spans.values())))

    @cached_property
    def beams(self) -> dict[BeamKind, dict[FloorBeam, list[Run]]]:
        """Each distinct beam of each kind, and its copies. A kind comes before those that carry it, where it can."""
        kinds = dict.fromkeys(run[0].kind for run in reversed(self.framing.runs))
        found: dict[BeamKind, dict[FloorBeam, list[Run]]] = {kind: {} for kind in reversed(kinds) if kind}
        for run in sorted(self.framing.runs, key=lambda run: (run[0].name, run[0].start)):
            assert run[0].kind
            found[run[0].kind].setdefault(self._beam(run), []).append(run)
        return found

    @cached_property
    def cantilevers(self) -> dict[Line, CantileverBeam]:
        beams = {line: self._beam((line,)) for line in self.framing.roots}
        return {line: beam for line, beam in beams.items() if isinstance(beam, CantileverBeam)}

    @cached_property
    def column_moments(self) -> dict[Point, Floats]:
        """About x and y, by case: what the cantilevers put on their columns."""
        found: dict[Point, Floats] = defaultdict(lambda: np.zeros((2, CASES)))
        for line, beam in self.cantilevers.items():
            found[self.framing.roots[line]] += np.outer((-line.way[1], line.way[0]), beam.hogging(0.0))
        return dict(found)

    @cached_property
    def hung(self) -> Hung:
        """The vertical earthquake shakes all that lies beyond the outer girders, and some of that rests on them."""
        given, framing = self.given, self.framing
        beyond = [panel for panel in framing.panels if panel.bay is None]
        if not (beyond or self.overhangs.strips):
            return Hung({}, {})
        loading = self.loading.emptied()
        _hang(loading, given)
        for panel in beyond:
            loading.spread(panel)
        for line in framing.lines:
            if line.kind and line.role == "edge_beam":
                _weigh(loading, line, line.kind.section.mass * GRAVITY * STRUCTURE)
        for placed in given.placed:
            middle = between(placed.start, placed.end, 0.5)
            if not any(panel.bay and panel.surrounds(middle, -TOUCH) for panel in framing.panels):
                loading.place(placed)
        loads, _ = carried_down(loading, simply_supported)
        return Hung({edge: loads[line] for edge, line in framing.girders.items()}, dict(loading.columns))

    @cached_property
    def bare_stretches(self) -> dict[Line, list[tuple[float, float]]]:
        """Where openings leave a line with no slab on either side."""
        with_holes = (panel for panel in self.framing.panels if panel.holes and self.slab)
        lines = dict.fromkeys(line for panel in with_holes for line in self.framing.nearby[panel])
        return {line: stretches for line in lines if (stretches := self.loading.without_deck(line))}

    @cached_property
    def spans_two_ways(self) -> bool:
        """Whether a solid slab has a bay on girders alone that is under twice as long as its span."""
        bays = (panel for panel in self.framing.panels if panel.bay)
        return bool(self.slab and self.slab.solid) and any(map(self._is_squat_and_bare, bays))

    def _is_squat_and_bare(self, panel: Panel) -> bool:
        first, second, _, last = panel.outline
        sizes = (math.dist(first, second), math.dist(first, last))
        span, length = sizes if panel.ribs_along == "x" else sizes[::-1]
        beams = (line for line in self.framing.nearby[panel] if line.kind and line.axis != panel.ribs_along)
        return length < 2 * span and not any(panel.surrounds(between(line.start, line.end, 0.5)) for line in beams)

    def extent(self, axis: Axis) -> float:
        """Of the deck, with its cantilevers and its overhang."""
        outlines = [panel.outline for panel in self.framing.panels] + [strip.outline for strip in self.overhangs.strips]
        along = [corner[axis == "y"] for outline in outlines for corner in outline]
        return max(along) - min(along)

    def steel(self, line: Line) -> Steel:
        section, steels = line.kind and line.kind.section, self.given.steels
        own = line.kind.steel if line.kind else None
        return steels.of(section, own) if isinstance(section, Shape) else own or steels.shapes

    def strip(self, line: Line) -> Strip | None:
        return self._strips[line]

    @cached_property
    def _strips(self) -> dict[Line, Strip | None]:
        lines = self.framing.lines
        if self.unsized:
            return dict(zip(lines, self.unsized._strips.values(), strict=True))
        distinct: dict[Strip | None, Strip | None] = {}
        return {line: distinct.setdefault(strip := self._strip(line), strip) for line in lines}

    def _strip(self, line: Line) -> Strip | None:
        """AISC 360-22 I3.1a. Ribs that cross the line on either side count as crossing it."""
        if self.slab is None:
            return None
        spacings = self.loading.spacings(line)
        width = sum(width_on_one_side(line.length, to_next_beam=spacing) for spacing in spacings)
        edge = math.inf
        if len(spacings) < 2:
            edge = self.overhangs.lines.get(line, 0.0)
            width += width_on_one_side(line.length, to_edge=edge)
        ribs: Ribs = "perpendicular" if line in self.loading.under_ribs else "parallel"
        return Strip(self.slab, round(max(width, NARROWEST_STRIP), 8), ribs, edge)

    def _beam(self, run: Run) -> FloorBeam:
        kind, given = run[0].kind, self.given
        assert kind
        strips = tuple(strip for line in run if (strip := self.strip(line)))
        loads = tuple(self.loads[line] for line in run)
        moments = self.support_moments.get(run) if self.support_moments else None
        settling = None if moments is None else moments - on_rigid_supports(run, loads)
        return (CantileverBeam if run[0].role == "cantilever" else FloorBeam)(
            tuple(line.length for line in run),
            loads,
            strips,
            self.steel(run[0]),
            given.stud,
            kind.composite and bool(strips),
            given.shored,
            tuple(self.framing.braced_at(line) for line in run),
            self.cross_section(run),
            () if settling is None else tuple(map(tuple, settling.T.round(2).tolist())),
            on_cantilevers=run[0].role == "edge_beam",
            sheet=given.deck if isinstance(given.deck, Sheet) else None,
            under_deck=not strips and all(line in self.loading.under_ribs for line in run),
            web_openings=kind.web_openings,
        )


def floor_of(building: Building, storey: Storey) -> Floor:
    """With its continuous beams on rigid supports, as they are until the frame's sections are known."""
    sections = {kind.key: kind.section for kind in storey.beam_kinds if isinstance(kind.section, Shape)}
    for key in sections:
        storey = storey.having(key, UNSIZED)
    laid_out = FloorPlan(
        building.grid,
        tuple((bay, loads, storey.framing_of(bay)) for bay, loads in storey.bays.items()),
        tuple(storey.columns),
        tuple(storey.girders),
        storey.beams,
        storey.openings,
        tuple(_with_sections(storey, cantilever) for cantilever in storey.cantilevers),
    )
    loads = (storey.deck, tuple(storey.walls.items()), storey.placed_loads)
    overhangs = (storey.overhang, tuple(storey.own_overhangs.items()))
    try:
        floor = _load_path(FloorInputs(laid_out, *loads, *overhangs, building.steels, building.stud, building.shored))
    except InputError as error:
        problem = error.problems[0]
        raise InputError.at(f"{storey.key}.{problem.key}".rstrip("."), problem.message) from None
    return _sized(floor, tuple(sections.items()))


@lru_cache(maxsize=16)
def _sized(floor: Floor, sections: tuple[tuple[str, Shape], ...]) -> Floor:
    """With these sections for the beams of these keys."""
    by_key = dict(sections)

    @cache
    def sized(kind: BeamKind) -> BeamKind:
        return replace(kind, section=by_key.get(kind.key, kind.section))

    lines = {line: line.of_kind(sized(line.kind)) if line.kind else line for line in floor.framing.lines}
    overhangs = floor.overhangs._replace(lines={lines[line]: reach for line, reach in floor.overhangs.lines.items()})
    return Floor(floor.given, floor.loading.with_beams(lines), overhangs, floor)


def _with_sections(storey: Storey, cantilever: Cantilever) -> tuple[Cantilever, RootSection, RootSection]:
    """Unless it has a section of its own, each beam has the section and the steel of the girder in line with it."""
    side, sections = cantilever.side, []
    for point in (side.start, side.end):
        behind = (edge for edge in storey.girders if edge.axis != side.axis and point in (edge.start, edge.end))
        edge = next(behind, side)
        if cantilever.beam:
            sections.append(RootSection(cantilever.beam, cantilever.steel, None))
        else:
            sections.append(RootSection(storey.girders[edge].shape, storey.girders[edge].steel, edge))
    return cantilever, sections[0], sections[1]


@lru_cache(maxsize=32)
def _load_path(given: FloorInputs) -> Floor:
    framing = framing_of(given.plan)
    loading = Loading(framing, given.deck.weight)
    for panel in framing.panels:
        loading.spread(panel)
    for edge, load in given.walls:
        _weigh(loading, framing.girders[edge], load * SUPERIMPOSED)
    for placed in given.placed:
        loading.place(placed)
    return Floor(given, loading, _hang(loading, given))


def _hang(loading: Loading, given: FloorInputs) -> Overhangs:
    with_cantilevers = {piece for cantilever, _, _ in given.plan.cantilevers for piece in cantilever.side.pieces}
    own = dict(given.own_overhangs) | dict.fromkeys(with_cantilevers, 0.0)
    return hang(loading, given.plan.grid, given.overhang, own)


def _weigh(loading: Loading, line: Line, per_length: Floats) -> None:
    loading.lines[line].uniform += per_length
    loading.moments += np.outer(per_length, line_moments(line.start, line.end))


def on_rigid_supports(run: Run, loads: tuple[Loads, ...]) -> Floats:
    return _three_moments(tuple(line.length for line in run), loads)


def simply_supported(run: Run, loads: tuple[Loads, ...]) -> Floats:
    return np.zeros((len(run) + 1, CASES))


@lru_cache(maxsize=256)
def _three_moments(spans: tuple[float, ...], loads: tuple[Loads, ...]) -> Floats:
    rotations = [[load.end_rotations(span) for load in cases] for span, cases in zip(spans, loads, strict=True)]
    return np.einsum("sce,sek->kc", rotations, moment_influences(spans))


@lru_cache(maxsize=2048)
def _simple_reactions(span: float, loads: Loads) -> tuple[ByCase, ...]:
    """At the start and at the end."""
    return tuple(zip(*(load.reactions(span) for load in loads), strict=True))


def carried_down(loading: Loading, moments_of: SupportMoments) -> tuple[dict[Line, Loads], dict[Point, Floats]]:
    """The load on each span and on each column, once every beam has passed its own on."""
    framing = loading.framing
    columns = defaultdict(lambda: np.zeros(CASES), {point: load.copy() for point, load in loading.columns.items()})
    resting: dict[Line, list[tuple[float, ByCase]]] = defaultdict(list)
    loads: dict[Line, Loads] = {}
    for run in framing.runs:
        on_run = tuple(loading.lines[line].frozen(resting[line]) for line in run)
        loads.update(zip(run, on_run, strict=True))
        reactions = [_simple_reactions(line.length, load) for line, load in zip(run, on_run, strict=True)]
        if run[0] in framing.roots:
            columns[framing.roots[run[0]]] += np.sum(reactions[0], axis=0)
            continue
        if len(run) > 1:
            reactions = _with_continuity(run, reactions, moments_of(run, on_run))
        for line, at_ends in zip(run, reactions, strict=True):
            for bearing, force in zip(framing.bearings[line], at_ends, strict=True):
                if bearing.line:
                    resting[bearing.line].append((bearing.at, force))
                elif bearing.column:
                    columns[bearing.column] += force
    loads |= {line: loading.lines[line].frozen(resting[line]) for line in framing.girders.values()}
    return loads, dict(columns)


def _with_continuity(run: Run, simple: Sequence[tuple[ByCase, ...]], moments: Floats) -> list[tuple[ByCase, ...]]:
    """The reactions of each span, with the shear from the moments over its supports."""
    shears = (moments[1:] - moments[:-1]) / np.array([[line.length] for line in run])
    return [
        (tuple(map(add, start, shear)), tuple(map(sub, end, shear)))
        for (start, end), shear in zip(simple, shears.tolist(), strict=True)
    ]
