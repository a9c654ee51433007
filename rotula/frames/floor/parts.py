"""A floor as plain lines and polygons, in metres. The load path and every drawing start from these."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rotula.frames.building import AreaLoads, Edge, Point
from rotula.frames.floor_beams import Axis, BeamKind, Role
from rotula.frames.geometry import TOUCH, XY, Polygon, heading, line_moments, measured_from, sides
from rotula.units import Floats


@dataclass(frozen=True, eq=False)
class Line:
    """One span of a girder or of a floor beam. A cantilever starts at its column."""

    role: Role
    start: XY
    end: XY
    name: str  # of the girder, or of the bay, side or column where the beam is
    kind: BeamKind | None = None  # of a floor beam
    edge: Edge | None = None  # of a girder, whose section is the storey's to give
    continuous: bool = False  # with any like span that is in line with it
    follows: Edge | None = None  # the girder whose section a cantilever takes

    @cached_property
    def length(self) -> float:
        return round(math.dist(self.start, self.end), 9)

    @cached_property
    def way(self) -> XY:
        return heading(self.start, self.end)

    @cached_property
    def axis(self) -> Axis:
        """The one that it runs nearer to."""
        return "x" if abs(self.way[0]) >= abs(self.way[1]) else "y"

    @property
    def side(self) -> tuple[int, int]:
        """The step along x or y that it points nearest to."""
        return (
            (round(math.copysign(1, self.way[0])), 0) if self.axis == "x" else (0, round(math.copysign(1, self.way[1])))
        )

    def of_kind(self, kind: BeamKind) -> "Line":
        """The same span. It keeps what is known of its length and its way."""
        other = object.__new__(Line)
        vars(other).update(vars(self), kind=kind)
        return other

    def distance_to(self, point: XY) -> float | None:
        """From its start, if the point lies on it."""
        along, aside = measured_from(self.start, self.way, point)
        if abs(aside) > TOUCH or not -TOUCH <= along <= self.length + TOUCH:
            return None
        return round(min(max(along, 0.0), self.length), 9)

    def shared_with(self, start: XY, end: XY) -> tuple[float, float] | None:
        """The stretch of it that another line lies along."""
        (first, first_aside), (last, last_aside) = (measured_from(self.start, self.way, at) for at in (start, end))
        low, high = max(min(first, last), 0.0), min(max(first, last), self.length)
        return (low, high) if max(abs(first_aside), abs(last_aside)) <= TOUCH < high - low else None


@dataclass(frozen=True, eq=False)
class Panel:
    """The deck over one bay, or over one cantilever bay. Its outline is convex."""

    name: str
    outline: Polygon
    ribs_along: Axis
    loads: AreaLoads
    holes: tuple[Polygon, ...] = ()
    bay: Point | None = None  # none on a cantilever

    def surrounds(self, point: XY, margin: float = TOUCH) -> bool:
        """Whether a point lies this far inside the outline."""
        return all(measured_from(start, heading(start, end), point)[1] > margin for start, end in sides(self.outline))


class Bearing(NamedTuple):
    """What the end of a floor beam rests on: a column, or else a line at a distance from its start."""

    column: Point | None = None
    line: Line | None = None
    at: float = 0.0


class LineIndex:
    """Finds the lines near a place without trying them all."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        ends = np.array([(line.start, line.end) for line in lines]).reshape(-1, 2, 2)
        self._boxes = np.ascontiguousarray(np.hstack([ends.min(axis=1) - TOUCH, ends.max(axis=1) + TOUCH]).T)

    def near(self, *points: XY) -> list[Line]:
        """Those that reach into the rectangle around these points."""
        xs, ys = zip(*points, strict=True)
        left, bottom, right, top = self._boxes
        found = (left <= max(xs)) & (right >= min(xs)) & (bottom <= max(ys)) & (top >= min(ys))
        return [self.lines[number] for number in found.nonzero()[0].tolist()]


@dataclass(frozen=True, eq=False)
class Framing:
    columns: Mapping[Point, XY]
    lines: tuple[Line, ...]  # the girders first
    panels: tuple[Panel, ...]
    nearby: Mapping[Panel, Sequence[Line]]  # the lines that a panel's deck may bear on
    bearings: Mapping[Line, tuple[Bearing, Bearing]]  # of every floor beam but the cantilevers
    roots: Mapping[Line, Point]  # the column of each cantilever beam
    runs: tuple[tuple[Line, ...], ...]  # floor beams, continuous spans together, each before what it rests on
    unsized: "Framing | None" = None  # the same lines in the same order, which all choices of sections share

    def with_lines(self, lines: Mapping[Line, Line]) -> "Framing":
        """With the second of each pair in place of the first. They lie in the same place."""

        def moved(bearing: Bearing) -> Bearing:
            return Bearing(None, lines[bearing.line], bearing.at) if bearing.line else bearing

        return Framing(
            self.columns,
            tuple(lines[line] for line in self.lines),
            self.panels,
            {panel: [lines[line] for line in near] for panel, near in self.nearby.items()},
            {lines[beam]: (moved(start), moved(end)) for beam, (start, end) in self.bearings.items()},
            {lines[beam]: column for beam, column in self.roots.items()},
            tuple(tuple(lines[line] for line in run) for run in self.runs),
            self.unsized or self,
        )

    @cached_property
    def line_moments(self) -> Floats:
        """Of a unit weight on each metre of each line."""
        return np.array([line_moments(line.start, line.end) for line in self.lines])

    @cached_property
    def index(self) -> LineIndex:
        return LineIndex(self.lines)

    @cached_property
    def girders(self) -> dict[Edge, Line]:
        return {line.edge: line for line in self.lines if line.edge}

    def supports_of(self, key: str) -> set[Line]:
        """The lines that carry the beams whose `BeamKind` has this key."""
        ends = (ends for beam, ends in self.bearings.items() if beam.kind and beam.kind.key == key)
        return {bearing.line for pair in ends for bearing in pair if bearing.line}

    @cached_property
    def carried_by(self) -> dict[Line, list[tuple[float, Line]]]:
        """The beams that frame into each line, and where, from its start."""
        found: dict[Line, list[tuple[float, Line]]] = {line: [] for line in self.lines}
        for beam, ends in self.bearings.items():
            for bearing in ends:
                if bearing.line:
                    found[bearing.line].append((bearing.at, beam))
        return found

    def braced_at(self, line: Line) -> tuple[float, ...]:
        """Where other beams meet a line, between its ends."""
        return self._braces[line]

    @cached_property
    def _braces(self) -> dict[Line, tuple[float, ...]]:
        if self.unsized:
            return dict(zip(self.lines, self.unsized._braces.values(), strict=True))
        return {
            line: tuple(sorted({round(at, 8) for at, _ in beams if TOUCH < at < line.length - TOUCH}))
            for line, beams in self.carried_by.items()
        }

    def column_at(self, point: XY) -> Point | None:
        return self._column_by_place.get(place_key(point))

    @cached_property
    def _column_by_place(self) -> dict[tuple[int, int], Point]:
        return by_place(self.columns)


def place_key(point: XY) -> tuple[int, int]:
    """The first rounding keeps round-off from parting two points that lie half-way between keys."""
    return round(round(point[0], 6) / TOUCH), round(round(point[1], 6) / TOUCH)


def by_place(columns: Mapping[Point, XY]) -> dict[tuple[int, int], Point]:
    """Each column under the `place_key` of any point that touches it."""
    keys = {point: place_key(position) for point, position in columns.items()}
    return {(i + di, j + dj): point for point, (i, j) in keys.items() for di in (-1, 0, 1) for dj in (-1, 0, 1)}
