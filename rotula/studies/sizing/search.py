"""Find the cheapest sections: analyse a building, estimate from it what is best, and analyse that."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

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
MOST_LEAPS = 4
ROUNDS, RESCUES = 10, 8  # the second are further rounds, while nothing has passed
WORTH_A_ROUND, WORTH_A_SLOW_ROUND = 0.001, 0.005  # of the cost
WORTH_A_LOOK = 0.006  # after a leap the estimate is rough, so what it finds this much dearer is analysed all the same
MARGIN_STEP = 0.002  # added to the margin on the estimates, each time that a proposal fails again
RELUCTANCE = 0.0003  # and to the seeming cost of changing a group: near the failure the estimate is at its best
FAR_OFF = 2.5  # times the cost: a proposal with such a penalty has groups for which no section will do
GIVING_UP = 4  # rounds with no hope and no gain
LEANING = 0.4  # the logarithm of the factors on the groups' costs in a leap; their spread, if it is taken by chance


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

    def run(self, effort: int = 1, is_slow: bool = False, most_leaps: int = MOST_LEAPS) -> Trial:
        """With more effort it starts again from the best, so many times, each time leaning another way."""
        self.is_brief = is_slow and effort == 1
        self.descend(self.step(self.best, ROUGH) if self.is_guessed else self.best, USUAL)
        for leap in islice(self._leaps(), most_leaps * (self.is_guessed and self.best.passes)):
            self.descend(self.step(self.best, leap), USUAL, after_a_leap=True)
        chance = np.random.default_rng(0)
        for _ in range((effort - 1) * self.best.passes):
            factors = np.exp(chance.normal(0.0, LEANING, len(self.grouping.groups)))
            leap = ROUGH._replace(leaning=dict(enumerate(factors.tolist())))
            self.descend(self.step(self.step(self.best, leap), leap), WIDE)
        return self.best

    def _leaps(self) -> Iterator[Effort]:
        """Deep members are stiffer for their cost, so it may pay to gather the stiffness in some of the frames.

        No small step leads there. So the perimeter's frames are made to seem cheap, and then the interior ones; and
        likewise the columns, and then the girders.
        """
        framed = {number: group for number, group in enumerate(self.grouping.groups) if group.inside is not None}
        by_place = {number: bool(group.inside) for number, group in framed.items()}
        by_kind = {number: not isinstance(group, Columns) for number, group in framed.items()}
        for sides in (by_place, by_kind):
            for cheap in (False, True) if len(set(sides.values())) > 1 else ():
                factors = {number: math.exp(-LEANING if side == cheap else LEANING) for number, side in sides.items()}
                yield LEAP._replace(leaning=factors)

    def step(self, trial: Trial, effort: Effort) -> Trial:
        proposal = self.proposer.propose(trial, effort, self.tried)
        return self.analyse(proposal.choice) if proposal else trial

    def descend(self, trial: Trial, effort: Effort, after_a_leap: bool = False) -> None:
        """Until the estimate sees nothing cheaper than the best that has passed."""
        failures, hopeless, best_before = 0, 0, self.best
        for number in range(ROUNDS + RESCUES):
            if hopeless >= GIVING_UP or (number >= ROUNDS and self.is_settled):
                return
            proposal = self.proposer.propose(trial, _after_failures(failures, effort), self.tried)
            if effort is not WIDE and self._needs_a_wider_look(trial, proposal):
                effort = WIDE
                proposal = self.proposer.propose(trial, _after_failures(failures, WIDE), self.tried)
            if proposal is None:
                return
            if not self._is_worth_analysing(proposal, is_rough=after_a_leap and number == 0):
                if trial is self.best or (after_a_leap and self.best is best_before):
                    return
                trial = self.best
                continue
            before, is_far_off = self.best.merit, proposal.cost > FAR_OFF * trial.merit.cost
            trial = self.analyse(proposal.choice)
            failures = 0 if trial.passes else failures + 1
            if not proposal.passes and self.best.merit.excess > 0.9 * before.excess:
                hopeless += 2 if is_far_off else 1

    def _is_worth_analysing(self, proposal: Proposal, is_rough: bool) -> bool:
        worth = -WORTH_A_LOOK if is_rough else WORTH_A_SLOW_ROUND if self.is_brief else WORTH_A_ROUND
        return not self.is_settled or proposal.cost <= (1 - worth) * self.best.merit.cost

    def _needs_a_wider_look(self, trial: Trial, proposal: Proposal | None) -> bool:
        if proposal is None or self.is_settled:
            return False
        return not proposal.passes and proposal.cost <= FAR_OFF * trial.merit.cost


def _after_failures(failures: int, effort: Effort) -> Effort:
    return effort._replace(margin=MARGIN_STEP * max(failures - 1, 0), reluctance=RELUCTANCE * failures)
