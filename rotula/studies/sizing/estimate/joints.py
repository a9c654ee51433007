"""What ties a column to its girders: strong column, and room on its face."""

import math
from functools import partial

import numpy as np

from rotula.connections.joints import strong_column
from rotula.connections.joints.joint import JointColumn
from rotula.connections.slab import anchors
from rotula.frames.building import AXES, Edge
from rotula.frames.girders import GirderType
from rotula.studies.sizing.estimate.conditions import SLACK, Conditions, Limits, Term
from rotula.studies.sizing.groups.columns import Columns, flat_widths
from rotula.studies.sizing.groups.group import Offers
from rotula.studies.sizing.trial import Trial
from rotula.units import Floats

EXEMPT = 5.0  # times the strength of a column that the rule exempts


def columns_of(trial: Trial, group: int) -> Columns:
    found = trial.grouping.groups[group]
    assert isinstance(found, Columns)
    return found


def add_strong_columns(trial: Trial, conditions: Conditions) -> None:
    """At the worst joint of each way in which groups meet."""
    design, group_of = trial.design, trial.group_of.tolist()
    frame, above = design.frame, design.joints.above.tolist()
    worst: dict[object, tuple[float, int]] = {}
    for batch in design.checks.batches:
        if batch.rule in (strong_column.STRONG_COLUMN, strong_column.BIAXIAL):
            for place, ratio in zip(batch.places, batch.ratios.tolist(), strict=True):
                member, upper = place.member, above[place.member]
                girders = sorted(group_of[girder] for girder, _, _ in trial.girders_at[frame.members[member].end])
                key = (group_of[member], group_of[upper] if upper >= 0 else None, *girders)
                worst[key] = max(worst.get(key, (-1.0, 0)), (round(ratio, 9), member))
    if not worst:  # every moment girder is a truss
        return
    joints = [_joint_sums(trial, conditions, member) for _, member in worst.values()]
    places, exponents = np.transpose([own for own, _ in joints]), np.array([[exponent] for _, exponent in joints])

    def uses(sums: Floats) -> Floats:
        """From the sums of each joint, by designs."""
        one_way = np.maximum(sums[:2], 0.0) / np.maximum(sums[2:], 1e-3)
        return strong_column.biaxial_ratio(one_way[0], one_way[1], exponents)

    # A skewed girder adds to the other frame's joint, by a share that the sections do not change.
    checked = np.array([[ratio] for ratio, _ in worst.values()])
    skewed = np.maximum(checked / uses(conditions.present(places)[..., None]).clip(min=1e-9), 1.0)
    skewed = np.where(skewed < 1.5, skewed, 1.0)
    conditions.limits.append(Limits(lambda sums: skewed * uses(sums[places]) - 1))


def _joint_sums(trial: Trial, conditions: Conditions, member: int) -> tuple[list[int], float]:
    """The places of the girders' moments along x and along y, and then of the columns'."""
    design, frame = trial.design, trial.design.frame
    numbers = design.joints.group_of[member].tolist()
    joints = {along: design.joints.groups[number].joint for along, number in enumerate(numbers) if number >= 0}
    scale, places = max(joint.strongest.moment for joint in joints.values()), []
    for along in (0, 1):
        terms: list[Term] = []
        constant = 0.0
        if joint := joints.get(along):
            at_end = {forces.end: forces.at_centreline for _, forces in joint.strongest.ends}
            constant = (joint.strongest.moment - sum(at_end.values())) / scale  # a cantilever's
            for girder, end, way in trial.girders_at[frame.members[member].end]:
                if way == along and girder not in design.trusses:
                    terms.append((int(trial.group_of[girder]), partial(_imposed, at_end[end] / scale)))
        places.append(conditions.sum(terms, constant))
    columns = [column for column in (member, int(design.joints.above[member])) if column >= 0]
    for along in (0, 1):
        moments = (
            (int(trial.group_of[column]), _resisted(trial, conditions, column, along, column == member))
            for column in columns
        )
        places.append(conditions.sum((group, resisted / scale) for group, resisted in moments))
    return places, strong_column.exponent_of(next(iter(joints.values())))


def _imposed(moment: float, offers: Offers) -> Floats:
    return moment * offers.hinge


def _resisted(trial: Trial, conditions: Conditions, member: int, along: int, at_the_joint: bool) -> Floats:
    design, group = trial.design, int(trial.group_of[member])
    offers, columns = conditions.offers[group], columns_of(trial, group)
    major, pressed = design.frame.columns[member].web_along == AXES[along], design.compression[member]
    if offers.shapes[0].fill:
        least = design.least_compression[member]
        sides = (JointColumn(shape, columns.steel(shape), major) for shape in offers.shapes)
        found = np.array([strong_column.column_moment(side, pressed, least) for side in sides])
    else:
        stresses = columns.yield_stresses(offers.shelf) - pressed / offers.sizes("area")
        found = offers.sizes("zx" if major else "zy") * stresses.clip(min=0.0)
    if design.frame.levels[member] == design.frame.storeys and at_the_joint:
        found = np.where(pressed < columns.each(offers.shelf, strong_column.exempt_below), EXEMPT * found, found)
    return found


def add_fits(trial: Trial, conditions: Conditions) -> None:
    """A girder's flange and its anchor plates within the column's face, and the clear span that it needs."""
    frame, group_of, offers = trial.design.frame, trial.group_of.tolist(), conditions.offers
    below = {member.end: number for number, member in enumerate(frame.members[: len(frame.columns)])}
    faces: dict[tuple[int, int, bool], float] = {}
    spans: dict[tuple[int, tuple[tuple[int, bool], ...]], float] = {}
    for member, (_, key, *nodes) in enumerate(frame.members):
        if isinstance(key, Edge) and (girder := frame.girder_type(member)).moment:
            ends = [(group_of[below[node]], frame.columns[below[node]].web_along == key.axis) for node in nodes]
            between = (group_of[member], tuple(sorted(ends)))
            spans[between] = min(spans.get(between, math.inf), girder.span)
            for end, is_welded in zip(ends, girder.rigid_ends, strict=True):
                if is_welded:
                    face = (group_of[member], *end)
                    faces[face] = max(faces.get(face, 0.0), _room_for_anchors(girder))
    for (girders, columns, major), room in faces.items():
        widths = flat_widths(offers[columns].shelf, major)
        if room:
            widths = np.minimum(widths, offers[columns].sizes("bf" if major else "d") - room)
        conditions.fit([(girders, offers[girders].sizes("bf")), (columns, -widths)])
    for (girders, both), span in spans.items():
        halves = [(columns, offers[columns].sizes("d" if major else "bf") / 2) for columns, major in both]
        needed = partial(_clear_span, span)
        conditions.fits.append(
            conditions.sum([(girders, needed), *((own, half / span) for own, half in halves)], -1 - SLACK)
        )


def _clear_span(span: float, offers: Offers) -> Floats:
    return offers.clear_span / span


def _room_for_anchors(girder: GirderType) -> float:
    """The width of column that they need, beyond the flange's."""
    if not (girder.strip and girder.slab_path.anchors):
        return 0.0
    plates = 2 if girder.strip.edge >= girder.column_width / 2 else 1
    per_row = math.ceil(girder.slab_path.anchors / (plates * anchors.MOST_ROWS))
    further = 2 * (per_row - 1) * anchors.ACROSS * girder.stud.diameter
    return anchors.least_column_width(girder) - girder.shape.bf + further
