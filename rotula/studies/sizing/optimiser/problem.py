"""The problem, and the cost of a choice. Costs are shares of the building's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rotula.units import Floats, Ints

BREAKING, LEAST_BREAK = 3.0, 0.02  # a limit that is broken costs the first times the sum of the second and its excess
AT_A_TIME = 400  # offers, so that the arrays of their limits stay in the processor's cache


def penalty(excess: Floats) -> Floats:
    return np.where(excess > 0, BREAKING * (LEAST_BREAK + excess), 0.0)


@dataclass(frozen=True, eq=False)
class Problem:
    """Arrays run over the offers of one group after those of another."""

    counts: Sequence[int]  # of each group's offers
    costs: Floats
    faults: Floats  # the penalty of each offer that fails its own checks
    added: Floats  # offers by sums
    constants: Floats
    limits: Callable[[Floats], Floats]  # from sums by choices, to limits by choices; those that hold are not positive

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum([0, *self.counts])[:-1]

    @cached_property
    def group_of(self) -> Ints:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def split(self, values: Floats) -> list[Floats]:
        return [values[start : start + count] for start, count in zip(self.starts.tolist(), self.counts, strict=True)]

    @cached_property
    def all_costs(self) -> Floats:
        return self.costs + self.faults

    def among(self, kept: Ints) -> "Problem":
        """With these offers alone, which are in the groups' order."""
        counts = np.bincount(self.group_of[kept]).tolist()
        return replace(self, counts=counts, costs=self.costs[kept], faults=self.faults[kept], added=self.added[kept])

    def blends(self, weights: Floats) -> Floats:
        """Groups by sums, for a blend of each group's offers."""
        return np.array([own @ added for own, added in zip(self.split(weights), self.split(self.added), strict=True)])

    def about(self, blends: Floats, offers: Ints) -> tuple[Floats, Floats]:
        """The limits of the blends; and limits by these offers: what each alone would add to them."""
        sums = self.constants + blends.sum(axis=0)
        values, of_the_others = self.limits(sums[:, None]), sums - blends
        effects = np.empty((len(values), len(offers)))
        for first in range(0, len(offers), AT_A_TIME):
            some = offers[first : first + AT_A_TIME]
            changed = self.added[some] + of_the_others[self.group_of[some]]
            effects[:, first : first + AT_A_TIME] = self.limits(np.ascontiguousarray(changed.T)) - values
        return values[:, 0], effects

    def breaches(self, picks: Ints) -> Floats:
        """The penalty of the limits that each of these choices breaks."""
        taken = np.zeros((len(self.costs), len(picks)))
        taken[self.starts + picks, np.arange(len(picks))[:, None]] = 1.0
        return penalty(self.limits(self.constants[:, None] + self.added.T @ taken)).sum(axis=0)


@dataclass(frozen=True, eq=False)
class Ties:
    """What the choices of several groups cost together."""

    tables: Mapping[tuple[int, ...], Floats]  # by groups, in their order: the offers of the first by those of the next
    sections: Sequence[Ints]  # of each group's offers, by number
    of_sections: Floats  # by the count of distinct ones

    def plus(self, tables: Mapping[tuple[int, ...], Floats]) -> "Ties":
        summed = {tied: table + self.tables.get(tied, 0.0) for tied, table in tables.items()}
        return replace(self, tables={**self.tables, **summed})

    def without(self, clash: float) -> "Ties":
        """With no cost for the choices that cost this much."""
        return replace(self, tables={key: np.where(table < clash, table, 0.0) for key, table in self.tables.items()})

    @cached_property
    def _end_to_end(self) -> tuple[Floats, Ints, Floats]:
        """Every table in one row; where each starts; and groups by tables: the step from one offer to the next."""
        steps = np.zeros((len(self.sections), len(self.tables)))
        for number, (tied, table) in enumerate(self.tables.items()):
            steps[tied, number] = table.size // np.cumprod(table.shape)
        starts = np.cumsum([0, *(table.size for table in self.tables.values())])[:-1]
        return np.concatenate([[], *(table.ravel() for table in self.tables.values())]), starts, steps

    def of(self, picks: Ints, sections: Ints) -> Floats:
        """Of each of these choices, which have these sections."""
        entries, starts, steps = self._end_to_end
        distinct = 1 + np.count_nonzero(np.diff(np.sort(sections, axis=1), axis=1), axis=1)
        return np.asarray(entries[starts + (picks @ steps).astype(int)].sum(axis=1) + self.of_sections[distinct])


def cost_within_limits(problem: Problem, ties: Ties, picks: Ints) -> Floats:
    """Of each of these choices, were it to break no limit."""
    offers = problem.starts + picks
    return np.asarray(problem.all_costs[offers].sum(axis=1) + ties.of(picks, np.concatenate(ties.sections)[offers]))


def cost_of(problem: Problem, ties: Ties, picks: Ints) -> Floats:
    return cost_within_limits(problem, ties, picks) + problem.breaches(picks)


def least(values: Floats, count: int) -> Ints:
    """Rounded, so that round-off never decides between equals."""
    rounded = values.round(9)
    bound = np.partition(rounded, count)[count] if len(rounded) > count else np.inf
    few = np.flatnonzero(rounded <= bound)
    return few[np.argsort(rounded[few], kind="stable")[:count]]
