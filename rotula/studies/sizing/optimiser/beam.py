"""A beam search. Groups that are not yet settled are taken at what they would choose at the limits' prices."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rotula.studies.sizing.optimiser.prices import INDIFFERENCE, Priced, blend
from rotula.studies.sizing.optimiser.problem import Problem, Ties, cost_of, cost_within_limits, least, penalty
from rotula.units import Floats, Ints

LEEWAY = 3 * INDIFFERENCE  # what a group that is not yet settled would readily spend, to make up for the others
STIFFEST = 1e4
SLIGHT = 2e-3  # an effect on a limit that is too small to rank the offers by
STARTS, SPARE = 3, 20  # of the beam search's choices: those that are improved, and those kept as they are
BENEFIT_OF_DOUBT = 1.2  # on the help that is left, which is a linear estimate


class _Outlook(NamedTuple):
    """What the groups that are not yet settled can do about each limit."""

    prices: Floats
    stiffness: Floats  # how fast it grows dearer to lean on them
    most_help: Floats

    def slack(self) -> Floats:
        """The value of each limit below which it costs the same."""
        return -self.prices / self.stiffness

    def cost(self, values: Floats, limits: Ints) -> Floats:
        """An augmented Lagrangian. It is the price of a limit while much is open, and a wall when nothing is.

        `values` are these limits by choices.
        """
        prices, stiffness = self.prices[limits, None], self.stiffness[limits, None]
        leaning = np.maximum(prices + stiffness * values, 0.0) ** 2 / (2 * stiffness)
        hopeless = values + self.most_help[limits, None]
        at_its_price = prices * values + prices**2 / (2 * stiffness)
        return np.where(hopeless > 0, np.minimum(leaning, at_its_price) + penalty(hopeless), leaning).sum(axis=0)


def _in_steps(ties: Ties, regrets: Sequence[Floats]) -> list[list[tuple[tuple[int, ...], Floats]]]:
    """By group: what settling it adds to each table, given its earlier groups and the best of its later."""
    found: list[list[tuple[tuple[int, ...], Floats]]] = [[] for _ in regrets]
    for tied, table in ties.tables.items():
        for place in reversed(range(len(tied))):
            foreseen = (table + regrets[tied[place]]).min(axis=-1)
            found[tied[place]].append((tied[:place], table - foreseen[..., None]))
            table = foreseen
    return found


def best_choices(problem: Problem, ties: Ties, priced: Priced, width: int, known: Sequence[Ints] = ()) -> Ints:
    """Choices by groups, the best first. The groups are settled in their order, and `width` choices are kept.

    The best of those, the first offers and any `known` choices are then improved step by step.
    """
    picks = _searched(problem, ties, priced, width)
    picks = picks[least(cost_of(problem, ties, picks), width)]
    starts = (*_unlike(picks), np.zeros_like(picks[0]), *known)
    near = (choice for start in _distinct(starts) for choice in _polished(problem, ties, start))
    picks = _distinct((*near, *picks[:SPARE]))
    return picks[least(cost_of(problem, ties, picks), width)]


def _distinct(choices: Iterable[Ints]) -> Ints:
    return np.array(list({choice.tobytes(): choice for choice in choices}.values()))


def _unlike(picks: Ints) -> Iterator[Ints]:
    """The first, and a few more that differ from all before them in several groups."""
    for _ in range(STARTS):
        yield from picks[:1]
        picks = picks[np.count_nonzero(picks != picks[:1], axis=1) > picks.shape[1] / 6]


def _searched(problem: Problem, ties: Ties, priced: Priced, width: int) -> Ints:
    blends = problem.blends(priced.weights)
    values, effects = problem.about(blends, np.arange(len(problem.costs)))
    _, weights, _ = blend(problem, priced.regrets, LEEWAY)
    means = np.add.reduceat(weights * effects, problem.starts, axis=1)
    variances = np.add.reduceat(weights * (effects - means[:, problem.group_of]) ** 2, problem.starts, axis=1)
    helps = np.minimum.reduceat(effects, problem.starts, axis=1)
    steps = _in_steps(ties, problem.split(priced.regrets))

    picks, in_use = np.zeros((1, 0), dtype=int), np.zeros((1, max(map(np.max, ties.sections)) + 1), dtype=bool)
    costs, sums, states = np.zeros(1), (problem.constants + blends.sum(axis=0))[None], values[:, None]
    by_group = zip(*map(problem.split, (problem.all_costs, problem.added, effects.T)), ties.sections, strict=True)
    for group, (own_costs, added, effect, sections) in enumerate(by_group):
        stiffness = LEEWAY / np.maximum(variances[:, group + 1 :].sum(axis=1), LEEWAY / STIFFEST)
        outlook = _Outlook(priced.prices, stiffness, BENEFIT_OF_DOUBT * helps[:, group + 1 :].sum(axis=1))
        one_more = np.diff(ties.of_sections)[in_use.sum(axis=1), None]
        children = costs[:, None] + own_costs + one_more * ~in_use[:, sections]
        for earlier, table in steps[group]:
            children += table[tuple(picks[:, earlier].T)]

        # The limits are first taken as linear, and then worked out in full for the better children.
        parents, offers = np.divmod(_promising(children, outlook, states, effect.T, 3 * width // 2), len(own_costs))
        sums = sums[parents] + (added - blends[group])[offers]
        states, costs = problem.limits(np.ascontiguousarray(sums.T)), children[parents, offers]
        matter = np.flatnonzero(states.max(axis=1) > outlook.slack())
        kept = least(costs + outlook.cost(states[matter], matter), width)
        sums, states, costs, parents, offers = sums[kept], states[:, kept], costs[kept], parents[kept], offers[kept]
        picks, in_use = np.column_stack([picks[parents], offers]), in_use[parents]
        in_use[np.arange(len(kept)), sections[offers]] = True
    return picks


def _promising(children: Floats, outlook: _Outlook, states: Floats, effects: Floats, count: int) -> Ints:
    """The best of the parents by offers, in one row. `states` are limits by parents, and `effects` limits by offers."""
    reach = np.abs(effects).max(axis=1)
    matters = states.max(axis=1) + reach > outlook.slack()
    moved, still = np.flatnonzero(matters & (reach > SLIGHT)), np.flatnonzero(matters & (reach <= SLIGHT))
    rough = children + outlook.cost(states[still], still)[:, None] + outlook.prices[still] @ effects[still]
    if len(moved):
        values = (states[moved, :, None] + effects[moved, None]).reshape(len(moved), -1)
        rough += outlook.cost(values, moved).reshape(rough.shape)
    return least(rough.ravel(), count)


def _polished(problem: Problem, ties: Ties, choice: Ints) -> Ints:
    """Improved until no step helps, with the better of those that lie one step from it."""
    offer_of = np.full((len(choice), max(map(np.max, ties.sections)) + 1), -1)
    for group, sections in enumerate(ties.sections):
        offer_of[group, sections] = np.arange(len(sections))
    cost = cost_of(problem, ties, choice[None])[0]
    while True:
        picks = np.vstack([choice, _neighbours(problem, ties, offer_of, choice)])
        within_limits = cost_within_limits(problem, ties, picks)
        hopeful = np.flatnonzero(within_limits <= cost + LEEWAY)
        picks, costs = picks[hopeful], within_limits[hopeful] + problem.breaches(picks[hopeful])
        best = least(costs, 1)[0]
        if not best:
            return picks[least(costs, len(choice))]
        choice, cost = picks[best], costs[best]


def _neighbours(problem: Problem, ties: Ties, offer_of: Ints, choice: Ints) -> Ints:
    """A step changes one group, or moves all the groups that have one or two sections to another."""
    offers = np.arange(len(problem.group_of))
    alone = np.tile(choice, (len(offers), 1))
    alone[offers, problem.group_of] = offers - problem.starts[problem.group_of]
    in_use = np.concatenate(ties.sections)[problem.starts + choice]
    having = np.unique(in_use)[:, None] == in_use  # sections by groups
    first, second = np.triu_indices(len(having))
    moved = having[first] | having[second]
    moved = moved[moved.sum(axis=1) > 1]
    sets, targets = np.nonzero(moved.astype(float) @ (offer_of < 0) == 0)
    return np.vstack([alone, np.where(moved[sets], offer_of.T[targets], choice)])
