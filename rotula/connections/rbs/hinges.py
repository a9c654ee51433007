"""The plastic hinges of a moment girder and the forces that they cause: AISC 358-22 5.7, or 8.7 if it is uncut.

Composite hinges follow Pilco and Dorado (2023), 3.6.4 to 3.8, with exact centroids for their lever arms, and with no
more slab force than reaches the column.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

from rotula.checks import ROUND_OFF, Step, Working
from rotula.errors import InputError
from rotula.frames.building import UNCUT, Cut
from rotula.frames.girders import GirderType
from rotula.frames.slab.path import BAR_OVERSTRENGTH
from rotula.frames.spans import SpanLoad
from rotula.members import ductility
from rotula.members.girders.stations import plastic_steps, reduced_modulus, reduced_modulus_steps
from rotula.sections import plastic
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip
from rotula.text import Text
from rotula.units import MM, Kind, rounded_up

STEP = 5 * MM
A_RANGE, B_RANGE, C_RANGE = (0.5, 0.75), (0.65, 0.85), (0.1, 0.25)  # of bf, d and bf
SLAB_SHARES = (1.0, 0.75, 0.5, 0.25, 0.0)  # of the most that the slab delivers: the face is checked at each


class HingeForces(NamedTuple):
    """At one end, when both hinges have formed. Gravity adds to the shear where the end hogs."""

    end: int
    sagging: bool
    state: int  # of GRAVITY_STATES
    moment: float  # Mpr
    gravity: float
    shear: float  # Vh
    at_face: float  # Mf
    at_centreline: float


class Face(NamedTuple):
    """The column's face under a hinge with some slab force, and its own strength with that same force."""

    hinge: plastic.Plastic
    forces: HingeForces
    strength: plastic.Plastic

    @property
    def ratio(self) -> float:
        return self.forces.at_face / self.strength.moment


@lru_cache(maxsize=2048)
def _distribution(
    shape: Shape, stress: float, strip: Strip | None, sagging: bool, slab_force: float, cut: float
) -> plastic.Plastic:
    return plastic.composite(
        shape, stress, strip, sagging=sagging, connection=slab_force, cut=cut, bar_overstrength=BAR_OVERSTRENGTH
    )


@dataclass(frozen=True, eq=False)
class Hinges:
    girder: GirderType
    cut: Cut

    @property
    def stress(self) -> float:
        return self.girder.cpr * self.girder.steel.expected_fy

    @cached_property
    def bare_moment(self) -> float:
        """Mpr of the steel alone, equation 5.7-5."""
        return self.stress * reduced_modulus(self.girder, self.cut)

    @property
    def with_slab(self) -> bool:
        """Whether any slab force reaches the column. If none does, the hinges are the bare steel's."""
        return self.girder.slab_path.compression > 0

    def state(self, sagging: bool, slab_force: float) -> plastic.Plastic:
        """The hinge with at most this force in its slab."""
        return _distribution(self.girder.shape, self.stress, self.girder.strip, sagging, slab_force, self.cut.c)

    @cached_property
    def sagging(self) -> plastic.Plastic:
        return self.state(True, self.girder.slab_path.compression)

    @cached_property
    def hogging(self) -> plastic.Plastic:
        return self.state(False, self.girder.slab_path.tension)

    def fully_composite(self, sagging: bool) -> plastic.Plastic:
        """What the thesis assumes: the whole effective width acts. It is shown, and nothing is designed for it."""
        return self.state(sagging, math.inf if self.girder.composite else 0.0)

    @cached_property
    def positions(self) -> tuple[float, float]:
        """Of the hinges. At a pinned end the pin, on the column's centreline, takes a hinge's place."""
        (start, end), pinned = self.girder.from_faces(self.cut.hinge), self.girder.pinned_end
        return 0.0 if pinned == 0 else start, self.girder.span if pinned == 1 else end

    @cached_property
    def length(self) -> float:
        """Lh. Where the cuts would meet, the span-to-depth check fails and this only keeps the forces finite."""
        return max(self.positions[1] - self.positions[0], 10 * MM)

    @cached_property
    def loads_between(self) -> tuple[SpanLoad, ...]:
        """By gravity state: the load on the length between the hinges, measured from the first."""
        return tuple(load.between(*self.positions) for load in self.girder.seismic_loads)

    @cached_property
    def gravity_shears(self) -> tuple[tuple[float, float], ...]:
        """By gravity state and end."""
        return tuple(load.reactions(self.length) for load in self.loads_between)

    def moments(self, bare: bool = False) -> tuple[float, float]:
        """Mpr in sagging and in hogging."""
        if bare or not self.with_slab:
            return self.bare_moment, self.bare_moment
        return self.sagging.moment, self.hogging.moment

    def forces(self, end: int, sagging: bool, state: int, bare: bool = False) -> HingeForces:
        """Equations 5.7-6 and 5.7-9; Pilco and Dorado (2023), equation 60."""
        moments = self.moments(bare)
        return self._forces(end, sagging, state, moments[not sagging], moments[sagging])

    def _forces(self, end: int, sagging: bool, state: int, moment: float, at_far_hinge: float) -> HingeForces:
        gravity, rigid = self.gravity_shears[state][end], self.girder.rigid_ends
        moment, at_far_hinge = moment * rigid[end], at_far_hinge * rigid[1 - end]
        shear = (moment + at_far_hinge) / self.length + (-gravity if sagging else gravity)
        at_face = moment + shear * self.cut.hinge
        return HingeForces(
            end, sagging, state, moment, gravity, shear, at_face, at_face + shear * self.girder.faces[end]
        )

    def worst(self, sagging: bool, bare: bool = False) -> HingeForces:
        """The end and gravity state with the largest moment at the face."""
        state, end = self._worst_places[sagging]
        return self.forces(end, sagging, state, bare)

    @cached_property
    def _worst_places(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The gravity state and the end: in hogging, which gravity's shear adds to, and in sagging."""
        shears, hinged_ends = self.gravity_shears, [end for end in (0, 1) if end != self.girder.pinned_end]
        places = {(state, end): shears[state][end] for state, end in product(range(len(shears)), hinged_ends)}
        return max(places, key=places.__getitem__), min(places, key=places.__getitem__)

    @property
    def bare_face_strength(self) -> float:
        """Mpe, equation 5.7-7, with a resistance factor of 1."""
        return self.girder.steel.expected_fy * self.girder.shape.zx

    def face(self, sagging: bool, slab_force: float) -> Face:
        """The uncut section at Ry Fy, with this slab force. The far hinge has all of its own, which adds most shear."""
        girder, hinge, (state, end) = self.girder, self.state(sagging, slab_force), self._worst_places[sagging]
        forces = self._forces(end, sagging, state, hinge.moment, self.moments()[sagging])
        strength = _distribution(girder.shape, girder.steel.expected_fy, girder.strip, sagging, hinge.slab_force, 0.0)
        return Face(hinge, forces, strength)

    def faces(self) -> Iterator[Face]:
        """Anchors may break and concrete crush, so the face must hold with any slab force from nothing to the most."""
        for share in SLAB_SHARES if self.with_slab else ():
            yield self.face(False, share * self.hogging.slab_force)
            yield self.face(True, share * self.sagging.slab_force)

    @property
    def spares_the_face(self) -> bool:
        if self.worst(False, bare=True).at_face > self.bare_face_strength * (1 + ROUND_OFF):
            return False
        return all(face.ratio <= 1 + ROUND_OFF for face in self.faces())

    def working(self, forces: HingeForces, bare: bool = False, own_state: plastic.Plastic | None = None) -> Working:
        """From the section down to Vh and Mf. `own_state` is this end's hinge, if its slab has less than the most."""
        girder, cut, sign = self.girder, self.cut, "-" if forces.sagging else "+"
        steps: Working = (Step("Cpr", girder.cpr), *ductility.steel_steps(girder.steel)[1:])
        if (bare or not self.with_slab) and cut == UNCUT:
            steps += (Step("Zx", girder.shape.zx, Kind.MODULUS),)
            steps += (Step("Mpr", self.bare_moment, Kind.MOMENT, "Cpr * Ry * Fy * Zx"),)
            both, own = "2 * Mpr", "Mpr"
        elif bare or not self.with_slab:
            steps += reduced_modulus_steps(girder, cut)
            steps += (Step("Mpr", self.bare_moment, Kind.MOMENT, "Cpr * Ry * Fy * Z_RBS"),)
            both, own = "2 * Mpr", "Mpr"
        else:
            assert girder.strip is not None
            states = {True: self.sagging, False: self.hogging} | ({forces.sagging: own_state} if own_state else {})
            steps += girder.slab_path.working(girder.strip, girder.column_width)
            steps += plastic_steps(states[True], "Mpr_sag") + plastic_steps(states[False], "Mpr_hog")
            both, own = "(Mpr_sag + Mpr_hog)", "Mpr_sag" if forces.sagging else "Mpr_hog"
        between = Text("between the hinges")
        if girder.pinned_end is not None:
            far = {"Mpr_sag": "Mpr_hog", "Mpr_hog": "Mpr_sag"}.get(own, own)
            both, between = far if forces.end == girder.pinned_end else own, Text("from the hinge to the pin")
        return (
            *steps,
            *_to_the_hinge(cut),
            Step("Lh", self.length, Kind.LENGTH, remark=between),
            Step("Vg", forces.gravity, Kind.FORCE, remark=Text("gravity shear at the hinge")),
            Step("Vh", forces.shear, Kind.FORCE, f"{both} / Lh {sign} Vg"),
            Step("Mf", forces.at_face, Kind.MOMENT, f"{own} + Vh * Sh"),
        )


def _to_the_hinge(cut: Cut) -> Working:
    if cut == UNCUT:
        return (Step("Sh", 0.0, Kind.SIZE, remark=Text("the hinge is at the column's face")),)
    return (Step("a", cut.a, Kind.SIZE), Step("b", cut.b, Kind.SIZE), Step("Sh", cut.hinge, Kind.SIZE, "a + b / 2"))


def _cuts(girder: GirderType) -> Iterator[Cut]:
    """From the shallowest. The least a and b bring the hinge nearest to the face, which needs the least c."""
    shape = girder.shape
    least = (A_RANGE[0] * shape.bf, B_RANGE[0] * shape.d, C_RANGE[0] * shape.bf)
    a, b, c = (round(rounded_up(size, STEP), 9) for size in least)
    yield Cut(a, b, min(c, b / 2))
    while (c := round(c + STEP, 9)) <= min(C_RANGE[1] * shape.bf, b / 2) + 1e-9:
        yield Cut(a, b, c)


@lru_cache(maxsize=512)
def hinges_of(girder: GirderType) -> Hinges:
    """With the user's cut, or the smallest that spares the face and, if any can, makes the flange stocky enough."""
    if girder.connection != "rbs":
        return Hinges(girder, UNCUT)
    if girder.cut:
        if girder.cut.c > 0.45 * girder.shape.bf:
            message = Text(
                "This cut leaves no flange on a {name}. Keep c within a quarter of its width.", name=girder.shape.name
            )
            raise InputError.at("cut.c", message)
        return Hinges(girder, girder.cut)
    cuts, limit = list(_cuts(girder)), ductility.FLANGE * ductility.stockiness(girder.steel)
    stocky = [cut for cut in cuts if ductility.flange_slenderness(girder.shape, cut) <= limit]
    for cut in stocky or cuts:
        hinges = Hinges(girder, cut)
        if hinges.spares_the_face:
            break
    return hinges
