"""Sections side by side, so that a rule is worked out for all of them at once."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np

from rotula.sections.shapes import Shape
from rotula.units import Bools, Floats, Ints


class Shelf:
    """A whole stock, or a part of one. What is worked out for a section is kept with the whole."""

    def __init__(self, shapes: Sequence[Shape], whole: "Shelf | None" = None, numbers: Ints | None = None) -> None:
        self.shapes, self._whole = shapes, whole
        self.numbers = np.arange(len(shapes)) if numbers is None else numbers  # in the whole
        self._kept: dict[Hashable, tuple[Floats, Bools]] = {}

    def __len__(self) -> int:
        return len(self.shapes)

    def among(self, places: Ints) -> "Shelf":
        whole = self if self._whole is None else self._whole
        return Shelf([self.shapes[place] for place in places.tolist()], whole, self.numbers[places])

    @cached_property
    def place_of(self) -> dict[str, int]:
        """By a section's name."""
        return {shape.name: place for place, shape in enumerate(self.shapes)}

    def named(self, names: Iterable[str]) -> Bools:
        found = np.zeros(len(self), dtype=bool)
        found[[self.place_of[name] for name in names if name in self.place_of]] = True
        return found

    def sizes(self, name: str) -> Floats:
        return self.each(name, attrgetter(name))

    def each(self, key: Hashable, work: Callable[[Shape], Any]) -> Floats:
        """A number, or a row of them, for each section. The key must hold all else that the work depends on."""
        whole = self if self._whole is None else self._whole
        if key not in whole._kept:
            each_is = np.shape(work(whole.shapes[self.numbers[0]])) if len(self) else ()
            whole._kept[key] = np.empty((len(whole), *each_is)), np.zeros(len(whole), dtype=bool)
        values, is_known = whole._kept[key]
        lacking = self.numbers[~is_known[self.numbers]]
        if len(lacking):
            values[lacking], is_known[lacking] = [work(whole.shapes[number]) for number in lacking.tolist()], True
        return values[self.numbers]
