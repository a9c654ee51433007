"""Strong column, weak beam: AISC 341-22 E3.4a, and G3.4a for filled columns."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotula.checks import RATIO_CEILING, Check, Rule, Step, Working, ratios
from rotula.connections.joints.joint import Joint, JointColumn
from rotula.sections import filled
from rotula.sections.materials import Steel
from rotula.sections.shapes import Shape
from rotula.text import Text
from rotula.units import Floats, Kind

EXEMPT_AXIAL_RATIO, EXEMPT_FILLED_RATIO = 0.3, 0.1
# A box's plastic surface in biaxial bending; recalled from EN 1993-1-1 6.2.9.1, and inside the thin-walled box's own.
BOX_EXPONENT = 1.66

_MEND = Text("Use a larger or thicker column, or lighter girders.")
STRONG_COLUMN = Rule("joint.strong_column", Text("Strong column, weak beam"), "AISC 341-22 E3.4a", Kind.MOMENT, _MEND)
BIAXIAL = Rule(
    "joint.strong_column_biaxial",
    Text("Strong column, with the girders of both frames yielding"),
    "AISC 341-22 D1.4a, E3.4a",
    Kind.NUMBER,
    _MEND,
)
EXEMPTION = Text("Exempt: the top storey, with Pr under 0.3 Fy Ag.")
FILLED_EXEMPTION = Text("Exempt: the top storey, with Pr under a tenth of the squash load.")


class AxialRange(NamedTuple):
    """A column's compression in the earthquake, with overstrength."""

    most: float
    least: float = 0.0


def column_moment(column: JointColumn, compression: ArrayLike, least: ArrayLike = 0.0) -> Floats:
    """Zc (Fy - Pr / Ag), equation E3-2; or a filled box's plastic moment at its axial load, G3.4a.

    Some compression strengthens a filled box, so it is also judged at its `least`, which is negative in tension.
    """
    shape, fy = column.shape, column.steel.fy
    if shape.fill:
        return np.minimum(*(filled.plastic_moment(shape, fy, force, column.major) for force in (compression, least)))
    return column.modulus * np.subtract(fy, np.divide(compression, shape.area)).clip(min=0.0)


def is_exempt(column: JointColumn, compression: ArrayLike) -> Any:
    """For a column of the top storey."""
    return np.less(compression, exempt_below(column.shape, column.steel))


def exempt_below(shape: Shape, steel: Steel) -> float:
    """That compression."""
    return (EXEMPT_FILLED_RATIO if shape.fill else EXEMPT_AXIAL_RATIO) * filled.squash_load(shape, steel.fy)


def _exemption(joint: Joint) -> Text:
    return FILLED_EXEMPTION if joint.below.shape.fill else EXEMPTION


def biaxial_ratio(along_x: ArrayLike, along_y: ArrayLike, exponent: ArrayLike) -> Floats:
    return (np.power(along_x, exponent) + np.power(along_y, exponent)) ** (1 / np.asarray(exponent))


def exponent_of(joint: Joint) -> float:
    """An I column takes the straight line, which is on the safe side."""
    return BOX_EXPONENT if all(column.shape.family == "box" for column in (joint.below, joint.above) if column) else 1.0


def columns_working(joint: Joint, forces: tuple[AxialRange, AxialRange]) -> Working:
    """Down to the sum of Mpc, for the columns below and above."""
    present = [(column, force) for column, force in zip((joint.below, joint.above), forces, strict=True) if column]
    steps: Working = ()
    terms, total = [], 0.0
    for k, (column, force) in enumerate(present, 1):
        moment, name = float(column_moment(column, *force)), column.shape.name
        pressed = Step(f"Pr{k}", force.most, Kind.FORCE, remark=Text("with overstrength"))
        total += moment
        if column.shape.fill:
            plastic = Text("{name}: the lesser of its plastic moments at these two loads", name=name)
            steps += (
                pressed,
                Step(f"Pmin{k}", force.least, Kind.FORCE),
                Step(f"Mpc{k}", moment, Kind.MOMENT, remark=plastic),
            )
            terms.append(f"Mpc{k}")
        else:
            steps += (
                Step(f"Zc{k}", column.modulus, Kind.MODULUS, remark=Text("{name}", name=name)),
                Step(f"Fy{k}", column.steel.fy, Kind.STRESS),
                pressed,
                Step(f"Ag{k}", column.shape.area, Kind.AREA),
            )
            terms.append(f"Zc{k} * max(Fy{k} - Pr{k} / Ag{k}, 0)")
    return (*steps, Step("ΣMpc", total, Kind.MOMENT, " + ".join(terms)))


def strong_column(joint: Joint, forces: tuple[AxialRange, AxialRange], exempt: bool) -> Check:
    sway, columns = joint.strongest, columns_working(joint, forces)
    return STRONG_COLUMN.check(
        sway.moment,
        columns[-1].value,
        sway.working() + columns,
        combination=sway.combination,
        reason=_exemption(joint) if exempt else None,
        note=exempt,
    )


def biaxial(
    along_x: Joint,
    along_y: Joint,
    forces: tuple[AxialRange, AxialRange],
    exempt: bool,
    skews: Sequence[float] = (0.0, 0.0),
) -> Check:
    """`skews` are those of the girders along x and along y."""
    steps: Working = ()
    uses = []
    for axis, joint, other, skew in (("x", along_x, along_y, skews[1]), ("y", along_y, along_x, skews[0])):
        beams = joint.strongest.moment + other.strongest.moment * float(np.sin(skew))
        columns = columns_working(joint, forces)[-1].value
        remark = Text("with the share of the other frame's skewed girders") if skew else None
        steps += (Step(f"ΣMpb_{axis}", beams, Kind.MOMENT, remark=remark), Step(f"ΣMpc_{axis}", columns, Kind.MOMENT))
        uses.append(ratios(beams, columns))
    exponent = exponent_of(along_x)
    ratio = float(biaxial_ratio(uses[0], uses[1], exponent))
    formula = "((ΣMpb_x / ΣMpc_x)**α + (ΣMpb_y / ΣMpc_y)**α)**(1 / α)" if ratio < RATIO_CEILING else ""
    steps += (Step("α", exponent), Step("ratio", ratio, formula=formula))
    return BIAXIAL.check(
        ratio, 1.0, steps, combination="Mpr,x + Mpr,y", reason=_exemption(along_x) if exempt else None, note=exempt
    )
