"""Moments, shears and deflections of a prismatic beam, for each combination and each pattern of loaded spans."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from itertools import accumulate, pairwise, product
from math import sqrt
from operator import or_
from typing import NamedTuple

import numpy as np

from rotula.checks import Working
from rotula.frames.loads import GRAVITY_COMBINATIONS, WET_CONCRETE, Combination, Loads
from rotula.frames.spans import NO_LOAD, SpanLoad, deflection_from_end_moments, moment_influences, superposed
from rotula.members.beams.beam import Beam
from rotula.members.steel import Method, moment_gradient
from rotula.members.worksheet import Worksheet
from rotula.text import Text
from rotula.units import Floats, Kind

# The cases are those of `Loads`, and then the fresh concrete, which takes the step from a dead to a live factor.
CASE_SYMBOLS = ("wD", "wSD", "wL", "wLr", "wS", "wLc", "wfresh")
_VARIABLE = (False, False, True, True, True, True, True)
_ALONG = np.linspace(0, 1, 41)  # where deflections are sought
_UNDER_END_MOMENTS = deflection_from_end_moments(1.0, [[1.0], [0.0]], [[0.0], [1.0]], _ALONG)
RAMP_STEPS = 8  # a varying load is taken as even between this many stations
VARYING = Text("from the partial and varying loads of this combination")

ALLOWABLE_COMBINATIONS = (
    Combination("D + L", 1.0, 1.0),
    Combination("D + Lr", 1.0, roof_live=1.0),
    Combination("D + S", 1.0, hail=1.0),
    Combination("D + 0.75L + 0.75Lr", 1.0, 0.75, roof_live=0.75),
    Combination("D + 0.75L + 0.75S", 1.0, 0.75, hail=0.75),
)


class Stage(NamedTuple):
    combinations: tuple[tuple[str, tuple[float, ...]], ...]
    patterned: tuple[bool, ...] = _VARIABLE


@cache
def finished(method: Method) -> Stage:
    combinations = GRAVITY_COMBINATIONS if method == "lrfd" else ALLOWABLE_COMBINATIONS
    return Stage(tuple((combination.name, (*combination.factors, 0.0)) for combination in combinations))


@cache
def wet(method: Method) -> Stage:
    """Concrete is poured span by span, so its weight is patterned too."""
    combinations = WET_CONCRETE if method == "lrfd" else (("D + Lc", (1.0, 0.0, 0.0, 0.0, 0.0, 1.0)),)
    stepped = tuple((name, (*factors, max(factors[-1] - factors[0], 0.0))) for name, factors in combinations)
    return Stage(stepped, (True,) * len(CASE_SYMBOLS))


@cache
def after_hardening(method: Method) -> Stage:
    return Stage(tuple((name, (0.0, *factors[1:])) for name, factors in finished(method).combinations))


_SERVICE = Stage(
    tuple(
        (" + ".join(cases), tuple(float(symbol in cases) for symbol in CASE_SYMBOLS))
        for cases in (("wD",), ("wSD",), ("wLc",), ("wL", "wLr"), ("wL", "wS"))
    )
)


def patterns(count: int) -> list[tuple[bool, ...]]:
    """For each span: loaded or not, with the spans on each side alternating from loaded or from unloaded."""
    found = set()
    for span, own, left, right in product(range(count), (True, False), (0, 1), (0, 1)):
        before = [(span - index) % 2 == left for index in range(span)]
        after = [(index - span) % 2 == right for index in range(span + 1, count)]
        found.add((*before, own, *after))
    return sorted((pattern for pattern in found if any(pattern)), reverse=True)


class States(NamedTuple):
    """Each combination with each pattern."""

    names: tuple[str, ...]
    factors: Floats  # spans by cases by states
    everywhere: Floats  # cases by states: the factors on the supports' settling, which are none on rigid supports


@lru_cache(256)
def _states(stage: Stage, count: int, acting: tuple[bool, ...], settles: bool) -> States:
    """Those that differ only in cases that are not `acting` are taken once."""
    loaded = np.array(patterns(count))[:, :, None] | ~np.array(stage.patterned)
    distinct: dict[bytes, tuple[str, Floats]] = {}
    for name, of_cases in stage.combinations:
        for factors in loaded * np.array(of_cases):
            distinct.setdefault((factors * acting).tobytes(), (name, factors))
    supports = (0.0, 1.0) if settles else (0.0,)
    states = [(name, factors, factors.max(axis=0) * share) for name, factors in distinct.values() for share in supports]
    names, by_span, everywhere = zip(*states, strict=True)
    return States(names, np.stack(by_span, axis=-1), np.stack(everywhere, axis=-1))


class Action(NamedTuple):
    """The size of a moment or shear, the state that gives it, and its distance along the span."""

    value: float
    state: int
    at: float


class Segment(NamedTuple):
    """A length between braces, with its values by state."""

    length: float
    first: int  # stations
    last: int
    cb: Floats
    greatest: Floats  # moment
    free_moment: Floats  # that the load between the braces adds at mid-length


class Deflections(NamedTuple):
    """The largest of a span, times EI."""

    structure: float
    superimposed: float
    construction: float
    live: float


@dataclass(frozen=True, eq=False)
class Span:
    """What does not depend on the combination. Stations are the loads, the braces and the quarters between braces."""

    length: float
    cases: tuple[SpanLoad, ...]
    x: Floats
    quarters: tuple[tuple[int, ...], ...]  # five stations for each length between braces
    points: tuple[int, ...]  # the stations under point loads
    simple: Floats  # moments by case and station, were the span simply supported
    uniform: Floats  # by case and length between stations
    reactions: Floats  # by case and end
    rotations: Floats  # the same, times EI
    sags: Floats  # times EI, at `_ALONG`: by case, and then under a unit moment at each end


@lru_cache(256)
def _span(length: float, cases: tuple[SpanLoad, ...], braces: tuple[float, ...]) -> Span:
    def place(x: float) -> float:
        return round(x, 9)

    ends = sorted({0.0, place(length), *map(place, braces)})
    quarters = [[place(start + (end - start) * part / 4) for part in range(5)] for start, end in pairwise(ends)]
    loaded_at = {place(at) for case in cases for at, force in case.points if force}
    points = sorted(at for at in loaded_at if 0 < at < ends[-1])
    ramps = {ramp[:2] for case in cases for ramp in case.ramps}
    on_ramps = {round(x, 3) for ramp in ramps for x in np.linspace(*ramp, RAMP_STEPS + 1).tolist()}
    marks = {x for five in quarters for x in five}
    marks.update(points)
    marks.update(x for x in on_ramps if x < ends[-1])
    stations = {x: index for index, x in enumerate(sorted(marks))}
    x = np.array([*list(stations)[:-1], length])
    in_fives = tuple(tuple(stations[at] for at in five) for five in quarters)
    effects = superposed(cases, partial(_effects, tuple(x.tolist())))
    bounds = list(accumulate((0, len(x), len(x) - 1, 2, 2, len(_ALONG))))
    simple, uniform, reactions, rotations, sags = (effects[:, first:last] for first, last in pairwise(bounds))
    sags = np.vstack([sags, length**2 * _UNDER_END_MOMENTS])
    under_loads = tuple(stations[at] for at in points)
    return Span(length, cases, x, in_fives, under_loads, simple, uniform, reactions, rotations, sags)


@lru_cache(512)
def _effects(stations: tuple[float, ...], load: SpanLoad) -> Floats:
    """The arrays of a `Span` under one load, end to end."""
    x, length = np.array(stations), stations[-1]
    at_stations = (load.moment(length, x), load.per_length((x[:-1] + x[1:]) / 2))
    at_ends = (load.reactions(length), load.end_rotations(length))
    return np.concatenate([*at_stations, *at_ends, load.deflection(length, _ALONG * length)])


class _LikeSpans:
    """The diagrams of spans whose stations are in the same order. Arrays run over spans first, and states last."""

    def __init__(self, spans: Sequence[Span], factors: Floats, ends: Floats) -> None:
        self.spans, self.factors, self.ends = spans, factors, ends
        self.x = x = np.array([span.x for span in spans])[:, :, None]
        self.uniform = np.array([span.uniform.T for span in spans]) @ factors
        self.slopes = (ends[:, 1:] - ends[:, :1]) / x[:, -1:]  # the shear from the end moments
        self.moments = np.array([span.simple.T for span in spans]) @ factors + ends[:, :1] + self.slopes * x
        # Between stations a diagram is a parabola, so its crest there is exact.
        step, rise, load = x[:, 1:] - x[:, :-1], self.moments[:, 1:] - self.moments[:, :-1], self.uniform
        past = np.minimum(np.maximum(step / 2 + rise / (np.maximum(load, 1e-9) * step), 0.0), step)
        self.crests = self.moments[:, :-1] + past * (rise / step + load * (step - past) / 2)
        self.crests_at = x[:, :-1] + past

    @cached_property
    def peaks(self) -> list[Action]:
        """The largest sagging moment. A span that never sags has none, at its middle."""
        spans, states = np.arange(len(self.spans)), self.crests.max(axis=1).argmax(axis=1)
        at = (spans, self.crests[spans, :, states].argmax(axis=1), states)
        rows = zip(self.spans, self.crests[at].tolist(), states.tolist(), self.crests_at[at].tolist(), strict=True)
        return [
            Action(value, state, x) if value > 1e-6 else Action(0.0, state, span.length / 2)
            for span, value, state, x in rows
        ]

    @cached_property
    def shears(self) -> list[Action]:
        reactions = np.array([span.reactions.T for span in self.spans]) @ self.factors
        sizes = np.abs(reactions + self.slopes * [[1.0], [-1.0]])
        spans, states = np.arange(len(self.spans)), sizes.max(axis=1).argmax(axis=1)
        rows = zip(self.spans, states.tolist(), sizes[spans, :, states].tolist(), strict=True)
        return [Action(max(start, end), state, span.length * (end > start)) for span, state, (start, end) in rows]

    @cached_property
    def segments(self) -> list[tuple[Segment, ...]]:
        by_length = []
        for five in self.spans[0].quarters:
            moments = self.moments[:, five]
            sizes, first, last = np.abs(moments), five[0], five[-1]
            greatest = np.maximum(sizes.max(axis=1), self.crests[:, first:last].max(axis=1))
            cb = moment_gradient(greatest, sizes[:, 1], sizes[:, 2], sizes[:, 3])
            free = moments[:, 2] - (moments[:, 0] + moments[:, 4]) / 2
            lengths = (self.x[:, last, 0] - self.x[:, first, 0]).tolist()
            rows = zip(lengths, cb, greatest, free, strict=True)
            by_length.append([Segment(length, first, last, *by_state) for length, *by_state in rows])
        return list(zip(*by_length, strict=True))


class Diagrams:
    """The moment diagrams of one span in one stage: a row for each state."""

    def __init__(self, names: tuple[str, ...], among: _LikeSpans, place: int) -> None:
        self.span, self.names, self._among, self._place = among.spans[place], names, among, place
        self.factors, self.ends, self.uniform = among.factors[place].T, among.ends[place].T, among.uniform[place].T
        self.moments, self.crests = among.moments[place].T, among.crests[place].T
        self.crests_at = among.crests_at[place].T

    @property
    def peak(self) -> Action:
        return self._among.peaks[self._place]

    @property
    def shear(self) -> Action:
        return self._among.shears[self._place]

    @property
    def segments(self) -> tuple[Segment, ...]:
        return self._among.segments[self._place]

    def sagging(self, station: int) -> Action:
        state = int(self.moments[:, station].argmax())
        return Action(max(float(self.moments[state, station]), 0.0), state, float(self.span.x[station]))

    def hogging(self, station: int) -> Action:
        state = int(self.moments[:, station].argmin())
        return Action(max(-float(self.moments[state, station]), 0.0), state, float(self.span.x[station]))

    def hogging_reach(self, state: int, end: int) -> float:
        """How far from the start (0) or the end (1) of the span this state's moment changes sign."""
        way = -1 if end else 1
        x, moments, loads = (
            values.tolist()[::way] for values in (self.span.x, self.moments[state], self.uniform[state])
        )
        for (near, far), (moment, further), load in zip(pairwise(x), pairwise(moments), loads, strict=True):
            step = abs(far - near)
            if moment >= -1e-6:
                return abs(near - x[0])
            slope = (further - moment) / step + load * step / 2
            if slope > 0 and (square := slope**2 + 2 * load * moment) >= 0:
                past = -2 * moment / (slope + sqrt(square))
                if past <= step:
                    return abs(near - x[0]) + past
        return self.span.length

    def moment_working(self, action: Action, symbol: str, *, hogging: bool = False) -> Working:
        sheet, forces = self._loads(action.state)
        sheet.given(Kind.LENGTH, x=action.at)
        formula = "w * x * (L - x) / 2"
        formula += "".join(f" + P{n} * min(x * (L - a{n}), a{n} * (L - x)) / L" for n in forces)
        if varying := self._varying(action.state):
            sheet.put("Mq", float(varying.moment(self.span.length, action.at)), Kind.MOMENT, remark=VARYING)
            formula += " + Mq"
        if self.ends[action.state].any():
            formula += " + Ms1 + (Ms2 - Ms1) * x / L"
        formula = f"-({formula})" if hogging else formula
        sheet.put(symbol, action.value, Kind.MOMENT, formula if action.value else "")
        return sheet.working

    def shear_working(self, action: Action, symbol: str) -> Working:
        sheet, forces = self._loads(action.state)
        formula = "w * L / 2" + "".join(f" + P{n} * {f'a{n}' if action.at else f'(L - a{n})'} / L" for n in forces)
        if varying := self._varying(action.state):
            sheet.put("Vq", varying.reactions(self.span.length)[action.at > 0], Kind.FORCE, remark=VARYING)
            formula += " + Vq"
        if self.ends[action.state].any():
            formula = f"abs({formula} {'-' if action.at else '+'} (Ms2 - Ms1) / L)"
        sheet.put(symbol, action.value, Kind.FORCE, formula)
        return sheet.working

    def gradient_working(self, segment: Segment, state: int) -> Working:
        five = next(five for five in self.span.quarters if five[0] == segment.first)
        sizes = np.abs(self.moments[state, list(five)]).tolist()
        largest = max(*sizes, float(self.crests[state, segment.first : segment.last].max()))
        sheet = Worksheet()
        if largest > 0:
            sheet.given(Kind.MOMENT, Mmax=largest, MA=sizes[1], MB=sizes[2], MC=sizes[3])
            plain, cb = moment_gradient(largest, *sizes[1:4]), float(segment.cb[state])
            lowered = cb < plain - 1e-9
            sheet.put(
                "Cb0" if lowered else "Cb", plain, formula="12.5 * Mmax / (2.5 * Mmax + 3 * MA + 4 * MB + 3 * MC)"
            )
            if lowered:
                sheet.put("Cb", cb, remark=Text("lowered for load on the unbraced top flange"))
        return sheet.working

    def _varying(self, state: int) -> SpanLoad:
        factored = zip(self.span.cases, self.factors[state].tolist(), strict=True)
        return sum((SpanLoad(ramps=case.ramps) * factor for case, factor in factored if case.ramps), NO_LOAD)

    def _loads(self, state: int) -> tuple[Worksheet, range]:
        sheet, terms, total = Worksheet(), [], NO_LOAD
        sheet.given(Kind.LENGTH, L=self.span.length)
        for symbol, case, factor in zip(CASE_SYMBOLS, self.span.cases, self.factors[state].tolist(), strict=True):
            if factor and case.uniform:
                sheet.put(symbol, case.uniform, Kind.LINE_LOAD)
                terms.append(f"{factor:g} * {symbol}")
            if factor and case.points:
                total += case * factor
        even = float(self.factors[state] @ [case.uniform for case in self.span.cases])
        sheet.put("w", even, Kind.LINE_LOAD, " + ".join(terms))
        for number, (at, force) in enumerate(total.points, 1):
            sheet.put(f"P{number}", force, Kind.FORCE, remark=Text("point load of this combination"))
            sheet.put(f"a{number}", at, Kind.LENGTH)
        if self.ends[state].any():
            for symbol, moment in zip(("Ms1", "Ms2"), self.ends[state].tolist(), strict=True):
                sheet.put(symbol, moment, Kind.MOMENT, remark=Text("moment over the support"))
        return sheet, range(1, len(total.points) + 1)


class Analysis:
    """A run of spans, solved once for each load case on each span alone.

    Supports that deflect do so less when only some spans are loaded. So each state is taken twice: on rigid supports,
    and with the `settling` of the whole floor loaded.
    """

    def __init__(self, spans: tuple[Span, ...], settling: tuple[tuple[float, ...], ...], wanted: int) -> None:
        self.wanted = spans[:wanted]  # those whose diagrams and deflections are given
        self.spans, self._settling = spans, np.zeros((len(spans) + 1, len(CASE_SYMBOLS)))
        self._settling[:, : len(settling)] = np.transpose(settling)
        influences = moment_influences(tuple(span.length for span in spans))
        # Supports by the loaded span and its case.
        self._supports = (np.array([span.rotations for span in spans]) @ influences).reshape(-1, len(spans) + 1).T
        loaded = (any(case) for case in zip(*(span.cases for span in spans), strict=True))
        self._acting = tuple(map(or_, loaded, map(any, self._settling.T.tolist())))
        self._settles = bool(settling)
        self._stages: dict[Stage, tuple[Diagrams, ...]] = {}

    def _solved(self, stage: Stage) -> tuple[States, Floats]:
        """With the moments at the spans' ends: spans by ends by states."""
        states = _states(stage, len(self.spans), self._acting, self._settles)
        supports = self._supports @ states.factors.reshape(-1, len(states.names)) + self._settling @ states.everywhere
        return states, np.stack([supports[:-1], supports[1:]], axis=1)

    def diagrams(self, stage: Stage) -> tuple[Diagrams, ...]:
        if stage not in self._stages:
            states, ends = self._solved(stage)
            alike, found = defaultdict(list), dict[int, Diagrams]()
            for index, span in enumerate(self.wanted):
                alike[span.quarters].append(index)
            for indices in alike.values():
                among = _LikeSpans([self.spans[index] for index in indices], states.factors[indices], ends[indices])
                found |= {index: Diagrams(states.names, among, place) for place, index in enumerate(indices)}
            self._stages[stage] = tuple(found[index] for index in range(len(self.wanted)))
        return self._stages[stage]

    @cached_property
    def deflections(self) -> tuple[Deflections, ...]:
        states, ends = self._solved(_SERVICE)
        shapes = np.array([span.sags.T for span in self.wanted]) @ np.hstack([states.factors, ends])[: len(self.wanted)]
        names = list(dict.fromkeys(states.names))
        largest = np.maximum.reduceat(shapes.max(axis=1), list(map(states.names.index, names)), axis=1)
        found = []
        for of_span in largest.tolist():
            by_name = dict(zip(names, of_span, strict=True))  # a combination that repeats another is not there
            structure, superimposed, construction, *live = (by_name.get(name, 0.0) for name, _ in _SERVICE.combinations)
            found.append(Deflections(structure, superimposed, construction, max(live)))
        return tuple(found)


def analyse(beam: Beam) -> Analysis:
    """Of the spans that need a design, and of the next, which shares a support with them."""
    fresh = beam.fresh or (NO_LOAD,) * len(beam.spans)
    return _analyse(beam.spans, beam.loads, fresh, beam.braces, beam.settling, beam.own_spans + 1)


@lru_cache(16)
def _analyse(
    spans: tuple[float, ...],
    loads: tuple[Loads, ...],
    fresh: tuple[SpanLoad, ...],
    braces: tuple[tuple[float, ...], ...],
    settling: tuple[tuple[float, ...], ...],
    wanted: int,
) -> Analysis:
    rows = zip(spans, loads, fresh, braces, strict=True)
    loaded = tuple(_span(length, (*cases, concrete), held) for length, cases, concrete, held in rows)
    return Analysis(loaded, settling, wanted)
