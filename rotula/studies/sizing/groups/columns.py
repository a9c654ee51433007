"""A group of columns."""

from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from rotula.connections.joints.joint import JointColumn
from rotula.connections.joints.panel_zone import prequalified
from rotula.design import shop
from rotula.frames.building import Point, Storey
from rotula.frames.model import column_properties
from rotula.members import ductility, steel
from rotula.members.filled import bearing, pouring
from rotula.sections import filled
from rotula.sections.materials import Steel
from rotula.sections.shapes import Shape
from rotula.seismic.system import SECONDARY_SHARE
from rotula.studies.sizing.groups.group import HOPE, Group, Offers, Seen, excess_of, over, scaled
from rotula.studies.sizing.groups.shelf import Shelf
from rotula.units import Bools, Floats

PRESSED, PULLED, BENT, SHEARED, WIDE = range(5)
CAPACITY_FOR = {
    "column.compression": PRESSED,
    "column.overstrength_compression": PRESSED,
    "column.tension": PULLED,
    "column.overstrength_tension": PULLED,
    "column.shear": SHEARED,
    "splice.strength": BENT,
    "fill.construction": PULLED,
}
SIZED_TO_FIT = {"fill.load_transfer": WIDE}  # so that only a failure says anything of the column


def _capacities(shape: Shape, grade: Steel, height: float) -> tuple[float, ...]:
    axial = steel.compression(shape, grade, height, height).design
    bending = (filled.greatest_moment(shape, grade.fy, True) * filled.greatest_moment(shape, grade.fy, False)) ** 0.5
    return axial, grade.fy * shape.area, bending, grade.fy * shape.shear_area_major, shape.bf


def _slenderness(shape: Shape, grade: Steel) -> float:
    """By how much its walls or flanges are too thin to be ductile."""
    return excess_of([ductility.column_flange_or_wall(shape, grade)])


@dataclass(eq=False)
class Columns(Group):
    points: tuple[Point, ...]
    ductile: bool  # they are in a moment frame, or under one

    @property
    def heights(self) -> list[float]:
        return [self.building.storeys[level - 1].height for level in self.levels]

    def first_guess(self) -> Shape:
        size = (0.26 + 0.015 * len(self.building.storeys)) * (1.0 if self.ductile else 0.7)
        return min(self.stock, key=lambda shape: (shape.make != "plates", round(abs(shape.bf - size), 2)))

    def put(self, storey: Storey, shape: Shape) -> Storey:
        changed = {point: replace(storey.columns[point], shape=shape) for point in self.points}
        return replace(storey, columns={**storey.columns, **changed})

    def offers(self, seen: Seen, reach: float, in_use: Set[str]) -> Offers:
        shelf = self.within(seen, reach**2, in_use)  # its walls thicken as it grows
        for near in (shelf, self.within(seen, np.inf, in_use)):
            if len(sound := np.flatnonzero(self._figures(seen, near)[1:, 1] == 0)):
                shelf = near.among(np.concatenate([[0], sound + 1]))
                break
        cost, excess, mass, *properties = self._figures(seen, shelf).T
        excess = excess + over(self.with_failures(seen, shelf, self._strength(seen, shelf)))
        softening = np.transpose(properties)[0] / np.transpose(properties)
        return Offers(shelf, cost, mass, excess, np.ones(len(shelf), dtype=bool), softening)

    def learn(self, seen: Seen) -> None:
        ratio = float(self._strength(seen, self.alone(seen.shape))[0])
        too_thin = _slenderness(seen.shape, self.steel(seen.shape)) * (ductility.COLUMN_STEEL.id in seen.ratios)
        self.remember(seen, max(ratio, 1 + too_thin))

    def _figures(self, seen: Seen, shelf: Shelf) -> Floats:
        """By section: the group's cost, its excess in the checks of its proportions, its mass, its properties."""
        found = shelf.each((Columns, self.own_steel, self.ductile, max(self.heights)), self._for_each_metre)
        found[:, (0, 2)] *= sum(self.heights) * len(self.points)
        found[:, 1] += self.each(shelf, _slenderness) * self._must_be_ductile(seen, shelf)
        return found

    def _must_be_ductile(self, seen: Seen, shelf: Shelf) -> Bools | bool:
        """Outside the frames, those that would take a real part of a storey's shear, which goes with their inertia.

        A stiffer column evens out the drifts that bend it, so its share grows more slowly.
        """
        own = (outside for outside in seen.design.outside if outside.place.level in self.levels)
        share = max((outside.shear / outside.storey_shear for outside in own), default=0.0)
        gain = shelf.sizes("ix") / seen.shape.ix
        return self.ductile or share * np.minimum(gain, np.sqrt(gain)) > SECONDARY_SHARE

    def _for_each_metre(self, shape: Shape) -> tuple[float, ...]:
        grade, checks = self.steel(shape), []
        if self.ductile:
            checks.append(prequalified(JointColumn(shape, grade), self.building.qualified_by))
        if shape.fill:
            checks.append(pouring.pressure_check(shape, grade, self.building.pour_height or max(self.heights)))
            checks += [bearing.hole_check(shape)] if self.ductile else []
        cost = shop.column_cost(shape, grade, 1.0, self.rates.prices)
        return cost, excess_of(checks), filled.total_mass(shape), *column_properties(shape)

    def _strength(self, seen: Seen, shelf: Shelf) -> Floats:
        """The worst ratio expected of each section, under the forces of the present one."""
        ratios, height = Counter[str]() | Counter(seen.ratios), max(self.heights)
        capacities = self.each(shelf, _capacities, height).T
        rules = CAPACITY_FOR | {rule: capacity for rule, capacity in SIZED_TO_FIT.items() if ratios[rule] > 1}
        hopes = {PRESSED: HOPE if self.ductile else 1.0}  # a gravity column's load is none of its own drawing
        found = [scaled(ratios[rule], capacities[own], hopes.get(own, HOPE)) for rule, own in rules.items()]
        axial = min(ratios["column.compression"], ratios["column.interaction"])
        bending = ratios["column.interaction"] - axial
        found.append(scaled(axial, capacities[PRESSED], hopes[PRESSED]) + scaled(bending, capacities[BENT]))
        if ductility.COLUMN_STEEL.id in ratios:
            found.append(self._web_slenderness(seen, shelf.shapes))
        return np.max(found, axis=0)

    def _web_slenderness(self, seen: Seen, shapes: Sequence[Shape]) -> Floats:
        """Of an I column, over its limit at the present axial load."""
        compression, found = float(seen.design.compression[seen.members].max()), np.zeros(len(shapes))
        for number, shape in enumerate(shapes):
            if shape.family == "I":
                grade = self.steel(shape)
                limit = ductility.web_limit(grade, compression / (grade.expected_fy * shape.area))
                found[number] = shape.web_slenderness / max(float(limit), 1.0)
        return found


def flat_widths(shelf: Shelf, major: bool) -> Floats:
    """Of the face that a girder meets, without a tube's round corners."""
    corners = shelf.each(flat_widths, lambda shape: 4 * shape.tw if shape.make == "cold_formed" else 0.0)
    return shelf.sizes("bf" if major else "d") - corners
