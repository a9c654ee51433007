"""A group of moment girders, with the cantilevers that go on from them."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import truediv
from typing import NamedTuple

import numpy as np

from rotula.connections.joints.panel_zone import LARGEST_BOX
from rotula.connections.rbs import checks as rbs
from rotula.connections.rbs.hinges import A_RANGE, B_RANGE
from rotula.connections.slab import elastic_studs, slip
from rotula.design import shop
from rotula.design.girders import MomentGirder, design_girder
from rotula.errors import InputError
from rotula.frames.building import Edge, Storey
from rotula.frames.girders import GirderType, frame_inertia, prism
from rotula.frames.slab.stiffness import topping_arm
from rotula.members import ductility, steel, studs
from rotula.members.beams.ends import SUPPORT_DEPTH
from rotula.members.girders.bracing import cross_beam_points
from rotula.sections.materials import Steel, Stud
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip
from rotula.studies.sizing.groups.group import (
    HOPE,
    NEARLY,
    NOT_CHECKED,
    STRIKES,
    Group,
    Offers,
    Seen,
    excess_of,
    outdone,
    over,
    reweighed,
    scaled,
)
from rotula.studies.sizing.groups.shelf import Shelf
from rotula.units import MM, Floats

USUAL_SPAN_TO_DEPTH, USUAL_DEPTH_TO_WIDTH = 16.0, 2.5
WITH_OTHER_GROUPS = (
    SUPPORT_DEPTH,
    rbs.SPAN_TO_DEPTH,
    elastic_studs.STRENGTH,
)  # the estimate holds these, for any sections of both
FACE_STEP = 50 * MM
STALE_FACES = 125 * MM  # the samples are taken afresh when the clear span has changed by more
USUAL_GRADIENT = 1.3  # Cb of a length between cross beams, under wet concrete
FORESIGHT = 0.005  # the error allowed to a ratio that is foreseen
SMALLEST_COLUMN = 150 * MM
SAME_DEPTH = 30 * MM

BENT, AT_CUT, SHEARED, STIFF, WET, SIDEWAYS = range(6)
CAPACITY_FOR = {
    "girder.flexure_span": BENT,
    "girder.flexure_face": BENT,
    "girder.lateral_buckling": BENT,
    "girder.flexure_cut": AT_CUT,
    "girder.shear": SHEARED,
    "girder.live_deflection": STIFF,
    "girder.total_deflection": STIFF,
    "girder.wet_concrete": WET,
    "girder.in_plan": SIDEWAYS,
    "girder.beside_opening": SIDEWAYS,
    "cantilever.flexure": BENT,
    "cantilever.vertical_earthquake": BENT,
    "cantilever.shear": SHEARED,
    "cantilever.live_deflection": STIFF,
    "cantilever.total_deflection": STIFF,
}


class Verdict(NamedTuple):
    """Of one section, designed as the group's samples. It needs no analysis."""

    excess: float
    per_metre: float  # the cost of its plain section
    cost: float = 0.0  # of one girder, beyond that of its plain section
    properties: tuple[float, ...] = (1.0,) * 6
    hinge: float = 1.0
    clear_span: float = 0.0  # the least that it needs


@lru_cache(maxsize=192)
def _designed(girder: GirderType, add_braces: bool) -> tuple[MomentGirder | None, float]:
    """With its excess."""
    try:
        design = design_girder(girder, add_braces)
    except InputError:  # the user's cut leaves this section no flange
        return None, 10.0
    assert isinstance(design, MomentGirder)
    return design, excess_of(check for check in design.checks if check.rule not in WITH_OTHER_GROUPS)


def _wet_strength(shape: Shape, grade: Steel, unbraced: float) -> float:
    return steel.flexure_major(shape, grade, unbraced, USUAL_GRADIENT).design


def _clear_span(design: MomentGirder) -> float:
    girder, for_studs = design.hinges.girder, 0.0
    if strip := girder.acting_strip:
        for_studs = _length_for_studs(girder.shape, girder.stud, strip, design.studs.force)
    return max(rbs.LEAST_SPAN_TO_DEPTH * girder.shape.d, for_studs + 2 * girder.protected_zone(design.hinges.cut))


def _yield_force(shape: Shape, grade: Steel) -> float:
    return shape.area * grade.expected_fy


def _least_slip(shape: Shape, grade: Steel, girder: GirderType) -> float:
    """Of the anchors, with the shortest cut, and with a web that the slab's force never uses up."""
    from_face = A_RANGE[0] * shape.bf + B_RANGE[0] * shape.d / 2 if girder.connection == "rbs" else 0.0
    rise = girder.slab_path.compression / (2 * girder.cpr * grade.expected_fy * shape.tw)
    assert girder.strip
    lever = topping_arm(shape, girder.strip) - min(rise, shape.d / 2)
    between = girder.clear_span - 2 * from_face if girder.pinned_end is None else girder.span
    return slip.DESIGN_DRIFT * girder.span / max(between, shape.d) * lever


def _foreseen_length_for_studs(shape: Shape, grade: Steel, stud: Stud, strip: Strip, cpr: float, bars: float) -> float:
    return _length_for_studs(shape, stud, strip, (cpr * _yield_force(shape, grade) + bars) * (1 - 4 * FORESIGHT))


def _length_for_studs(shape: Shape, stud: Stud, strip: Strip, force: float) -> float:
    """That the elastic studs need, in rows as full as the flange and the rib allow."""
    per_row = max(studs.row_sizes(stud, strip, shape))
    return math.ceil(force / _row_strength(stud, strip, per_row) - 1e-9) * studs.row_pitch(stud, strip)


@lru_cache(maxsize=256)
def _row_strength(stud: Stud, strip: Strip, per_row: int) -> float:
    return per_row * studs.strength(stud, strip, per_row, elastic=True).value


@dataclass(eq=False)
class MomentGirders(Group):
    edges: tuple[Edge, ...]
    samples: tuple[GirderType, ...] = field(default=(), init=False)  # the hardest to suit; the heaviest first
    _verdicts: dict[Shape, Verdict] = field(default_factory=dict, init=False)
    _strikes: Counter[Shape] = field(default_factory=Counter, init=False)

    @cached_property
    def spans(self) -> list[float]:
        return [self.building.grid.length(edge) for edge in self.edges] * len(self.levels)

    def first_guess(self) -> Shape:
        storey = self.building.storeys[self.levels[0] - 1]
        depth = min(max(self.spans) / USUAL_SPAN_TO_DEPTH, min(self.spans) / 9)
        width = max(4 * cut.c if (cut := storey.girders[edge].cut) else 0.0 for edge in self.edges)

        def misfit(shape: Shape) -> tuple[bool, float]:
            return shape.bf < width, round(abs(shape.d - depth) + abs(shape.bf - depth / USUAL_DEPTH_TO_WIDTH), 2)

        return min(self.stock, key=misfit)

    def put(self, storey: Storey, shape: Shape) -> Storey:
        changed = {edge: replace(storey.girders[edge], shape=shape) for edge in self.edges}
        return replace(storey, girders={**storey.girders, **changed})

    def offers(self, seen: Seen, reach: float, in_use: Set[str]) -> Offers:
        self._sample(self._types(seen))
        shelf = self.within(seen, reach, in_use)
        clear_spans, inertias = self._clear_spans(shelf), self._inertias(shelf)
        excess = over(self.with_failures(seen, shelf, self._strength(seen, shelf, inertias)))
        excess += self._foreseen(shelf) + over(clear_spans / (min(self.spans) - SMALLEST_COLUMN))
        extras = self._verdict(seen.shape).cost * np.sqrt(shelf.sizes("mass") / seen.shape.mass)
        cost = sum(self.spans) * self.per_metre(shelf) + len(self.spans) * extras

        # Of sections of about one depth, only those are kept that give more for their cost.
        depths = np.round(shelf.sizes("d") / SAME_DEPTH)
        tight = np.maximum(clear_spans, min(self.spans) - LARGEST_BOX)
        usable = (excess == 0) & ~shelf.named(shape.name for shape, found in self._verdicts.items() if found.excess)
        kept = ~outdone(cost, (inertias, shelf.sizes("zx"), -tight), usable, depths)
        kept &= (excess == 0) | ~usable.any()
        kept |= shelf.named((*in_use, seen.shape.name))

        shelf = shelf.among(np.flatnonzero(kept))
        masses, designed = shelf.sizes("mass") * sum(self.spans), np.zeros(len(shelf), dtype=bool)
        softening, hinges = self._softening(shelf, inertias[kept]), self._hinges(shelf)
        offers = Offers(shelf, cost[kept], masses, excess[kept], designed, softening, hinges, clear_spans[kept])
        for shape in self._verdicts:
            number = shelf.place_of.get(shape.name)
            if number == 0 or (number and not self._is_doubtful(shape)):
                self.design(seen, offers, number)
        return offers

    def design(self, seen: Seen, offers: Offers, number: int) -> None:
        shape = offers.shapes[number]
        found, present = self._verdict(shape), self._verdict(seen.shape)
        excess = found.excess
        if self._strikes[shape] >= STRIKES and number:
            excess = max(excess, NEARLY)
        elif not number:
            excess = self._excess_as(self._types(seen), shape)
        elif self._is_doubtful(shape):
            excess = self._excess_as(_heaviest_of_their_kinds(self._types(seen)), shape)
        offers.excess[number] += excess
        offers.cost[number] = sum(self.spans) * found.per_metre + len(self.spans) * found.cost
        offers.softening[number] = tuple(map(truediv, present.properties, found.properties))
        offers.hinge[number] = found.hinge / present.hinge
        offers.clear_span[number] = found.clear_span
        offers.designed[number] = True

    def learn(self, seen: Seen) -> None:
        types = self._types(seen)
        worst = max(types, key=lambda girder: self._excess_as([girder], seen.shape))
        if self._excess_as([worst], seen.shape):
            self._strikes[seen.shape] += 1
            if self.samples and not self._verdict(seen.shape).excess:  # the samples missed it
                self.samples += (_between_round_columns(worst),)
                self._verdicts.clear()
        self.remember(seen, max((seen.ratios.get(rule, 0.0) for rule in self._rules(seen)), default=0.0))

    def _is_doubtful(self, shape: Shape) -> bool:
        """Whether it is so near a limit that it must be designed between the very columns that it has now."""
        return 0 < self._verdicts[shape].excess < NEARLY or 0 < self._strikes[shape] < STRIKES

    def _types(self, seen: Seen) -> list[GirderType]:
        frame = seen.design.frame
        numbers = np.unique(frame.type_of_girder[seen.members - len(frame.columns)])
        return [frame.girder_types[number] for number in numbers.tolist()]

    def _sample(self, types: Sequence[GirderType]) -> None:
        """The most heavily loaded girder and the shortest. They are kept, so that each section is designed once."""
        heaviest = max(types, key=lambda girder: (round(_gravity(girder) * girder.span), sum(girder.faces)))
        if self.samples and abs(heaviest.clear_span - self.samples[0].clear_span) <= STALE_FACES + 1e-9:
            return
        shortest = min(types, key=lambda girder: (round(girder.span, 2), girder is not heaviest))
        details = {(girder.cut, girder.connection, girder.composite, girder.web_openings): girder for girder in types}
        hardest = (heaviest, shortest, *(details.values() if len(details) > 1 else ()))
        self.samples = tuple(dict.fromkeys(map(_between_round_columns, hardest)))
        self._verdicts.clear()

    def _as(self, girder: GirderType, shape: Shape) -> GirderType:
        if shape == girder.shape:
            return girder
        loads = reweighed(girder.loads, shape.mass - girder.shape.mass)
        return replace(girder, shape=shape, steel=self.steel(shape), loads=loads)

    def _excess_as(self, girders: Iterable[GirderType], shape: Shape) -> float:
        return max(_designed(self._as(girder, shape), self.building.add_braces)[1] for girder in girders)

    def _verdict(self, shape: Shape) -> Verdict:
        if shape not in self._verdicts:
            self._verdicts[shape] = self._judged(shape)
        return self._verdicts[shape]

    def _judged(self, shape: Shape) -> Verdict:
        girder = self._as(self.samples[0], shape)
        design, excess = _designed(girder, self.building.add_braces)
        per_metre = self.rates.per_metre(shape, girder.steel)
        if design is None:
            return Verdict(excess, per_metre)
        shortest = self._as(min(self.samples, key=lambda sample: sample.span), shape)
        if not excess:
            excess = self._excess_as(self.samples, shape)
        hinges, bending = design.hinges, prism(girder, design.hinges.cut, self.building.model)
        on_joints = (hinges.forces(end, sagging, 0).at_centreline for end in (0, 1) for sagging in (True, False))
        return Verdict(
            excess,
            per_metre,
            shop.moment_girder_cost(design, self.rates.prices) - girder.span * per_metre,
            (shape.area, shape.j, bending.inertia, shape.iy, min(bending.shear_area, 1e6), 1.0),
            sum(on_joints),
            _clear_span(_designed(shortest, self.building.add_braces)[0] or design),
        )

    def _inertias(self, shelf: Shelf) -> Floats:
        """The slab is taken to add the same area to each, at its own distance."""
        sample = self.samples[0]
        arms = shelf.sizes("d") / 2 + (sample.strip.slab.depth if sample.strip else 0.0)
        added = frame_inertia(self._as(sample, shelf.shapes[0]), self.building.model) - shelf.shapes[0].ix
        return shelf.sizes("ix") + added * (arms / arms[0]) ** 2

    def _softening(self, shelf: Shelf, inertias: Floats) -> Floats:
        area, j, minor, web = (shelf.sizes(name) for name in ("area", "j", "iy", "shear_area_major"))
        properties = np.column_stack([area, j, inertias, minor, web, np.ones(len(shelf))])
        return properties[0] / properties

    def _hinges(self, shelf: Shelf) -> Floats:
        sample = self.samples[0]
        moments = shelf.sizes("zx") * sample.steel.expected_fy + sample.slab_path.compression * shelf.sizes("d") / 2
        return moments / moments[0]

    def _foreseen(self, shelf: Shelf) -> Floats:
        """Of sections not yet designed: by how much the web is too slender for the bars' pull, or the anchors slip."""
        sample = self.samples[0]
        limits = ductility.web_limit(sample.steel, sample.slab_path.tension / self._yield_forces(shelf))
        found = over(shelf.sizes("web_slenderness") / limits.clip(min=1.0) - FORESIGHT)
        if sample.acting_strip and sample.slab_path.anchors:
            found += over(self.each(shelf, _least_slip, sample.unloaded) / slip.SLIP_CAPACITY - FORESIGHT)
        return found * ~shelf.named(shape.name for shape in self._verdicts)

    def _yield_forces(self, shelf: Shelf) -> Floats:
        return self.each(shelf, _yield_force)

    def _clear_spans(self, shelf: Shelf) -> Floats:
        """The least that each needs, on the hopeful side: seven depths, or room for its studs between its hinges."""
        sample, found = min(self.samples, key=lambda girder: girder.span), rbs.LEAST_SPAN_TO_DEPTH * shelf.sizes("d")
        if sample.acting_strip:
            given = (sample.stud, sample.acting_strip, sample.cpr, sample.slab_path.bar_force)
            lengths = self.each(shelf, _foreseen_length_for_studs, *given)
            found = np.maximum(found, lengths + shelf.sizes("bf") + 1.3 * shelf.sizes("d"))
        return found

    def _rules(self, seen: Seen) -> dict[str, int]:
        """Those that need the analysis, each with the capacity that it follows."""
        failing = {rule for rule, ratio in seen.ratios.items() if 1 < ratio != NOT_CHECKED} - {SUPPORT_DEPTH.id}
        for girder in self._types(seen) if failing else ():
            failing -= {check.id for check in design_girder(girder, self.building.add_braces).checks}
        return dict.fromkeys(sorted(failing), BENT) | CAPACITY_FOR

    def _strength(self, seen: Seen, shelf: Shelf, inertias: Floats) -> Floats:
        """The worst ratio expected of each section, under the forces of the present one."""
        sample, yields = self.samples[0], self.yield_stresses(shelf)
        bent = wet = yields * shelf.sizes("zx")
        if "girder.wet_concrete" in seen.ratios and not (sample.strip and sample.strip.across_ribs):
            unbraced = round(max(end - start for start, end in pairwise(cross_beam_points(sample))), 1)
            wet = self.each(shelf, _wet_strength, unbraced)
        capacities = (bent, bent, yields * shelf.sizes("shear_area_major"), inertias, wet, shelf.sizes("zy"))
        ratios = [0.0] * len(capacities)
        for rule, follows in self._rules(seen).items():
            ratios[follows] = max(ratios[follows], seen.ratios.get(rule, 0.0))
        hopes = [1.0 if follows == WET else HOPE for follows in range(len(capacities))]  # no frame sheds that load
        return np.max(list(map(scaled, ratios, capacities, hopes)), axis=0)


def _gravity(girder: GirderType) -> float:
    return sum(load.total(girder.span) for load in girder.loads)


def _heaviest_of_their_kinds(girders: Iterable[GirderType]) -> Iterable[GirderType]:
    """Of those that differ only in their loads."""
    return {girder.unloaded: girder for girder in sorted(girders, key=_gravity)}.values()


def _between_round_columns(girder: GirderType) -> GirderType:
    """So that like girders of other storeys share their designs."""
    face = max(math.floor(max(girder.faces) / FACE_STEP + 0.3), 1) * FACE_STEP
    return replace(girder, faces=(face, face), column_width=2 * face)
