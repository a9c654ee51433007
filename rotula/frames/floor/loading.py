"""The loads that reach each beam and column directly: from the deck, and from walls, tanks and stairs."""

import copy
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rotula.errors import InputError
from rotula.frames.building import AXES, AreaLoads, Point
from rotula.frames.floor.carried import LIVE, STRUCTURE, SUPERIMPOSED, Carried
from rotula.frames.floor.framing import place_text
from rotula.frames.floor.parts import Framing, Line, Panel
from rotula.frames.floor.tributary import Piece, is_sliver, pieces
from rotula.frames.floor_beams import PlacedLoad
from rotula.frames.geometry import (
    TOUCH,
    XY,
    Polygon,
    area_moments,
    area_of,
    between,
    clipped,
    heading,
    line_moments,
    measured_from,
    point_moments,
    shifted,
)
from rotula.frames.loads import CASES, CONSTRUCTION_LIVE
from rotula.text import Text
from rotula.units import GRAVITY, Floats

THREAD = 0.001  # m: the width of the patch that stands for a point or a line on the deck
SHORTEST_VOID = 0.3  # m: a shorter gap in the deck is no more than that between two studs
WHOLE_SIDE = 0.9  # of a span: with less deck than this beside it, that side has no effective width

OFF_THE_FLOOR = Text(
    "This load lies outside the bays and the cantilevers. Measure x and y from A-1. A slab's overhang takes no point "
    "or line load: make it a cantilever."
)
OVER_AN_OPENING = Text("This load lies over an opening. Move it to the opening's edge, or add beams under it.")


class Beside(NamedTuple):
    """The deck on one side of a line: the length that they share, and the area out to the next beam."""

    length: float = 0.0
    area: float = 0.0


class Loading:
    """Gathers the loads. The beams' own weights and reactions come later."""

    def __init__(self, framing: Framing, deck_weight: float) -> None:
        self.framing, self.deck_weight = framing, deck_weight
        self.lines = {line: Carried(line.length) for line in framing.lines}
        self.columns: dict[Point, Floats] = defaultdict(lambda: np.zeros(CASES))
        self.moments = np.zeros((CASES, 4))
        self.area = self.deck_span = 0.0
        self.on_deck: list[PlacedLoad] = []  # those that no beam or column stands under
        self.under_ribs: set[Line] = set()  # lines that the deck spans onto
        self._beside: dict[tuple[Line, int], Beside] = defaultdict(Beside)
        self._decked: dict[Line, list[list[float]]] = defaultdict(list)

    def emptied(self) -> "Loading":
        """The same floor with no load on it, which still knows how far apart its beams are."""
        other = Loading(self.framing, self.deck_weight)
        other._beside.update(self._beside)
        return other

    def with_beams(self, lines: Mapping[Line, Line]) -> "Loading":
        """A copy with the second of each pair of lines in place of the first, and with the floor beams' own weight."""
        other = copy.copy(self)
        other.framing = self.framing.with_lines(lines)
        other.under_ribs = {lines[line] for line in self.under_ribs}
        other._beside = defaultdict(Beside, {(lines[line], side): deck for (line, side), deck in self._beside.items()})
        other._decked = defaultdict(list, {lines[line]: stretches for line, stretches in self._decked.items()})
        weights = [line.kind.section.mass * GRAVITY if line.kind else 0.0 for line in other.framing.lines]
        weighed = zip(self.lines.items(), weights, strict=True)
        other.lines = {lines[line]: direct.with_weight(weight) for (line, direct), weight in weighed}
        other.moments = self.moments + np.outer(STRUCTURE, weights @ self.framing.line_moments)
        return other

    def pressures(self, loads: AreaLoads) -> Floats:
        return np.array(
            [self.deck_weight, loads.superimposed, loads.live, loads.roof_live, loads.hail, CONSTRUCTION_LIVE]
        )

    def weigh(self, polygon: Polygon, pressures: Floats) -> None:
        """Count deck in the floor's area and mass. A polygon that goes clockwise is taken away."""
        moments = area_moments(polygon)
        self.moments += np.outer(pressures, moments)
        self.area += float(moments[0])

    def spread(self, panel: Panel) -> None:
        pressures = self.pressures(panel.loads)
        for polygon in (panel.outline, *(hole[::-1] for hole in panel.holes)):
            self.weigh(polygon, pressures)
        for axis in AXES:
            for piece in pieces(panel.outline, panel.holes, self.framing.nearby[panel], axis):
                if axis == panel.ribs_along:
                    self._bear(panel, piece, pressures)
                    if piece.before and piece.after and not is_sliver(piece):
                        self.deck_span = max(self.deck_span, piece.span_at(0.0), piece.span_at(1.0))
                self._survey(piece, axis == panel.ribs_along)

    def _bear(self, panel: Panel, piece: Piece, pressures: Floats) -> None:
        piece = piece.with_lip_held()
        if not (piece.before and piece.after):
            message = Text(
                "The deck of {name} has nothing to rest on beside {place}. Keep the girder there, or add a beam.",
                name=panel.name,
                place=place_text(piece.middle),
            )
            raise InputError.at("omit_girders", message)
        for line, start, end, first, last in piece.on_supports():
            self.lines[line].add_stretch(start, end, first * pressures, last * pressures)

    def _survey(self, piece: Piece, spanning: bool) -> None:
        u = (piece.start + piece.end) / 2
        facing = (
            (piece.before, piece.near, piece.after, piece.far),
            (piece.after, piece.far, piece.before, piece.near),
        )
        for side, (support, own, opposite, end) in enumerate(facing):
            line = support.line if support else None
            if support and line and line.axis != piece.spans_along and abs(own.at(u) - support.at(u)) < TOUCH:
                # A free edge counts in full, where a beam would take half.
                gap = abs(opposite.at(u) - own.at(u)) if opposite else 2 * abs(end.at(u) - own.at(u))
                width, (length, area) = piece.end - piece.start, self._beside[line, side]
                self._beside[line, side] = Beside(length + width * math.hypot(1, support.slope), area + width * gap)
                across = int(piece.spans_along == "x")
                ends = ((end - line.start[across]) / line.way[across] for end in (piece.start, piece.end))
                self._decked[line].append(sorted(ends))
                if spanning:
                    self.under_ribs.add(line)

    def spacings(self, line: Line) -> list[float]:
        """The mean distance to the next beam, on each side that has deck all along it."""
        sides = (self._beside[line, side] for side in (0, 1))
        return [round(side.area / side.length, 9) for side in sides if side.length >= WHOLE_SIDE * line.length]

    def without_deck(self, line: Line) -> list[tuple[float, float]]:
        """The stretches of a line that have it on neither side."""
        stretches, reached = [], 0.0
        for start, end in (*sorted(self._decked[line]), (line.length, line.length)):
            if start - reached > SHORTEST_VOID:
                stretches.append((reached, start))
            reached = max(reached, end)
        return stretches

    def on_point(self, point: XY, force: Floats) -> bool:
        """Whether a column or a beam is there to take it."""
        if (column := self.framing.column_at(point)) is not None:
            self.columns[column] += force
            return True
        for line in self.framing.index.near(point):
            if (at := line.distance_to(point)) is not None:
                self.lines[line].add_point(at, force)
                return True
        return False

    def on_lines(self, start: XY, end: XY, load: Floats) -> list[tuple[XY, XY]]:
        """Load the beams that lie under a line. Gives the stretches of it that have none."""
        way, covered = heading(start, end), []
        for line in self.framing.index.near(start, end):
            if shared := line.shared_with(start, end):
                self.lines[line].add_stretch(*shared, load, load)
                covered.append(sorted(measured_from(start, way, shifted(line.start, line.way, at))[0] for at in shared))
        marks = [0.0, *(mark for stretch in sorted(covered) for mark in stretch), math.dist(start, end)]
        gaps = [(low, high) for low, high in zip(marks[::2], marks[1::2], strict=True) if high - low > 1e-6]
        return [(shifted(start, way, low), shifted(start, way, high)) for low, high in gaps]

    def place(self, load: PlacedLoad) -> None:
        forces = load.dead * SUPERIMPOSED + load.live * LIVE
        if load.is_point:
            self.moments += np.outer(forces, point_moments(load.start))
            if not self.on_point(load.start, forces):
                ends = [shifted(load.start, (1.0, 0.0), half) for half in (-THREAD / 2, THREAD / 2)]
                self._on_deck(load, ends[0], ends[1], forces / THREAD)
            return
        self.moments += np.outer(forces, line_moments(load.start, load.end))
        for start, end in self.on_lines(load.start, load.end, forces):
            # A line that overruns its beam by a hair puts that much on the beam's end.
            length = math.dist(start, end)
            if length > TOUCH or not self.on_point(between(start, end, 0.5), forces * length):
                self._on_deck(load, start, end, forces)

    def _on_deck(self, load: PlacedLoad, start: XY, end: XY, per_length: Floats) -> None:
        along = heading(start, end)
        left = (-along[1], along[0])
        corners = ((start, -1), (end, -1), (end, 1), (start, 1))
        patch = tuple(shifted(point, left, side * THREAD / 2) for point, side in corners)
        parts = list(_over_panels(patch, self.framing.panels))
        on_the_floor = sum(area_of(part) for _, part in parts) >= area_of(patch) * (1 - 1e-6)
        over_holes = (area_of(clipped(part, hole)) for panel, part in parts for hole in panel.holes)
        if not on_the_floor or any(area > THREAD**2 / 100 for area in over_holes):
            raise InputError.at(load.key, OVER_AN_OPENING if on_the_floor else OFF_THE_FLOOR)
        for panel, part in parts:
            for piece in pieces(part, (), self.framing.nearby[panel], panel.ribs_along):
                self._bear(panel, piece, per_length / THREAD)
        if load not in self.on_deck:
            self.on_deck.append(load)


def _over_panels(patch: Polygon, panels: Sequence[Panel]) -> Iterator[tuple[Panel, Polygon]]:
    for panel in panels:
        part = clipped(patch, panel.outline)
        if area_of(part) > 1e-12:
            yield panel, part
