"""The column inside a joint: its panel zone, doublers, continuity plates and prequalification.

AISC 341-22 E3.6e and E3.6f, AISC 360-22 J10, AISC 358-22 5.3.2.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotula.checks import ROUND_OFF, Check, Rule, Step, Working
from rotula.connections.joints.joint import Joint, JointColumn
from rotula.connections.qualification import outside_358
from rotula.members.filled.bearing import hole
from rotula.members.steel import filled
from rotula.members.steel.strength import PHI
from rotula.members.worksheet import Worksheet
from rotula.sections.materials import E
from rotula.sections.shapes import STEEL_DENSITY, Shape
from rotula.sections.stock import plate_for
from rotula.text import Text
from rotula.units import INCH, MM, Floats, Kind

LARGEST_BOX, DEEPEST_I = 24 * INCH, 43.1 * INCH  # the deepest W36
DOUBLER_OVERRUN = 150 * MM  # beyond each flange of the girder
CORNER_CLIP = 20 * MM
PREQUALIFIED_WALL = 0.6  # b/t in units of sqrt(E / Fy), filled or not: AISC 358-16 2.3.2b

SHEAR = Rule(
    "joint.panel_zone",
    Text("Panel zone in shear"),
    "AISC 341-22 E3.6e; AISC 360-22 J10.6",
    Kind.FORCE,
    Text("Use a deeper column, or one with a thicker web. Doublers thicker than its flange are not proposed."),
)
THICKNESS = Rule(
    "joint.panel_thickness",
    Text("Panel zone thickness"),
    "AISC 341-22 E3.6e",
    Kind.SIZE,
    Text("Use a column with a thicker web."),
    proportion=True,
)
CONTINUITY = Rule(
    "joint.continuity",
    Text("Girder flange force, on the column and its continuity plates"),
    "AISC 341-22 E3.6f; AISC 360-22 J10",
    Kind.FORCE,
    Text("Use a wider column, or a lighter girder."),
    proportion=True,
)
FLANGE_FIT = Rule(
    "joint.flange_width",
    Text("Girder flange within the column's width"),
    "AISC 358-22 5.5",
    Kind.SIZE,
    Text("Use a wider column, or a narrower girder."),
    proportion=True,
)
PREQUALIFIED = Rule(
    "joint.prequalified_column",
    Text("Column prequalified for the RBS connection"),
    "AISC 358-22 5.3.2",
    Kind.SIZE,
    Text("Use a plate-built box up to 610 mm, or meet an I column on its flange and pin the girders on its web."),
    proportion=True,
)


class Panel(NamedTuple):
    checks: tuple[Check, ...]
    doubler: float = 0.0  # thickness of each
    doublers: int = 0
    doubler_mass: float = 0.0
    continuity: float = 0.0  # thickness of the plates or diaphragms; zero where none are needed
    continuity_area: float = 0.0  # in plan, at one flange


def axial_factor(axial_ratio: ArrayLike) -> Floats:
    """Of equation J10-12, rounded down so that like joints are designed once."""
    return np.floor(np.clip(1.9 - 1.2 * np.asarray(axial_ratio), 0.0, 1.0) * 100 + 1e-9) / 100


@lru_cache(maxsize=512)
def design_panel(joint: Joint, reduction: float) -> Panel:
    column, shape = joint.below, joint.below.shape
    widest = max(beam.bf for beam in joint.beams)
    flat = column.width - 4 * shape.tw * (shape.make == "cold_formed")  # a tube's corners are round
    fit = FLANGE_FIT.check(widest, flat, (Step("bbf", widest, Kind.SIZE), Step("bc", flat, Kind.SIZE)))
    if shape.family == "I" and not column.major:
        reason = Text("A girder on an I column's web is not prequalified, and its panel zone has no rule here.")
        refused = PREQUALIFIED.check(shape.d, 0.0, (Step("dc", shape.d, Kind.SIZE),), reason=reason)
        return Panel((refused, SHEAR.not_checked(reason), CONTINUITY.not_checked(reason)))
    sheared, (continuity, thickness, area) = _shear(joint, reduction), _continuity(joint)
    sizes = (prequalified(piece, joint.qualified_by) for piece in (joint.below, joint.above) if piece)
    checks = (*_most_telling(list(sizes)), fit, *sheared.checks, continuity)
    return sheared._replace(checks=checks, continuity=thickness, continuity_area=area)


def _most_telling(checks: list[Check]) -> list[Check]:
    """The worst, and never without a note that something rests on the user's word."""
    worst = max(checks, key=lambda check: check.severity)
    return [worst, *(check for check in checks if check.status == "note" and check != worst)]


def prequalified(column: JointColumn, qualified_by: str) -> Check:
    shape = column.shape
    size, limit = max(shape.d, shape.bf), LARGEST_BOX if shape.family == "box" else DEEPEST_I
    if (nominal := re.match(r"W(\d+)X", shape.name)) and int(nominal[1]) > 36:
        limit = 36 * INCH  # a W40 may be shallower than the deepest W36
    if shape.make == "cold_formed":
        return outside_358(
            PREQUALIFIED, Text("AISC 358 does not prequalify a joint on a cold-formed tube."), qualified_by
        )
    if size > limit * (1 + ROUND_OFF) and qualified_by:
        return outside_358(
            PREQUALIFIED, Text("AISC 358 does not prequalify a joint on so large a column."), qualified_by
        )
    thin = shape.fill and filled.wall_slenderness(shape) > PREQUALIFIED_WALL * math.sqrt(E / column.steel.fy)
    if thin and size <= limit * (1 + ROUND_OFF):
        return outside_358(
            PREQUALIFIED, Text("AISC 358 does not prequalify a joint on a thin filled box."), qualified_by
        )
    return PREQUALIFIED.check(size, limit, (Step("dc", size, Kind.SIZE), Step("dc_max", limit, Kind.SIZE)))


def _shear(joint: Joint, reduction: float) -> Panel:
    """Equations J10-11 and J10-12 with a resistance factor of 1. A box counts both walls, and no flange term."""
    column, shape, is_box = joint.below, joint.below.shape, joint.below.shape.family == "box"
    sway = max(joint.sways, key=lambda sway: round(sway.flange_force - sway.moment / joint.shear_height, 3))
    demand = max(sway.flange_force - sway.moment / joint.shear_height, 0.0)
    girder = max((hinges.girder.shape for hinges in joint.girders), key=lambda section: section.d)
    fy, fy_plates, web = column.steel.fy, joint.plates.fy, shape.tw * (2 if is_box else 1)
    flanges = 0.0 if is_box else 3 * shape.bf * shape.tf**2 / (girder.d * column.depth)
    own = fy * (web + flanges)
    depth, width = girder.d - 2 * girder.tf, column.depth - 2 * shape.tf
    least = (depth + width) / 90

    of_fill = _fill_shear(column, girder)
    concrete = of_fill[-1].value if of_fill else 0.0

    needed = ((demand / reduction - concrete) / (0.6 * column.depth) - own) / fy_plates if reduction else 0.0
    count = 2 if is_box or needed > shape.tf else 1
    if joint.doubler is not None:
        count = 2 if is_box else 1
        each_plate = joint.doubler / count
    else:
        each_plate = plate_for(max(needed / count, least), max(shape.tf, plate_for(least))) if needed > 0 else 0.0
    strength = (0.6 * column.depth * (own + fy_plates * count * each_plate) + concrete) * reduction

    working = sway.working()
    for k, (hinges, forces) in enumerate(sway.ends, 1):
        working += (Step(f"Mf{k}", forces.at_face, Kind.MOMENT, f"Mpr{k} + Vh{k} * Sh{k}"),)
        working += (Step(f"ho{k}", hinges.girder.shape.ho, Kind.SIZE, remark=Text("d - tf of the girder")),)
    couples = " + ".join(f"Mf{k} / ho{k}" for k in range(1, len(sway.ends) + 1))
    if cantilever := sway.cantilever:
        working += (Step("Mfv", cantilever.at_face, Kind.MOMENT), Step("hov", cantilever.shape.ho, Kind.SIZE))
        couples += " + Mfv / hov"
    flange_term = "" if is_box else " + 3 * bcf * tcf**2 / (db * dc)"
    walls = f"0.6 * dc * (Fy * (tw{flange_term}) + Fyp * td)"
    sizes = {"tw": web} if is_box else {"tw": web, "bcf": shape.bf, "tcf": shape.tf, "db": girder.d}
    working += (
        Step("H", joint.shear_height, Kind.LENGTH, remark=Text("between the columns' points of no moment")),
        Step("Ru", demand, Kind.FORCE, f"max({couples} - ΣMpb / H, 0)"),
        Step("Fy", fy, Kind.STRESS),
        *(Step(symbol, size, Kind.SIZE) for symbol, size in sizes.items()),
        Step("Fyp", fy_plates, Kind.STRESS),
        Step("td", count * each_plate, Kind.SIZE, remark=Text("doublers, in all")),
        Step("kp", reduction, remark=Text("1.9 - 1.2 Pr/Py, at most 1")),
        *of_fill,
        Step("φRn", strength, Kind.FORCE, f"({walls} + Vfill) * kp" if of_fill else f"{walls} * kp"),
    )
    thinnest = min(shape.tw, each_plate or math.inf)
    slender = (Step("dz", depth, Kind.SIZE), Step("wz", width, Kind.SIZE))
    limits = (*slender, Step("t_min", least, Kind.SIZE, "(dz + wz) / 90"), Step("t", thinnest, Kind.SIZE))
    checks = (
        SHEAR.check(demand, strength, working, combination=sway.combination),
        THICKNESS.check(least, thinnest, limits),
    )
    mass = count * each_plate * width * (girder.d + 2 * DOUBLER_OVERRUN) * STEEL_DENSITY
    return Panel(checks, each_plate, count if each_plate else 0, mass)


def _fill_shear(column: JointColumn, girder: Shape) -> Working:
    """AISC 360-22 I4.2. A compact box's Kc falls from 10 to 1 as the shear span goes from 0.5 to 0.7 depths."""
    sheet = Worksheet()
    if column.shape.fill:
        shear_span = girder.ho / 2 / column.depth
        kc = float(np.interp(shear_span, (0.5, 0.7), (10, 1))) if filled.is_compact(column.shape, column.steel) else 1.0
        filled.fill_shear(sheet, column.shape, kc)
    return sheet.working


def unstiffened_strength(shape: Shape, fy: float, bearing: float, at_top: bool) -> float:
    """The least of flange bending, web yielding and web crippling: J10.1 to J10.3, halved at a column's end."""
    near_end = 0.5 if at_top else 1.0
    bending = 0.9 * 6.25 * fy * shape.tf**2 * near_end
    yielding = fy * shape.tw * (5 * max(shape.k, shape.tf) * near_end + bearing)
    spread = 1 + 3 * bearing / shape.d * (shape.tw / shape.tf) ** 1.5
    crippling = 0.75 * 0.8 * near_end * shape.tw**2 * spread * math.sqrt(E * fy * shape.tf / shape.tw)
    return min(bending, yielding, crippling)


def _continuity(joint: Joint) -> tuple[Check, float, float]:
    """The check, and the plates' thickness and area in plan. A box always gets diaphragms, which take all the force."""
    column, shape, plates = joint.below, joint.below.shape, joint.plates

    at_faces = [end for sway in joint.sways for end in sway.at_faces]
    beam, at_face = max(at_faces, key=lambda end: end[1] / end[0].ho)  # the largest flange force
    girders, force = joint.beams, at_face / beam.ho
    thickest, widest = max(section.tf for section in girders), max(section.bf for section in girders)
    if shape.family == "box":
        own, inner = 0.0, column.width - 2 * shape.tw
        width, least = min(max(inner - hole(shape), MM), beam.bf + 5 * shape.tf), thickest
        needs_plates, area = True, inner * (column.depth - 2 * shape.tf)
    else:
        own = unstiffened_strength(shape, column.steel.fy, min(section.tf for section in girders), joint.above is None)
        outstand = (shape.bf - shape.tw) / 2
        width = 2 * max(outstand - max(shape.k - shape.tf, 0.0) - CORNER_CLIP, MM)
        of_the_flange = thickest if len(girders) == 2 else thickest / 2  # NEC-SE-AC, stricter than AISC's 0.75
        least = max(of_the_flange, outstand / (0.56 * math.sqrt(E / plates.expected_fy)))
        anchored = any(hinges.girder.slab_path.anchors for hinges in joint.girders)  # their plates bear on these
        needs_plates, area = force > own or shape.tf < widest / 6 or anchored, 2 * outstand * (shape.d - 2 * shape.tf)
    thickness = plate_for(max((force - own) / (PHI * plates.fy * width), least)) if needs_plates else 0.0
    strength = own + PHI * plates.fy * width * thickness
    working: Working = (
        Step("Mf", at_face, Kind.MOMENT),
        Step("ho", beam.ho, Kind.SIZE, remark=Text("d - tf of the girder")),
        Step("Pf", force, Kind.FORCE, "Mf / ho"),
        Step("φRc", own, Kind.FORCE, remark=Text("the column alone: flange bending, web yielding or web crippling")),
        Step("Fyp", plates.fy, Kind.STRESS),
        Step(
            "bp",
            width,
            Kind.SIZE,
            remark=Text("width of plate that bears, beside its hole")
            if shape.fill
            else Text("width of plate that bears"),
        ),
        Step("tp", thickness, Kind.SIZE),
        Step("φRn", strength, Kind.FORCE, "φRc + 0.9 * Fyp * bp * tp"),
    )
    return CONTINUITY.check(force, strength, working, combination="Mpr"), thickness, area if needs_plates else 0.0
