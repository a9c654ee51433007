"""The strength and deflection of moment girders that differ only in their loads, under every combination."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rotula.checks import Batch, Check, Place, Rule, Step
from rotula.frames.girders import GirderType
from rotula.frames.loads import CASES, WET_CONCRETE
from rotula.frames.solve import MAJOR_END, MAJOR_START
from rotula.frames.spans import SpanLoad, deflection_from_end_moments, superposed
from rotula.members import steel
from rotula.members.girders.stations import CUTS, ENDS, FACES, SPAN, Segments, Stations
from rotula.members.peaks import peak
from rotula.sections.materials import E
from rotula.seismic.actions import Actions
from rotula.text import Text
from rotula.units import Floats, Ints, Kind

_STRONGER = Text("Use a deeper or heavier girder.")
_FLEXURE = "AISC 360-22 F, I3.2"
IN_SPAN = Rule("girder.flexure_span", Text("Girder in flexure, along the span"), _FLEXURE, Kind.MOMENT, _STRONGER)
AT_CUT = Rule("girder.flexure_cut", Text("Girder in flexure, at the cut"), "AISC 358-22 5.7", Kind.MOMENT, _STRONGER)
AT_FACE = Rule("girder.flexure_face", Text("Girder in flexure, at the column's face"), _FLEXURE, Kind.MOMENT, _STRONGER)
BUCKLING = Rule(
    "girder.lateral_buckling",
    Text("Lateral-torsional buckling of the girder in hogging"),
    "AISC 360-22 F",
    Kind.MOMENT,
    Text("Brace the bottom flange more closely, or use a wider flange."),
)
WET = Rule(
    "girder.wet_concrete",
    Text("Bare girder under the wet concrete"),
    "AISC 360-22 I3.1b, F",
    Kind.MOMENT,
    Text("Shore the floor, add cross beams, or use a wider flange."),
)
SHEAR = Rule(
    "girder.shear", Text("Girder in shear"), "AISC 360-22 G2", Kind.FORCE, Text("Use a thicker or deeper web.")
)
LIVE_DEFLECTION = Rule(
    "girder.live_deflection", Text("Girder deflection under live load"), "AISC 360-22 L2; L/360", Kind.SIZE, _STRONGER
)
TOTAL_DEFLECTION = Rule(
    "girder.total_deflection", Text("Girder deflection under all loads"), "AISC 360-22 L2; L/240", Kind.SIZE, _STRONGER
)
_FROM_START = Text("from the first column's centreline")


def moment_weights(stations: Stations) -> Floats:
    """From a girder's end forces to its moment at each station, loads on the span apart."""
    along = stations.x[:, None] / stations.girder.span
    return (1 - along) * np.eye(6)[MAJOR_START] + along * np.eye(6)[MAJOR_END]


@dataclass(frozen=True, eq=False)
class MomentGirders:
    stations: Stations
    girders: Sequence[GirderType]  # of each member
    members: Ints
    places: Sequence[Place]
    actions: Actions
    inertia: float  # under the loads that come after the concrete hardens

    @cached_property
    def _types(self) -> tuple[list[SpanLoad], list[int]]:
        """Each distinct girder's load cases and then its hung weight, and which girder each member is."""
        numbers = {girder: number for number, girder in enumerate(dict.fromkeys(self.girders))}
        loads = [load for girder in numbers for load in (*girder.loads, girder.hung)]
        return loads, [numbers[girder] for girder in self.girders]

    def on_simple_spans(self, effect: Callable[[SpanLoad, float, Floats], Floats], x: Floats) -> tuple[Floats, Floats]:
        """Members by load cases by these places; and members by places, under the hung weight."""
        (loads, of_member), span = self._types, self.stations.girder.span
        found = superposed(loads, lambda load: effect(load, span, x)).reshape(-1, CASES + 1, len(x))[of_member]
        return found[:, :CASES], found[:, CASES]

    @cached_property
    def simple_moments(self) -> tuple[Floats, Floats]:
        return self.on_simple_spans(SpanLoad.moment, self.stations.x)

    def moments(self) -> tuple[Floats, Floats]:
        """Members by combinations by stations: the gravity moment, and the size of the lateral one."""
        weights, actions, (simple, hung) = moment_weights(self.stations), self.actions, self.simple_moments
        gravity = actions.static(self.members, weights) + actions.factors @ simple
        return gravity, actions.lateral(self.members, weights, hung_on_span=hung)

    def checks(self) -> Iterator[Batch]:
        stations, names = self.stations, [case.name for case in self.actions.cases]
        gravity, lateral = self.moments()
        for rule, part in ((AT_FACE, FACES), (AT_CUT, CUTS), (IN_SPAN, SPAN)):
            if part != CUTS or stations.cut.c:
                yield self.flexure(rule, part, gravity, lateral)
        # Sway bends a girder in double curvature, which gives the lateral moment its sign along the span.
        along, ends = stations.x / stations.girder.span, lateral[:, :, ENDS]
        signed = lateral * np.where(ends[:, :, :1] * (1 - along) >= ends[:, :, 1:] * along, 1.0, -1.0)
        both_sways = np.concatenate([gravity + signed, gravity - signed], axis=1)
        yield self.buckling(BUCKLING, stations.braced, both_sways, names * 2, top_braced=not stations.girder.sheet)
        if not (stations.girder.shored or stations.girder.sheet):
            labels, factors = [name for name, _ in WET_CONCRETE], [factors for _, factors in WET_CONCRETE]
            by_case = (moment_weights(stations) @ self.by_case).transpose(0, 2, 1) + self.simple_moments[0]
            deck_braces = bool(stations.girder.strip and stations.girder.strip.across_ribs)
            yield self.buckling(WET, stations.while_wet, np.array(factors) @ by_case, labels, top_braced=deck_braces)
        yield self.shear()
        yield from self.deflections()

    @cached_property
    def by_case(self) -> Floats:
        return self.actions.gravity[self.members]

    def flexure(self, rule: Rule, part: slice, gravity: Floats, lateral: Floats) -> Batch:
        stations = self.stations
        if reason := stations.bare.uncovered:
            return Batch.repeat(rule.not_checked(reason), self.places)
        at, strengths = np.arange(len(stations.x))[part], np.array([stations.sagging[part], stations.hogging[part]])
        senses = np.array([1.0, -1.0])[:, None]  # sagging, and then hogging
        found = peak(gravity[:, :, None, part] * senses, lateral[:, :, None, part], strengths)

        def make(k: int) -> Check:
            hogging, spot = divmod(int(found.station[k]), len(at))
            working = (
                Step("x", stations.x[at[spot]], Kind.LENGTH, remark=_FROM_START),
                *found.working(k, "M", Kind.MOMENT),
                *stations.working(at[spot], not hogging),
            )
            name, sense = self.actions.cases[found.case[k]].name, Text("hogging") if hogging else Text("sagging")
            return rule.check(
                found.demand[k], found.capacity[k], working, place=self.places[k], combination=name, reason=sense
            )

        return Batch.of(rule, self.places, found.demand, found.capacity, make)

    def buckling(
        self, rule: Rule, segments: Segments, diagrams: Floats, names: Sequence[str], top_braced: bool
    ) -> Batch:
        """Of the bare steel, in each unbraced length. A braced top flange gives the full strength in sagging."""
        girder, braced = self.stations.girder, self.stations.bare
        if reason := braced.uncovered:
            return Batch.repeat(rule.not_checked(reason), self.places)
        points = diagrams[:, :, segments.stations]
        sagging, hogging = points.max(axis=3), -points.min(axis=3)
        cb = steel.moment_gradient(np.maximum(sagging, hogging), *np.moveaxis(points[..., 1:4], 3, 0))
        if not top_braced:
            free, greatest = points[..., 2] - (points[..., 0] + points[..., 4]) / 2, np.maximum(sagging, hogging)
            for index, unbraced in enumerate(segments.lengths.tolist()):
                at = (..., index)
                cb[at] = steel.for_load_on_top(cb[at], free[at], greatest[at], unbraced, girder.shape)
        demand, strength = hogging, np.minimum(braced.design, cb * segments.uniform)
        if rule is WET or not top_braced:
            in_sagging = np.full_like(strength, braced.design) if top_braced else strength
            demand, strength = np.dstack([hogging, sagging]), np.dstack([strength, in_sagging])
        found = peak(demand, 0.0, strength)
        gradients = cb[np.arange(len(cb)), found.case, found.station % len(segments.lengths)]

        def make(k: int) -> Check:
            sags, segment = divmod(int(found.station[k]), len(segments.lengths))
            length = 0.0 if sags and top_braced else round(float(segments.lengths[segment]), 6)
            strength = steel.flexure_major(girder.shape, girder.steel, length, float(gradients[k]))
            working = (Step("Mu", found.demand[k], Kind.MOMENT), *strength.available_working("φMn", "lrfd"))
            place, name = self.places[k], names[found.case[k]]
            return rule.check(
                found.demand[k], found.capacity[k], working, place=place, combination=name, clause=strength.clause
            )

        return Batch.of(rule, self.places, found.demand, found.capacity, make)

    def shear(self) -> Batch:
        girder, actions = self.stations.girder, self.actions
        slope = (np.eye(6)[[MAJOR_END]] - np.eye(6)[[MAJOR_START]]) / girder.span
        simple, hung = self.on_simple_spans(SpanLoad.shear, self.stations.x[FACES])
        strength = steel.shear_major(girder.shape, girder.steel)
        gravity = np.abs(actions.static(self.members, slope) + actions.factors @ simple)
        found = peak(gravity, actions.lateral(self.members, slope, hung_on_span=hung), strength.design)

        def make(k: int) -> Check:
            working = found.working(k, "V", Kind.FORCE) + strength.available_working("φVn", "lrfd")
            name = actions.cases[found.case[k]].name
            return SHEAR.check(found.demand[k], strength.design, working, place=self.places[k], combination=name)

        return Batch.of(SHEAR, self.places, found.demand, found.capacity, make)

    def deflections(self) -> Iterator[Batch]:
        """From the line between the girder's ends. Unshored, the bare steel carries the slab."""
        girder = self.stations.girder
        x = np.linspace(0, girder.span, 21)
        start, end = (self.by_case[:, force, :, None] for force in (MAJOR_START, MAJOR_END))
        bent = deflection_from_end_moments(girder.span, start, end, x)
        bent = (bent + self.on_simple_spans(SpanLoad.deflection, x)[0]) / (E * self.inertia)
        for at, opening in girder.opening_springs:
            slope = (end - start) / girder.span
            shear = slope + self.on_simple_spans(SpanLoad.shear, np.array([at]))[0]
            moment = start + slope * at + self.on_simple_spans(SpanLoad.moment, np.array([at]))[0]
            bent = bent + opening.deflection(at, shear, moment, girder.span, x)
        dead = bent[:, 0] * (1.0 if girder.shored else self.inertia / girder.shape.ix) + bent[:, 1]
        live = bent[:, 2:3] + bent[:, 3:5]  # with the roof's live load, or with hail
        yield self.deflection(LIVE_DEFLECTION, np.abs(live).max(axis=(1, 2)), 360, "L + max(Lr, S)")
        yield self.deflection(
            TOTAL_DEFLECTION, np.abs(dead[:, None] + live).max(axis=(1, 2)), 240, "D + L + max(Lr, S)"
        )

    def deflection(self, rule: Rule, found: Floats, fraction: int, name: str) -> Batch:
        span = self.stations.girder.span

        def make(k: int) -> Check:
            working = (
                Step("I", self.inertia, Kind.INERTIA),
                Step("δ", found[k], Kind.SIZE, remark=Text("from the span's loads and the frame's end moments")),
                Step("L", span, Kind.LENGTH),
                Step("δ_max", span / fraction, Kind.SIZE, f"L / {fraction}"),
            )
            return rule.check(found[k], span / fraction, working, place=self.places[k], combination=name)

        return Batch.of(rule, self.places, found, span / fraction, make)
