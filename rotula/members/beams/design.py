"""A whole run of spans: its connectors, its camber, and the worst of each check."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from rotula.checks import ROUND_OFF, Check, Rule
from rotula.frames.floor_beams import StudZone
from rotula.members import stud_layout, studs
from rotula.members.beams import actions, buckling, connectors, resistance, rules, thin
from rotula.members.beams.actions import Analysis, Diagrams
from rotula.members.beams.beam import Beam
from rotula.members.beams.buckling import Bars, Bend
from rotula.members.beams.connectors import Zone, lay_out
from rotula.members.beams.sagging import LEAST_ACTION, Candidate, Sagging, SpanDesign
from rotula.members.steel import shear_major
from rotula.members.steel.thin_walled import effective_inertia
from rotula.sections.shapes import inverted
from rotula.sections.slabs import Strip

Ends = dict[tuple[int, int], Zone]  # by span, and 0 for its start or 1 for its end
_OF_THE_STEEL = (rules.HOGGING, rules.CONSTRUCTION, rules.SHEAR)  # a bare beam does no better in these


@dataclass(frozen=True)
class BeamDesign:
    beam: Beam
    spans: tuple[SpanDesign, ...]
    bars: tuple[Bars | None, ...]  # one a support
    checks: tuple[Check, ...]

    @property
    def passes(self) -> bool:
        return all(check.status in ("pass", "note") for check in self.checks)

    @property
    def connectors(self) -> int:
        return sum(span.connectors for span in self.spans)

    @property
    def layout(self) -> tuple[StudZone, ...]:
        zones: list[StudZone] = []
        start = 0.0
        for span, length in zip(self.spans, self.beam.spans, strict=True):
            within = (StudZone(start + zone.start, start + zone.end, zone.rows, zone.connectors) for zone in span.zones)
            zones += stud_layout.merged(within)
            start += length
        return tuple(zones)

    @property
    def camber(self) -> float:
        return max(span.sag.camber for span in self.spans)


def design(beam: Beam) -> BeamDesign:
    """With the fewest connectors that work. Where composite action cannot be had and bare steel works, it is bare."""
    if beam.shape.make == "sheet":
        beam = replace(beam, shape=replace(beam.shape, ix=effective_inertia(beam.shape, beam.steel)))
    if not (beam.composite and can_be_composite(beam)):
        return _design(replace(beam, composite=False))
    composite = _design(beam)
    if composite.passes or beam.sum_qn is not None or not all(span.sagging.works_bare for span in composite.spans):
        return composite
    if any(check.status == "fail" and check.rule in _OF_THE_STEEL for check in composite.checks):
        return composite
    bare = _design(replace(beam, composite=False))
    return bare if bare.passes else composite


def fails_while_wet(beam: Beam) -> bool:
    """An I of steel alone, under the wet concrete. No choice of connectors mends that."""
    if beam.shored:
        return False
    spans = zip(actions.analyse(beam).diagrams(actions.wet(beam.method)), beam.strips, strict=False)
    return any(bend.use > 1 + ROUND_OFF for span, strip in spans for bend in buckling.wet_bends(beam, span, strip))


def can_be_composite(beam: Beam) -> bool:
    """A box or a channel must be compact. AISC 360-22 I3 does not reach sections folded from sheet."""
    if beam.shape.family in ("box", "channel"):
        return beam.takes_connectors and resistance.reaches_plastic_moment(beam.shape, beam.steel)
    return beam.shape.family in ("I", "unequal_I")


def _design(beam: Beam) -> BeamDesign:
    analysis = actions.analyse(beam)
    analysed = [Sagging(beam, analysis, index) for index in range(len(analysis.wanted))]
    saggings = analysed[: beam.own_spans]
    bars: list[Bars | None] = [None] * (len(beam.spans) + 1)
    hogging: list[Bend] = []
    if beam.encasement:
        spans = [SpanDesign(span, span.full if beam.composite else 0.0, ()) for span in saggings]
        if beam.continuous:
            hogging = [bend for span in saggings for bend in buckling.encased_bends(beam, span.diagrams)]
    else:
        ends: Ends = {}
        if beam.continuous:
            hogging = _hogging(beam, saggings, bars)
            if beam.composite:
                beyond = _hogging(beam, analysed[beam.own_spans :], bars)  # the next span may ask for bars too
                bars, ends = _develop_bars(beam, analysed, hogging + beyond)
                hogging = _hogging(beam, saggings, bars) if any(bars) else hogging
        spans = [_connected(span, ends) if beam.composite else _tied_down(span) for span in saggings]
    candidates = [candidate for span in spans for candidate in span.candidates()]
    checks = _worst([*_steel_candidates(beam, analysis, hogging), *candidates])
    checks += (*thin.web_checks(beam, _stages(beam, analysis)), *thin.twist_checks(beam))
    if any(bars) or any(span.force for span in spans):
        per_row = max((zone.per_row for span in spans for zone in span.zones), default=0)
        checks = with_limits(checks, beam, max(per_row, 1), with_bars=any(bars))
    if beam.mirrored:
        left = len(beam.spans) - len(spans)
        bars = [*bars[: len(spans) + 1], *reversed(bars[:left])]
        spans += map(_mirror_image, spans[:left][::-1])
    return BeamDesign(beam, tuple(spans), tuple(bars), checks)


def _mirror_image(span: SpanDesign) -> SpanDesign:
    """Its connectors, from the other end. Its diagrams stay those of the span that was designed."""
    length = span.sagging.length
    zones = tuple(zone._replace(start=length - zone.end, end=length - zone.start) for zone in reversed(span.zones))
    return SpanDesign(span.sagging, span.force, zones)


def with_limits(checks: tuple[Check, ...], beam: Beam, per_row: int, *, with_bars: bool) -> tuple[Check, ...]:
    """With the limits on materials and detailing that composite action rests on. No pass stands outside them."""
    for uncovered in resistance.beyond_yield_limits(beam, with_bars=with_bars):
        checks = (*(check for check in checks if check.id != uncovered.id or check.status == "fail"), uncovered)
    if beam.encasement:
        return (*checks, studs.concrete_check(beam.strips[0].slab))
    return checks + connectors.detailing(beam.connector, beam.strips[0], beam.shape, per_row)


def _hogging(beam: Beam, spans: list[Sagging], bars: list[Bars | None]) -> list[Bend]:
    return [
        bend
        for span in spans
        for bend in buckling.hogging_bends(beam, span.diagrams, bars[span.index : span.index + 2])
    ]


def _develop_bars(beam: Beam, spans: list[Sagging], bare: list[Bend]) -> tuple[list[Bars | None], Ends]:
    """Over each support where the steel alone falls short, the connectors that bring the bars in. I3.2b and I3.2d.2."""
    bars: list[Bars | None] = [None] * (len(beam.spans) + 1)
    ends: Ends = {}
    if not resistance.reaches_plastic_moment(inverted(beam.shape), beam.steel):
        return bars, ends
    failing = {(id(bend.diagrams), bend.action.at) for bend in bare if bend.use > 1}
    for support in range(1, len(spans)):
        sides = ((spans[support - 1], 1), (spans[support], 0))
        strip = min((span.strip for span, _ in sides), key=lambda strip: strip.bars_area)
        if not strip.bars_area or not any((id(span.diagrams), end * span.length) in failing for span, end in sides):
            continue
        zones = {(span.index, end): _hogging_zone(span, end, strip) for span, end in sides}
        force = min(zone.force for zone in zones.values())
        state = resistance.plastic_state(beam.shape, beam.steel.fy, strip, force, False)
        if force and resistance.web_stays_compact(beam.shape, beam.steel, state):
            bars[support] = Bars(strip, force)
            ends |= zones
    return bars, ends


def _hogging_zone(span: Sagging, end: int, strip: Strip) -> Zone:
    beam, diagrams = span.beam, span.diagrams
    action = diagrams.hogging(-end)
    to_peak = abs(end * span.length - diagrams.peak.at)
    # At least half of the way to the sagging peak is left to the connectors of that peak.
    reach = max(min(diagrams.hogging_reach(action.state, end), to_peak / 2), _sagging_starts(diagrams, end))
    needed = action.value / resistance.factor(beam.method)

    def enough(forces: list[float]) -> bool:
        state = resistance.plastic_state(beam.shape, beam.steel.fy, strip, forces[0], False)
        return state.moment >= needed or state.slab_force < forces[0]

    return lay_out(span.rows, (span.length - reach, span.length) if end else (reach, 0.0), (1.0,), enough)[0]


def _sagging_starts(diagrams: Diagrams, end: int) -> float:
    """How far from this end the diagram that has the peak begins to sag."""
    peak = diagrams.peak
    return diagrams.hogging_reach(peak.state, end) if peak.value else 0.0


def _tied_down(span: Sagging) -> SpanDesign:
    if not span.beam.takes_connectors:  # the deck is screwed or spot-welded to it instead
        return SpanDesign(span, 0.0, (Zone(0.0, span.length, 0, 0, 0.0),))
    return SpanDesign(span, 0.0, (span.rows.tie_downs(span.length),))


def _connected(span: Sagging, ends: Ends) -> SpanDesign:
    outer = []
    for end in (0, 1):
        reach = _sagging_starts(span.diagrams, end) if span.beam.continuous else 0.0
        marks = (span.length - reach, span.length) if end else (0.0, reach)
        outer.append(ends.get((span.index, end)) or span.rows.sparse(*marks))
    left, right = span.connect(outer[0].end, outer[1].start)
    zones = tuple(zone for zone in (outer[0], *left.zones, *right.zones[::-1], outer[1]) if zone.end > zone.start)
    if span.beam.sum_qn is not None:
        return SpanDesign(span, span.beam.sum_qn, zones, (left, right))
    force = min(left.force, right.force)
    usable = force >= LEAST_ACTION * span.full and span.slip_use(force, max(left.length, right.length)) <= 1
    if usable or (force and not span.works_bare):
        return SpanDesign(span, force, zones, (left, right))
    develops_bars = any((span.index, end) in ends for end in (0, 1))
    return SpanDesign(span, 0.0, zones) if develops_bars else _tied_down(span)


def _stages(beam: Beam, analysis: Analysis) -> list[tuple[Diagrams, ...]]:
    """The finished floor and, unless it is shored, the wet one."""
    wet = () if beam.shored else (actions.wet(beam.method),)
    return [analysis.diagrams(stage)[: beam.own_spans] for stage in (actions.finished(beam.method), *wet)]


def _steel_candidates(beam: Beam, analysis: Analysis, hogging: list[Bend]) -> Iterator[Candidate]:
    stages = _stages(beam, analysis)
    for bend in hogging:
        yield Candidate(rules.HOGGING, bend.use, partial(buckling.check, rules.HOGGING, beam, bend))
    if not beam.shored:
        for diagrams, strip in zip(stages[-1], beam.strips, strict=False):
            for bend in buckling.wet_bends(beam, diagrams, strip):
                yield Candidate(rules.CONSTRUCTION, bend.use, partial(buckling.check, rules.CONSTRUCTION, beam, bend))
    for stage in stages:
        for diagrams in stage:
            yield Candidate(rules.SHEAR, diagrams.shear.value, partial(_shear, beam, diagrams))


def _shear(beam: Beam, diagrams: Diagrams) -> Check:
    demand = diagrams.shear_working(diagrams.shear, "Vr")
    strength = shear_major(beam.shape, beam.steel)
    return buckling.against(rules.SHEAR, beam, strength, demand, diagrams.names[diagrams.shear.state])


def _worst(candidates: Iterable[Candidate]) -> tuple[Check, ...]:
    worst: dict[str, Candidate] = {}
    for candidate in candidates:
        if candidate.rule.id not in worst or candidate.use > worst[candidate.rule.id].use:
            worst[candidate.rule.id] = candidate
    return tuple(worst[rule_id].make() for rule_id in _ORDER if rule_id in worst)


_ORDER = tuple(rule.id for rule in vars(rules).values() if isinstance(rule, Rule))
