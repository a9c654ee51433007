"""Design forces: the load combinations of NEC-SE-CG 3.4.3 with the second-order effects of AISC 360-22 Appendix 8.

In each combination a force is a signed gravity part, plus or minus the size of a lateral part. That size is found
for whatever force is asked for, such as the moment part-way along a girder, and never from other combined values.
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from rotula.frames.building import AXES, SeismicOptions, across
from rotula.frames.layout import Frame
from rotula.frames.loads import GRAVITY_COMBINATIONS, UPLIFT, WITH_EARTHQUAKE, Combination, Loads
from rotula.frames.solve import AXIAL, MAJOR_END, MAJOR_START, Response
from rotula.seismic import static
from rotula.seismic.analysis import Seismic, Shaking
from rotula.seismic.directions import Pairing, pairing_name, pairings, together
from rotula.seismic.system import cantilever_factors
from rotula.seismic.vertical import vertical_of
from rotula.units import Bools, Floats, Ints

STIFFNESS_REDUCTION = 0.8  # AISC 360-22 C2.3
NOTIONAL = 0.002  # C2.2b
NOTIONAL_FOR_TAU = 0.001  # C2.3(c), in place of tau_b
LARGEST_AMPLIFIER = 100.0  # stands for a storey past its buckling load
LIVE = Loads._fields.index("live")


class Case(NamedTuple):
    name: str
    gravity: Combination
    direction: int  # of the notional loads and the main earthquake: x (0) or y (1)
    pairing: Pairing | None = None  # of the two earthquakes; none in a gravity combination

    @property
    def earthquake(self) -> bool:
        return self.pairing is not None


@dataclass(frozen=True, eq=False)
class Actions:
    cases: tuple[Case, ...]
    options: SeismicOptions
    factors: Floats  # combinations by load cases
    gravity: Floats  # members by forces by load cases, with no live load on the cantilevers
    covariances: Floats  # members by directions by forces by forces
    accidental: Floats  # members by directions by forces
    companions: Floats  # (notional loads, gravity sway, the cantilevers' cases) by members by combinations by forces
    amplifiers: Floats  # members by combinations by directions
    b2: Floats  # combinations by directions by storeys
    half_of_cantilevers: Floats  # members by forces: from their live load, whose other half comes and goes
    vertical: Floats  # by combination: the vertical earthquake, as a share of the weight
    hung: Floats | None  # members by forces: from the weight that overhangs the outer girders, if any does
    in_tension: tuple[Floats, Floats] | None  # `covariances` and `accidental`, with pulled filled columns as bare steel
    least_factors: Floats  # members by directions, on the earthquake: over one for a column that stands alone

    @property
    def seismic(self) -> Bools:
        return np.array([case.earthquake for case in self.cases])

    def static(self, members: Ints, weights: Floats) -> Floats:
        """Members by combinations by rows of `weights`, each a linear mix of a member's six forces."""
        on_cantilevers = self.factors[:, LIVE, None] * (self.half_of_cantilevers[members] @ weights.T)[:, None]
        return self.factors @ (weights @ self.gravity[members]).transpose(0, 2, 1) + on_cantilevers

    def earthquake(self, members: Ints, weights: Floats, overstrength: float = 1.0) -> Floats:
        """The same shape: the size of the amplified earthquake part."""
        sizes = _sizes(self.covariances[members], self.accidental[members], weights)
        if self.in_tension:
            # A column that one sway pulls the other presses, so the worse of both models is taken.
            covariances, accidental = self.in_tension
            sizes = np.maximum(sizes, _sizes(covariances[members], accidental[members], weights))
        sizes = sizes * self.least_factors[members, :, None].clip(min=overstrength)
        found = np.zeros((len(members), len(self.cases), len(weights)))
        for number, case in enumerate(self.cases):
            if case.pairing:
                amplified = sizes * self.amplifiers[members, number, :, None]
                found[:, number] = together(
                    amplified[:, case.direction], amplified[:, 1 - case.direction], case.pairing
                )
        return found

    def lateral(
        self, members: Ints, weights: Floats, overstrength: float = 1.0, hung_on_span: Floats | float = 0.0
    ) -> Floats:
        """The size of all that reverses: the earthquake, notional loads, and the amplified sway under gravity.

        `hung_on_span` is, for each row, what the weight that overhangs a girder gives on a simple span.
        """
        companions = self.companions[:, members]
        small = np.abs(companions.reshape(-1, 6) @ weights.T).reshape(*companions.shape[:3], -1).sum(axis=0)
        if self.hung is not None:
            of_hung = np.abs(self.hung[members] @ weights.T + hung_on_span)
            small = small + self.vertical[:, None] * of_hung[:, None]
        return self.earthquake(members, weights, overstrength) + small


def _sizes(covariances: Floats, accidental: Floats, weights: Floats) -> Floats:
    products = (weights[:, :, None] * weights[:, None]).reshape(len(weights), -1)
    variances = (covariances.reshape(-1, 36) @ products.T).reshape(*accidental.shape[:2], -1)
    return np.sqrt(variances.clip(min=0.0)) + np.abs(accidental @ weights.T)


def cases_for(frame: Frame) -> tuple[Case, ...]:
    """Where there is no roof live load or hail, the combinations that only repeat another are left out."""
    has_roof_live, has_hail = frame.floor_loads[:, 3].any(), frame.floor_loads[:, 4].any()
    kept = [
        gravity
        for number, gravity in enumerate(GRAVITY_COMBINATIONS)
        if number < 2 or (has_roof_live and gravity.roof_live) or (has_hail and gravity.hail)
    ]
    cases = [Case(f"{gravity.name} ± N{axis}", gravity, along) for gravity in kept for along, axis in enumerate(AXES)]
    for gravity, pairing, axis in product((WITH_EARTHQUAKE, UPLIFT), pairings(frame.building.seismic), AXES):
        shaking = pairing_name(pairing, axis, across(axis))
        name = f"{gravity.name} ± {shaking}" if pairing == "srss" else f"{gravity.name} ± ({shaking})"
        cases.append(Case(name, gravity, AXES.index(axis), pairing))
    return tuple(cases)


def sway_amplifier(load: Floats, in_moment_frames: Floats, stiffness: Floats, height: Floats) -> Floats:
    """B2, equations A-8-6 to A-8-8, on the reduced stiffness."""
    buckling = (1 - 0.15 * in_moment_frames / load) * STIFFNESS_REDUCTION * stiffness * height
    return 1 / np.maximum(1 - load / buckling, 1 / LARGEST_AMPLIFIER)


def _covariances(frame: Frame, unit: Floats, of_loads: list[Floats]) -> Floats:
    """Inside a rigid floor a girder has no axial force or minor moment, so only its major moments are worked out."""
    found, columns = np.zeros((len(unit), len(of_loads), 6, 6)), len(frame.columns)
    in_full = (slice(columns), np.flatnonzero(frame.on_loose_floors), frame.truss_members)
    parts = [(slice(columns, None), slice(MAJOR_START, MAJOR_END + 1)), *((members, slice(6)) for members in in_full)]
    for members, forces in parts:
        part = np.ascontiguousarray(unit[members, forces])
        for along, covariance in enumerate(of_loads):
            spread = (part.reshape(-1, len(covariance)) @ covariance).reshape(part.shape)
            found[members, along, forces, forces] = spread @ part.transpose(0, 2, 1)
    return found


def _under(unit: Floats, loads: Floats) -> Floats:
    """Members by cases by forces, under these loads by cases."""
    return (unit.reshape(-1, len(loads)) @ loads).reshape(len(unit), 6, -1).transpose(0, 2, 1)


def _shaken(frame: Frame, unit: Floats, shakings: list[Shaking]) -> tuple[Floats, Floats]:
    """The covariances of the members' forces, and their forces under the accidental torque."""
    covariances = _covariances(frame, unit, [shaking.covariance for shaking in shakings])
    return covariances, _under(unit, np.transpose([shaking.torques for shaking in shakings]))


def actions_of(
    frame: Frame, response: Response, seismic: Seismic, softer: Seismic | None = None, pulled: Response | None = None
) -> Actions:
    """Where strength takes a softer model than the earthquake does, `response` and `softer` are that model's.

    `pulled` is that of a further model, whose filled columns in net tension are bare steel.
    """
    cases, count, unit = cases_for(frame), len(frame.columns), response.unit_forces
    factors = np.array([case.gravity.factors for case in cases])
    floor_loads = frame.floor_loads @ factors.T
    pressed = -response.gravity_forces[:count, AXIAL] @ factors.T

    loads, framed = static.sum_above(floor_loads).T, frame.framed_columns
    b2 = np.empty((len(cases), 2, frame.storeys))
    for along, direction in enumerate((softer or seismic).directions):
        in_frames = np.zeros((frame.storeys, len(cases)))
        np.add.at(in_frames, frame.levels[:count] - 1, pressed * framed[:, along, None])
        stiffnesses = direction.stiffnesses * direction.stability_indices / direction.governing_indices
        b2[:, along] = sway_amplifier(loads, np.minimum(in_frames.T, loads), stiffnesses, frame.heights)
    of_the_code = [static.stability_amplifier(direction.governing_indices) for direction in seismic.directions]
    by_storey = np.maximum(b2, of_the_code)
    # A girder takes the larger amplifier of the storeys below and above it.
    above = np.where(np.arange(len(frame.members)) < count, frame.levels, np.minimum(frame.levels + 1, frame.storeys))
    amplifiers = np.maximum(by_storey[:, :, frame.levels - 1], by_storey[:, :, above - 1]).transpose(2, 0, 1)

    shakings = [direction.shaking for direction in seismic.directions]
    shaken = sum(way.effect(unit[:count, AXIAL]) for way in shakings) * amplifiers[:count].max(axis=(1, 2))
    notional = np.zeros((len(cases), frame.freedoms.count))
    for number, case in enumerate(cases):
        needed = not case.earthquake or b2[number].max() > 1.7  # C2.2b(d)
        notional[number] = frame.freedoms.on_floors(floor_loads[:, number], case.direction)
        softened = bool((pressed[:, number] + case.earthquake * shaken > 0.5 * frame.squash_loads).any())
        notional[number] *= NOTIONAL * needed + NOTIONAL_FOR_TAU * softened
    # SRSS has no main direction, so its two cases differ only if they have notional loads.
    repeats = [case.pairing == "srss" and case.direction == 1 and not notional[k].any() for k, case in enumerate(cases)]
    kept = np.flatnonzero(np.logical_not(repeats))
    cases, factors, notional = tuple(cases[k] for k in kept), factors[kept], notional[kept]
    amplifiers, b2 = amplifiers[:, kept], b2[kept]
    # The floor forces that would give the sway under gravity: that part of the gravity forces is amplified too.
    free, swaying = frame.freedoms.free, np.zeros((frame.freedoms.count, len(cases)))
    swaying[free] = np.linalg.solve(response.flexibility[np.ix_(free, free)], response.gravity_sway[free] @ factors.T)
    of_notional = _under(unit, notional.T)
    own = amplifiers[:, np.arange(len(cases)), [case.direction for case in cases]]
    of_sway = _under(unit, swaying) * (amplifiers.max(axis=2) - 1)[:, :, None]
    # Each side's cantilevers are shaken up or down, and have their live load or not, whatever the others do.
    shaken_by = vertical_of(frame.building).coefficient * np.array([case.earthquake for case in cases])
    sizes = np.column_stack([shaken_by, factors[:, LIVE] / 2])
    of_cantilevers = np.einsum("mfsk,ck->skmcf", response.cantilever_forces[:, :, :-1], sizes)
    hung = response.cantilever_forces[:, :, -1, 0]
    on_cantilevers, gravity = response.cantilever_forces[..., 1].sum(axis=2), response.gravity_forces.copy()
    gravity[:, :, LIVE] -= on_cantilevers
    companions = [of_notional * own[:, :, None], of_sway, *of_cantilevers.reshape(-1, *of_sway.shape)]

    return Actions(
        cases,
        frame.building.seismic,
        factors,
        gravity,
        *_shaken(frame, unit, shakings),
        np.stack(companions),
        amplifiers,
        b2,
        on_cantilevers / 2,
        shaken_by,
        hung if hung.any() else None,
        _shaken(frame, pulled.unit_forces, shakings) if pulled else None,
        cantilever_factors(frame, response, seismic),
    )
