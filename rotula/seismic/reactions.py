"""What the foundations must hold."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from rotula.frames.layout import Frame
from rotula.frames.solve import MAJOR_END, MAJOR_START, MINOR_END, MINOR_START, Response, column_feet
from rotula.sections.filled import greatest_moment
from rotula.seismic.actions import Actions
from rotula.seismic.analysis import Seismic
from rotula.units import Floats

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
STRAIN_HARDENING = 1.1
WALLS = "walls"  # with a level, in place of a column's name


class Reaction(NamedTuple):
    """On the foot of a column, in global axes with z up."""

    column: str
    load: str
    fx: float
    fy: float
    fz: float
    mx: float
    my: float
    mz: float


def base_reactions(
    frame: Frame, response: Response, seismic: Seismic, actions: Actions, yielded: Floats | None = None
) -> list[Reaction]:
    """Unfactored cases, the extremes of the combinations, and what the column can deliver.

    Ex, Ey and the last are sizes without sign. `yielded` is columns by (most, least) compression under truss girders
    that have yielded, which the extremes with overstrength must cover.
    """
    count = len(frame.building.storeys[0].columns)
    to_global = column_feet(frame, np.broadcast_to(np.eye(6), (len(frame.columns), 6, 6)))[:count]
    gravity, unit = to_global @ response.gravity_forces[:count], to_global @ response.unit_forces[:count]
    loads = {"D": gravity[:, :, 0] + gravity[:, :, 1], "L": gravity[:, :, 2]}
    loads |= {name: gravity[:, :, case] for name, case in (("Lr", 3), ("S", 4)) if frame.floor_loads[:, case].any()}
    loads |= {f"E{direction.axis}": direction.shaking.effect(unit) for direction in seismic.directions}
    loads |= _extremes(actions, to_global)
    rows = []
    for member in range(count):
        found = {load: values[member] for load, values in loads.items()}
        if yielded is not None:
            most, least = found["max_overstrength"], found["min_overstrength"]
            most[2], least[2] = max(most[2], yielded[member, 0]), min(least[2], yielded[member, 1])
        if frame.ductile_columns[member]:
            found["column_strength"] = _column_strength(frame, member, to_global[member])
        name = str(frame.places[member].name)
        rows += [Reaction(name, load, *values.round(6).tolist()) for load, values in found.items()]
    return rows + _wall_reactions(frame, response, seismic)


def _wall_reactions(frame: Frame, response: Response, seismic: Seismic) -> list[Reaction]:
    """What the walls give each basement floor: the difference between the shears above and below it."""
    count, rows = len(frame.columns), []
    feet = column_feet(frame, response.unit_forces) if frame.building.ground else np.zeros(0)
    for level in range(1, frame.building.ground + 1):
        sense = (frame.levels[:count] == level + 1) * 1.0 - (frame.levels[:count] == level)
        x, y = (frame.coordinates[frame.ends[:count, 0], :2] - frame.centres[level - 1]).T[:, :, None]
        unit = np.array(
            [sense @ part for part in (feet[:, 0], feet[:, 1], feet[:, 5] + x * feet[:, 1] - y * feet[:, 0])]
        )
        for direction in seismic.directions:
            fx, fy, mz = direction.shaking.effect(unit).round(6).tolist()
            rows.append(Reaction(f"{WALLS} {level}", f"E{direction.axis}", fx, fy, 0.0, 0.0, 0.0, mz))
    return rows


def _extremes(actions: Actions, to_global: Floats) -> dict[str, Floats]:
    """By foot: of the design combinations, and of the earthquake's with overstrength, AISC 341-22 D2.6."""
    found, seismic = np.empty((4, len(to_global), 6)), actions.seismic
    alike = defaultdict(list)
    for member, turning in enumerate(to_global):
        alike[turning.tobytes()].append(member)
    for members in map(np.array, alike.values()):
        weights = to_global[members[0]]
        still, swung = actions.static(members, weights), actions.lateral(members, weights)
        overstrong = actions.lateral(members, weights, actions.options.overstrength)
        found[:, members] = (
            (still + swung).max(axis=1),
            (still - swung).min(axis=1),
            (still + overstrong)[:, seismic].max(axis=1),
            (still - overstrong)[:, seismic].min(axis=1),
        )
    return dict(zip(("max", "min", "max_overstrength", "min_overstrength"), found, strict=True))


def _column_strength(frame: Frame, member: int, to_global: Floats) -> Floats:
    """1.1 Ry Fy Z at a fixed foot (D2.6c), and the shear when the column hinges at each end that is held (D2.6b)."""
    shape = frame.columns[member].shape
    expected = frame.column_steels[member].expected_fy
    at_foot = float(frame.fixed_feet[member])
    forces = np.zeros(6)
    forces[[MAJOR_START, MAJOR_END]] = (
        STRAIN_HARDENING * greatest_moment(shape, expected, True) * np.array([at_foot, -1.0])
    )
    forces[[MINOR_START, MINOR_END]] = (
        STRAIN_HARDENING * greatest_moment(shape, expected, False) * np.array([at_foot, -1.0])
    )
    return np.abs(to_global @ forces)
