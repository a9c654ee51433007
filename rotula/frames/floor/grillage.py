"""Continuous floor beams on supports that deflect: the floor as a grillage, by the force method.

With every span simply supported the floor is determinate. The redundants are the beams' moments over their supports
and the girders' end moments, which turn the columns. The floor does not sway, and the columns do not shorten.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rotula.frames.building import Point
from rotula.frames.floor.parts import Framing, Line
from rotula.frames.loads import CASES, Loads
from rotula.frames.spans import SpanLoad, superposed
from rotula.units import Floats

Run = tuple[Line, ...]
Moments = tuple[tuple[Line, int], ...]  # ends of lines that take a unit sagging moment together


class Bending(NamedTuple):
    flexural: float  # EI
    shear: float  # G As
    fixed: tuple[bool, bool] = (False, False)  # to the column at each end


class Joints(NamedTuple):
    """By column, about x and about y."""

    stiffnesses: Mapping[Point, Floats]
    moments: Mapping[Point, Floats]  # from the cantilevers, by axis and case


def support_moments(
    framing: Framing, loads: Mapping[Line, Loads], bending: Mapping[Line, Bending], joints: Joints
) -> dict[Run, Floats]:
    """Supports by cases, for each continuous run. `loads` are those with every span simply supported."""
    from scipy.sparse.linalg import splu

    lines = _spans_of(framing)
    grillage = _grillage(framing.unsized or framing, tuple(bending[line].fixed for line in lines))
    rigidities = np.array([bending[line][:2] for line in lines])
    flexibility = grillage.flexibility(rigidities, joints)
    gaps = grillage.gaps([loads[line] for line in lines], rigidities, joints)
    unit = grillage.unit_diagrams
    solved = splu((unit.T @ flexibility @ unit).tocsc()).solve(-(unit.T @ gaps))
    found, first = {}, 0
    for run in (run for run in framing.runs if len(run) > 1):
        found[run] = np.zeros((len(run) + 1, CASES))
        found[run][1:-1] = solved[first : first + len(run) - 1]
        first += len(run) - 1
    return found


def _spans_of(framing: Framing) -> list[Line]:
    return [line for line in framing.lines if line.role != "cantilever"]


def _sparse(columns: list[dict[int, float]], rows: int) -> Any:
    from scipy.sparse import csc_array

    places = [(row, number) for number, column in enumerate(columns) for row in column]
    values = [value for column in columns for value in column.values()]
    return csc_array((values, np.array(places).T), shape=(rows, len(columns)))


@lru_cache(maxsize=512)
def _kinks(loads: Loads, stations: tuple[float, ...]) -> Floats:
    """Stations by cases by those of a simple span: times E I for its bending, and times G As for its shear."""
    return superposed(loads, partial(_kinks_under, stations)).reshape(CASES, 2, -1).transpose(2, 0, 1)


@lru_cache(maxsize=512)
def _kinks_under(stations: tuple[float, ...], load: SpanLoad) -> Floats:
    x, span = np.array(stations), stations[-1]
    start, end = load.end_rotations(span)
    in_bending = -np.diff([start, *(np.diff(load.deflection(span, x)) / np.diff(x)), -end])
    in_shear = -np.diff([0.0, *(np.diff(load.moment(span, x)) / np.diff(x)), 0.0])
    return np.concatenate([in_bending, in_shear])


class _Grillage:
    """A diagram is the moment at each station of each line, and then the two moments on each column.

    It holds the geometry alone, which the levels of one floor share. `fixed` and `rigidities` run over the spans.
    """

    def __init__(self, framing: Framing, fixed: tuple[tuple[bool, bool], ...]) -> None:
        self.framing, lines = framing, _spans_of(framing)
        self.marks = [(0.0, *framing.braced_at(line), line.length) for line in lines]
        self.stations = dict(zip(lines, map(np.array, self.marks), strict=True))
        self.first: dict[Line | Point, int] = {}
        self.size = 0
        parts: list[Line | Point] = [*lines, *framing.columns]
        for part in parts:
            self.first[part] = self.size
            self.size += len(self.stations[part]) if isinstance(part, Line) else 2
        self.line_at = np.repeat(np.arange(len(lines)), list(map(len, self.marks)))  # by station
        self.before_steps = np.flatnonzero(np.diff(self.line_at) == 0)  # every station but each line's last
        self.steps = np.diff(np.concatenate(self.marks))[self.before_steps]

        redundants: list[Moments] = [((left, 1), (right, 0)) for run in framing.runs for left, right in pairwise(run)]
        redundants += [((line, end),) for line, ends in zip(lines, fixed, strict=True) for end in (0, 1) if ends[end]]
        self.unit_diagrams = _sparse(list(map(self.diagram, redundants)), self.size)

    def diagram(self, moments: Moments) -> dict[int, float]:
        """Under a unit sagging moment at these ends."""
        found: dict[int, float] = defaultdict(float)
        for line, end in moments:
            along = self.stations[line] / line.length
            self._add(found, line, along if end else 1 - along)
            shear = (1 if end else -1) / line.length
            self._pass_down(found, line, (shear, -shear))
            if line.edge:
                column, sign = (line.edge.end, 1) if end else (line.edge.start, -1)
                self._add(found, column, sign * np.array([-line.way[1], line.way[0]]))
        return found

    def _add(self, diagram: dict[int, float], part: Line | Point, values: Floats) -> None:
        for row, value in enumerate(values.tolist(), self.first[part]):
            diagram[row] += value

    def _pass_down(self, diagram: dict[int, float], beam: Line, reactions: tuple[float, float]) -> None:
        for (_, line, at), force in zip(self.framing.bearings.get(beam, ()), reactions, strict=False):
            if line and line in self.stations:
                x, span = self.stations[line], line.length
                self._add(diagram, line, force * np.minimum(x * (span - at), at * (span - x)) / span)
                self._pass_down(diagram, line, (force * (1 - at / span), force * at / span))

    def flexibility(self, rigidities: Floats, joints: Joints) -> Any:
        """Virtual work between two diagrams that are straight from station to station."""
        from scipy.sparse import diags_array

        diagonal, beside = np.zeros(self.size), np.zeros(self.size)
        flexural, shear = rigidities[self.line_at[self.before_steps]].T
        for rows in (self.before_steps, self.before_steps + 1):
            diagonal[rows] += self.steps / (3 * flexural) + 1 / (shear * self.steps)
        beside[self.before_steps] = self.steps / (6 * flexural) - 1 / (shear * self.steps)
        for column, stiffnesses in joints.stiffnesses.items():
            diagonal[self.first[column] : self.first[column] + 2] = 1 / stiffnesses
        return diags_array([beside[:-1], diagonal, beside[:-1]], offsets=[-1, 0, 1])

    def gaps(self, loads: Sequence[Loads], rigidities: Floats, joints: Joints) -> Floats:
        """The work of the real loads on a unit moment at each station alone: the kink there in the chords."""
        found = np.zeros((self.size, CASES))
        kinks = np.concatenate(list(map(_kinks, loads, self.marks)))
        found[: len(kinks)] = (kinks / rigidities[self.line_at, None]).sum(axis=2)
        for column, moments in joints.moments.items():
            found[self.first[column] : self.first[column] + 2] = moments / joints.stiffnesses[column][:, None]
        return found


_grillage = lru_cache(maxsize=16)(_Grillage)
