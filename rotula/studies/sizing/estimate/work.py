"""Each group's share of a drift, by virtual work.

Along one frame the members' flexibilities add; side by side, the frames' stiffnesses do. So the work is kept apart for
the perimeter frames, the interior frames, and the rest, which is mostly that of the frames across, in twist.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rotula.frames import plan
from rotula.frames.building import AXES, Edge
from rotula.frames.solve import AXIAL, MAJOR_START, MINOR_START, TORQUE
from rotula.sections.materials import E, G
from rotula.studies.sizing.trial import Trial
from rotula.units import Floats, Ints

PERIMETER, INTERIOR, REST = range(3)
# Within a frame, forces move to the members that stiffen, so its flexibility is less than the sum of theirs. A mean
# of this power allows for that, and is still exact for small changes and for changes all alike. Over some 700 drifts
# of a dozen buildings' searches, this power leaves no bias and a mean error of 1.4 %.
SHARING = 0.25
LEAST_SHARE = 0.05  # frames that do less of the work are counted with the rest


@dataclass(frozen=True, eq=False)
class Work:
    """For drifts along one axis."""

    trial: Trial
    along: int

    @cached_property
    def frames(self) -> Ints:
        """Members by `model.PROPERTIES`: the frames whose work that is."""
        frame, axis = self.trial.design.frame, AXES[self.along]
        outlines = {id(storey): plan.outline(frozenset(storey.bays)) for storey in frame.building.storeys}
        zones: dict[tuple[int, Edge], int] = {}
        of_member, at_node = np.full(len(frame.members), REST), np.full(len(frame.nodes), REST)
        for member, (level, key, start, end) in enumerate(frame.members):
            if isinstance(key, Edge) and key.axis == axis and frame.girder_type(member).moment:
                storey = id(frame.building.storeys[level - 1])
                if (storey, key) not in zones:
                    zones[storey, key] = PERIMETER if plan.on_perimeter(key, outlines[storey]) else INTERIOR
                of_member[member] = at_node[start] = at_node[end] = zones[storey, key]
        count = len(frame.columns)
        of_member[:count] = at_node[frame.ends[:count, 1]]
        found = np.repeat(of_member[:, None], 6, axis=1)
        major = np.array([column.web_along == axis for column in frame.columns])
        found[:count, 1] = REST
        found[np.flatnonzero(major), 3::2] = REST  # bending and shear in the other plane
        found[np.flatnonzero(~major), 2::2] = REST
        return found

    def shares(self, rows: Floats, loads: Floats) -> Floats:
        """Drifts by frames by groups by properties, adding up to one for each drift.

        Each drift is a row over the frame's freedoms, and has its own loads on them.
        """
        design, groups = self.trial.design, len(self.trial.choice)
        unit, length = design.response.unit_forces, design.frame.lengths[:, None]
        flat = unit.reshape(-1, unit.shape[2])
        real, virtual = ((flat @ cases.T).reshape(len(unit), 6, -1) for cases in (loads, rows))
        work = [real[:, AXIAL] * virtual[:, AXIAL] * length / E, real[:, TORQUE] * virtual[:, TORQUE] * length / G]
        ends = [(real[:, k], real[:, k + 1], virtual[:, k], virtual[:, k + 1]) for k in (MAJOR_START, MINOR_START)]
        work += [((2 * a + b) * c + (a + 2 * b) * d) * length / (6 * E) for a, b, c, d in ends]
        work += [(b - a) * (d - c) / (G * length) for a, b, c, d in ends]
        with np.errstate(divide="ignore"):
            flexibility = np.nan_to_num(1 / design.model.properties, posinf=0.0)
        found = np.zeros((len(rows), 3, groups, len(work)))
        for part, of_members in enumerate(work):
            belongs = np.eye(3 * groups)[self.frames[:, part] * groups + self.trial.group_of]
            found[..., part] = ((of_members * flexibility[:, [part]]).T @ belongs).reshape(len(rows), 3, groups)
        found /= found.sum(axis=(1, 2, 3), keepdims=True)
        for frames in (PERIMETER, INTERIOR):
            slight = found[:, frames].sum(axis=(1, 2)) < LEAST_SHARE
            found[slight, REST] += found[slight, frames]
            found[slight, frames] = 0.0
        return found


def softening(present: Floats, work: Floats) -> Floats:
    """How many times larger each drift becomes. The first axis of both is that of the frames.

    `work` is the sum of each share times its softening to the power `SHARING`; in the design in hand, it is `present`.
    """
    sides = present[:REST]
    gains = np.maximum(work[:REST] / np.maximum(sides, 1e-12), 0.2)
    of_sides = np.square(gains ** (0.5 / SHARING))  # squares are far quicker than other powers
    stiffness = np.maximum((sides / of_sides).sum(axis=0), 1e-12)
    rest = present[REST] + (work[REST] - present[REST]) / SHARING
    return np.maximum(sides.sum(axis=0) ** 2 / stiffness + rest, 0.02)
