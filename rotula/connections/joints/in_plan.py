"""What a plan that is no plain grid asks of its joints: skewed girders, and cantilevers."""

import math
from collections.abc import Iterator

import numpy as np

from rotula.checks import ROUND_OFF, Batch, Rule, Step
from rotula.connections.joints.joint import JointCantilever
from rotula.connections.qualification import outside_358
from rotula.frames.layout import Frame
from rotula.sections.shapes import Shape
from rotula.seismic.vertical import vertical_of
from rotula.text import Text
from rotula.units import Floats, Kind, Measure

MOST_SKEW = math.radians(10)  # rotula's own limit: the tests behind AISC 358 were of square joints

SKEW = Rule(
    "joint.skew",
    Text("Skew of a moment girder at its column"),
    "AISC 358-22 5.3",
    Kind.ANGLE,
    Text("Pin the skewed girders, or move the grid's points less."),
    proportion=True,
)


def skews_of(frame: Frame) -> Floats:
    """Columns by directions: the largest angle between that axis and a moment girder at the column's top."""
    count, at_node = len(frame.columns), np.zeros((len(frame.nodes), 2))
    girders, ends = np.nonzero(frame.rigid_ends[count:])
    ways = np.abs(frame.axes[count + girders, 0, :2])
    np.maximum.at(at_node, (frame.ends[count + girders, ends], ways.argmax(axis=1)), np.arcsin(ways.min(axis=1)))
    return at_node[frame.ends[:count, 1]].round(9)


def skew_checks(frame: Frame, skews: Floats) -> Iterator[Batch]:
    for along, axis in enumerate("xy"):
        for angle in sorted(set(skews[:, along].tolist()) - {0.0}):
            check = SKEW.check(angle, MOST_SKEW, (Step("θ", angle, Kind.ANGLE), Step("θ_max", MOST_SKEW, Kind.ANGLE)))
            if angle > MOST_SKEW * (1 + ROUND_OFF):
                why = Text(
                    "A girder meets this column {angle} off square, and AISC 358 is taken to hold up to {limit}.",
                    angle=Measure(angle, Kind.ANGLE),
                    limit=Measure(MOST_SKEW, Kind.ANGLE),
                )
                check = outside_358(SKEW, why, frame.building.qualified_by)
            columns = (frame.places[member] for member in np.flatnonzero(skews[:, along] == angle))
            yield Batch.repeat(check, [place._replace(kind="joint", axis=axis) for place in columns])


def cantilevers_at(frame: Frame) -> dict[tuple[int, int], JointCantilever]:
    """By node and direction."""
    vertical, found = vertical_of(frame.building), {}
    down, up = vertical.down[1], vertical.up[1]
    for level, (storey, floor) in enumerate(zip(frame.building.storeys, frame.floors, strict=True), 1):
        for line, beam in floor.cantilevers.items():
            assert line.kind
            assert isinstance(line.kind.section, Shape)
            point, along = floor.framing.roots[line], int(line.axis == "y")
            face = min(storey.columns[point].depth(line.axis), beam.length) / 2
            moments = np.array([beam.hogging(0.0), beam.hogging(face)])
            hogging, sagging = (moments @ down).round(3).tolist(), (-moments @ up).clip(min=0.0).round(3).tolist()
            found[frame.nodes[level, point], along] = JointCantilever(
                line.kind.section, int(line.side[along] < 0), (hogging[0], hogging[1]), (sagging[0], sagging[1])
            )
    return found
