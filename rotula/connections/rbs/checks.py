"""The checks of a moment connection that belong to the girder: AISC 358-22 chapter 5, or 8 if it is uncut."""

from collections.abc import Iterator

import numpy as np

from rotula.checks import ROUND_OFF, Check, Rule, Step
from rotula.connections.rbs import uncut
from rotula.connections.rbs.hinges import A_RANGE, B_RANGE, C_RANGE, Hinges
from rotula.frames.loads import GRAVITY_STATES, WITH_EARTHQUAKE
from rotula.members import ductility, steel
from rotula.members.girders.stations import plastic_steps
from rotula.sections import plastic
from rotula.sections.shapes import Shape
from rotula.text import Text
from rotula.units import INCH, MM, Kind

LEAST_SPAN_TO_DEPTH = 7.0
DEEPEST, HEAVIEST, THICKEST = 37.4 * INCH, 450.0, 44.5 * MM  # NEC-SE-AC: the deepest W36 of up to 450 kg/m

_LIMITS, _RECUT = "AISC 358-22 5.7", Text("Bring it within its limits, or leave the cut out to have it chosen.")
CUT_START = Rule("rbs.cut_a", Text("Start of the cut, 0.5 bf to 0.75 bf"), _LIMITS, Kind.SIZE, _RECUT, proportion=True)
CUT_LENGTH = Rule("rbs.cut_b", Text("Length of the cut, 0.65 d to 0.85 d"), _LIMITS, Kind.SIZE, _RECUT, proportion=True)
CUT_DEPTH = Rule("rbs.cut_c", Text("Depth of the cut, 0.1 bf to 0.25 bf"), _LIMITS, Kind.SIZE, _RECUT, proportion=True)
_DEEPER_CUT = Text("Deepen the cut. If it is at its limit, use a girder with more of its strength in the flanges.")
# The cut is chosen to bring these two just under 1, so they say nothing of what limits a building.
FACE = Rule(
    "rbs.face",
    Text("Moment at the column's face, bare hinge"),
    "AISC 358-22 5.7",
    Kind.MOMENT,
    _DEEPER_CUT,
    proportion=True,
)
COMPOSITE_FACE = Rule(
    "rbs.composite_face",
    Text("Moment at the column's face, with any slab force that can reach it"),
    "Pilco & Dorado 2023, 3.8",
    Kind.MOMENT,
    _DEEPER_CUT,
    proportion=True,
)
HINGE_IN_SPAN = Rule(
    "rbs.hinge_in_span",
    Text("Sagging between the cuts, once both have yielded"),
    "AISC 358-22 5.7",
    Kind.MOMENT,
    Text("Over 1, gravity moves the sagging hinge into the span. Deepen the cut, or use a deeper girder."),
    advisory=True,
)
SHEAR = Rule(
    "rbs.shear",
    Text("Capacity shear at the column's face"),
    "AISC 358-22 5.7, 8.7; AISC 360-22 G2",
    Kind.FORCE,
    Text("Use a thicker or deeper web."),
)
SPAN_TO_DEPTH = Rule(
    "rbs.span_to_depth",
    Text("Clear span over depth"),
    "AISC 358-22 5.3.1, 8.3.1",
    Kind.NUMBER,
    Text("Use a shallower girder, a longer bay, or make this a gravity-only girder."),
    proportion=True,
)
BEAM_SIZE = Rule(
    "rbs.beam_size",
    Text("Girder within the prequalified sizes"),
    "NEC-SE-AC; AISC 358-22 5.3.1",
    Kind.NUMBER,
    Text("Use a girder no deeper than a W36, no heavier than 450 kg/m, with flanges up to 44.5 mm."),
    proportion=True,
)


def _within(rule: Rule, name: str, size: float, base_name: str, base: float, factors: tuple[float, float]) -> Check:
    """Against whichever limit is the nearer."""
    low, high = (factor * base for factor in factors)
    working = (
        Step(name, size, Kind.SIZE),
        Step(base_name, base, Kind.SIZE),
        Step(f"{name}_min", low, Kind.SIZE, f"{factors[0]} * {base_name}"),
        Step(f"{name}_max", high, Kind.SIZE, f"{factors[1]} * {base_name}"),
    )
    return rule.check(*max((low, size), (size, high), key=lambda pair: pair[0] / pair[1]), working)


def rbs_checks(hinges: Hinges) -> tuple[Check, ...]:
    girder, cut, shape = hinges.girder, hinges.cut, hinges.girder.shape
    slender = (
        Step("Ln", girder.clear_span, Kind.LENGTH),
        Step("d", shape.d, Kind.SIZE),
        Step("ratio", girder.clear_span / shape.d, formula="Ln / d"),
    )
    return (
        *_of_the_connection(hinges),
        _shear(hinges),
        SPAN_TO_DEPTH.check(LEAST_SPAN_TO_DEPTH, girder.clear_span / shape.d, slender),
        ductility.flange(ductility.GIRDER_FLANGE, shape, girder.steel, cut if cut.c else None),
        # The bars' pull is balanced by compression in the steel, which deepens the part of the web that can buckle.
        ductility.web(ductility.GIRDER_WEB, shape, girder.steel, hinges.hogging.slab_force),
        ductility.grade(ductility.GIRDER_STEEL, girder.steel),
        *_hinge_in_span(hinges),
    )


def _of_the_connection(hinges: Hinges) -> Iterator[Check]:
    """An uncut girder hinges at the face, so it has no face to spare."""
    cut, shape, connection = hinges.cut, hinges.girder.shape, hinges.girder.connection
    if connection == "wuf-w":
        yield _size(uncut.BEAM_SIZE, shape, *uncut.LARGEST)
    if connection == "rbs":
        yield _within(CUT_START, "a", cut.a, "bf", shape.bf, A_RANGE)
        yield _within(CUT_LENGTH, "b", cut.b, "d", shape.d, B_RANGE)
        yield _within(CUT_DEPTH, "c", cut.c, "bf", shape.bf, C_RANGE)
        yield _bare_face(hinges)
        if hinges.with_slab:
            yield _composite_face(hinges)
        yield _size(BEAM_SIZE, shape, DEEPEST, HEAVIEST, THICKEST)


def _size(rule: Rule, shape: Shape, deepest: float, heaviest: float, thickest: float) -> Check:
    use = max(shape.d / deepest, shape.mass / heaviest, shape.tf / thickest)
    working = (
        Step("d", shape.d, Kind.SIZE),
        Step("d_max", deepest, Kind.SIZE),
        Step("w", shape.mass, Kind.MASS_PER_LENGTH),
        Step("w_max", heaviest, Kind.MASS_PER_LENGTH),
        Step("tf", shape.tf, Kind.SIZE),
        Step("tf_max", thickest, Kind.SIZE),
        Step("use", use, formula="max(d / d_max, w / w_max, tf / tf_max)"),
    )
    return rule.check(use, 1.0, working)


def _bare_face(hinges: Hinges) -> Check:
    forces = max(hinges.worst(False, bare=True), hinges.worst(True, bare=True), key=lambda end: end.at_face)
    strength = (
        Step("Zx", hinges.girder.shape.zx, Kind.MODULUS),
        Step("Mpe", hinges.bare_face_strength, Kind.MOMENT, "Ry * Fy * Zx"),
    )
    working, name = hinges.working(forces, bare=True) + strength, GRAVITY_STATES[forces.state].name
    return FACE.check(forces.at_face, hinges.bare_face_strength, working, combination=f"{name} + Mpr")


def _composite_face(hinges: Hinges) -> Check:
    hinge, forces, strength = max(hinges.faces(), key=lambda face: face.ratio)
    return COMPOSITE_FACE.check(
        forces.at_face,
        strength.moment,
        hinges.working(forces, own_state=hinge) + plastic_steps(strength, "Mpe"),
        combination=f"{GRAVITY_STATES[forces.state].name} + Mpr",
        reason=Text("sagging") if forces.sagging else Text("hogging"),
    )


def _hinge_in_span(hinges: Hinges) -> Iterator[Check]:
    """Only where gravity lifts the moment above that of the sagging cut. The span hardens as much as the cuts do."""
    girder, between, length = hinges.girder, hinges.loads_between[0], hinges.length
    sagging, hogging = hinges.moments()
    x = np.array([*np.linspace(0, length, 41), *(at for at, _ in between.points)])
    nearer = np.minimum(x, length - x)  # either cut may be the one that sags
    if girder.pinned_end is not None:
        nearer, hogging = x if girder.pinned_end else length - x, 0.0
    free = between.moment(length, x)
    moments = free + sagging - (sagging + hogging) * nearer / length
    k = int(moments.argmax())
    if moments[k] > sagging * (1 + ROUND_OFF):
        uncut = plastic.composite(girder.shape, hinges.stress, girder.acting_strip, sagging=True)
        working = (
            Step("Mpr_sag", sagging, Kind.MOMENT),
            Step("Mpr_hog", hogging, Kind.MOMENT),
            Step("x", nearer[k], Kind.LENGTH),
            Step("Lh", length, Kind.LENGTH),
            Step("Mg", free[k], Kind.MOMENT, remark=Text("from gravity")),
            Step("M", moments[k], Kind.MOMENT, "Mg + Mpr_sag - (Mpr_sag + Mpr_hog) * x / Lh"),
            *plastic_steps(uncut, "Mp"),
        )
        yield HINGE_IN_SPAN.check(moments[k], uncut.moment, working, combination=f"{WITH_EARTHQUAKE.name} + Mpr")


def _shear(hinges: Hinges) -> Check:
    girder, (start, end) = hinges.girder, hinges.positions
    load = girder.seismic_loads[0]
    # A point load at a hinge counts with the length between the hinges.
    beyond = (load.between(0.0, start - 1e-9), load.between(end + 1e-9, girder.span))
    ends = ((hinges.forces(k, False, 0), beyond[k].total(hinges.cut.hinge) * girder.rigid_ends[k]) for k in (0, 1))
    forces, extra = max(ends, key=lambda pair: pair[0].shear + pair[1])
    strength = steel.shear_major(girder.shape, girder.steel)
    working = (
        *hinges.working(forces)[:-1],
        Step("ΔV", extra, Kind.FORCE, remark=Text("gravity load between the hinge and the face")),
        Step("Vu", forces.shear + extra, Kind.FORCE, "Vh + ΔV"),
        *strength.available_working("φVn", "lrfd"),
    )
    return SHEAR.check(forces.shear + extra, strength.design, working, combination=f"{WITH_EARTHQUAKE.name} + Mpr")
