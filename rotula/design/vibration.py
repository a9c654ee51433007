"""The bays of a floor as walking sets them moving: each beam under the slab, and what it rests on."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from rotula.checks import Batch, Place
from rotula.floors import vibration
from rotula.floors.vibration import Bay, Member
from rotula.frames import plan
from rotula.frames.building import Building, Edge, Point, Storey, across
from rotula.frames.floor.parts import Line, Panel
from rotula.frames.floor_beams import Axis, FabricatedBeam
from rotula.frames.geometry import TOUCH, area_of
from rotula.frames.gravity import Floor, floor_of
from rotula.frames.occupancy import Occupancy, occupancy_of
from rotula.frames.repeats import levels_alike
from rotula.sections import transformed
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip
from rotula.text import Text
from rotula.units import GRAVITY

Section = Shape | FabricatedBeam
GIRDER, SLAB = "(girder)", "(slab)"  # beside the keys of the floor beams
NEXT_SPAN = 0.7  # of a beam's own span: the least for the next one to move with it
NO_SLAB = Text("People use this floor, and it has no slab. The guide's method does not cover it.")


class Tier(NamedTuple):
    """One member of a bay, without its section: `member` lacks its own weight and its inertia."""

    key: str
    member: Member
    strip: Strip
    given: Section | None = None  # of a cantilever, which may follow the girder behind it

    def figures(self, section: Section) -> tuple[float, float]:
        """With this section: its own weight in each metre, and its inertia."""
        return section.mass * GRAVITY, _inertia(section, self.member, self.strip)


class BayPlan(NamedTuple):
    tiers: tuple[Tier, ...]
    occupancy: Occupancy

    def has(self, key: str) -> bool:
        return any(tier.key == key for tier in self.tiers)

    def bay(self, section_of: Callable[[Tier], Section]) -> Bay:
        return _bay(self, tuple(section_of(tier) for tier in self.tiers if tier.key != SLAB and not tier.given))

    def of_many(self, figures_of: Callable[[Tier], Sequence[Any]]) -> Bay:
        """From each tier's `figures`, which may be arrays."""
        slab = vibration.slab_inertia(self.tiers[0].strip.slab)
        members, carried = [], 0.0  # the weight of the tiers above, on each unit of floor
        for tier in self.tiers:
            member = tier.member
            if tier.key == SLAB:
                weight, inertia = 0.0, slab
            else:
                weight, inertia = tier.figures(tier.given) if tier.given else figures_of(tier)
            members.append(member._replace(load=member.load + carried * member.spacing + weight, inertia=inertia))
            carried = carried + weight / member.spacing
        return Bay(tuple(members), slab, self.occupancy.damping, self.occupancy.limit)


class Spot(NamedTuple):
    """Where a floor has a `BayPlan`."""

    panel: str
    girder: Edge | None  # on which it ends


@lru_cache(maxsize=1024)
def _bay(planned: BayPlan, sections: tuple[Section, ...]) -> Bay:
    in_order = iter(sections)
    return planned.of_many(lambda tier: tier.figures(next(in_order)))


def _inertia(section: Section, member: Member, strip: Strip) -> float:
    if not isinstance(section, Shape):
        return section.dynamic_inertia(strip, member.span)
    if section.family == "truss":
        composite = vibration.dynamic_inertia(
            transformed.Elastic(section.area, section.d / 2, section.ix), section.d, strip
        )
        return vibration.truss_inertia(section.ix, composite, member.span / section.d)
    return section.ix if member.cantilever else vibration.dynamic_inertia(transformed.bare(section), section.d, strip)


def plans_of(building: Building, storey: Storey) -> dict[BayPlan, list[Spot]]:
    """Each distinct bay of the floor, but for its sections. Bays that people do not use have none."""
    floor = floor_of(building, storey)
    return _plans(floor.unsized or floor, storey.occupancy, storey.floor_damping)


@lru_cache(maxsize=64)
def _plans(floor: Floor, name: str | None, damping: float | None) -> dict[BayPlan, list[Spot]]:
    found = defaultdict(list)
    survey = _Survey(floor)
    for panel in survey.panels if floor.slab else ():
        if occupancy := occupancy_of(name, damping, panel.loads.live):
            for tiers, girder in dict.fromkeys(survey.bays(panel, occupancy)):
                found[BayPlan(tiers, occupancy)].append(Spot(panel.name, girder))
    return dict(found)


def _has_deck(panel: Panel) -> bool:
    """An opening may take the whole bay."""
    return sum(map(area_of, panel.holes)) < area_of(panel.outline) - TOUCH


class _Survey:
    def __init__(self, floor: Floor) -> None:
        self.floor, self.framing = floor, floor.framing
        self.panels = [panel for panel in self.framing.panels if _has_deck(panel)]
        self.bays_present = frozenset(panel.bay for panel in self.panels if panel.bay)
        # The outer edge has a wall or a facade on it. Round a well there is none, and the edge is free.
        self.wells = plan.outline(self.bays_present) - self.bays_present
        self.support, self.room = cache(self._support), cache(self._room)  # many beams share each
        self.under_slab: dict[str, list[Line]] = defaultdict(list)
        for line in self.framing.bearings:
            if line in floor.loading.under_ribs:
                self.under_slab[line.name].append(line)

    def bays(self, panel: Panel, occupancy: Occupancy) -> Iterator[tuple[tuple[Tier, ...], Edge | None]]:
        assert self.floor.slab
        pressure = self.floor.slab.weight + panel.loads.superimposed + occupancy.live
        for beam in self.under_slab[panel.name]:
            first = self.beam(beam, panel, pressure)
            for supports in self.ways_down(beam):
                tiers = (self.support(line, panel, pressure) for line in supports)
                yield (first, *tiers), supports[-1].edge if supports else None
        if not self.under_slab[panel.name] and panel.bay:
            yield from self.on_girders_alone(panel, panel.bay, pressure)

    def ways_down(self, beam: Line) -> Iterator[tuple[Line, ...]]:
        """From each end to the columns. A way that leads through another beam under the slab is left to that beam."""
        for bearing in self.framing.bearings[beam]:
            support = bearing.line
            if support is None:
                yield ()
            elif support not in self.framing.bearings:
                yield (support,)
            elif support not in self.floor.loading.under_ribs:
                yield from ((support, *rest) for rest in self.ways_down(support))

    def beam(self, line: Line, panel: Panel, pressure: float) -> Tier:
        spacings = self.floor.loading.spacings(line)
        # Beside an opening, a trimmer brings it the load of the side that has no deck all along.
        spacing = sum(spacings) / len(spacings) if spacings else self.floor.deck_span
        spacing /= 2 if line.role == "edge_beam" and len(spacings) < 2 else 1
        at_edge = len(spacings) < 2 or self.beside_a_well(panel, across(line.axis))
        return self.tier(line, panel, pressure, spacing, at_edge)

    def _support(self, line: Line, panel: Panel, pressure: float) -> Tier:
        carried = self.floor.cross_section((line,))
        spans = carried.spans if carried else self.floor.loading.spacings(line) or [self.floor.deck_span]
        pieces = line.edge.pieces if line.edge else ()
        beside_a_well = any(side in self.wells for piece in pieces for side in piece.sides)
        return self.tier(line, panel, pressure, sum(spans) / 2, beside_a_well)

    def tier(self, line: Line, panel: Panel, pressure: float, spacing: float, at_edge: bool) -> Tier:
        strip, spacing = self.floor.strip(line), round(spacing, 6)
        assert strip
        width = vibration.effective_width(line.length, self.floor.loading.spacings(line))
        on_seats = bool(line.kind and line.kind.end_depth < line.kind.depth)
        room = self.room(panel, across(line.axis))
        beside_a_span = not on_seats and self.is_beside_a_span(line)
        flags = (at_edge, beside_a_span, on_seats, line.role == "cantilever")
        member = Member(line.length, spacing, pressure * spacing, 0.0, room, *flags)
        given = line.kind.section if line.kind and member.cantilever else None
        strip = Strip(strip.slab, round(width, 6), strip.ribs)
        return Tier(line.kind.key if line.kind else GIRDER, member, strip, given)

    def on_girders_alone(self, panel: Panel, bay: Point, pressure: float) -> Iterator[tuple[tuple[Tier, ...], Edge]]:
        """A metre of the slab stands for the beams."""
        for line in self.framing.nearby[panel]:
            if line.edge and line.axis != panel.ribs_along and any(bay in piece.sides for piece in line.edge.pieces):
                girder = self.support(line, panel, pressure)
                span = self.width(bay, panel.ribs_along)
                slab = Member(span, 1.0, pressure, 0.0, self.room(panel, line.axis))
                yield (Tier(SLAB, slab, replace(girder.strip, width=1.0)), girder), line.edge

    def is_beside_a_span(self, line: Line) -> bool:
        for bearing in self.framing.bearings.get(line, ()):
            for at, other in self.framing.carried_by[bearing.line] if bearing.line else ():
                if other is not line and abs(at - bearing.at) <= TOUCH and other.length >= NEXT_SPAN * line.length:
                    return True
        return False

    def beside_a_well(self, panel: Panel, axis: Axis) -> bool:
        return panel.bay is not None and any(_stepped(panel.bay, axis, step) in self.wells for step in (-1, 1))

    def _room(self, panel: Panel, axis: Axis) -> float:
        """The unbroken floor through this bay, along an axis."""
        if panel.bay is None:
            return round(self.floor.extent(axis), 6)
        row = [panel.bay]
        for step in (-1, 1):
            bay = panel.bay
            while (bay := _stepped(bay, axis, step)) in self.bays_present:
                row.append(bay)
        return round(sum(self.width(bay, axis) for bay in row), 6)

    def width(self, bay: Point, axis: Axis) -> float:
        grid = self.floor.given.plan.grid
        return grid.x[bay[0]] if axis == "x" else grid.y[bay[1]]


def _stepped(bay: Point, axis: Axis, step: int) -> Point:
    return (bay[0] + step, bay[1]) if axis == "x" else (bay[0], bay[1] + step)


def as_built(storey: Storey, girder: Shape | None) -> Callable[[Tier], Section]:
    """The floor's own beams, on this girder."""
    kinds = {kind.key: kind for kind in storey.beam_kinds}
    return lambda tier: girder if girder and tier.key == GIRDER else kinds[tier.key].section


def bays_of(building: Building, storey: Storey, key: str | None = None) -> dict[Bay, dict[tuple[str, str], None]]:
    """Each distinct bay, or each that has beams of this key, with the panels that have it and their sections."""
    found: dict[Bay, dict[tuple[str, str], None]] = defaultdict(dict)
    for planned, spots in plans_of(building, storey).items():
        if key is None or planned.has(key):
            on_girder = defaultdict(list)
            for panel, edge in spots:
                on_girder[storey.girders[edge].shape if edge else None].append(panel)
            for girder, panels in on_girder.items():
                section_of = as_built(storey, girder)
                names = " + ".join((tier.given or section_of(tier)).name for tier in planned.tiers if tier.key != SLAB)
                found[planned.bay(section_of)] |= dict.fromkeys((panel, names) for panel in panels)
    return found


def worst_use(bays: Iterable[Bay]) -> float:
    return max((bay.use for bay in bays), default=0.0)


def liveliest(building: Building) -> dict[Bay, list[Place]]:
    """The worst way that each panel of each floor can move."""
    found: dict[Bay, list[Place]] = defaultdict(list)
    for levels in levels_alike(building.storeys):
        bays = bays_of(building, building.storeys[levels[0] - 1])
        worst = {}
        for bay in sorted(bays, key=lambda bay: bay.use):  # so that the liveliest is written last
            for panel, names in bays[bay]:
                worst[panel] = bay, names
        for panel, (bay, names) in sorted(worst.items()):
            found[bay] += [Place("bay", panel, level, "", names) for level in levels]
    return found


def vibration_checks(building: Building) -> Iterator[Batch]:
    for bay, places in liveliest(building).items():
        yield from (Batch.repeat(check, places) for check in vibration.checks(bay))
    for level, storey in enumerate(building.storeys, 1):
        used = (occupancy_of(storey.occupancy, None, loads.live) for loads in storey.bays.values())
        if storey.slab is None and any(used):
            yield Batch.repeat(vibration.WALKING.not_checked(NO_SLAB), [Place("storey", level=level, axis="x + y")])
