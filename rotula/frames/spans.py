"""Statics of beams under uniform, point, partial and linearly varying loads. They act down; sagging is positive."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotula.units import Floats

# Gauss's three points on a length of one, and their weights: exact for every effect of a linear load.
_GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))


class Ramp(NamedTuple):
    """A load per length on part of a span, going straight from `first` to `last`."""

    start: float
    end: float
    first: float
    last: float

    def at(self, x: Any) -> Any:
        return self.first + (self.last - self.first) * (x - self.start) / (self.end - self.start)

    def as_points(self, start: Any, end: Any) -> Iterator[tuple[Any, Any]]:
        """Point loads that stand exactly for this stretch of it, anywhere outside that stretch."""
        for share, weight in _GAUSS:
            x = start + share * (end - start)
            yield x, self.at(x) * weight * (end - start)


@dataclass(frozen=True)
class SpanLoad:
    """The load on one span. Its methods give the effects on a simply supported beam of that length."""

    uniform: float = 0.0
    points: tuple[tuple[float, float], ...] = ()  # (distance from the start, force)
    ramps: tuple[Ramp, ...] = ()  # on top of the uniform load

    def __add__(self, other: "SpanLoad") -> "SpanLoad":
        if other is NO_LOAD or self is NO_LOAD:
            return self if other is NO_LOAD else other
        points, ramps = self.points or other.points, self.ramps or other.ramps
        if self.points and other.points:
            forces: dict[float, float] = {}
            for at, force in self.points + other.points:
                forces[at] = forces.get(at, 0.0) + force
            points = tuple(sorted(forces.items()))
        if self.ramps and other.ramps:
            summed: dict[tuple[float, float], Ramp] = {}
            for start, end, first, last in self.ramps + other.ramps:
                before = summed.get((start, end), Ramp(start, end, 0.0, 0.0))
                summed[start, end] = Ramp(start, end, before.first + first, before.last + last)
            ramps = tuple(sorted(summed.values()))
        return SpanLoad(self.uniform + other.uniform, points, ramps)

    def __mul__(self, factor: float) -> "SpanLoad":
        if not (factor and self):
            return NO_LOAD
        points = tuple((at, force * factor) for at, force in self.points)
        ramps = tuple(Ramp(start, end, first * factor, last * factor) for start, end, first, last in self.ramps)
        return SpanLoad(self.uniform * factor, points, ramps)

    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return bool(self.uniform or self.ramps) or any(force for _, force in self.points)

    def _forces(self, x: Floats | None = None) -> Sequence[tuple[Any, Any]]:
        """The point loads, and those that stand for the ramps on each side of x."""
        if not self.ramps:
            return self.points
        forces = list(self.points)
        for ramp in self.ramps:
            split = ramp.end if x is None else np.clip(x, ramp.start, ramp.end)
            forces += [*ramp.as_points(ramp.start, split), *ramp.as_points(split, ramp.end)]
        return forces

    def between(self, start: float, end: float) -> "SpanLoad":
        """The load on this stretch, measured from its start."""
        points = tuple((at - start, force) for at, force in self.points if start <= at <= end)
        stretches = ((ramp, max(ramp.start, start), min(ramp.end, end)) for ramp in self.ramps)
        ramps = tuple(Ramp(a - start, b - start, ramp.at(a), ramp.at(b)) for ramp, a, b in stretches if b > a)
        return SpanLoad(self.uniform, points, ramps)

    def lumped(self) -> "SpanLoad":
        """With its ramps as point loads, which give the same reactions and fixed-end moments."""
        return SpanLoad(self.uniform, tuple(sorted(pair for pair in self._forces() if pair[1])))

    def levelled(self) -> "SpanLoad":
        """With the heaviest of its loads per length all along the span: a bound from above."""
        inside = np.array([at for ramp in self.ramps for at in (ramp.start + 1e-9, ramp.end - 1e-9)])
        return SpanLoad(float(self.per_length(inside).max(initial=self.uniform)), self.points)

    def per_length(self, x: ArrayLike) -> Floats:
        x = np.asarray(x, dtype=float)
        load = np.full_like(x, self.uniform)
        for ramp in self.ramps:
            load = load + np.where((ramp.start <= x) & (x < ramp.end), ramp.at(x), 0.0)
        return load

    def total(self, span: float) -> float:
        return float(self.uniform * span + sum(force for _, force in self._forces()))

    def reactions(self, span: float) -> tuple[float, float]:
        end = self.uniform * span / 2 + sum(force * at for at, force in self._forces()) / span
        return self.total(span) - end, end

    def moment(self, span: float, x: ArrayLike) -> Floats:
        x = np.asarray(x, dtype=float)
        moment = self.uniform * x * (span - x) / 2
        for at, force in self._forces(x):
            moment = moment + force * np.minimum(x * (span - at), at * (span - x)) / span
        return moment

    def peak_moment(self, span: float) -> tuple[float, float]:
        """Where the moment is largest, and its value: under a point load, or where the shear is zero."""
        stations = [*(at for at, _ in self.points), span]
        if self.ramps:
            stations += np.linspace(0, span, 201).tolist()
        elif self.uniform:
            stations += np.clip(stations + self.shear(span, stations) / self.uniform, 0, span).tolist()
        moments = self.moment(span, stations)
        return float(stations[moments.argmax()]), float(moments.max())

    def shear(self, span: float, x: ArrayLike) -> Floats:
        """The slope of the moment diagram, just before x."""
        x = np.asarray(x, dtype=float)
        shear = self.reactions(span)[0] - self.uniform * x
        for at, force in self._forces(x):
            shear = shear - force * (x > at)
        return shear

    def end_rotations(self, span: float) -> tuple[float, float]:
        """Times EI; both positive under a downward load."""
        start = end = self.uniform * span**3 / 24
        for at, force in self._forces():
            common = force * at * (span - at) / (6 * span)
            start, end = start + common * (2 * span - at), end + common * (span + at)
        return start, end

    def deflection(self, span: float, x: ArrayLike) -> Floats:
        """Times EI; positive down."""
        x = np.asarray(x, dtype=float)
        deflection = self.uniform * x * (span**3 - 2 * span * x**2 + x**3) / 24
        for at, force in self._forces(x):
            near, far = np.minimum(x, at), span - np.maximum(x, at)
            deflection = deflection + force * near * far * (span**2 - near**2 - far**2) / (6 * span)
        return deflection


NO_LOAD = SpanLoad()


def superposed(loads: Sequence[SpanLoad], effect: Callable[[SpanLoad], ArrayLike]) -> Floats:
    """An effect of each of many loads on one span, as rows. It is worked out once for each place that is loaded."""
    places = sorted({at for load in loads for at, _ in load.points})
    ramps = sorted({ramp for load in loads for ramp in load.ramps})
    units = [SpanLoad(1.0), *(SpanLoad(points=((at, 1.0),)) for at in places)]
    units += [SpanLoad(ramps=(ramp,)) for ramp in ramps]
    column_of = {part: column for column, part in enumerate((*places, *ramps), 1)}
    sizes = np.zeros((len(loads), len(units)))
    sizes[:, 0] = [load.uniform for load in loads]
    for row, load in enumerate(loads):
        for at, force in load.points:
            sizes[row, column_of[at]] += force
        for ramp in load.ramps:
            sizes[row, column_of[ramp]] += 1.0
    return sizes @ np.array([effect(unit) for unit in units])


def deflection_from_end_moments(span: float, start: ArrayLike, end: ArrayLike, x: ArrayLike) -> Floats:
    """Times EI; positive down, for sagging end moments."""
    along = np.asarray(x, dtype=float) / span
    return span**2 / 6 * along * (1 - along) * (np.asarray(start) * (2 - along) + np.asarray(end) * (1 + along))


def support_moments(spans: Sequence[float], loads: Sequence[SpanLoad]) -> Floats:
    """Moments over the supports of a prismatic continuous beam with pinned ends."""
    rotations = [load.end_rotations(span) for span, load in zip(spans, loads, strict=True)]
    return np.tensordot(rotations, moment_influences(tuple(spans)), 2)


@lru_cache(maxsize=256)
def moment_influences(spans: tuple[float, ...]) -> Floats:
    """Spans by ends by supports: the moment from a unit of `end_rotations` there, by the three-moment equation."""
    count, lengths = len(spans), np.array(spans)
    found = np.zeros((count, 2, count + 1))
    if count > 1:
        matrix = np.diag(2 * (lengths[:-1] + lengths[1:])) + np.diag(lengths[1:-1], 1) + np.diag(lengths[1:-1], -1)
        found[:-1, 1, 1:-1] = found[1:, 0, 1:-1] = -6 * np.linalg.inv(matrix)
    return found
