"""The optimiser, against trying every choice of random problems."""

import itertools

import numpy as np
import pytest

from rotula.studies.sizing.optimiser.beam import best_choices
from rotula.studies.sizing.optimiser.prices import price_limits
from rotula.studies.sizing.optimiser.problem import Problem, Ties

GROUPS, OFFERS, LIMITS, PER_SECTION = 6, 6, 4, 0.003


@pytest.mark.parametrize("seed", range(8))
def test_it_finds_the_best_choice(seed):
    """As in a frame, a dearer offer adds less to each drift, and some neighbours clash."""
    chance = np.random.default_rng(seed)
    stiffness = np.sort(chance.uniform(1, 3, (GROUPS, OFFERS)))
    costs = chance.uniform(0.04, 0.12, (GROUPS, 1)) * stiffness**0.5
    added = chance.dirichlet(np.ones(GROUPS), LIMITS).T[:, None, :] * (2 / stiffness)[:, :, None]
    pairs = {(group, group + 1): 0.2 * (chance.random((OFFERS, OFFERS)) < 0.15) for group in range(GROUPS - 1)}
    problem = Problem(
        [OFFERS] * GROUPS, costs.ravel(), 0 * costs.ravel(), np.vstack(added), np.zeros(LIMITS), lambda sums: sums - 1
    )
    ties = Ties(pairs, [np.arange(OFFERS)] * GROUPS, PER_SECTION * np.arange(GROUPS + 1))

    every, groups = np.array(list(itertools.product(range(OFFERS), repeat=GROUPS))), np.arange(GROUPS)
    totals = costs[groups, every].sum(axis=1) + sum(table[every[:, a], every[:, b]] for (a, b), table in pairs.items())
    totals += PER_SECTION * (every[:, :, None] == np.arange(OFFERS)).any(axis=1).sum(axis=1)
    totals[added[groups, every].sum(axis=1).max(axis=1) > 1] = np.inf
    found = best_choices(problem, ties, price_limits(problem), 100)[0]
    assert totals[np.ravel_multi_index(found, [OFFERS] * GROUPS)] == pytest.approx(totals.min())
