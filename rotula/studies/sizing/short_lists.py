"""The few offers of each group that are worth designing, and then worth putting to the optimiser."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rotula.connections.joints.diaphragms import SAME_LEVEL
from rotula.studies.sizing.groups.group import Offers
from rotula.units import MM, Floats, Ints

MOST_REGRET = 0.02  # of the building's cost: an offer that is dearer, at the limits' prices, is not looked at further
DEPTH_CLASS, PER_CLASS = 25 * MM, 2  # so that a short list is not all of one depth


class Candidates(NamedTuple):
    """Of one group."""

    offers: Offers
    regrets: Floats
    wanted: list[int]  # listed whatever their regret; the present section first
    room: float  # for the best of the others


def short_lists(groups: Sequence[Candidates], building_cost: float, designed_only: bool) -> list[Ints]:
    """By group: the offers that it wants, its best, and the sections that other groups want."""
    shared, depths = set[str](), set[float]()
    for offers, _, wanted, _ in groups:
        shapes = [offers.shapes[number] for number in wanted]
        shared |= {shape.name for shape in shapes}
        if offers.is_moment_girder:
            depths |= {round(shape.d, 3) for shape in shapes}

    found = []
    for offers, regrets, wanted, room in groups:
        most = max(MOST_REGRET, offers.cost[0] / building_cost / 4)
        may_be_listed = offers.designed | (not designed_only)
        order = np.argsort(regrets.round(9), kind="stable")
        best = order[(regrets[order] <= most) & may_be_listed[order] & (order > 0)]
        kept = wanted + _of_several_depths(offers, best, room, PER_CLASS * (1 + designed_only))
        kept += np.flatnonzero(offers.shelf.named(shared) & (regrets < most / 2)).tolist()
        kept += _level_with(offers, order, sorted(depths))
        numbers = np.array(list(dict.fromkeys(kept)))
        found.append(numbers[may_be_listed[numbers]])
    return found


def _of_several_depths(offers: Offers, best: Ints, room: float, of_one_depth: int) -> list[int]:
    found, classes = list[int](), Counter[float]()
    depths = np.round(offers.sizes("d")[best] / DEPTH_CLASS)
    for number, depth in zip(best.tolist(), depths.tolist(), strict=True):
        if len(found) + 1 > room:
            break
        classes[depth] += 1
        if classes[depth] <= of_one_depth:
            found.append(number)
    return found


def _level_with(offers: Offers, order: Ints, depths: Sequence[float]) -> list[int]:
    """Of a moment girder: its best offer that can share a diaphragm with a girder of each of these depths."""
    order = order[offers.excess[order] == 0]
    if not (offers.is_moment_girder and len(order)):
        return []
    is_level = np.abs(offers.sizes("d")[order] - np.array(depths)[:, None]) <= SAME_LEVEL
    first_level = is_level.argmax(axis=1)[is_level.any(axis=1)]
    return list(order[first_level].tolist())
