"""The cost of the plates in a column, which depends on the column and on its girders."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import combinations

import numpy as np

from rotula.connections.joints import panel_zone
from rotula.connections.joints.diaphragms import ROOM_TO_WELD, SAME_LEVEL
from rotula.connections.joints.frame import JointGroup
from rotula.costs import shop
from rotula.design.shop import diaphragm_cost, joint_seams_cost
from rotula.frames.building import AXES
from rotula.members import built_up
from rotula.sections.shapes import STEEL_DENSITY
from rotula.sections.stock import THICKNESSES, plate_for
from rotula.studies.sizing.estimate.conditions import Conditions
from rotula.studies.sizing.estimate.joints import columns_of
from rotula.studies.sizing.groups.columns import Columns
from rotula.studies.sizing.groups.group import Offers, Rates
from rotula.studies.sizing.trial import Trial
from rotula.units import Floats, Ints

PLATE_OVER_FLANGE = 1.2  # the usual thickness of a diaphragm


def add_plates(trial: Trial, conditions: Conditions) -> None:
    frame, group_of, offers = trial.design.frame, trial.group_of.tolist(), conditions.offers
    shares, neighbours = defaultdict[tuple[int, int], float](float), Counter[tuple[int, int]]()
    for member in range(len(frame.columns)):
        girders = sorted({group_of[girder] for girder, _, _ in trial.girders_at.get(frame.members[member].end, ())})
        for group in girders:
            shares[group_of[member], group] += 1 / len(girders)
        neighbours.update(combinations(girders, 2))
    for (column, girder), count in shares.items():
        of_pair = partial(_diaphragms, columns_of(trial, column), offers[column], offers[girder], count)
        conditions.pairs.append((column, girder, of_pair))
    for (first, second), count in neighbours.items():
        column = next(column for column, girder in shares if girder == first)
        present = np.zeros(1, dtype=int)
        further = _diaphragms(columns_of(trial, column), offers[column], offers[first], count / 3, present, present)
        conditions.pairs.append((first, second, partial(_levels, offers[first], offers[second], further.item())))
    for (column, girder), panels in _panels(trial).items():
        of_pair = partial(_doublers, columns_of(trial, column), offers[column], offers[girder], panels)
        conditions.pairs.append((column, girder, of_pair))


def _diaphragms(group: Columns, columns: Offers, girders: Offers, count: float, rows: Ints, others: Ints) -> Floats:
    """Two plates as thick as the girder's flanges, and the column's seams about them."""
    prices, shelf = group.rates.prices, columns.shelf.among(rows)
    thicknesses = girders.shelf.each(plate_for, lambda girder: plate_for(girder.tf))[others].tolist()
    plates = {
        thickness: shelf.each((diaphragm_cost, thickness), partial(diaphragm_cost, thickness=thickness, prices=prices))
        for thickness in set(thicknesses)
    }
    seams = shelf.each((joint_seams_cost, group.own_steel), lambda box: joint_seams_cost(box, group.steel(box), prices))
    zones = built_up.column_zone(girders.sizes("d")[others], at_top=False)
    return count * (2 * np.transpose([plates[thickness] for thickness in thicknesses]) + np.outer(seams, zones))


def _levels(first: Offers, second: Offers, further_plates: float, rows: Ints, others: Ints) -> Floats:
    """Bottom flanges share a plate, or have one each with room to weld between them."""
    step = np.abs(first.sizes("d")[rows, None] - second.sizes("d")[others])
    gap = np.abs(first.sizes("ho")[rows, None] - second.sizes("ho")[others])
    gap -= PLATE_OVER_FLANGE * np.maximum(first.sizes("tf")[rows, None], second.sizes("tf")[others])
    apart = np.where(gap >= ROOM_TO_WELD, further_plates, np.inf)
    return np.where(step <= SAME_LEVEL + 1e-9, further_plates * step / SAME_LEVEL / 2, apart)


def _panels(trial: Trial) -> dict[tuple[int, int], list[tuple[JointGroup, int]]]:
    """By the groups of the column and of a girder: a joint with one girder and one with two, and how many of each."""
    frame, group_of = trial.design.frame, trial.group_of.tolist()
    worst: dict[tuple[int, int, int], JointGroup] = {}
    counts = Counter[tuple[int, int, int]]()
    for joints in trial.design.joints.groups:
        for place in joints.places if _shear_of(joints) else ():
            at_top = trial.girders_at[frame.members[place.member].end]
            girders = [group_of[girder] for girder, _, way in at_top if AXES[way] == place.axis]
            key = (group_of[place.member], min(girders), len(girders))
            counts[key] += 1
            worst[key] = max(worst.get(key, joints), joints, key=lambda group: round(_shear_of(group)[0]))
    found: dict[tuple[int, int], list[tuple[JointGroup, int]]] = {}
    for key, count in counts.items():
        found.setdefault(key[:2], []).append((worst[key], count))
    return found


def _shear_of(joints: JointGroup) -> tuple[float, ...]:
    """The panel zone's demand and strength; nothing, if it is not checked."""
    for check in joints.panel.checks:
        if check.rule is panel_zone.SHEAR and check.demand is not None and check.capacity is not None:
            return check.demand, check.capacity
    return ()


def _doublers(
    group: Columns, columns: Offers, girders: Offers, panels: Sequence[tuple[JointGroup, int]], rows: Ints, others: Ints
) -> Floats:
    depths, flanges, plates = (columns.sizes(name)[rows, None] for name in ("d", "tf", "webs"))
    widths, heights = depths - 2 * flanges, girders.sizes("d")[others] + 2 * panel_zone.DOUBLER_OVERRUN
    found = np.zeros((len(rows), len(others)))
    for joints, count in panels:
        needed = _doublers_needed(group, columns, girders, joints, rows, others)
        if needed.any():
            plate = np.searchsorted(THICKNESSES, needed - 1e-9).clip(max=len(THICKNESSES) - 1)
            fixed, by_width, by_height, by_area = _doubler_rates(group.rates)[:, plate]
            each = fixed + by_width * widths + (by_height + by_area * widths) * heights
            fits = np.maximum(needed, np.take(THICKNESSES, plate)) <= np.maximum(flanges, THICKNESSES[3]) + 1e-9
            found += np.where(needed > 0, np.where(fits, count * plates * each, np.inf), 0.0)
    return found


@lru_cache(maxsize=1)
def _doubler_rates(rates: Rates) -> Floats:
    """By thickness: the cost of any plate, and what each unit of its width, its height and its area adds."""
    found = []
    for thickness in THICKNESSES:
        sizes = ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0))
        fixed, wide, high = (shop.doubler(*size, thickness).cost(rates.prices) for size in sizes)
        found.append((fixed, wide - fixed, high - fixed, thickness * STEEL_DENSITY * shop.steel_rate(rates.prices)))
    return np.transpose(found)


def _doublers_needed(
    group: Columns, columns: Offers, girders: Offers, joints: JointGroup, rows: Ints, others: Ints
) -> Floats:
    """The least thickness of each plate, for these columns by these girders."""
    plates, depths = columns.sizes("webs"), columns.sizes("d")
    walls = 0.6 * depths * plates * columns.sizes("tw") * group.yield_stresses(columns.shelf)
    (demand, strength), panel = _shear_of(joints), joints.panel
    of_plates = 0.6 * depths * joints.joint.plates.fy * plates  # for each metre of their thickness
    # The rest of the present strength is that of the flanges or the fill, which goes with the column's area.
    rest = strength - walls[0] - of_plates[0] / plates[0] * panel.doublers * panel.doubler
    flange_forces = girders.hinge * girders.sizes("ho")[0] / girders.sizes("ho")
    lacking = demand * flange_forces[others] - (walls + rest * (depths / depths[0]) ** 2)[rows, None]
    between_flanges = (girders.sizes("d") - 2 * girders.sizes("tf"))[others]
    least = (between_flanges + (depths - 2 * columns.sizes("tf"))[rows, None]) / 90
    return np.where(lacking > 0, np.maximum(lacking / of_plates[rows, None], least), 0.0)
