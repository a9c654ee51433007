"""The stations at which a moment girder is checked, and its flexural strength at each."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from rotula.checks import Step, Working
from rotula.frames.building import Cut
from rotula.frames.girders import GirderType
from rotula.members import steel
from rotula.members.beams.sagging import LEAST_ACTION, SLIP_ACTION, SLIP_FLOW, SLIP_SPAN
from rotula.members.girders.bracing import cross_beam_points
from rotula.members.steel.strength import PHI
from rotula.sections import plastic
from rotula.sections.materials import E
from rotula.text import Text
from rotula.units import Floats, Ints, Kind

SPAN_STATIONS = 17
StudRows = tuple[tuple[float, float], ...]  # (position, strength of the row)

# The first stations, in order. The rest lie in the span.
ENDS, FACES, CUTS, SPAN = slice(0, 2), slice(2, 4), slice(4, 6), slice(6, None)


@dataclass(frozen=True, eq=False)
class Segments:
    """Unbraced lengths, each with the stations of its ends and quarter points."""

    lengths: Floats
    stations: Ints
    uniform: Floats  # design strength for Cb = 1


@dataclass(frozen=True, eq=False)
class Stations:
    """Girders that differ only in their loads share them."""

    girder: GirderType  # unloaded
    cut: Cut
    x: Floats
    connection: Floats  # the slab force that the studs give in sagging; zero where the steel acts alone
    sagging: Floats  # design strengths
    hogging: Floats
    braced: Segments
    while_wet: Segments

    @property
    def bare(self) -> steel.Strength:
        return steel.flexure_major(self.girder.shape, self.girder.steel, 0.0)

    def working(self, station: int, sagging: bool) -> Working:
        """Down to the design strength at this station."""
        girder, design = self.girder, (self.sagging if sagging else self.hogging)[station]
        at_cut = CUTS.start <= station < CUTS.stop
        state = _with_slab(girder, self.cut.c * at_cut, sagging, self.connection[station])
        if state and state.slab_force:
            steps = plastic_steps(state, "Mn")
        elif at_cut:
            steps = (*self.bare.working, *reduced_modulus_steps(girder, self.cut))
            steps += (Step("Mn", design / PHI, Kind.MOMENT, "Mnx * Z_RBS / Zx"),)
        else:
            return self.bare.available_working("φMn", "lrfd")
        return (*steps, Step("φMn", design, Kind.MOMENT, "0.9 * Mn"))


def reduced_modulus(girder: GirderType, cut: Cut) -> float:
    """Z_RBS, AISC 358-22 equation 5.7-4."""
    return girder.shape.zx - 2 * cut.c * girder.shape.tf * girder.shape.ho


def reduced_modulus_steps(girder: GirderType, cut: Cut) -> Working:
    shape = girder.shape
    sizes = (Step(symbol, size, Kind.SIZE) for symbol, size in (("d", shape.d), ("tf", shape.tf), ("c", cut.c)))
    reduced = Step("Z_RBS", reduced_modulus(girder, cut), Kind.MODULUS, "Zx - 2 * c * tf * (d - tf)")
    return (Step("Zx", shape.zx, Kind.MODULUS), *sizes, reduced)


def plastic_steps(state: plastic.Plastic, symbol: str) -> Working:
    return (
        Step("F_slab", state.slab_force, Kind.FORCE, remark=Text("in the slab's concrete or bars")),
        Step("T", state.tension, Kind.FORCE, remark=Text("resultant of the plastic stress blocks")),
        Step("arm", state.lever_arm, Kind.SIZE),
        Step(symbol, state.moment, Kind.MOMENT, "T * arm"),
    )


def _with_slab(girder: GirderType, cut: float, sagging: bool, connection: float) -> plastic.Plastic | None:
    """AISC 360-22 I3.2: only a compact section takes the plastic distribution."""
    shape, fy = girder.shape, girder.steel.fy
    compact = shape.web_slenderness <= 3.76 * (E / fy) ** 0.5 and shape.flange_slenderness <= 0.38 * (E / fy) ** 0.5
    if not (girder.composite and compact) or (sagging and not connection):
        return None
    slab_force = connection if sagging else girder.slab_path.dependable
    return plastic.composite(shape, fy, girder.strip, sagging=sagging, connection=slab_force, cut=cut)


def _connection(girder: GirderType, x: Floats, studs: StudRows) -> Floats:
    """The studs on the nearer side, less the bars' force that they also carry. Too few to count give none."""
    strip = girder.acting_strip
    if strip is None or not studs:
        return np.zeros_like(x)
    at, strength = np.array(studs).T
    each_side = np.minimum((at < x[:, None] - 1e-9) @ strength, (at > x[:, None] + 1e-9) @ strength)
    return _counted(girder, each_side - strip.bars_area * strip.slab.bars_fy, studs)


def _at_the_column(girder: GirderType, studs: StudRows) -> float:
    """The protected zone has no studs, so the slab's force there is what the anchors hold while they stay elastic."""
    if girder.acting_strip is None:
        return 0.0
    spare = sum(strength for _, strength in studs) - girder.slab_path.tension
    return float(_counted(girder, np.array(min(girder.slab_path.dependable, spare)), studs))


def _counted(girder: GirderType, offered: Floats, studs: StudRows) -> Floats:
    """The slab force that a strength counts on, given what the connectors offer."""
    full = plastic.composite(girder.shape, girder.steel.fy, girder.strip).slab_force
    force = np.minimum(offered, full)
    # Commentary to I3.2d: studs can take the slip of a short span, of half action, or of enough force in each metre.
    slips_little = girder.span <= SLIP_SPAN or sum(strength for _, strength in studs) / girder.span >= SLIP_FLOW
    return np.where(force >= (LEAST_ACTION if slips_little else SLIP_ACTION) * full, force, 0.0)


@lru_cache(maxsize=512)
def stations_of(girder: GirderType, cut: Cut, braces: tuple[float, ...], studs: StudRows) -> Stations:
    shape, grade = girder.shape, girder.steel
    fixed = [0.0, girder.span, *girder.from_faces(0.0), *girder.from_faces(cut.hinge)]
    quarters = [
        np.array([np.linspace(start, end, 5) for start, end in pairwise(points)]).round(9)
        for points in (braces, cross_beam_points(girder))
    ]
    along = np.concatenate([np.linspace(fixed[2], fixed[3], SPAN_STATIONS).round(9), *map(np.ravel, quarters)])
    inside = np.array(sorted(set(along.tolist())))
    x = np.concatenate([fixed, inside])
    braced, while_wet = (
        Segments(
            points[:, -1] - points[:, 0],
            SPAN.start + np.searchsorted(inside, points),
            np.array(
                [
                    steel.flexure_major(shape, grade, round(segment[-1] - segment[0], 6)).design
                    for segment in points.tolist()
                ]
            ),
        )
        for points in quarters
    )

    connection, bare = _connection(girder, x, studs), steel.flexure_major(shape, grade, 0.0).design
    connection[: SPAN.start] = _at_the_column(girder, studs)

    @lru_cache
    def strength(at_cut: bool, sagging: bool, force: float) -> float:
        if (state := _with_slab(girder, cut.c * at_cut, sagging, force)) and state.slab_force:
            return PHI * state.moment
        return bare * (reduced_modulus(girder, cut) / shape.zx if at_cut else 1.0)

    spots = [(CUTS.start <= k < CUTS.stop, force) for k, force in enumerate(connection.tolist())]
    return Stations(
        girder,
        cut,
        x,
        connection,
        np.array([strength(at_cut, True, force) for at_cut, force in spots]),
        np.array([strength(at_cut, False, 0.0) for at_cut, _ in spots]),
        braced,
        while_wet,
    )
