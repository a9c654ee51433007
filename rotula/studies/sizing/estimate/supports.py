"""A floor beam is no deeper than what carries it, and a continuous one feels that support's deflection."""

import numpy as np

from rotula.frames.floor.parts import Line
from rotula.studies.sizing.estimate.conditions import SLACK, Conditions
from rotula.studies.sizing.groups.group import Offers
from rotula.studies.sizing.trial import Trial
from rotula.units import Floats

Side = tuple[int | None, float]  # a group; or none, and a depth that stays
# A continuous beam's hogging is taken to rise by this power of what the beam under it loses in inertia.
SETTLING = 0.35


def add_supports(trial: Trial, conditions: Conditions) -> None:
    def side(level: int, line: Line, at_its_end: bool) -> Side:
        group = trial.group_of_line(level, line)
        if group is not None or line.kind is None:
            return group, 0.0
        return None, line.kind.end_depth if at_its_end else line.kind.depth

    pairs: dict[tuple[Side, Side], bool] = {}  # whether the first is continuous over the second, and that is a beam
    for _, (level, *_) in trial.grouping.runs:
        for beam, bearings in trial.design.frame.floors[level - 1].framing.bearings.items():
            for support in (bearing.line for bearing in bearings if bearing.line):
                pair = side(level, beam, at_its_end=True), side(level, support, at_its_end=False)
                pairs[pair] = pairs.get(pair, False) or (beam.continuous and support.kind is not None)
    for ((carried, depth), (carrying, room)), settles in pairs.items():
        signs = [(group, sign) for group, sign in ((carried, 1.0), (carrying, -1.0)) if group is not None]
        if signs:
            conditions.fit([(group, sign * conditions.offers[group].sizes("d")) for group, sign in signs], depth - room)
        if settles and carried is not None and carrying is not None:
            inertias = conditions.offers[carrying].sizes("ix")
            softer = SETTLING * np.log(inertias[0] / inertias).clip(min=0.0)
            conditions.fits.append(conditions.sum([(carried, _hogging), (carrying, softer)], -SLACK))


def _hogging(offers: Offers) -> Floats:
    """An offer that fails by itself is not blamed twice."""
    return np.log(offers.hogging.clip(0.01, 1.0))
