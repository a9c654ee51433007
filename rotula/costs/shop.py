"""What a fabricator charges for, member by member and joint by joint.

Each function gives the `ShopWork` of one thing. It needs no analysis, so a search can price a candidate with it.
"""

import math
import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from rotula.costs.prices import PriceList
from rotula.frames.building import Cut
from rotula.frames.floor_beams import Stiffener
from rotula.members import built_up
from rotula.sections.materials import Steel
from rotula.sections.shapes import STEEL_DENSITY, Shape
from rotula.units import MM

# A complete-penetration weld is a single bevel on a backing bar, as in AWS D1.1 joint TC-U4a.
ROOT_OPENING, BEVEL = 10 * MM, math.radians(30)
LOST_AT_ROOT = 3 * MM  # a 45 degree partial-penetration groove is this much deeper than its throat
OVERFILL = 1.1


@dataclass(frozen=True)
class ShopWork:
    """Quantities, named as the items of the price list."""

    piece: float = 0.0  # members to lay out, cut, connect and erect
    section: float = 0.0  # distinct sections
    seam: float = 0.0  # metres of plate edge to cut, fit and straighten
    fillet_weld: float = 0.0  # kg of weld metal, as is the next
    cjp_weld: float = 0.0
    rbs_cut: float = 0.0  # girder ends
    plate: float = 0.0  # diaphragms, continuity plates, doublers, gussets and stiffeners
    brace: float = 0.0
    splice: float = 0.0

    def __add__(self, other: "ShopWork") -> "ShopWork":
        return ShopWork(*map(operator.add, vars(self).values(), vars(other).values()))

    def __mul__(self, count: float) -> "ShopWork":
        return ShopWork(*(count * amount for amount in vars(self).values()))

    __rmul__ = __mul__

    def cost(self, prices: PriceList) -> float:
        """Nothing, for a list that prices steel by the kilo alone."""
        return sum(amount * prices[item].price for item, amount in vars(self).items() if item in prices)


NO_WORK, PIECE, SECTION, BRACE = ShopWork(), ShopWork(piece=1), ShopWork(section=1), ShopWork(brace=1)


def steel_rate(prices: PriceList) -> float:
    """USD for a kilo of steel, without the shop work that is priced on its own."""
    allowance = prices["shop_allowance"].price if "shop_allowance" in prices else 0.0
    return prices["steel"].price - allowance


def cost_of(mass: float, work: ShopWork, prices: PriceList) -> float:
    return mass * steel_rate(prices) + work.cost(prices)


def fillet(length: float, leg: float) -> ShopWork:
    return ShopWork(fillet_weld=_weld_metal(length, leg**2 / 2))


def groove(length: float, thickness: float) -> ShopWork:
    """Complete penetration."""
    return ShopWork(cjp_weld=_weld_metal(length, thickness * (ROOT_OPENING + thickness * math.tan(BEVEL) / 2)))


def _weld_metal(length: float, area: float) -> float:
    return OVERFILL * STEEL_DENSITY * length * area


def _seam_welds(shape: Shape, steel: Steel) -> ShopWork:
    """In a metre of a plate-built member, outside its complete-penetration zones."""
    seams = built_up.seams(shape, steel)
    if shape.family == "box":
        return fillet(seams.number, min(seams.size + LOST_AT_ROOT, shape.tw))  # the same triangle of metal
    return fillet(2 * seams.number, seams.size)


@lru_cache(maxsize=4096)
def per_metre(shape: Shape, steel: Steel) -> ShopWork:
    """Making the section itself. A rolled one comes made."""
    if not built_up.is_built_up(shape):
        return NO_WORK
    return ShopWork(seam=built_up.seams(shape, steel).number) + _seam_welds(shape, steel)


def member(shape: Shape, steel: Steel, length: float) -> ShopWork:
    return PIECE + length * per_metre(shape, steel)


@lru_cache(maxsize=4096)
def zone_per_metre(shape: Shape, steel: Steel) -> ShopWork:
    """What complete-penetration seams add to the ordinary ones, AISC 358-16 2.3.2."""
    if not built_up.is_built_up(shape):
        return NO_WORK
    seams = built_up.seams(shape, steel)
    complete = groove(seams.number, shape.tw) + fillet(2 * seams.number, seams.reinforcing)
    return complete + -1 * _seam_welds(shape, steel)


def stiffeners(plates: Iterable[Stiffener]) -> ShopWork:
    return sum((count * stiffener(plate) for plate, count in Counter(plates).items()), NO_WORK)


def flange_welds(shape: Shape) -> ShopWork:
    """Both flanges at one end: what makes a floor beam continuous through its support."""
    return groove(2 * shape.bf, shape.tf)


def welded_end(shape: Shape) -> ShopWork:
    """The whole section, to a column's face or to a base plate."""
    webs = 2 if shape.family == "box" else 1
    return flange_welds(shape) + groove(webs * (shape.d - 2 * shape.tf), shape.tw)


@lru_cache(maxsize=1024)
def moment_end(shape: Shape, steel: Steel, cut: Cut) -> ShopWork:
    """One end of a moment girder."""
    seams = built_up.girder_zone(shape, cut.hinge) * zone_per_metre(shape, steel)
    return welded_end(shape) + seams + ShopWork(rbs_cut=cut.c > 0)


@lru_cache(maxsize=256)
def stiffener(plate: Stiffener) -> ShopWork:
    """Welded on both faces, to the web and to both flanges."""
    return ShopWork(plate=1) + fillet(2 * (plate.height + 2 * plate.width), built_up.least_fillet(plate.thickness))


def diaphragm(column: Shape, thickness: float) -> ShopWork:
    """At one level. A box's is welded all round; an I has a plate on each side of its web."""
    depth = column.d - 2 * column.tf
    if column.family == "box":
        return ShopWork(plate=1) + groove(2 * (depth + column.bf - 2 * column.tw), thickness)
    to_flanges = groove(2 * (column.bf - column.tw), thickness)
    return ShopWork(plate=2) + to_flanges + fillet(4 * depth, 0.75 * thickness)


def doubler(width: float, height: float, thickness: float) -> ShopWork:
    """Groove welds down its sides, and fillets across its ends."""
    return ShopWork(plate=1) + groove(2 * height, thickness) + fillet(2 * width, built_up.least_fillet(thickness))
