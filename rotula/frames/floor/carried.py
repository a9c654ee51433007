"""What has reached one span so far, by load case."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from operator import add
from typing import Any

import numpy as np

from rotula.frames.loads import CASES, Loads
from rotula.frames.spans import Ramp, SpanLoad
from rotula.units import Floats

SAME_PLACE = 1e-6  # m
SAME_LOAD = 1e-4  # N/m
STRUCTURE, SUPERIMPOSED, LIVE = np.eye(CASES)[:3]
SHORTEST_RAMP = 0.005  # m: a shorter one is a point load

ByCase = tuple[float, ...]
Stretch = tuple[float, float, ByCase, ByCase]  # from, to, and the load at each
Summed = tuple[float, float, Floats, Floats]
Ramps = tuple[tuple[Ramp, ...], ...]  # by case
Levelled = tuple[Floats, Ramps]  # by case: the load all along the span, and the ramps on top of it


class Carried:
    def __init__(self, span: float) -> None:
        self.span = span
        self.uniform = np.zeros(CASES)
        self.points: dict[float, Floats] = defaultdict(lambda: np.zeros(CASES))
        self.stretches: list[Stretch] = []
        self._spread: dict[int, Levelled] = {}  # by the count of stretches; copies share it

    def with_weight(self, per_length: float) -> "Carried":
        """A copy that carries the beam's own weight too, and takes no further load."""
        other = Carried(self.span)
        other.points, other.stretches, other._spread = self.points, self.stretches, self._spread
        other.uniform = self.uniform + per_length * STRUCTURE
        return other

    def add_point(self, at: float, force: Floats) -> None:
        self.points[round(at, 8)] += force

    def add_stretch(self, start: float, end: float, first: Floats, last: Floats) -> None:
        if end - start >= SHORTEST_RAMP:
            self.stretches.append((start, end, tuple(first.tolist()), tuple(last.tolist())))
        else:
            self.add_point(min(max((start + end) / 2, 0.0), self.span), (first + last) / 2 * (end - start))

    def frozen(self, reactions: Sequence[tuple[float, ByCase]] = ()) -> Loads:
        """With these forces from the beams that rest on it, at their distances."""
        least, ramps = self._levelled()
        points: dict[float, ByCase] = {at: tuple(force.tolist()) for at, force in self.points.items()}
        for at, force in reactions:
            at = round(at, 8)
            points[at] = tuple(map(add, points[at], force)) if at in points else force
        return _simplest(tuple((self.uniform + least).tolist()), tuple(sorted(points.items())), ramps)

    def _levelled(self) -> Levelled:
        if len(self.stretches) not in self._spread:
            self._spread[len(self.stretches)] = _levelled(self.span, tuple(self.stretches))
        return self._spread[len(self.stretches)]


@lru_cache(maxsize=256)
def _levelled(span: float, given: tuple[Stretch, ...]) -> Levelled:
    stretches = _summed(span, given)
    loads = np.array([ends for _, _, *ends in stretches])
    least = np.maximum(loads.min(axis=(0, 1)), 0.0)
    by_case: list[list[Ramp]] = [[] for _ in range(CASES)]
    for (start, end, _, _), rises in zip(stretches, _rounded(loads - least), strict=True):
        for ramps, first, last in zip(by_case, *rises, strict=True):
            if max(abs(first), abs(last)) > SAME_LOAD:
                ramps.append(Ramp(start, end, first, last))
    return least, tuple(map(tuple, by_case))


def _summed(span: float, stretches: Sequence[Stretch]) -> list[Summed]:
    """The fewest stretches that cover the span end to end."""
    marks = [0.0]
    for mark in sorted({end for stretch in stretches for end in stretch[:2]}):
        if marks[-1] + SAME_PLACE < mark < span - SAME_PLACE:
            marks.append(round(mark, 8))
    summed: list[Summed] = []
    for start, end in pairwise([*marks, span]):
        first, last = np.zeros(CASES), np.zeros(CASES)
        for low, high, at_low, at_high in stretches:
            if low < (start + end) / 2 < high:
                slope = np.subtract(at_high, at_low) / (high - low)
                first += at_low + slope * (start - low)
                last += at_low + slope * (end - low)
        if summed and _in_line(summed[-1], (start, end, first, last)):
            start, _, first, _ = summed.pop()
        summed.append((start, end, first, last))
    return summed


@lru_cache(maxsize=2048)
def _simplest(uniform: ByCase, points: tuple[tuple[float, ByCase], ...], ramps: Ramps) -> Loads:
    """Rounded, so that beams loaded alike are designed once."""
    uniforms, *forces = _rounded(np.array([uniform, *(force for _, force in points)]))
    by_case: list[list[tuple[float, float]]] = [[] for _ in uniforms]
    for (at, _), at_point in zip(points, forces, strict=True):
        for of_case, force in zip(by_case, at_point, strict=True):
            if force:
                of_case.append((at, force))
    return Loads(*map(_one_of_its_kind, uniforms, map(tuple, by_case), ramps))


# Equal loads are then one object, which is the quickest to compare.
_one_of_its_kind = lru_cache(maxsize=4096)(SpanLoad)


def _rounded(loads: Floats) -> list[Any]:
    return list((loads.round(6) + 0.0).tolist())


def _in_line(before: Summed, after: Summed) -> bool:
    start, joint, first, reached = before
    _, end, resumed, last = after
    expected = first + (last - first) * (joint - start) / (end - start)
    return bool(max(np.abs(expected - reached).max(), np.abs(expected - resumed).max()) <= SAME_LOAD)
