"""A girder with all that its design depends on, and its stiffness in the frame."""

from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from rotula.frames.building import Connection, Cut, ModelOptions
from rotula.frames.floor_beams import CrossBeams, Sheet
from rotula.frames.loads import GRAVITY_STATES, Loads
from rotula.frames.slab.path import SlabPath, slab_path
from rotula.frames.slab.stiffness import sway_inertia
from rotula.frames.spans import NO_LOAD, SpanLoad, superposed
from rotula.frames.trusses.truss import Truss
from rotula.sections import openings, transformed
from rotula.sections.materials import E, G, Steel, Stud
from rotula.sections.openings import Flexibility, Opening
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip
from rotula.units import Floats

UNCUT_CPR = 1.4  # AISC 358-16 8.7


@dataclass(frozen=True)
class GirderType:
    """Girders that are equal in all this are designed once."""

    shape: Shape
    steel: Steel
    span: float  # between column centrelines
    loads: Loads  # its own weight included
    faces: tuple[float, float]  # from each centreline to that column's face
    strip: Strip | None
    composite: bool
    stud: Stud
    moment: bool = True
    cut: Cut | None = None  # the user's own
    cross_beams: tuple[float, ...] = ()  # where they frame in
    shored: bool = False
    cross_section: CrossBeams | None = None
    column_width: float = 0.0  # of the wider column, on which the slab may bear
    pinned_end: int | None = None  # of a moment girder with one hinge: its start (0) or its end (1)
    connection: Connection = "rbs"
    sheet: Sheet | None = None  # of a light roof
    to_next_girder: float = 0.0  # under a light roof, where a brace must reach
    web_openings: tuple[Opening, ...] = ()
    truss: Truss | None = None
    hung: SpanLoad = NO_LOAD  # the weight, among its loads, of what overhangs it
    vertical: float = 0.0  # the share of that weight which the vertical earthquake adds or takes away

    @cached_property
    def _hash(self) -> int:
        return hash((self.shape, self.span, self.loads, self.faces, self.strip, self.composite, self.moment, self.cut))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def unloaded(self) -> "GirderType":
        """For the parts of its design that girders with other loads share."""
        return replace(self, loads=Loads(), hung=NO_LOAD, vertical=0.0)

    @cached_property
    def seismic_loads(self) -> tuple[SpanLoad, ...]:
        """Factored, in each of GRAVITY_STATES: the most with the vertical earthquake down, the least with it up."""
        most, least = (self.loads.factored(state.factors) for state in GRAVITY_STATES)
        return most + self.hung * self.vertical, least + self.hung * -self.vertical

    @cached_property
    def opening_springs(self) -> tuple[tuple[float, Flexibility], ...]:
        """The centre and the flexibility of each web opening. One that does not fit fails a check instead."""
        fitting = (opening for opening in self.web_openings if opening.fits(self.shape, self.span))
        return tuple((opening.at, openings.flexibility(self.shape, opening)) for opening in fitting)

    @property
    def clear_span(self) -> float:
        return self.span - sum(self.faces)

    @property
    def acting_strip(self) -> Strip | None:
        """The slab, where it works with the girder."""
        return self.strip if self.composite else None

    @cached_property
    def slab_path(self) -> SlabPath:
        """How the slab's force reaches the column at each end. A pinned girder delivers none."""
        return slab_path(self.strip, self.stud, self.composite, self.column_width) if self.moment else SlabPath()

    @property
    def rigid_ends(self) -> tuple[bool, bool]:
        return self.moment and self.pinned_end != 0, self.moment and self.pinned_end != 1

    @property
    def cpr(self) -> float:
        """The peak strength of a hinge over its expected plastic moment."""
        return self.steel.cpr if self.connection == "rbs" else UNCUT_CPR

    def protected_zone(self, cut: Cut) -> float:
        """From the column's face: AISC 358-16 5.3.1 and 8.3.1."""
        return cut.a + cut.b if cut.c else self.shape.d

    def from_faces(self, distance: float) -> tuple[float, float]:
        """The two points at this distance from the columns' faces, measured from the start's centreline."""
        return self.faces[0] + distance, self.span - self.faces[1] - distance


class Flexure(NamedTuple):
    """A girder's `Prism`, and its fixed-end forces by load case."""

    inertia: float
    shear_area: float
    end_moments: Floats  # start and end, sagging positive
    reactions: Floats


def frame_inertia(girder: GirderType, options: ModelOptions) -> float:
    """What the slab's detail at the column gives, unless the file names another rule; never under the bare steel's.

    The others are the commentary to AISC 360-22 I3.2, and the 0.5 Itr of Pilco and Dorado (2023).
    """
    shape, strip = girder.shape, girder.acting_strip
    if strip is None:
        return shape.ix
    if options.composite_stiffness == "detail":
        return sway_inertia(shape, girder.steel, strip, girder.stud, girder.slab_path, max(girder.clear_span, shape.d))
    if options.composite_stiffness == "half_transformed":
        return max(shape.ix, 0.5 * transformed.transformed(transformed.bare(shape), shape.d, strip).inertia)
    sagging = transformed.lower_bound_inertia(shape, girder.steel.fy, strip)
    return max(shape.ix, (sagging + transformed.with_bars(shape, strip).inertia) / 2)


@cache
def _gauss_points() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(12)


@lru_cache(maxsize=1024)
def cut_softening(shape: Shape, cut: Cut) -> float:
    """The length of uncut girder that bends as much as the cut adds: the integral of I / I(x) - 1 along it."""
    points, weights = _gauss_points()
    depths = np.array([cut.depth_at(point * cut.b / 2) for point in points])
    lost = 2 * depths * shape.tf * (shape.ho**2 / 2 + shape.tf**2 / 6)
    return float(weights @ (lost / (shape.ix - lost)) * cut.b / 2)


def end_stiffness(inertia: Floats, shear_area: Floats, length: Floats) -> tuple[Floats, Floats]:
    """The moments at the near and far ends for a unit rotation of the near one."""
    shear = 12 * E * inertia / (G * shear_area * length**2)
    common = E * inertia / (length * (1 + shear))
    return common * (4 + shear), common * (2 - shear)


class Prism(NamedTuple):
    """The prismatic Timoshenko beam with a cut girder's end stiffness."""

    inertia: float
    shear_area: float


def _springs(girder: GirderType, cut: Cut | None, options: ModelOptions) -> tuple[float, tuple[float, float]]:
    """Each cut is a rotational spring at its centre: their softening, and where they are."""
    spring = cut_softening(girder.shape, cut) if cut and options.rbs_stiffness else 0.0
    return spring, girder.from_faces(cut.hinge if cut else 0.0)


def prism(girder: GirderType, cut: Cut | None, options: ModelOptions) -> Prism:
    """Its two numbers match both modes of bending, symmetric and antisymmetric."""
    span, inertia = girder.span, frame_inertia(girder, options)
    spring, (start, end) = _springs(girder, cut, options)
    flexibility = 1 / girder.shape.shear_area_major if options.shear_deformation else 0.0
    flexibility += G / span * sum(opening.slip for _, opening in girder.opening_springs)
    # An opening's kink is a spring too, as the length of girder that bends as much.
    kinks = [(at / span, E * inertia * opening.kink) for at, opening in girder.opening_springs]
    if girder.pinned_end is not None:
        # Only one end turns, so one number does: the inertia that gives that end its flexibility, L / 3 E I.
        arm = (span - start, end)[1 - girder.pinned_end] / span
        added = spring * arm**2 + sum(kink * (at - girder.pinned_end) ** 2 for at, kink in kinks)
        return Prism(span / (span / inertia + 3 * added / inertia + 3 * E * flexibility / (G * span)), np.inf)
    flexibility += G * span / (2 * E * inertia) * spring * (((end - start) / span) ** 2 - 1 / 3)
    flexibility += G * span / (E * inertia) * sum(kink * ((at - 1 / 2) ** 2 - 1 / 12) for at, kink in kinks)
    added = 2 * spring + sum(kink for _, kink in kinks)
    return Prism(inertia * span / (span + added), 1 / flexibility if flexibility > 0 else np.inf)


@lru_cache(maxsize=1024)
def flexure(girder: GirderType, cut: Cut | None, options: ModelOptions) -> Flexure:
    span, inertia = girder.span, frame_inertia(girder, options)
    reactions = np.array([load.reactions(span) for load in girder.loads]).T
    if not girder.moment:
        return Flexure(0.0, np.inf, np.zeros_like(reactions), reactions)
    (equivalent, shear_area), (spring, at) = prism(girder, cut, options), _springs(girder, cut, options)
    springs = np.array(at)
    shares = np.array([1 - springs / span, springs / span])
    shares *= girder.rigid_ends  # a pinned end has no cut
    rotations = np.array([load.end_rotations(span) for load in girder.loads])
    if spring:
        rotations += spring * superposed(girder.loads, lambda load: load.moment(span, springs)) @ shares.T
    for centre, opening in girder.opening_springs:
        for case, load in enumerate(girder.loads):
            forces = float(load.shear(span, centre)), float(load.moment(span, centre))
            rotations[case] = rotations[case] + E * inertia * opening.end_rotations(centre, *forces, span)
    near, far = end_stiffness(np.array(equivalent), np.array(shear_area), np.array(span))
    stiffness = np.array([[near, -far], [-far, near]])
    if girder.pinned_end is not None:
        stiffness = np.diag(girder.rigid_ends) * 3 * E * equivalent / span
    moments = -stiffness @ rotations.T / (E * inertia)
    shift = (moments[1] - moments[0]) / span
    return Flexure(equivalent, shear_area, moments, reactions + np.array([shift, -shift]))
