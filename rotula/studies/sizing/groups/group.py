"""What the search asks of a group, whatever its kind."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from rotula.checks import Check
from rotula.costs.prices import PriceList
from rotula.costs.shop import cost_of, per_metre
from rotula.design.stages import Design
from rotula.frames.building import Building, Storey
from rotula.frames.loads import Loads
from rotula.frames.spans import SpanLoad
from rotula.members import studs
from rotula.sections.materials import Steel
from rotula.sections.shapes import Shape
from rotula.studies.sizing.groups.shelf import Shelf
from rotula.units import GRAVITY, Bools, Floats, Ints

NOT_CHECKED = 2.0  # stands for the ratio of a check that could not be made
# A lighter member draws less force. Its ratio is taken to rise by this power of what it loses, so that a section
# near the limit is analysed and not guessed away.
HOPE = 0.8
NEARLY = 0.05  # a section that fails by less is designed again when its surroundings change
STRIKES = 2  # analyses that a section may fail before it is given up


class Seen(NamedTuple):
    """A group in a building that has been analysed."""

    design: Design
    shape: Shape
    members: Ints  # of the frame; floor beams have none
    ratios: Mapping[str, float]  # the worst of each rule, by its id


@dataclass(eq=False)
class Offers:
    """The sections that a group might take next. The first is the one that it has. Arrays run over them."""

    shelf: Shelf
    cost: Floats  # of the whole group, in USD
    mass: Floats  # of the whole group
    excess: Floats  # by how much it is expected to fail its own checks; zero if it passes
    designed: Bools  # the others' figures are estimates, on the hopeful side
    softening: Floats = field(default_factory=lambda: np.ones((1, 6)))  # present over offered `model.PROPERTIES`
    hinge: Floats = field(default_factory=lambda: np.ones(1))  # offered over present moment on a joint
    clear_span: Floats = field(default_factory=lambda: np.zeros(1))  # the least that a moment girder needs
    _sizes: dict[str, Floats] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.hogging = np.zeros(len(self.shapes))  # the ratio of a continuous beam, once it is designed

    @property
    def shapes(self) -> Sequence[Shape]:
        return self.shelf.shapes

    @property
    def is_moment_girder(self) -> bool:
        return bool(self.clear_span.any())

    def sizes(self, name: str) -> Floats:
        if name not in self._sizes:
            self._sizes[name] = self.shelf.sizes(name)
        return self._sizes[name]


@dataclass(eq=False)
class Rates:
    """The prices, and the shelves that keep what each section costs at them."""

    prices: PriceList
    _shelves: dict[tuple[Shape, ...], Shelf] = field(default_factory=dict)

    def shelf(self, stock: Sequence[Shape]) -> Shelf:
        return self._shelves.setdefault(tuple(stock), Shelf(stock))

    def per_metre(self, shape: Shape, steel: Steel) -> float:
        """Of the plain section: its steel and its seams."""
        return cost_of(shape.mass, per_metre(shape, steel), self.prices)


@dataclass(eq=False)
class Group(ABC):
    """A locked group has one section in stock."""

    share_to_design: ClassVar[float] = 1.0  # of the offers that a proposal designs, for kinds that are slow to design
    levels: range
    stock: Sequence[Shape]
    rates: Rates
    building: Building
    own_steel: Steel | None
    inside: bool | None = field(default=None, kw_only=True)  # whether its moment frames are; none outside them
    failures: dict[Shape, tuple[float, float]] = field(default_factory=dict, init=False)  # the ratio, and the drift

    @cached_property
    def shelf(self) -> Shelf:
        return self.rates.shelf(self.stock)

    def copy(self) -> Self:
        """One that learns for itself from here on."""
        other = copy.copy(self)
        vars(other).update({name: known.copy() for name, known in vars(self).items() if isinstance(known, dict)})
        return other

    def steel(self, shape: Shape) -> Steel:
        return self.building.steels.of(shape, self.own_steel)

    def each(self, shelf: Shelf, work: Callable[..., Any], *given: Hashable) -> Floats:
        """`work(shape, steel, *given)` of each section."""
        return shelf.each((work, self.own_steel, *given), lambda shape: work(shape, self.steel(shape), *given))

    def per_metre(self, shelf: Shelf) -> Floats:
        return self.each(shelf, self.rates.per_metre)

    def yield_stresses(self, shelf: Shelf) -> Floats:
        return self.each(shelf, _yield_stress)

    @abstractmethod
    def first_guess(self) -> Shape:
        """By rule of thumb. It never depends on the file's own section."""

    @abstractmethod
    def put(self, storey: Storey, shape: Shape) -> Storey:
        """The storey with this section in the group's places."""

    @abstractmethod
    def offers(self, seen: Seen, reach: float, in_use: Set[str]) -> Offers:
        """Of sections up to `reach` times lighter or heavier than the present. Those named `in_use` are always kept."""

    def alone(self, shape: Shape) -> Shelf:
        return self.shelf.among(np.array([self.shelf.place_of[shape.name]]))

    def within(self, seen: Seen, reach: float, in_use: Set[str]) -> Shelf:
        """The present section, and then the others that are within reach or in use."""
        ratios = self.shelf.sizes("mass") / seen.shape.mass
        return present_first(
            self.shelf, seen.shape, ((ratios >= 1 / reach) & (ratios <= reach)) | self.shelf.named(in_use)
        )

    def design(self, seen: Seen, offers: Offers, number: int) -> None:
        """Replace the estimates for one of the offers by the figures of its design."""
        offers.designed[number] = True

    def learn(self, seen: Seen) -> None:
        """Keep what an analysis has shown of the group's section."""
        return

    def remember(self, seen: Seen, ratio: float) -> None:
        if ratio > 1:
            self.failures[seen.shape] = ratio, self._drift(seen.design)
        else:
            self.failures.pop(seen.shape, None)

    def with_failures(self, seen: Seen, shelf: Shelf, expected: Floats) -> Floats:
        """A section that failed in a frame that swayed more may have another try."""
        drift, found = min(self._drift(seen.design), seen.design.building.seismic.drift_limit), expected.copy()
        for shape, (ratio, drift_then) in self.failures.items():
            if number := shelf.place_of.get(shape.name):
                found[number] = max(found[number], ratio * min(drift / drift_then, 1.0) ** 0.5)
        return found

    def _drift(self, design: Design) -> float:
        own = slice(self.levels[0] - 1, self.levels[-1])
        return max(1e-6, *(float(direction.drifts[own].max()) for direction in design.seismic.directions))


def _yield_stress(shape: Shape, steel: Steel) -> float:
    return steel.fy


def present_first(shelf: Shelf, present: Shape, others: Bools) -> Shelf:
    first, places = shelf.place_of[present.name], np.flatnonzero(others)
    return shelf.among(np.concatenate([[first], places[places != first]]))


def scaled(ratio: float, capacities: Floats, hope: float = HOPE) -> Floats:
    """What becomes of the present section's ratio, with each of these capacities. The first is its own."""
    weaker = capacities[0] / capacities.clip(min=1e-12)
    return ratio * np.where(weaker > 1, weaker**hope, weaker)


def over(ratios: Floats) -> Floats:
    return np.where(ratios > 1 + 1e-6, np.minimum(ratios, 10.0) - 1, 0.0)


def excess_of(checks: Iterable[Check]) -> float:
    """How far these are from passing; zero if they do. No section mends the slab's own rules."""
    stuck = (check for check in checks if check.status in ("fail", "not_checked"))
    return sum(min(check.ratio or NOT_CHECKED, 10.0) - 1 for check in stuck if check.rule not in studs.SLAB_RULES)


def outdone(cost: Floats, virtues: Sequence[Floats], usable: Bools, classes: Floats | None = None) -> Bools:
    """Whether some usable section of its own class costs less, and has as much of every virtue."""
    classes = 0 * cost if classes is None else classes
    rivals = np.flatnonzero(usable)
    rivals = rivals[np.argsort(classes[rivals], kind="stable")]
    first, end = (np.searchsorted(classes[rivals], classes, side) for side in ("left", "right"))
    # Each section, beside each rival of its class.
    own = np.repeat(np.arange(len(cost)), end - first)
    rival = rivals[np.arange(len(own)) + np.repeat(end - np.cumsum(end - first), end - first)]
    better = cost[rival] < cost[own]
    for virtue in virtues:
        own, rival = own[better], rival[better]
        better = virtue[rival] >= virtue[own] - 1e-12
    return np.bincount(own[better], minlength=len(cost)) > 0


def reweighed(loads: Loads, added_mass: float) -> Loads:
    """With this much more of the member's own mass in each metre."""
    return loads._replace(structure=loads.structure + SpanLoad(round(added_mass * GRAVITY, 6)))
