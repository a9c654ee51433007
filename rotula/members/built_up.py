"""Members made of plates: their proportions, and the seams that join the plates. AISC 358-16 2.3.2."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from rotula.checks import Check, Rule
from rotula.members import steel as aisc
from rotula.members.worksheet import Worksheet
from rotula.sections.materials import Steel
from rotula.sections.shapes import Shape
from rotula.text import Text
from rotula.units import MM, MPA, Kind, rounded_up

# The clause asks for proportions like those of rolled shapes, and gives no figures. Over the W, IPE and HE series
# d/bf runs from 0.95 to 3.37, tf/tw from 1.11 to 1.94, and no W has a web under 4.3 mm. These limits round that
# outwards, as far as plates that come in whole sizes need.
DEPTH_TO_WIDTH = (0.9, 3.5)
FLANGE_TO_WEB = (1.0, 2.5)
THINNEST_WEB = 4 * MM

REINFORCING_FILLET = 8 * MM  # or the web's thickness, if less
BEYOND_THE_GIRDER = 300 * MM  # a column's complete-penetration zone, above and below each joint
WELD_STRESS = 0.75 * 0.6 * 482 * MPA  # on the throat, with E70 electrodes: AISC 360-22 Table J2.5

PROPORTIONS = Rule(
    "built_up.proportions",
    Text("Plate-built section proportioned like a rolled one"),
    "AISC 358-16 2.3.2",
    Kind.NUMBER,
    Text("Keep the depth from 0.9 to 3.5 flange widths, and the flanges from 1 to 2.5 times as thick as the web."),
    proportion=True,
)


def is_built_up(shape: Shape) -> bool:
    return shape.make == "plates"


def disproportion(shape: Shape) -> float:
    """The worst of an I's proportions over its limit."""
    slim, flanged = shape.d / shape.bf, shape.tf / shape.tw
    return max(
        DEPTH_TO_WIDTH[0] / slim,
        slim / DEPTH_TO_WIDTH[1],
        FLANGE_TO_WEB[0] / flanged,
        flanged / FLANGE_TO_WEB[1],
        THINNEST_WEB / shape.tw,
    )


def like_a_rolled_shape(shape: Shape) -> bool:
    return disproportion(shape) <= 1 + 1e-9


@lru_cache(maxsize=4096)
def proportion_checks(shape: Shape) -> tuple[Check, ...]:
    """For a member of a moment frame. A rolled shape has none, and a box is held by its size and its walls."""
    if not (is_built_up(shape) and shape.family == "I"):
        return ()
    sheet = Worksheet()
    sheet.given(Kind.SIZE, d=shape.d, bf=shape.bf, tf=shape.tf, tw=shape.tw, tw_min=THINNEST_WEB)
    (stockiest, slimmest), (least, most) = DEPTH_TO_WIDTH, FLANGE_TO_WEB
    formula = f"max({stockiest} * bf / d, d / ({slimmest} * bf), {least} * tw / tf, tf / ({most} * tw), tw_min / tw)"
    return (PROPORTIONS.check(sheet.put("use", disproportion(shape), formula=formula), 1.0, sheet.working),)


class Seams(NamedTuple):
    """An I has a seam at each flange, with a fillet on each side of the web. A box has a groove at each corner."""

    number: int
    size: float  # outside the complete-penetration zones: a fillet's leg, or a partial-penetration groove's throat
    reinforcing: float  # the leg of the two fillets over a complete-penetration seam; a box has none


def least_fillet(thinner_plate: float) -> float:
    """AISC 360-22 Table J2.4, which Table J2.3 matches for the throat of a groove up to 38 mm."""
    sizes = ((6, 3), (13, 5), (19, 6))
    return next((size for limit, size in sizes if thinner_plate <= limit * MM + 1e-9), 8) * MM


@lru_cache(maxsize=4096)
def seams(shape: Shape, steel: Steel) -> Seams:
    """They carry the shear flow V Q / I at the member's whole design strength in shear, whatever its loads."""
    top = shape.bf * shape.tf * (shape.d - shape.centroid - shape.tf / 2)
    bottom = shape.bottom_bf * shape.bottom_tf * (shape.centroid - shape.bottom_tf / 2)  # where the flanges differ
    flow = aisc.shear_major(shape, steel).design * max(top, bottom) / shape.ix
    throat = flow / (2 * WELD_STRESS)  # two welds join each flange
    least = least_fillet(min(shape.tw, shape.tf))
    if shape.family == "box":
        return Seams(4, min(rounded_up(max(throat, least), MM), shape.tw), 0.0)
    return Seams(2, rounded_up(max(throat * math.sqrt(2), least), MM), min(REINFORCING_FILLET, shape.tw))


def girder_zone(shape: Shape, hinge: float) -> float:
    """The length of complete-penetration seam from each column's face: to one depth past the hinge, 2.3.2a."""
    return hinge + shape.d


def column_zone(girder_depth: Any, at_top: bool) -> Any:
    """The length of complete-penetration seam at a moment joint, 2.3.2b."""
    return girder_depth + BEYOND_THE_GIRDER * (1 if at_top else 2)
