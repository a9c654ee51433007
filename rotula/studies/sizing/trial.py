"""One choice of sections, analysed by OpenSees and put through every check."""

import copy
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rotula.checks import ROUND_OFF, Batch, Checks
from rotula.costs.prices import PriceList
from rotula.costs.takeoff import price
from rotula.design.stages import Design
from rotula.frames.building import Edge, Point
from rotula.frames.floor.parts import Line
from rotula.frames.floor_beams import Axis
from rotula.studies.sizing.groups.group import NOT_CHECKED, Seen
from rotula.studies.sizing.groups.grouping import Choice, Grouping
from rotula.units import Ints

# A further section is taken only where it saves this share of the building's cost, beyond its own set-up: the first
# for each of the first few, and then the second. A shop would rather buy a little more steel than keep track of more.
WORTH_A_SECTION, FEW_SECTIONS, WORTH_ONE_MORE = 0.002, 10, 0.005


def bother_of(sections: Any) -> Any:
    """Of so many, as a share of the building's cost. For a count or an array."""
    return WORTH_A_SECTION * sections + (WORTH_ONE_MORE - WORTH_A_SECTION) * np.maximum(sections - FEW_SECTIONS, 0)


class Merit(NamedTuple):
    """The lesser of two is the better: nearer to passing, or else cheaper."""

    excess: float
    cost: float


def excess_of_building(checks: Checks) -> float:
    """How far it is from passing: the sum over the rules that fail of the logarithm of their worst ratio."""
    worst: dict[str, float] = defaultdict(float)
    for batch in filter(is_stuck, checks.batches):
        ratio = NOT_CHECKED if batch.status == "not_checked" else batch.worst
        worst[batch.rule.id] = max(worst[batch.rule.id], math.log(ratio) + ROUND_OFF)
    return sum(worst.values())


def is_stuck(batch: Batch) -> bool:
    return batch.status == "not_checked" or batch.fails


@dataclass(frozen=True, eq=False)
class Trial:
    grouping: Grouping
    choice: Choice
    prices: PriceList

    def among(self, grouping: Grouping) -> "Trial":
        """The same trial, with all that has been worked out, for a copy of its groups."""
        other = copy.copy(self)
        vars(other)["grouping"] = grouping
        return other

    @cached_property
    def design(self) -> Design:
        return Design(self.grouping.built(self.choice))

    @cached_property
    def cost(self) -> float:
        return price(self.design.takeoff, self.prices).total

    @cached_property
    def merit(self) -> Merit:
        bother = float(bother_of(len(set(self.choice))))
        return Merit(excess_of_building(self.design.checks), self.cost * (1 + bother))

    @property
    def passes(self) -> bool:
        return not self.merit.excess

    @cached_property
    def group_of(self) -> Ints:
        """For each member of the frame."""
        return np.array([self.grouping.number_of[member.level, member.key] for member in self.design.frame.members])

    def group_of_line(self, level: int, line: Line) -> int | None:
        """That which gives a girder or a floor beam its section. A cantilever may follow the girder behind it."""
        if line.role == "cantilever":
            return self._behind.get((level, line.name, line.axis))
        return self.grouping.number_of.get((level, line.edge or (line.kind.key if line.kind else "")))

    @cached_property
    def _behind(self) -> dict[tuple[int, str, Axis], int]:
        frame, found = self.design.frame, {}
        for level, (storey, floor) in enumerate(zip(frame.building.storeys, frame.floors, strict=True), 1):
            following = {f"{bay.key}.beam": bay.side for bay in storey.cantilevers if not bay.beam}
            for line, root in floor.framing.roots.items():
                if line.kind and line.kind.key in following:
                    behind = (edge for edge in storey.girders if edge.axis == line.axis and _meets(edge, root))
                    edge = next(behind, following[line.kind.key])
                    found[level, line.name, line.axis] = self.grouping.number_of[level, edge]
        return found

    @cached_property
    def seen(self) -> list[Seen]:
        """By group."""
        worst: list[dict[str, float]] = [defaultdict(float) for _ in self.choice]
        owners: dict[int, list[tuple[int, Ints]]] = {}
        for batch in self.design.checks.batches:
            if batch.status == "note" or batch.places[0].member < 0 or batch.places[0].kind == "joint":
                continue
            if id(batch.places) not in owners:
                groups = self.group_of[[place.member for place in batch.places]]
                owners[id(batch.places)] = [(own, np.flatnonzero(groups == own)) for own in set(groups.tolist())]
            for group, places in owners[id(batch.places)]:
                ratio = batch.worst if len(places) == len(batch.places) else float(batch.ratios[places].max())
                ratio = NOT_CHECKED if batch.status == "not_checked" else ratio
                worst[group][batch.rule.id] = max(worst[group][batch.rule.id], ratio)
        return [
            Seen(self.design, shape, np.flatnonzero(self.group_of == group), dict(worst[group]))
            for group, shape in enumerate(self.choice)
        ]

    @cached_property
    def girders_at(self) -> dict[int, list[tuple[int, int, int]]]:
        """By node: each moment girder that is welded there, with its end and its direction."""
        frame, found = self.design.frame, defaultdict(list)
        for member, (_, key, *nodes) in enumerate(frame.members):
            if isinstance(key, Edge):
                for end in np.flatnonzero(frame.rigid_ends[member]).tolist():
                    found[nodes[end]].append((member, end, int(key.axis == "y")))
        return found

    def misfits(self) -> Iterator[frozenset[int]]:
        """The groups that meet at each joint or splice that fails. Those sections must not meet again."""
        frame = self.design.frame
        below = {int(upper): lower for lower, upper in enumerate(frame.columns_above.tolist())}
        for batch in filter(is_stuck, self.design.checks.batches):
            is_splice = batch.rule.id.startswith("splice.")
            if is_splice or batch.places[0].kind == "joint":
                for place, ratio in zip(batch.places, batch.ratios.tolist(), strict=True):
                    if place.member >= 0 and (ratio > 1 or batch.status == "not_checked"):
                        others = [girder for girder, _, _ in self.girders_at[frame.members[place.member].end]]
                        others.append(int(frame.columns_above[place.member]))
                        members = [place.member, *([below.get(place.member, -1)] if is_splice else others)]
                        yield frozenset(int(self.group_of[member]) for member in members if member >= 0)


def _meets(edge: Edge, point: Point) -> bool:
    return point in (edge.start, edge.end)
