"""Find the cheapest sections: analyse a building, estimate from it what is best, and analyse that."""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rotula import beside
from rotula.costs.prices import PriceList
from rotula.studies.sizing.groups.columns import Columns
from rotula.studies.sizing.groups.grouping import Choice, Grouping
from rotula.studies.sizing.proposal import Effort, Proposal, Proposer
from rotula.studies.sizing.trial import Merit, Trial
from rotula.text import Progress, Text

ROUGH = Effort(reach=3.0, to_design=2, width=40)  # the first step from a guess
LEAP = Effort(reach=3.0, to_design=3, width=40)  # to another kind of frame
USUAL = Effort(reach=1.7, to_design=6, width=200)
WIDE = Effort(reach=2.2, to_design=12, width=300)  # before giving up, and in a long search
WIDEST = WIDE._replace(width=1200)
LEAPS, MANY_GROUPS = 2, 24  # each way; and one more with more groups than that
DARING = (0.01, 0.03)  # how far past the estimated limits each way may go
STARTS = 4  # by chance, for each further unit of effort: together they take about as long as the usual search
ROUNDS, RESCUES = 10, 8  # the second are further rounds, while nothing has passed
WORTH_A_ROUND, WORTH_A_SLOW_ROUND, WORTH_A_LEAP = 0.001, 0.005, 0.003  # of the cost
WORTH_A_LOOK = 0.006  # after a leap the estimate is rough, so what it finds this much dearer is analysed all the same
MARGIN_STEP = 0.002  # added to the margin on the estimates, each time that a proposal fails again
RELUCTANCE = 0.0003  # and to the seeming cost of changing a group: near the failure the estimate is at its best
FAR_OFF = 2.0  # times the cost: a proposal with such a penalty has groups for which no section will do
GIVING_UP = 4  # rounds with no hope and no gain
LEANING = 0.4  # the logarithm of the factors on the groups' costs in a leap; their spread, if it is taken by chance


def quietly(doing: Text, done: float) -> None:
    """Progress that no one watches."""


class Search:
    def __init__(self, grouping: Grouping, prices: PriceList, progress: Progress, start: Choice | None = None) -> None:
        self.grouping, self.prices, self.progress = grouping, prices, progress
        self.is_guessed, self.is_brief = start is None, False
        self.proposer = Proposer(prices)
        self.tried: dict[Choice, Merit] = {}
        self.best = self.analyse(start or tuple(group.first_guess() for group in grouping.groups))

    def analyse(self, choice: Choice) -> Trial:
        trial = Trial(self.grouping, choice, self.prices)
        self.tried[choice] = trial.merit
        self.proposer.learn(trial)
        if len(self.tried) > 1 and trial.merit < self.best.merit:
            self.best = trial
        self.progress(Text("Balancing the groups"), 1 - 0.9 * 0.85 ** len(self.tried))
        return trial

    @property
    def is_settled(self) -> bool:
        """Whether the best passes, or fails only by what other sections have not changed."""
        alike = sum(math.isclose(merit.excess, self.best.merit.excess) for merit in self.tried.values())
        return self.best.passes or alike >= 3

    def run(self, effort: int = 1, is_slow: bool = False, leaps: int = LEAPS) -> Trial:
        """With more effort it starts again from the best, many times, each time leaning another way."""
        self.is_brief = is_slow and effort == 1
        self.descend((self.is_guessed and self.step(self.best, ROUGH)) or self.best, USUAL)
        if self.is_guessed and self.best.passes:
            self.leap_both_ways(leaps + (len(self.grouping.groups) > MANY_GROUPS))
        chance = np.random.default_rng(0)
        for _ in range(STARTS * (effort - 1) * self.best.passes):
            factors = np.exp(chance.normal(0.0, LEANING, len(self.grouping.groups)))
            leap = ROUGH._replace(leaning=dict(enumerate(factors.tolist())))
            if landed := self.step(self.best, leap):
                self.descend(self.step(landed, leap) or landed, WIDE)
        return self.best

    def leap_both_ways(self, leaps: int) -> None:
        """The two ways learn nothing from each other, so the answer is the same whether or not they run at once."""
        other, first, second = self.copy(), self._leaps(1)[:leaps], self._leaps(-1)[:leaps]
        with beside.started(partial(other.leap, second)) as other_way:
            self.leap(first)
            merits = other_way()
        found = {self.grouping.choice_named(names): merit for names, merit in merits.items()}
        self.tried |= found
        if found and min(found.values()) < self.best.merit:
            self.analyse(min(found, key=found.__getitem__))

    def copy(self) -> "Search":
        other = copy.copy(self)
        other.grouping = replace(self.grouping, groups=tuple(group.copy() for group in self.grouping.groups))
        other.proposer, other.tried = self.proposer.copy(), dict(self.tried)
        other.best = self.best.among(other.grouping)
        other.progress = quietly  # it may run in another process, which must write nothing
        return other

    def _leaps(self, way: int) -> list[Effort]:
        """Deep members are stiffer for their cost, so it may pay to gather the stiffness in some of the frames.

        No small step leads there. So the interior frames are made to seem dear and the perimeter's cheap, or the
        other way round; and likewise the girders and the columns. The last leap dares what the estimate just forbids.
        """
        framed = {number: group for number, group in enumerate(self.grouping.groups) if group.inside is not None}
        by_place = {number: bool(group.inside) for number, group in framed.items()}
        by_kind = {number: not isinstance(group, Columns) for number, group in framed.items()}
        found = []
        for sides in (sides for sides in (by_place, by_kind) if len(set(sides.values())) > 1):
            factors = {number: math.exp(way * LEANING * (1 if side else -1)) for number, side in sides.items()}
            found.append(LEAP._replace(leaning=factors))
        return [*found, WIDEST._replace(margin=-DARING[way > 0])]

    def leap(self, leaps: Sequence[Effort]) -> dict[tuple[str, ...], Merit]:
        """It gives all that was tried, by the sections' names."""
        for leap in leaps:
            if landed := self.step(self.best, leap, WORTH_A_LEAP):
                self.descend(landed, USUAL, after_a_leap=True)
        return {tuple(shape.name for shape in choice): merit for choice, merit in self.tried.items()}

    def step(self, trial: Trial, effort: Effort, least_gain: float = -math.inf) -> Trial | None:
        """None, where a leaning leads nowhere new, or seems to gain so little that the frame will hardly change."""
        proposal = self.proposer.propose(trial, effort, self.tried)
        if proposal is None or proposal.cost > (1 - least_gain) * trial.merit.cost:
            return None
        return self.analyse(proposal.choice)

    def descend(self, trial: Trial, effort: Effort, after_a_leap: bool = False) -> None:
        """Until the estimate sees nothing cheaper than the best that has passed."""
        failures, hopeless, best_before = 0, 0, self.best
        for number in range(ROUNDS + RESCUES):
            if hopeless >= GIVING_UP or (number >= ROUNDS and self.is_settled):
                return
            proposal = self.proposer.propose(trial, self._cautious(effort, failures), self.tried)
            if effort is not WIDE and self._needs_a_wider_look(trial, proposal):
                effort = WIDE
                proposal = self.proposer.propose(trial, self._cautious(WIDE, failures), self.tried)
            if proposal is None:
                return
            if not self._is_worth_analysing(proposal, is_rough=after_a_leap and number == 0):
                if trial is self.best or self.is_brief or (after_a_leap and self.best is best_before):
                    return
                trial = self.best
                continue
            before, is_far_off = self.best.merit, proposal.cost > FAR_OFF * trial.merit.cost
            trial = self.analyse(proposal.choice)
            failures = 0 if trial.passes else failures + 1
            if not proposal.passes and self.best.merit.excess > 0.9 * before.excess:
                hopeless += 2 if is_far_off else 1

    def _cautious(self, effort: Effort, failures: int) -> Effort:
        """A slow round is too dear to risk on changes that each gain little."""
        reluctance = RELUCTANCE * (failures + 3 * self.is_brief)
        return effort._replace(margin=MARGIN_STEP * max(failures - 1, 0), reluctance=reluctance)

    def _is_worth_analysing(self, proposal: Proposal, is_rough: bool) -> bool:
        worth = -WORTH_A_LOOK if is_rough else WORTH_A_SLOW_ROUND if self.is_brief else WORTH_A_ROUND
        return not self.is_settled or proposal.cost <= (1 - worth) * self.best.merit.cost

    def _needs_a_wider_look(self, trial: Trial, proposal: Proposal | None) -> bool:
        if proposal is None or self.is_settled:
            return False
        return not proposal.passes and proposal.cost <= FAR_OFF * trial.merit.cost
