"""Bracing of a moment girder's bottom flange, AISC 341-22 D1.2b and AISC 358-22 5.3.1."""

import math
from functools import lru_cache
from itertools import compress, pairwise
from typing import NamedTuple

from rotula.checks import Check, Rule, Step, Working
from rotula.frames.building import Cut
from rotula.frames.floor_beams import CrossBeams, Stiffener
from rotula.frames.girders import GirderType
from rotula.members import ductility, steel, torsional_brace
from rotula.sections import catalogue
from rotula.sections.materials import GRADES, E
from rotula.sections.shapes import Shape, metric_angle
from rotula.sections.stock import plate_for
from rotula.text import Text
from rotula.units import INCH, MM, Kind

# A slab with studs this close between the protected zones braces the hinges; otherwise each needs its own brace.
HINGE_STUD_SPACING = 12 * INCH
# Brace force over the flange force Ry Fy Z / ho: AISC 360-22 equation A-6-7, and AISC 341-22 D1.2c at a hinge.
IN_SPAN, AT_HINGE = 0.02, 0.06
REACH = 2.0  # a brace runs from the bottom flange up to the floor, this many girder depths to one side
ANGLES = tuple(
    metric_angle(leg * MM, t * MM)
    for leg, t in ((40, 4), (50, 4), (50, 6), (65, 6), (75, 6), (75, 8), (100, 8), (100, 12), (150, 15), (200, 25))
)
BRACE_BEAMS = (
    "2G100x50x15x2",
    "2G125x50x15x2",
    "2G150x50x15x2",
    "2G200x50x15x2",
    "2G200x50x15x3",
    "2G200x75x25x3",
    "2G250x75x25x3",
    "2G250x75x25x4",
    "2G300x100x30x4",
)
SHARED = 2 / 3  # of a brace beam, for each girder: one serves two, and a row of three girders needs two

SPACING = Rule(
    "girder.bracing",
    Text("Spacing of the girder's lateral braces"),
    "AISC 341-22 D1.2b",
    Kind.LENGTH,
    Text("Add secondary beams, allow braces (add_braces = true), or use a wider flange."),
    proportion=True,
)
PROTECTED_ZONE = Rule(
    "girder.protected_zone",
    Text("Beams and braces clear of the protected zone"),
    "AISC 341-22 D1.3; AISC 358-22 5.3.1",
    Kind.SIZE,
    Text("Use fewer beams in the bay, or a shallower girder."),
    proportion=True,
)
STRENGTH = Rule(
    "girder.brace_strength",
    Text("Strength and stiffness of an added brace"),
    "AISC 341-22 D1.2; AISC 360-22 Appendix 6",
    Kind.NUMBER,
    Text("No stock angle can brace this girder. Use a lighter one."),
    proportion=True,
)


class Bracing(NamedTuple):
    points: tuple[float, ...]  # both faces, and every beam and brace between them
    added: tuple[float, ...]
    angle: Shape
    brace_length: float
    checks: tuple[Check, ...]
    stiffeners: tuple[Stiffener, ...] = ()  # every plate: a pair at each cross beam that braces

    @property
    def mass(self) -> float:
        return len(self.added) * self.angle.mass * self.brace_length + sum(plate.mass for plate in self.stiffeners)


def cross_beam_points(girder: GirderType) -> tuple[float, ...]:
    start, end = girder.from_faces(0.0)
    return (start, *(at for at in girder.cross_beams if start < at < end), max(end, start + MM))


def cross_beams_as_braces(girder: GirderType) -> tuple[tuple[Stiffener, ...], tuple[Check, ...]]:
    """Their stiffeners and their check, for Mr = Ry Fy Z (AISC 341-22 D1.2a); neither, if they cannot serve."""
    count, shape = len(cross_beam_points(girder)) - 2, girder.shape
    if not count:
        return (), ()
    braced = torsional_brace.Braced(shape, girder.span, count, girder.steel.expected_fy * shape.zx)
    stiffener, check = torsional_brace.design(braced, girder.cross_section)
    return ((stiffener,) * 2 * count, (check,)) if stiffener and check.status == "pass" else ((), ())


def spacing_check(girder: GirderType, spacing: float) -> Check:
    limit = ductility.largest_brace_spacing(girder.shape, girder.steel)
    working = (
        Step("Lb", spacing, Kind.LENGTH),
        Step("ry", girder.shape.ry, Kind.SIZE),
        *ductility.steel_steps(girder.steel),
        Step("Lb_max", limit, Kind.LENGTH, "0.086 * ry * E / (Ry * Fy)"),
    )
    return SPACING.check(spacing, limit, working)


@lru_cache(maxsize=1024)
def brace(girder: GirderType, cut: Cut, add_braces: bool) -> Bracing:
    shape, strip, protected = girder.shape, girder.strip, girder.protected_zone(cut)
    limit, given = ductility.largest_brace_spacing(shape, girder.steel), cross_beam_points(girder)
    added: list[float] = []
    stiffeners, by_cross_beams = cross_beams_as_braces(girder)
    if not stiffeners:
        added, given = list(given[1:-1]) if add_braces and not girder.sheet else [], (given[0], given[-1])
    at_hinges = bool(girder.sheet or (strip and strip.across_ribs and strip.slab.rib_pitch > HINGE_STUD_SPACING))
    if at_hinges:
        beyond_hinges = compress(girder.from_faces(protected + shape.d / 4), girder.rigid_ends)
        added += [at for at in beyond_hinges if given[0] < at < given[-1]]
    for start, end in pairwise(sorted((*given, *added))) if add_braces else ():
        pieces = math.ceil((end - start) / limit - 1e-9)
        added += [start + (end - start) * piece / pieces for piece in range(1, pieces)]
    points = tuple(sorted({*given, *added}))
    longest = max(end - start for start, end in pairwise(points))
    checks = [spacing_check(girder, longest), *by_cross_beams]
    if attached := [*girder.cross_beams, *added]:
        clear = min(min(at - given[0], given[-1] - at) for at in attached)
        zone: Working = (
            Step("a", cut.a, Kind.SIZE),
            Step("b", cut.b, Kind.SIZE),
            Step("zone", protected, Kind.SIZE, "a + b"),
        )
        if not cut.c:
            zone = (Step("d", shape.d, Kind.SIZE), Step("zone", protected, Kind.SIZE, "d"))
        nearest = Step("clear", clear, Kind.SIZE, remark=Text("from the column's face to the nearest beam or brace"))
        checks.append(PROTECTED_ZONE.check(protected, clear, (*zone, nearest)))
    if girder.sheet:
        beam, stiffener, of_beam = _brace_beam(girder, len(points) - 2)
        plates = stiffeners + (stiffener,) * 2 * len(added)
        return Bracing(points, tuple(sorted(added)), beam, SHARED * girder.to_next_girder, (*checks, *of_beam), plates)
    length = shape.d * math.hypot(1, REACH)
    for angle in ANGLES:
        strength = _brace_check(girder, angle, length, longest, AT_HINGE if at_hinges else IN_SPAN)
        if strength.status == "pass" or not added:
            break
    checks += [strength] if added else []
    return Bracing(points, tuple(sorted(added)), angle, length, tuple(checks), stiffeners)


def _brace_beam(girder: GirderType, count: int) -> tuple[Shape, Stiffener, tuple[Check, Check]]:
    """A light roof gives an angle nothing to bear on. So a brace is a small box to the next girder, which stops twist.

    It is the lightest that is stiff enough, and that carries the moment of AISC 341-22 D1.2c beside a hinge.
    """
    shape, spans = girder.shape, (girder.to_next_girder,)
    braced = torsional_brace.Braced(shape, girder.span, max(count, 1), girder.steel.expected_fy * shape.zx)
    for beam in map(catalogue.shape, BRACE_BEAMS):
        stiffener = torsional_brace.stiffener_for(braced, beam, spans)
        _, stiff = torsional_brace.design(braced, CrossBeams(beam.d, beam, spans))
        for_hinge = AT_HINGE * braced.moment / (0.9 * GRADES["A36"].fy * stiffener.width**2)
        stiffener = stiffener._replace(thickness=max(stiffener.thickness, plate_for(for_hinge)))
        bending = steel.flexure_major(beam, GRADES["A36"], spans[0])
        use = AT_HINGE * braced.moment / bending.design
        working = (
            Step("Mr", braced.moment, Kind.MOMENT, remark=Text("Ry Fy Z of the girder")),
            *bending.available_working("φMn", "lrfd"),
            Step("use", use, formula=f"{AT_HINGE} * Mr / φMn"),
        )
        if stiff.status == "pass" and use <= 1:
            break
    return beam, stiffener, (stiff, STRENGTH.check(use, 1.0, working))


def _brace_check(girder: GirderType, angle: Shape, length: float, spacing: float, share: float) -> Check:
    """An A36 angle as a point brace, AISC 360-22 equations A-6-7 and A-6-8 with Mr = Ry Fy Z, Cd = 1."""
    force, slope = girder.steel.expected_fy * girder.shape.zx / girder.shape.ho, REACH / math.hypot(1, REACH)
    strength = steel.compression(angle, GRADES["A36"], length, length).design * slope
    stiffness = E * angle.area / length * slope**2
    use = max(share * force / strength, 10 * force / (0.75 * spacing * stiffness))
    working = (
        Step("Pf", force, Kind.FORCE, remark=Text("Ry Fy Z / ho of the girder")),
        Step("φPn", strength, Kind.FORCE, remark=Text("across the girder, of an angle {name}", name=angle.name)),
        Step("β", stiffness, Kind.LINE_LOAD),
        Step("Lb", spacing, Kind.LENGTH),
        Step("use", use, formula=f"max({share} * Pf / φPn, 10 * Pf / (0.75 * Lb * β))"),
    )
    return STRENGTH.check(use, 1.0, working)
