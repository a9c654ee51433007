"""Walking vibration ties a floor's beams to its girders. It rises and falls by jumps, so it is never estimated.

It is worked out for all the sets of sections that come into question, at once.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from rotula.design import vibration
from rotula.design.vibration import GIRDER, SLAB, BayPlan, Section, Tier
from rotula.studies.sizing.groups.group import Offers
from rotula.studies.sizing.optimiser.problem import least
from rotula.studies.sizing.trial import Trial
from rotula.units import Bools, Floats, Ints

STIFFER = 1.1  # each rung of a ladder has this many times the inertia of the one before
DEPTH_STEP = 0.01  # m: beams that differ by less are as deep as each other
SETS_AT_A_TIME, MOST_SETS = 60, 600  # of beams, which are tried on each ladder of girders
MOST_QUIET, NEARLY_AS_CHEAP = 4, 0.02  # quiet floors that are kept, and the share of the cost that they may add
Quiet = dict[int, int]  # by group: its offer in a quiet floor


class Planned(NamedTuple):
    """A bay, with each tier's own section or else its group."""

    bay: BayPlan
    fixed: dict[str, Section]
    free: dict[str, int]


class Bays(NamedTuple):
    """Those that stand on one set of groups."""

    groups: tuple[int, ...]  # in their order, so the girders come last
    plans: list[Planned]


def bays_of(trial: Trial) -> list[Bays]:
    building, number_of = trial.design.building, trial.grouping.number_of
    found: dict[tuple[int, ...], list[Planned]] = defaultdict(list)
    for _, levels in trial.grouping.runs:
        level, storey = levels[0], building.storeys[levels[0] - 1]
        kinds = {kind.key: kind.section for kind in storey.beam_kinds}
        for planned, spots in vibration.plans_of(building, storey).items():
            keys = [tier.key for tier in planned.tiers if tier.key != SLAB and not tier.given]
            for girder in dict.fromkeys(number_of[level, spot.girder] if spot.girder else None for spot in spots):
                free = {key: number_of[level, key] for key in keys if (level, key) in number_of}
                free |= {GIRDER: girder} if girder is not None and GIRDER in keys else {}
                groups, fixed = tuple(sorted(set(free.values()))), {key: kinds[key] for key in keys if key not in free}
                if groups and (planned, fixed, free) not in found[groups]:
                    found[groups].append(Planned(planned, fixed, free))
    return [Bays(groups, plans) for groups, plans in found.items()]


@dataclass(frozen=True, eq=False)
class Walking:
    bays: Sequence[Bays]
    offers: Sequence[Offers]

    def excess(self, bays: Bays, numbers: Sequence[Ints]) -> Floats:
        """Of the worst of them, with these offers of their groups. The arrays broadcast."""
        chosen, worst = dict(zip(bays.groups, numbers, strict=True)), np.zeros(np.broadcast(*numbers).shape)
        for planned in bays.plans:
            worst = np.maximum(worst, planned.bay.of_many(partial(self._figures, planned, chosen)).use - 1)
        return worst

    def _figures(self, planned: Planned, chosen: Mapping[int, Ints], tier: Tier) -> Sequence[Floats | float]:
        if tier.key not in planned.free:
            return tier.figures(planned.fixed[tier.key])
        group = planned.free[tier.key]
        figures = self.offers[group].shelf.each((tier.strip, tier.member.span, tier.member.cantilever), tier.figures)
        return figures[chosen[group], 0], figures[chosen[group], 1]

    def excesses(self, lists: Sequence[Ints]) -> dict[tuple[int, ...], Floats]:
        """A table for each set of groups, over their short lists."""
        return {bays.groups: self.excess(bays, np.ix_(*(lists[group] for group in bays.groups))) for bays in self.bays}

    @cached_property
    def floors(self) -> list[tuple[tuple[int, ...], list[Bays]]]:
        """Each set of groups of beams, with the bays that differ only in what those beams rest on."""
        on_beams = defaultdict(list)
        for bays in self.bays:
            on_beams[bays.groups[:-1]].append(bays)
        return sorted(on_beams.items(), key=lambda floor: len(floor[0]))

    def cheapest_quiet(self, regrets: Sequence[Floats], passes: Callable[[int, int], bool]) -> list[list[Quiet]]:
        """By floor: a few, on different beams, from the cheapest. `passes` designs an offer of a group."""
        found = []
        for beams, floor in self.floors:
            quiet = self._cheapest_quiet(beams, floor, regrets)
            while not all([passes(*offer) for own in quiet for offer in own.items()]):  # noqa: C419 - it designs all
                quiet = self._cheapest_quiet(beams, floor, regrets)
            found.append(quiet)
        return found

    def at_odds_with(self, floor: int, quiet: Quiet) -> dict[int, Bools]:
        """By group: the offers that a floor leaves out. They are its other beams, and the girders that are lively."""
        beams, all_bays = self.floors[floor]
        found = {group: np.arange(len(self.offers[group].shapes)) != quiet[group] for group in beams}
        for bays in all_bays:
            girders = np.arange(len(self.offers[bays.groups[-1]].shapes))
            found[bays.groups[-1]] = self.excess(bays, [*(np.array([quiet[group]]) for group in beams), girders]) > 0
        return found

    def _cheapest_quiet(self, beams: Sequence[int], floor: Sequence[Bays], regrets: Sequence[Floats]) -> list[Quiet]:
        girders = [bays.groups[-1] for bays in floor]
        ladders = [self._ladder(group, regrets[group], 1) for group in girders]
        if not all(map(len, ladders)):
            return []
        room = min(self.offers[group].sizes("d")[ladder].max() for group, ladder in zip(girders, ladders, strict=True))
        of_beams = [self._ladder(group, regrets[group], -1, room) for group in beams]
        sets = np.array(list(product(*(ladder.tolist() for ladder in of_beams))), dtype=int).T
        of_sets = sum((regrets[group][own] for group, own in zip(beams, sets, strict=True)), np.zeros(sets.shape[1]))
        order, found = least(of_sets, MOST_SETS), list[tuple[float, Quiet]]()
        for first in range(0, len(order), SETS_AT_A_TIME):
            some = order[first : first + SETS_AT_A_TIME]
            if found and of_sets[some[0]] >= found[0][0]:
                break
            on_rungs = [
                np.where(self._fits_quietly(bays, sets[:, some], ladder), regrets[bays.groups[-1]][ladder], np.inf)
                for bays, ladder in zip(floor, ladders, strict=True)
            ]
            totals = of_sets[some] + sum(own.min(axis=1) for own in on_rungs)
            for row in least(totals, MOST_QUIET).tolist():
                under = (int(ladder[own[row].round(9).argmin()]) for ladder, own in zip(ladders, on_rungs, strict=True))
                numbers = dict(zip((*beams, *girders), (*sets[:, some[row]].tolist(), *under), strict=True))
                found += [(round(totals[row], 9), numbers)] if np.isfinite(totals[row]) else []
            found.sort(key=itemgetter(0))
        return [quiet for total, quiet in found[:MOST_QUIET] if total <= found[0][0] + NEARLY_AS_CHEAP]

    def _fits_quietly(self, bays: Bays, sets: Ints, ladder: Ints) -> Bools:
        """Sets of beams by girders."""
        numbers = [*sets[:, :, None], ladder[None]]
        *beams, girders = (self.offers[group].sizes("d")[own] for group, own in zip(bays.groups, numbers, strict=True))
        fits = self.excess(bays, numbers) == 0
        for depths in beams:
            fits &= depths <= girders + 1e-9
        return np.asarray(fits)

    def _ladder(self, group: int, regrets: Floats, deeper: int, room: float = np.inf) -> Ints:
        """The present offer, and each that is markedly stiffer than all that cost less and are as easy to fit.

        A girder is the easier to fit the deeper it is, and a beam the shallower.
        """
        offers = self.offers[group]
        order = np.argsort(regrets.round(9), kind="stable")
        order = order[(offers.excess[order] == 0) & (offers.sizes("d")[order] <= room + 1e-9)]
        ease, inertias = deeper * np.ceil(offers.sizes("d")[order] / DEPTH_STEP - 1e-6), offers.sizes("ix")[order]
        is_open, rungs = np.ones(len(order), dtype=bool), order == 0
        while is_open.any():
            rung = is_open.argmax()
            rungs[rung] = True
            is_open &= (inertias > STIFFER * inertias[rung]) | (ease > ease[rung])
        return np.asarray(order[rungs])
