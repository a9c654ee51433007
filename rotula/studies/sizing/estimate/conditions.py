"""The rules that tie groups together, in the form that the optimiser takes.

Each group adds something to a list of sums, according to its section. A limit is a function of those sums, scaled so
that 0.01 is about one per cent over, and it holds where it is not positive.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from rotula.sections.shapes import Shape
from rotula.studies.sizing.groups.group import Offers
from rotula.units import Floats, Ints

Term = tuple[int, Floats | Callable[[Offers], Floats]]  # a group, and what each of its offers adds
PairCost = Callable[[Ints, Ints], Floats]  # for these offers of one group by those of another; infinite if they clash
FIT = 4.0  # a misfit of 25 mm counts as a tenth over
SLACK = 1e-6  # sizes that are equal fit


class Limits(NamedTuple):
    values: Callable[[Floats], Floats]  # from sums by designs, to limits by designs
    guards: tuple[str, ...] = ()  # of its last limits: the irregularity that each keeps the building from


@dataclass(eq=False)
class Conditions:
    offers: Sequence[Offers]
    constants: list[float] = field(default_factory=list)
    terms: list[tuple[int, slice, Floats | Callable[[Offers], Floats]]] = field(default_factory=list)
    limits: list[Limits] = field(default_factory=list)
    pairs: list[tuple[int, int, PairCost]] = field(default_factory=list)
    fits: list[int] = field(default_factory=list)  # sums that are exact limits themselves

    def sums(self, terms: Iterable[Term], constants: Sequence[float]) -> Ints:
        """Add several sums, and give their places. Each term is offers by sums."""
        places = slice(len(self.constants), len(self.constants) + len(constants))
        self.constants += constants
        self.terms += [(group, places, term) for group, term in terms]
        return np.arange(places.start, places.stop)

    def sum(self, terms: Iterable[Term], constant: float = 0.0) -> int:
        return int(self.sums(terms, [constant])[0])

    def fit(self, terms: Iterable[tuple[int, Floats]], constant: float = 0.0, scale: float = FIT) -> None:
        """These sizes must add up to no more than zero. A limit that no offer can break is left out."""
        by_group: dict[int, Floats] = {}
        for group, sizes in terms:
            by_group[group] = by_group.get(group, 0.0) + scale * sizes
        constant = scale * constant - SLACK
        if constant + sum(sizes.max() for sizes in by_group.values()) > 0:
            self.fits.append(self.sum(by_group.items(), constant))

    def never_together(self, sections: Collection[tuple[int, Shape]]) -> None:
        """Not all of these groups may take these sections."""
        terms = []
        for group, shape in sections:
            terms.append((group, self.offers[group].shelf.named([shape.name]).astype(float)))
        self.fit(terms, 1 - len(terms), scale=0.1)

    def with_present_neighbours(self) -> list[Floats]:
        """By group: what each offer would cost in the pairs, were the other groups to stay as they are."""
        found, present = [np.zeros(len(offers.shapes)) for offers in self.offers], np.zeros(1, dtype=int)
        for first, second, cost in self.pairs:
            of_first = cost(np.arange(len(found[first])), present)[:, 0]
            of_second = cost(present, np.arange(len(found[second])))[0]
            for group, costs in ((first, of_first), (second, of_second)):
                # A clash may be mended by the neighbour, so it counts for no more than the present pair.
                found[group] += np.where(np.isfinite(costs), costs, costs[0] if np.isfinite(costs[0]) else 0.0)
        return found

    def present(self, places: Ints) -> Floats:
        """These sums of the design in hand, which are the last that were added."""
        found, first = np.array(self.constants), places.min()
        for group, own, term in (entry for entry in self.terms if entry[1].start >= first):
            found[own] += (term(self.offers[group]) if callable(term) else term)[0]
        return found[places]

    def added(self) -> Floats:
        """The offers of one group after those of another, by the sums."""
        starts = [0, *accumulate(len(offers.shapes) for offers in self.offers)]
        found = np.zeros((starts[-1], len(self.constants)))
        for group, places, term in self.terms:
            values = term(self.offers[group]) if callable(term) else term
            found[starts[group] : starts[group + 1], places] += values.reshape(len(values), -1)
        return found
