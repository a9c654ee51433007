"""The studs of a moment girder, kept elastic while its hinges yield: Pilco and Dorado (2023), 3.7 and 4.4.2."""

import math
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from rotula.checks import Check, Rule, Step, Working
from rotula.connections.rbs.hinges import Hinges
from rotula.connections.slab.slip import EndRow, anchor_slip_check, end_row_check, end_row_use
from rotula.frames.slab.path import BAR_OVERSTRENGTH
from rotula.members import studs
from rotula.members.girders.bracing import HINGE_STUD_SPACING
from rotula.sections import plastic
from rotula.sections.materials import Stud
from rotula.sections.slabs import Strip
from rotula.text import Text
from rotula.units import Kind

END_SPACES = 3  # over which the spacing at the ends is averaged, since whole ribs make it uneven

UNQUALIFIED = Text(
    "Composite hinges and elastic studs follow Pilco and Dorado (2023), an analytical proposal that no test has "
    "qualified."
)

STRENGTH = Rule(
    "elastic_studs.strength",
    Text("Elastic studs between the hinges"),
    "Pilco & Dorado 2023, 3.7",
    Kind.FORCE,
    Text("Use a lighter, deeper girder, a flange wide enough for another stud in each row, or a bare frame."),
    proportion=True,
)
NARROW_RIB = Text("The rib holds fewer studs in a row than the flange would. Split the deck, and give slab.haunch.")
REVERSED = Rule(
    "elastic_studs.weak_position",
    Text("Elastic studs in the weak position, under the hinges' slab forces"),
    "AISC 360-22 I8.2a",
    Kind.FORCE,
    Text("A stud that is strong for one sway is weak for the other. Use a wider flange, or fewer slab bars."),
    proportion=True,
)


class Row(NamedTuple):
    at: float  # from the first column's centreline
    studs: int


@dataclass(frozen=True)
class StudLayout:
    """The studs of one girder. Those of a bare girder only tie the slab down, and have no design force."""

    rows: tuple[Row, ...]
    zone: tuple[float, float]  # between the protected zones
    negative_hinge_force: float = 0.0  # V'r
    statics_force: float = 0.0
    elastic_strength: float = 0.0  # of all the studs
    stud_strength: float = 0.0  # of one in the fullest rows
    bar_force: float = 0.0
    anchor_strength: float = 0.0
    anchors: int = 0  # at each end
    code_strengths: tuple[tuple[float, float], ...] = ()  # each row's position and AISC strength
    checks: tuple[Check, ...] = ()

    @property
    def count(self) -> int:
        return sum(row.studs for row in self.rows)

    @property
    def per_row(self) -> int:
        return max((row.studs for row in self.rows), default=0)

    @property
    def force(self) -> float:
        return max(2 * self.negative_hinge_force, self.statics_force)


def _spread(rows: int, zone: tuple[float, float], stud: Stud, strip: Strip) -> list[float]:
    """Evenly through the zone; across ribs, in whole ribs."""
    start, end = zone
    if not strip.across_ribs:
        return [start + (end - start) * (row + 0.5) / rows for row in range(rows)]
    ribs, pitch = studs.rows_in(end - start, stud, strip), studs.row_pitch(stud, strip)
    taken = np.linspace(0, ribs - 1, rows).round()
    return ((start + end) / 2 + (taken - (ribs - 1) / 2) * pitch).tolist()


def _fewest_rows(length: float, stud: Stud, strip: Strip) -> int:
    """Close enough for the slab to brace the hinges, AISC 358-22 5.3.1."""
    room, spacing = studs.rows_in(length, stud, strip), min(HINGE_STUD_SPACING, studs.largest_spacing(strip.slab))
    if strip.across_ribs:
        every = max(int(spacing / studs.row_pitch(stud, strip)), 1)
        return min(math.ceil((room - 1) / every) + 1, room)
    return min(math.ceil(length / spacing), room)


def _counts(force: float, fewest: int, room: int, strengths: dict[int, float]) -> list[int]:
    """The studs in each row. Where one stud fewer a row falls just short, only the rows nearest the hinges get more."""
    per_row = next((count for count, of_row in strengths.items() if room * of_row >= force), None)
    if per_row is None:
        return [max(strengths)] * room
    of_row = strengths[per_row]
    thinner = strengths.get(per_row - 1)
    if thinner is None:
        return [per_row] * max(math.ceil(force / of_row), fewest)
    full = math.ceil((force - room * thinner) / (of_row - thinner))
    return [per_row] * (full - full // 2) + [per_row - 1] * (room - full) + [per_row] * (full // 2)


def _end_row(hinges: Hinges, rows: tuple[Row, ...], strip: Strip) -> EndRow:
    """It leans on the rows behind it, so it is taken as the thinnest of those in the outer quarters."""
    outer, weak = math.ceil(len(rows) / 4), replace(hinges.girder.stud, position="weak")
    count = min(row.studs for row in (*rows[:outer], *rows[-outer:]))
    behind = min(END_SPACES, len(rows) - 1)
    spacing = (rows[behind].at - rows[0].at) / behind if behind else hinges.length
    from_hinge = rows[0].at - hinges.girder.from_faces(hinges.cut.hinge)[0]
    elastic, ultimate = (count * studs.strength(weak, strip, count, elastic=kept).value for kept in (True, False))
    return EndRow(from_hinge, spacing, elastic, ultimate)


def _crowded(counts: list[int], room: int, options: tuple[int, ...]) -> list[list[int]]:
    """These counts, and then from the cheapest those with closer rows, or with fuller ones in the outer quarters."""
    layouts = []
    for rows, size in product({len(counts), (len(counts) + room) // 2, room}, options):
        even, outer = counts if rows == len(counts) else counts[:1] * rows, math.ceil(rows / 4)
        layouts.append([count if outer <= k < rows - outer else max(count, size) for k, count in enumerate(even)])
    return sorted(layouts, key=lambda layout: (sum(layout), len(layout)))


def _rows(hinges: Hinges, counts: list[int], zone: tuple[float, float], strip: Strip) -> tuple[Row, ...]:
    """These counts, or the fewest more that keep the end rows elastic. If none do, the layout that comes nearest."""
    stud = hinges.girder.stud
    room, options = studs.rows_in(zone[1] - zone[0], stud, strip), studs.row_sizes(stud, strip, hinges.girder.shape)
    best, least = tuple[Row, ...](), math.inf
    for layout in _crowded(counts, room, options) if counts else ():
        rows = tuple(map(Row, _spread(len(layout), zone, stud, strip), layout))
        use = end_row_use(hinges, _end_row(hinges, rows, strip))
        if use <= 1:
            return rows
        if use < least:
            best, least = rows, use
    return best


def lay_out_studs(hinges: Hinges) -> StudLayout:
    girder, stud, strip = hinges.girder, hinges.girder.stud, hinges.girder.strip
    zone = girder.from_faces(girder.protected_zone(hinges.cut))
    if strip is None:
        return StudLayout((), zone)
    length, shape = max(zone[1] - zone[0], 0.0), girder.shape
    fewest = _fewest_rows(length, stud, strip)
    if not girder.composite:
        # They brace the hinges, so a length of the user's own must reach into the topping.
        own_length = (studs.length_check(stud, strip.slab),) if stud.length else ()
        return StudLayout(tuple(Row(at, 1) for at in _spread(fewest, zone, stud, strip)), zone, checks=own_length)

    gross = plastic.composite(shape, hinges.stress, strip, sagging=False, bar_overstrength=BAR_OVERSTRENGTH)
    path = girder.slab_path
    layout = StudLayout(
        (),
        zone,
        gross.tension,
        hinges.sagging.slab_force + hinges.hogging.slab_force,
        bar_force=path.bar_force,
        anchor_strength=path.anchor_elastic,
        anchors=path.anchors,
    )
    options, room = studs.row_sizes(stud, strip, shape), studs.rows_in(length, stud, strip)

    def row_strengths(placed: Stud) -> dict[int, float]:
        return {count: count * studs.strength(placed, strip, count, elastic=True).value for count in options}

    of_row = row_strengths(stud)
    by_the_thesis = _counts(layout.force, fewest, room, of_row)
    by_statics = _counts(layout.statics_force, fewest, room, row_strengths(replace(stud, position="weak")))
    rows = _rows(hinges, max(by_the_thesis, by_statics, key=sum), zone, strip)
    counts = [row.studs for row in rows]
    per_row = max(counts, default=max(options))
    code = {count: count * studs.strength(stud, strip, count).value for count in set(counts)}
    layout = replace(
        layout,
        rows=rows,
        elastic_strength=sum(of_row[count] for count in counts),
        stud_strength=of_row[per_row] / per_row,
        code_strengths=tuple((row.at, code[row.studs]) for row in rows),
    )
    detailing = studs.detailing(stud, strip, per_row, shape.bf, shape.tf)
    checks = _strength_checks(hinges, layout, stud, strip)
    checks += [end_row_check(hinges, _end_row(hinges, rows, strip))] if rows else []
    if not stud.per_rib and max(options) < studs.most_per_row(stud, shape.bf, shape.tf):
        checks = [replace(check, reason=NARROW_RIB) if check.status == "fail" else check for check in checks]
    checks += [anchor_slip_check(hinges)] if path.anchors else []
    return replace(layout, checks=(*checks, *detailing))


def _strength_checks(hinges: Hinges, layout: StudLayout, stud: Stud, strip: Strip) -> list[Check]:
    hinge_forces: Working = (
        Step("C_slab", hinges.sagging.slab_force, Kind.FORCE, remark=Text("in the slab at the sagging hinge")),
        Step("T_bars", hinges.hogging.slab_force, Kind.FORCE, remark=Text("in the bars at the hogging hinge")),
    )
    resultant = Text("tension resultant of the uncut hogging section")
    by_the_thesis = (
        Step("Vr", layout.negative_hinge_force, Kind.FORCE, remark=resultant),
        *hinge_forces,
        Step("Vu", layout.force, Kind.FORCE, "max(2 * Vr, C_slab + T_bars)"),
    )
    by_statics = (*hinge_forces, Step("Vu", layout.statics_force, Kind.FORCE, "C_slab + T_bars"))

    def against(rule: Rule, demand: Working, stud: Stud) -> Check:
        working, total, terms = demand, 0.0, list[str]()
        for per_row in sorted({row.studs for row in layout.rows}):
            of_a_stud = studs.strength(stud, strip, per_row, elastic=True)
            count = sum(row.studs for row in layout.rows if row.studs == per_row)
            working += (*of_a_stud.working[:-1], of_a_stud.working[-1]._replace(symbol=f"Qn{per_row}"))
            working += (Step(f"n{per_row}", count, Kind.COUNT, remark=Text("studs in rows of {count}", count=per_row)),)
            total, terms = total + count * of_a_stud.value, [*terms, f"n{per_row} * Qn{per_row}"]
        return rule.check(
            demand[-1].value, total, (*working, Step("ΣQn", total, Kind.FORCE, " + ".join(terms))), combination="Mpr"
        )

    checks = [against(STRENGTH, by_the_thesis, stud)]
    if strip.across_ribs and stud.position == "strong":
        checks.append(against(REVERSED, by_statics, replace(stud, position="weak")))
    return checks
