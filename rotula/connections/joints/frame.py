"""Every joint of a frame, in both directions. Like joints are designed once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rotula.checks import Batch, Check, Place, Rule, ratios
from rotula.connections.joints import strong_column as strong
from rotula.connections.joints.diaphragms import Diaphragm, diaphragms_for, room_check
from rotula.connections.joints.in_plan import cantilevers_at, skew_checks, skews_of
from rotula.connections.joints.joint import Joint, JointColumn, shear_height
from rotula.connections.joints.panel_zone import Panel, axial_factor, design_panel
from rotula.connections.rbs.hinges import Hinges
from rotula.connections.slab.anchors import Anchorage, anchorage
from rotula.connections.slab.column_twist import twist_checks
from rotula.frames.building import AXES
from rotula.frames.layout import Frame
from rotula.sections.shapes import STEEL_DENSITY, Shape
from rotula.units import Bools, Floats, Ints


class JointGroup(NamedTuple):
    joint: Joint
    panel: Panel
    places: list[Place]

    @property
    def anchorages(self) -> tuple[Anchorage, ...]:
        """Of each girder that has anchor studs."""
        joint = self.joint
        found = (anchorage(hinges.girder, joint.below.width, joint.plates) for hinges in joint.girders)
        return tuple(filter(None, found))


class DiaphragmGroup(NamedTuple):
    """The plates across a column at one level, which both directions share."""

    girders: tuple[Shape, ...]
    diaphragms: tuple[Diaphragm, ...]
    area: float  # of each, in plan
    places: list[Place]

    @property
    def mass(self) -> float:
        """At one place."""
        return STEEL_DENSITY * self.area * sum(plate.thickness for plate in self.diaphragms)


@dataclass(frozen=True, eq=False)
class Joints:
    """Arrays have an entry for the top of each column."""

    groups: tuple[JointGroup, ...]
    group_of: Ints  # columns by directions; -1 where no moment girder meets it
    above: Ints  # the next column up, or -1
    diaphragms: tuple[DiaphragmGroup, ...]

    @property
    def continuity_mass(self) -> float:
        return sum(group.mass * len(group.places) for group in self.diaphragms)

    @property
    def anchor_plate_mass(self) -> float:
        return sum(end.mass * len(group.places) for group in self.groups for end in group.anchorages)

    @property
    def doubler_mass(self) -> float:
        return sum(group.panel.doubler_mass * len(group.places) for group in self.groups)


@lru_cache(maxsize=512)
def _shared(joint: Joint) -> Joint:
    """One object for equal joints, so that what it has worked out is kept from one design to the next."""
    return joint


def _column(frame: Frame, member: int, along: int) -> JointColumn:
    column = frame.columns[member]
    return JointColumn(column.shape, frame.column_steels[member], column.web_along == AXES[along])


def _hinged_types(frame: Frame, hinges: Sequence[Hinges | None]) -> Ints:
    """Nodes by directions by (the girder that starts there, the one that ends there): its type if it hinges, or -1."""
    count = len(frame.columns)
    has_hinges = [of_type is not None for of_type in hinges]
    type_of_girder = np.where(has_hinges, np.arange(len(hinges)), -1)[frame.type_of_girder]
    along = frame.axes[count:, 0].argmax(axis=1)
    types = np.full((len(frame.nodes), 2, 2), -1)
    for end in (0, 1):
        types[frame.ends[count:, end], along, end] = np.where(frame.rigid_ends[count:, end], type_of_girder, -1)
    return types


def find_joints(frame: Frame, hinges: Sequence[Hinges | None], compression: Floats) -> Joints:
    building, count = frame.building, len(frame.columns)
    above = frame.columns_above
    types = _hinged_types(frame, hinges)
    cantilevers, tops = cantilevers_at(frame), frame.ends[:count, 1].tolist()
    reductions = axial_factor(compression / frame.squash_loads).tolist()
    kinds: dict[object, int] = {}
    heights, levels = frame.lengths.round(9).tolist(), frame.levels.tolist()
    kind = [
        kinds.setdefault((column, heights[k], levels[k] == 1), len(kinds)) for k, column in enumerate(frame.columns)
    ]

    def make(member: int, along: int, after: int, before: int) -> Joint:
        upper = int(above[member])
        has_upper, pinned_foot = upper >= 0, building.pinned_bases and levels[member] == 1
        return Joint(
            _column(frame, member, along),
            _column(frame, upper, along) if has_upper else None,
            hinges[before] if before >= 0 else None,
            hinges[after] if after >= 0 else None,
            shear_height(heights[member], heights[upper] if has_upper else None, pinned_foot),
            building.steels.plates.as_plate,
            doubler=frame.columns[member].doubler,
            qualified_by=building.qualified_by,
            cantilever=cantilevers.get((tops[member], along)),
        )

    numbers: dict[object, int] = {}
    groups: list[JointGroup] = []
    group_of = np.full((count, 2), -1)
    for member, (upper, both) in enumerate(zip(above.tolist(), types[frame.ends[:count, 1]].tolist(), strict=True)):
        _, name, level, _, section, _ = frame.places[member]
        for along, (after, before) in enumerate(both):
            if max(after, before) >= 0:
                key = (
                    kind[member],
                    kind[upper] if upper >= 0 else -1,
                    along,
                    after,
                    before,
                    reductions[member],
                    cantilevers.get((tops[member], along)),
                )
                number = group_of[member, along] = numbers.setdefault(key, len(groups))
                if number == len(groups):
                    joint = _shared(make(member, along, after, before))
                    groups.append(JointGroup(joint, design_panel(joint, reductions[member]), []))
                groups[number].places.append(Place("joint", name, level, AXES[along], section, member))
    return Joints(tuple(groups), group_of, above, _diaphragms(frame, groups, group_of))


def _diaphragms(frame: Frame, groups: list[JointGroup], group_of: Ints) -> tuple[DiaphragmGroup, ...]:
    columns = defaultdict(list)
    for member, numbers in enumerate(group_of.tolist()):
        columns[tuple(numbers)].append(member)
    found: dict[object, DiaphragmGroup] = {}
    for numbers, members in columns.items():
        stiffened = [groups[number] for number in numbers if number >= 0 and groups[number].panel.continuity]
        if stiffened:
            shapes = {shape for group in stiffened for shape in group.joint.beams}
            girders = tuple(sorted(shapes, key=lambda shape: (shape.d, shape.name)))
            plates = diaphragms_for(girders, max(group.panel.continuity for group in stiffened))
            area = max(group.panel.continuity_area for group in stiffened)
            axes = " + ".join(group.places[0].axis for group in stiffened)
            key = (stiffened[0].joint.below.shape, girders, plates, axes)
            places = found.setdefault(key, DiaphragmGroup(girders, plates, area, [])).places
            places += [frame.places[member]._replace(kind="joint", axis=axes) for member in members]
    return tuple(found.values())


def joint_checks(
    frame: Frame, joints: Joints, compression: Floats, under_gravity: Floats, least: Floats | None = None
) -> Iterator[Batch]:
    for group in joints.groups:
        checks = (*group.panel.checks, *(check for end in group.anchorages for check in end.checks))
        checks += tuple(twist_checks(group.joint))
        yield from (Batch.repeat(check, group.places) for check in checks)
    yield from (Batch.repeat(room_check(plates.diaphragms), plates.places) for plates in joints.diaphragms)
    yield from skew_checks(frame, skews_of(frame))
    yield from _strong_columns(
        frame, joints, compression, 0 * compression if least is None else least, np.maximum(compression, under_gravity)
    )


def _strong_columns(
    frame: Frame, joints: Joints, compression: Floats, least: Floats, heaviest: Floats
) -> Iterator[Batch]:
    count, above, groups = len(frame.columns), joints.above, joints.groups
    alike = defaultdict(list)
    for member, column in enumerate(frame.columns):
        alike[column].append(member)
    own, lightly_loaded = np.empty((count, 2)), np.empty(count, dtype=bool)
    for same in alike.values():
        for along in (0, 1):
            own[same, along] = strong.column_moment(_column(frame, same[0], along), compression[same], least[same])
        lightly_loaded[same] = strong.is_exempt(_column(frame, same[0], 0), heaviest[same])
    columns = own + np.where(above[:, None] >= 0, own[above], 0.0)  # ΣMpc
    of_groups = [group.joint.strongest.moment for group in groups]
    beams = np.array([*of_groups, 0.0])[joints.group_of]  # ΣMpb; the last entry stands for no joint
    exempt = (frame.levels[:count] == frame.storeys) & lightly_loaded
    use, skews = ratios(beams, columns), skews_of(frame)
    # When both frames yield, a skewed girder also bends the column in the other frame's plane.
    both = ratios(beams + (beams * np.sin(skews))[:, ::-1], columns)

    def forces(member: int) -> tuple[strong.AxialRange, strong.AxialRange]:
        lower, upper = (strong.AxialRange(float(compression[k]), float(least[k])) for k in (member, above[member]))
        return lower, upper

    def batches(rule: Rule, axis: str, present: Bools, found: Floats, make: Callable[[int], Check]) -> Iterator[Batch]:
        for is_note in (False, True):
            members = np.flatnonzero(present & (exempt == is_note)).tolist()
            columns = (frame.places[member] for member in members)
            places = [
                Place("joint", column.name, column.level, axis, column.section, column.member) for column in columns
            ]
            batch = Batch.of(rule, places, found[members], 1.0, _placed(make, places))
            yield batch._replace(status="note" if is_note else "pass")

    def joint(member: int, along: int) -> Joint:
        return groups[joints.group_of[member, along]].joint

    for along, axis in enumerate(AXES):

        def one_way(member: int, along: int = along) -> Check:
            return strong.strong_column(joint(member, along), forces(member), bool(exempt[member]))

        yield from batches(strong.STRONG_COLUMN, axis, joints.group_of[:, along] >= 0, use[:, along], one_way)

    def both_ways(member: int) -> Check:
        return strong.biaxial(
            joint(member, 0), joint(member, 1), forces(member), bool(exempt[member]), skews[member].tolist()
        )

    exponents = np.array([strong.exponent_of(group.joint) for group in groups] + [1.0])[joints.group_of[:, 0]]
    together = ratios(strong.biaxial_ratio(both[:, 0], both[:, 1], exponents), 1.0)
    yield from batches(strong.BIAXIAL, "x + y", joints.group_of.min(axis=1) >= 0, together, both_ways)


def _placed(make: Callable[[int], Check], places: list[Place]) -> Callable[[int], Check]:
    return lambda index: make(places[index].member).at(places[index])
