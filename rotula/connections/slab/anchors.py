"""The anchor studs at one end of a girder, and the plates that take their force to the column.

Pilco and Dorado (2023), 4.4.2, weld the anchors to the girder's flange, where AISC 341-22 D1.3 allows no stud. Here
they stand beside the flange and clear of it, on plates that continue the top continuity plate. The slab pushes above
those plates, so a gusset under each takes the moment down to the bottom continuity plate.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

from rotula.checks import Check, Rule, Step, Working
from rotula.frames.girders import GirderType
from rotula.frames.slab.path import SlabPath
from rotula.members.steel.axial import buckling_stress, is_inelastic
from rotula.members.steel.strength import PHI
from rotula.members.studs import ACROSS, ALONG, SIDE_COVER
from rotula.sections.materials import E, Steel, Stud
from rotula.sections.shapes import STEEL_DENSITY, Shape
from rotula.sections.slabs import Slab
from rotula.sections.stock import THICKNESSES, plate_for
from rotula.text import Text
from rotula.units import MM, Kind

CLEAR_OF_FLANGE = 20 * MM  # so that the girder yields freely beside the plate
ROOM_FOR_HOOKS = 75 * MM  # from the slab's edge to the first row
PAST_LAST_ROW = 50 * MM
MOST_ROWS = 4
LEAST_GAP, GAP_ROTATION = 25 * MM, 0.04  # the gap stays open at the rotation of AISC 341-22 E3.6b
STRUT_WIDTH = 100 * MM  # the strip along a gusset's free edge that is checked as a strut

ROOM = Rule(
    "elastic_studs.anchors",
    Text("Anchor studs for the slab's bars, in the room beside the girder"),
    "Pilco & Dorado 2023, 4.4.2",
    Kind.FORCE,
    Text("Use a wider column, a narrower girder, or fewer slab bars."),
    proportion=True,
)
_SMALLER_FORCE = Text("Use a wider column, or fewer slab bars.")
PLATE = Rule(
    "elastic_studs.anchor_plate",
    Text("Anchor plate, under the expected strength of its studs"),
    "AISC 360-22 J4.1",
    Kind.FORCE,
    _SMALLER_FORCE,
    proportion=True,
)
GUSSET = Rule(
    "elastic_studs.anchor_gusset",
    Text("Gusset under the anchor plate"),
    "AISC 360-22 J4.4, E3",
    Kind.FORCE,
    _SMALLER_FORCE,
    proportion=True,
)


@dataclass(frozen=True)
class Anchorage:
    """At one end of a girder. Where the anchors do not fit, it has only its failed check."""

    checks: tuple[Check, ...]
    on_plates: tuple[int, ...] = ()  # anchors on each plate
    per_row: int = 0
    first_row: float = 0.0  # from the column's face
    diameter: float = 0.0  # of the studs
    width: float = 0.0  # of each plate
    length: float = 0.0
    thickness: float = 0.0
    gusset_depth: float = 0.0
    gusset_thickness: float = 0.0

    def spots(self, count: int) -> list[tuple[float, float]]:
        """Where these many anchors stand on a plate: from the column's face, and from the plate's inner edge."""
        rows_and_places = (divmod(number, self.per_row) for number in range(count))
        return [
            (self.first_row + row * ALONG * self.diameter, (1 + place * ACROSS) * self.diameter)
            for row, place in rows_and_places
        ]

    @property
    def mass(self) -> float:
        plate = self.width * self.length * self.thickness
        gusset = self.gusset_depth * self.length / 2 * self.gusset_thickness
        return len(self.on_plates) * (plate + gusset) * STEEL_DENSITY


def gap_width(shape: Shape, slab: Slab) -> float:
    """Between slab and column, rounded up to 5 mm. None where the slab is cast against the column."""
    if slab.at_column == "bearing":
        return 0.0
    closing = GAP_ROTATION * (shape.d + slab.depth)
    return max(LEAST_GAP, math.ceil(closing / (5 * MM)) * 5 * MM)


def _narrowest_plate(stud: Stud) -> float:
    """One diameter from the stud's centre to the inner edge, and the concrete's cover at the outer one."""
    return 1.5 * stud.diameter + SIDE_COVER


def least_column_width(girder: GirderType) -> float:
    """That leaves room for a plate on each side of the flange."""
    if not girder.slab_path.anchors:
        return 0.0
    return girder.shape.bf + 2 * (CLEAR_OF_FLANGE + _narrowest_plate(girder.stud))


def anchorage(girder: GirderType, column_width: float, steel: Steel) -> Anchorage | None:
    """None where the girder has no anchors."""
    if girder.strip is None or not girder.slab_path.anchors:
        return None
    # A plate needs slab over it, which an edge girder has on one side only.
    plates = 2 if girder.strip.edge >= column_width / 2 else 1
    return _design(girder.shape, girder.strip.slab, girder.stud, girder.slab_path, column_width, plates, steel)


@lru_cache(maxsize=1024)
def _design(
    shape: Shape, slab: Slab, stud: Stud, path: SlabPath, column_width: float, plates: int, steel: Steel
) -> Anchorage:
    width = (column_width - shape.bf) / 2 - CLEAR_OF_FLANGE
    spare = width - _narrowest_plate(stud) + 1e-9
    per_row = 1 + int(spare / (ACROSS * stud.diameter)) if spare >= 0 else 0
    room = _room(path, shape, column_width, plates, per_row)
    if room.status == "fail":
        return Anchorage((room,))

    most = math.ceil(path.anchors / plates)
    on_plates = tuple(count for count in (most, path.anchors - most) if count)
    first_row, pitch = gap_width(shape, slab) + ROOM_FOR_HOOKS, ALONG * stud.diameter
    length = first_row + (math.ceil(most / per_row) - 1) * pitch + PAST_LAST_ROW
    force = most * path.anchor_expected
    at_toe = force * slab.depth / shape.ho
    forces: Working = (
        Step("np", most, Kind.COUNT, remark=Text("anchors on the fuller plate")),
        Step("Qe", path.anchor_expected, Kind.FORCE, remark=Text("expected strength of one anchor")),
        Step("F", force, Kind.FORCE, "np * Qe"),
        Step("e", slab.depth, Kind.SIZE, remark=Text("from the plate to the top of the slab")),
        Step("ho", shape.ho, Kind.SIZE, remark=Text("d - tf of the girder")),
        Step("H", at_toe, Kind.FORCE, "F * e / ho", Text("at the gusset's toe")),
        Step("Fyp", steel.fy, Kind.STRESS),
    )
    plate, thickness = _plate(forces, force + at_toe, width, stud, steel)
    gusset, gusset_thickness = _gusset(forces, at_toe, length, shape.ho, steel)
    sizes = (first_row, stud.diameter, width, length, thickness, shape.ho, gusset_thickness)
    return Anchorage((room, plate, gusset), on_plates, per_row, *sizes)


def _room(path: SlabPath, shape: Shape, column_width: float, plates: int, per_row: int) -> Check:
    fit = plates * per_row * MOST_ROWS
    working = (
        Step("T", path.bar_force, Kind.FORCE, remark=Text("1.25 Fyr Asb, of the bars in the effective width")),
        Step("Qn", path.anchor_elastic, Kind.FORCE, remark=Text("elastic strength of one anchor")),
        Step("n", path.anchors, Kind.COUNT, remark=Text("provided at each end")),
        Step("bc", column_width, Kind.SIZE, remark=Text("the column's width")),
        Step("bf", shape.bf, Kind.SIZE),
        Step("plates", plates, Kind.COUNT, remark=Text("beside the flange, with slab over them")),
        Step("across", per_row, Kind.COUNT, remark=Text("studs that fit across a plate")),
        Step("n_max", fit, Kind.COUNT, f"{MOST_ROWS} * plates * across"),
        Step("ΣQn", fit * path.anchor_elastic, Kind.FORCE, "n_max * Qn"),
    )
    return ROOM.check(path.bar_force, fit * path.anchor_elastic, working, combination="Mpr")


def _plate(forces: Working, demand: float, width: float, stud: Stud, steel: Steel) -> tuple[Check, float]:
    """It carries the anchors' force and its half of their couple, to a complete-penetration weld at the column."""
    for_welding = stud.diameter / 2.5  # AISC 360-22 I8.1
    thickness = plate_for(max(demand / (PHI * steel.fy * width), for_welding))
    strength = PHI * steel.fy * width * thickness
    working = (
        *forces,
        Step("Pu", demand, Kind.FORCE, "F + H"),
        Step("bp", width, Kind.SIZE),
        Step("tp", thickness, Kind.SIZE),
        Step("φRn", strength, Kind.FORCE, "0.9 * Fyp * bp * tp"),
    )
    return PLATE.check(demand, strength, working, combination="Mpr"), thickness


def _gusset(forces: Working, at_toe: float, length: float, depth: float, steel: Steel) -> tuple[Check, float]:
    """Its free edge is a strut with fixed ends, with no help from the rest of the plate."""
    diagonal = math.hypot(length, depth)
    demand = at_toe * diagonal / length
    for thickness in THICKNESSES:
        elastic = math.pi**2 * E * thickness**2 / (12 * (0.65 * diagonal) ** 2)
        stress = buckling_stress(steel.fy, elastic)
        strength = PHI * stress * STRUT_WIDTH * thickness
        if strength >= demand:
            break
    working = (
        *forces,
        Step("Lp", length, Kind.SIZE, remark=Text("the plate's length")),
        Step("Ld", diagonal, Kind.SIZE, "sqrt(Lp**2 + ho**2)"),
        Step("Pu", demand, Kind.FORCE, "H * Ld / Lp"),
        Step("tg", thickness, Kind.SIZE),
        Step("bg", STRUT_WIDTH, Kind.SIZE, remark=Text("strip along the free edge")),
        Step("E", E, Kind.STRESS),
        Step("Fe", elastic, Kind.STRESS, "pi**2 * E * tg**2 / (12 * (0.65 * Ld)**2)"),
        Step("Fn", stress, Kind.STRESS, "0.658**(Fyp / Fe) * Fyp" if is_inelastic(steel.fy, elastic) else "0.877 * Fe"),
        Step("φPn", strength, Kind.FORCE, "0.9 * Fn * bg * tg"),
    )
    return GUSSET.check(demand, strength, working, combination="Mpr"), thickness
