"""The price of each limit, by Lagrange's method. Each group takes a blend of its offers, so that it is smooth."""

from typing import NamedTuple

import numpy as np

from rotula.studies.sizing.optimiser.problem import BREAKING, Problem
from rotula.units import Floats, Ints

INDIFFERENCE = 0.001  # offers that differ in cost by about this much are both likely
YIELDING = 1e-3  # a limit that cannot be met is broken by this much for each unit of its price
NEWTON_STEPS = 12
IN_QUESTION = 10  # times the indifference: an offer with more regret keeps the effects that it was first found to have


class Priced(NamedTuple):
    """Arrays run over all the offers of all the groups, but for those of the limits."""

    prices: Floats  # of the limits
    values: Floats  # of the limits, where they were taken as linear
    effects: Floats  # limits by offers
    regrets: Floats  # what each offer costs beyond the best of its group, at those prices
    weights: Floats  # its share in its group's blend
    cost: float  # about that of the best choice

    def among(self, kept: Ints) -> "Priced":
        return self._replace(effects=self.effects[:, kept], regrets=self.regrets[kept], weights=self.weights[kept])


def blend(problem: Problem, totals: Floats, indifference: float) -> tuple[Floats, Floats, float]:
    """Regrets, weights, and the smoothed least total."""
    least = np.minimum.reduceat(totals, problem.starts)
    regrets = totals - least[problem.group_of]
    weights = np.exp(np.maximum(-regrets / indifference, -100.0))  # smaller numbers are slow, and count for nothing
    sums = np.add.reduceat(weights, problem.starts)
    return regrets, weights / sums[problem.group_of], float((least - indifference * np.log(sums)).sum())


def _priced(problem: Problem, values: Floats, effects: Floats, start: Floats, indifference: float) -> Priced:
    """Newton's method on the smoothed dual, for limits that are taken as linear."""
    costs, prices = problem.all_costs, start

    def dual(trial: Floats) -> tuple[float, Floats, Floats]:
        paid = np.flatnonzero(trial)
        regrets, weights, least = blend(problem, costs + trial[paid] @ effects[paid], indifference)
        return least + float(trial @ values - YIELDING / 2 * trial @ trial), regrets, weights

    height, regrets, weights = dual(prices)
    for _ in range(NEWTON_STEPS):
        slope = values + effects @ weights - YIELDING * prices
        free = np.flatnonzero((prices > 0) | (slope > 0))
        if np.abs(slope[free]).max(initial=0.0) < 1e-3:
            break
        likely = np.flatnonzero(weights > 1e-6)
        weighted = effects[free][:, likely] * weights[likely]
        means = np.add.reduceat(weighted, np.searchsorted(likely, problem.starts), axis=1)
        curvature = ((weighted / weights[likely]) @ weighted.T - means @ means.T) / indifference
        damping = YIELDING + 2 * np.abs(slope[free])
        step = np.zeros_like(prices)
        step[free] = np.linalg.solve(curvature + np.diag(damping), slope[free])
        for length in (1.0, 0.3, 0.1, 0.03, 0.01):
            trial = np.maximum(prices + length * step, 0.0)
            if (found := dual(trial))[0] > height:
                prices, (height, regrets, weights) = trial, found
                break
        else:
            break
    unmet = np.maximum(values + effects @ weights, 0.0)
    cost = float(weights @ costs + BREAKING * (unmet**2).sum() ** 0.5)
    return Priced(prices, values, effects, regrets, weights, cost)


def price_limits(problem: Problem) -> Priced:
    """From the first offer of each group."""
    values, effects = problem.about(problem.added[problem.starts], np.arange(len(problem.costs)))
    priced = _priced(problem, values, effects, 0 * values, 8 * INDIFFERENCE)
    for indifference in (3 * INDIFFERENCE, INDIFFERENCE):
        priced = refined(problem, priced, indifference)
    return priced


def refined(problem: Problem, priced: Priced, indifference: float = INDIFFERENCE) -> Priced:
    """With the limits taken as linear about the blends that these prices give."""
    _, weights, _ = blend(problem, priced.regrets, max(indifference, 2 * INDIFFERENCE))
    near, effects = np.flatnonzero(priced.regrets < IN_QUESTION * indifference), priced.effects.copy()
    # The others' effects were measured from the last blends, and are now measured from these.
    for own, shares in zip(problem.split(effects.T), problem.split(weights), strict=True):
        own -= shares @ own
    values, effects[:, near] = problem.about(problem.blends(weights), near)
    return _priced(problem, values, effects, priced.prices, indifference)


def repriced(problem: Problem, priced: Priced) -> Priced:
    """After some of its offers' costs have changed."""
    return _priced(problem, priced.values, priced.effects, priced.prices, INDIFFERENCE)
