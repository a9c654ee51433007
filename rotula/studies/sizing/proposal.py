"""From one analysed building, the sections to try next."""

import copy
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from rotula.costs.prices import PriceList
from rotula.costs.shop import SECTION
from rotula.floors.vibration import WALKING
from rotula.sections.shapes import Shape
from rotula.studies.sizing.estimate import joints, plates, stacks, supports, sway, trusses
from rotula.studies.sizing.estimate.conditions import Conditions, Limits
from rotula.studies.sizing.estimate.walking import Quiet, Walking, bays_of
from rotula.studies.sizing.groups.grouping import Choice
from rotula.studies.sizing.optimiser.beam import best_choices
from rotula.studies.sizing.optimiser.prices import price_limits, refined, repriced
from rotula.studies.sizing.optimiser.problem import Problem, Ties, cost_of, cost_within_limits, penalty
from rotula.studies.sizing.short_lists import Candidates, short_lists
from rotula.studies.sizing.trial import WORTH_A_SECTION, Merit, Trial, bother_of
from rotula.units import Floats, Ints

# Shares of the building's cost.
NEAR_TIE = 0.01  # a regular and an irregular design this close are both worked out
CLASH = 0.2  # stands for the cost of two sections that cannot meet
RULED_OUT = 0.2  # and for that of an offer which would leave its floor lively
DEAR = 0.1  # the price of a limit, when one per cent less of it costs this many per cent more

REMEMBERED = 2  # of the best buildings analysed
DESIGN_ROUNDS = 8
LIVELY_REACH = 5.0  # a small floor that one step has left lively may be quiet only when it is much stiffer


class Effort(NamedTuple):
    """How hard one proposal is worked for."""

    reach: float  # how many times lighter or heavier a section may become
    to_design: int  # of each group's offers; three times as many go to the optimiser, if they are designed already
    width: int  # of the beam search
    margin: float = 0.0  # kept on the limits that are estimates
    reluctance: float = 0.0  # what it seems to cost to change any group, as a share of the building's cost
    leaning: Mapping[int, float] = {}  # by group: a factor on its cost, which sends the search another way


class Proposal(NamedTuple):
    choice: Choice
    cost: float  # as `Merit.cost`, with a penalty if it is not expected to pass
    passes: bool


class Proposer:
    """It keeps what does not change from one analysis to the next."""

    def __init__(self, prices: PriceList) -> None:
        self.splices = stacks.SpliceCosts(prices)
        self.misfits: dict[frozenset[tuple[int, Shape]], None] = {}  # sections that have failed together

    def copy(self) -> "Proposer":
        other = copy.copy(self)
        other.misfits = dict(self.misfits)
        return other

    def learn(self, trial: Trial) -> None:
        for group, seen in zip(trial.grouping.groups, trial.seen, strict=True):
            group.learn(seen)
        for groups in trial.misfits():
            self.misfits[frozenset((group, trial.choice[group]) for group in groups)] = None

    def propose(self, trial: Trial, effort: Effort, tried: Mapping[Choice, Merit]) -> Proposal | None:
        """The best by the estimate, of those that have not been tried."""
        others = _best_others(trial, tried)
        in_use = {shape.name for choice in (trial.choice, *others) for shape in choice}
        groups = zip(trial.grouping.groups, trial.seen, strict=True)
        is_lively = any(batch.rule is WALKING and batch.fails for batch in trial.design.checks.batches)
        reach = max(effort.reach, LIVELY_REACH * (is_lively and len(tried) > 1))
        conditions = Conditions([group.offers(seen, reach, in_use) for group, seen in groups])
        joints.add_strong_columns(trial, conditions)
        trusses.add_truss_columns(trial, conditions)
        joints.add_fits(trial, conditions)
        plates.add_plates(trial, conditions)
        of_plates = np.concatenate(conditions.with_present_neighbours())
        stacks.add_stacks(trial, conditions, self.splices)
        supports.add_supports(trial, conditions)
        walking = Walking(bays_of(trial), conditions.offers)
        for sections in self.misfits:
            conditions.never_together(sections)
        sways = sway.sways(trial, conditions)

        estimates: list[_Estimate] = []
        regimes = sway.regimes(trial)
        for allowed in regimes:
            if not estimates or allowed - regimes[0] <= estimates[0].dear_regularities():
                limits = [*conditions.limits, *(along.limits(allowed) for along in sways)]
                estimates.append(_Estimate(trial, effort, conditions, limits, of_plates, walking, others))
        least = min(estimate.priced.cost for estimate in estimates)
        found = [estimate.best(tried) for estimate in estimates if estimate.priced.cost <= least + NEAR_TIE]
        return min(filter(None, found), key=lambda proposal: proposal.cost, default=None)


def _best_others(trial: Trial, tried: Mapping[Choice, Merit]) -> list[Choice]:
    """Of the few best that have been analysed. A failure counts as so much more cost."""
    best = sorted(tried, key=lambda choice: tried[choice].cost * (1 + tried[choice].excess))[:REMEMBERED]
    return [choice for choice in best if choice != trial.choice]


@dataclass(eq=False)
class _Estimate:
    """The problem under one assumption about the building's regularity."""

    trial: Trial
    effort: Effort
    conditions: Conditions
    limits: Sequence[Limits]
    of_plates: Floats  # what each offer costs in the joints, if its neighbours stay
    walking: Walking
    others: Sequence[Choice]  # good buildings, parts of which may suit this one

    def __post_init__(self) -> None:
        self.offers = list(self.conditions.offers)
        self.counts = [len(offers.shapes) for offers in self.offers]
        self.starts = np.cumsum([0, *self.counts])[:-1]
        self.added, self.fits = self.conditions.added(), np.array(self.conditions.fits, dtype=int)
        present = self.conditions.constants + self.added[self.starts].sum(axis=0)
        self.now = [limits.values(present[:, None]) for limits in self.limits]
        self.ruled_out = np.zeros(sum(self.counts), dtype=bool)  # for the prices and the short lists alone
        self.priced = price_limits(self.guide())
        self.quiet = self.walking.cheapest_quiet(self.regrets, self.passes)
        for floor, ways in enumerate(self.quiet):
            self.settle_floor(floor, ways)
        self.priced = refined(self.guide(), self.priced)

    def settle_floor(self, floor: int, ways: Sequence[Quiet]) -> None:
        """A quiet floor may lie far from a lively one, and the rest of the frame must be priced for it.

        A girder that is stiff for its floor's sake seems cheap at the price of a drift that it need not lessen. So
        unless the cheapest way has the very girders that the frame wants, the limits are priced anew for each way.
        """
        regrets, before, found = self.regrets, self.ruled_out, []
        for way in ways:
            self.ruled_out = before.copy()
            for group, offers in self.walking.at_odds_with(floor, way).items():
                self.ruled_out[self.starts[group] : self.starts[group] + len(offers)] |= offers
            found.append((repriced(self.guide(), self.priced), self.ruled_out))
            if not any(regrets[bays.groups[-1]][way[bays.groups[-1]]] for bays in self.walking.floors[floor][1]):
                break
        if found:
            self.priced, self.ruled_out = min(found, key=lambda way: round(way[0].cost, 9))

    @property
    def regrets(self) -> list[Floats]:
        return np.split(self.priced.regrets, self.starts[1:])

    @cached_property
    def margins(self) -> Floats:
        """A limit that holds at present is never asked for more room than it has."""
        now = np.concatenate(self.now)
        margins = np.where(now > 0, self.effort.margin, np.minimum(self.effort.margin, -now) - 1e-7)
        return np.vstack([margins, np.zeros((len(self.fits), 1))])

    def values(self, sums: Floats) -> Floats:
        return np.concatenate([*(limits.values(sums) for limits in self.limits), sums[self.fits]]) + self.margins

    def dear_regularities(self) -> set[str]:
        """The irregularities that it costs something to keep from."""
        found = set()
        for limits, end in zip(self.limits, accumulate(map(len, self.now)), strict=True):
            prices = self.priced.prices[end - len(limits.guards) : end]
            found |= {guard for guard, price in zip(limits.guards, prices, strict=True) if price > DEAR}
        return found

    def problem(self) -> Problem:
        leaning = np.repeat([self.effort.leaning.get(group, 1.0) for group in range(len(self.offers))], self.counts)
        costs = np.concatenate([offers.cost for offers in self.offers]) * leaning / self.trial.cost
        costs += self.effort.reluctance
        costs[self.starts] -= self.effort.reluctance
        faults = penalty(np.concatenate([offers.excess for offers in self.offers]))
        return Problem(self.counts, costs, faults, self.added, np.array(self.conditions.constants), self.values)

    @cached_property
    def burdens(self) -> Floats:
        """What each offer would add to the joints and to the list of sections, were the other groups to stay."""
        in_use = {shape.name for shape in self.trial.choice}
        is_new = ~np.concatenate([offers.shelf.named(in_use) for offers in self.offers])
        return self.of_plates / self.trial.cost + is_new * WORTH_A_SECTION / 2

    def guide(self) -> Problem:
        """For the prices, each group bears its `burdens` by itself."""
        problem = self.problem()
        faults = problem.faults + RULED_OUT * self.ruled_out
        return replace(problem, costs=problem.costs + self.burdens, faults=faults)

    def passes(self, group: int, number: int) -> bool:
        """Whether this offer passes its own checks, once it is designed."""
        if not self.offers[group].designed[number]:
            self.trial.grouping.groups[group].design(self.trial.seen[group], self.offers[group], number)
        return not self.offers[group].excess[number]

    def design_the_promising(self) -> None:
        """Where a design shows one of them to fail, the limits are priced again and others come forward."""
        for _ in range(DESIGN_ROUNDS):
            has_failed = False
            for group, numbers in enumerate(self.short_lists(designed_only=False)):
                offers = self.offers[group]
                for number in numbers[~offers.designed[numbers]].tolist():
                    has_failed |= not self.passes(group, number)
            if not has_failed:
                return
            self.priced = repriced(self.guide(), self.priced)

    def short_lists(self, designed_only: bool) -> list[Ints]:
        """A group wants its present section, its favourite, and those of the good buildings and the quiet floors."""
        groups = []
        for group, offers, regrets, *shapes in zip(
            self.trial.grouping.groups, self.offers, self.regrets, *self.others, strict=True
        ):
            places = offers.shelf.place_of
            wanted = [0, int(regrets.argmin()), *(places[shape.name] for shape in shapes if shape.name in places)]
            room = self.effort.to_design * (3 if designed_only else group.share_to_design)
            groups.append(Candidates(offers, regrets, wanted, room))
        for quiet in chain.from_iterable(self.quiet):
            for number, offer in quiet.items():
                groups[number].wanted.append(offer)
        return short_lists(groups, self.trial.cost, designed_only)

    def best(self, tried: Collection[Choice]) -> Proposal | None:
        self.design_the_promising()
        self.added, lists = self.conditions.added(), self.short_lists(designed_only=True)
        kept = np.concatenate([start + own for start, own in zip(self.starts, lists, strict=True)])
        problem, guide = self.problem().among(kept), self.guide().among(kept)
        priced = refined(guide, self.priced.among(kept))
        lively = {tied: np.where(table > 0, CLASH + table, 0.0) for tied, table in self.walking.excesses(lists).items()}
        ties, known = self.ties(lists).plus(lively), [self.picks_of(other, lists) for other in self.others]
        picks = best_choices(problem, ties, priced, self.effort.width, known)
        return self.first_untried(problem, ties, picks, lists, tried)

    def first_untried(
        self, problem: Problem, ties: Ties, picks: Ints, lists: Sequence[Ints], tried: Collection[Choice]
    ) -> Proposal | None:
        picks = np.vstack([picks, np.zeros_like(picks[0])])  # the present one comes last
        faultless = replace(problem, faults=0 * problem.faults)
        with_faults, without = cost_of(problem, ties, picks), cost_within_limits(faultless, ties.without(CLASH), picks)
        for row, numbers in enumerate(picks.tolist()):
            choice = tuple(offers.shapes[own[k]] for offers, own, k in zip(self.offers, lists, numbers, strict=True))
            if choice in tried and self.effort.leaning and not row:
                return None  # leaning leads nowhere new
            if choice not in tried:
                reluctance = self.effort.reluctance * np.count_nonzero(numbers)
                cost = self.trial.merit.cost + (with_faults[row] - without[-1] - reluctance) * self.trial.cost
                return Proposal(choice, cost, bool(with_faults[row] <= without[row] + 1e-9))
        return None

    def picks_of(self, choice: Choice, lists: Sequence[Ints]) -> Ints:
        """Its places in the short lists. A group whose section is not listed keeps its present one."""
        numbers = (offers.shelf.place_of.get(shape.name, 0) for offers, shape in zip(self.offers, choice, strict=True))
        return np.array([(own == number).argmax() for own, number in zip(lists, numbers, strict=True)])

    def ties(self, lists: Sequence[Ints]) -> Ties:
        pairs: dict[tuple[int, ...], Floats] = {}
        for first, second, cost in self.conditions.pairs:
            table = np.minimum(cost(lists[first], lists[second]) / self.trial.cost, CLASH)
            pair, table = ((first, second), table) if first < second else ((second, first), table.T)
            pairs[pair] = pairs.get(pair, 0.0) + table
        numbers: dict[str, int] = {}
        sections = [
            np.array([numbers.setdefault(offers.shapes[number].name, len(numbers)) for number in own.tolist()])
            for offers, own in zip(self.offers, lists, strict=True)
        ]
        counts = np.arange(len(lists) + 1)
        return Ties(pairs, sections, bother_of(counts) + counts * SECTION.cost(self.trial.prices) / self.trial.cost)
