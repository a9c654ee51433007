"""Drift, stability and regularity, as limits on the groups' stiffness and weight."""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product

import numpy as np

from rotula.frames.building import AXES
from rotula.seismic import static
from rotula.seismic.analysis import Direction
from rotula.seismic.drifts import column_drift_rows, drifting_columns
from rotula.seismic.regularity import Irregularity, Regularity, Type
from rotula.studies.sizing.estimate.conditions import Conditions, Limits
from rotula.studies.sizing.estimate.work import SHARING, Work, softening
from rotula.studies.sizing.groups.group import Offers
from rotula.studies.sizing.trial import Trial
from rotula.units import Floats, Ints

Allowed = frozenset[Type]  # the irregularities that a design may have, and take the larger forces for
BY_STIFFNESS: tuple[Type, ...] = ("torsion", "soft_storey")
SOFT_STOREY = ((0.7, 1), (0.8, 3))  # NEC-SE-DS Table 14: the share of the mean stiffness of so many storeys above


def _work_of(shares: Floats, offers: Offers) -> Floats:
    return offers.softening**SHARING @ shares.T


def regularity_with(trial: Trial, allowed: Allowed) -> Regularity:
    options, present = trial.design.building.seismic, trial.design.seismic.regularity
    found = [found for found in present.found if found.type not in BY_STIFFNESS]
    found += [Irregularity(name, ()) for name in sorted(allowed)]
    of_the_code = Regularity(1.0, 1.0, tuple(found)).of_the_code
    return Regularity(options.phi_p or of_the_code["phi_p"], options.phi_e or of_the_code["phi_e"], tuple(found))


def regimes(trial: Trial) -> list[Allowed]:
    """The regular one first. An irregularity that costs nothing more is always allowed."""

    def factors(*allowed: Type) -> tuple[float, float]:
        found = regularity_with(trial, frozenset(allowed))
        return found.phi_p, found.phi_e

    options = [[(name,)] if factors(name) == factors() else [(), (name,)] for name in BY_STIFFNESS]
    return [frozenset((*first, *second)) for first, second in product(*options)]


@dataclass(frozen=True, eq=False)
class Sway:
    """Along one axis. Arrays run over the storeys above the ground, or over the `watched` drifts."""

    trial: Trial
    along: int
    conditions: Conditions
    mass: int  # the sum that gives the building's, over the present

    @property
    def direction(self) -> Direction:
        return self.trial.design.seismic.directions[self.along]

    @cached_property
    def above_ground(self) -> slice:
        return slice(self.trial.design.building.ground, None)

    @cached_property
    def watched(self) -> tuple[Ints, Floats, Floats]:
        """The columns that may drift most: the storey of each, its row over the freedoms, and its drift."""
        design, axis = self.trial.design, AXES[self.along]
        frame, ground, drifts = design.frame, design.building.ground, self._drifts()
        storeys, rows, found = [], [], []
        for level in range(ground + 1, frame.storeys + 1):
            points = drifting_columns(frame, level, axis)
            of_columns = column_drift_rows(frame, level, axis, points)
            sizes = self.direction.shaking.effect(of_columns @ design.response.flexibility)
            worst: dict[object, int] = {}
            for number in np.argsort(sizes.round(12), kind="stable").tolist():
                girders = self.trial.girders_at.get(frame.nodes[level, points[number]], ())
                groups = frozenset(self.trial.group_of[girder] for girder, _, way in girders if way == self.along)
                # Between rigid floors both edges are watched, unless they are alike. Under a light roof, each frame.
                worst[groups, round(sizes[number] / sizes.max(), 3) if len(points) == 2 else 0] = number
            for number in worst.values():
                storeys.append(level - ground - 1)
                rows.append(of_columns[number])
                found.append(drifts[level - 1] * sizes[number] / sizes.max())
        return np.array(storeys), np.array(rows), np.array(found)

    def _drifts(self) -> Floats:
        """With the detail's stiffness too, where the file names another."""
        by_detail = self.trial.design.seismic_by_detail
        return np.maximum(self.direction.drifts, by_detail.directions[self.along].drifts if by_detail else 0.0)

    @cached_property
    def work(self) -> tuple[Ints, Floats]:
        """The places of the sums, by frames, and their present values: the watched drifts, then each storey's mean."""
        design, direction = self.trial.design, self.direction
        frame, (_, rows, _) = design.frame, self.watched
        forces, torques = frame.freedoms.on_floors(direction.static_forces, self.along), direction.shaking.torques
        torques = torques * direction.static_base_shear / direction.shears[0]
        outward = np.sign(rows @ design.response.flexibility @ torques)[:, None]
        moved = np.eye(frame.freedoms.count)[self.along : 3 * frame.storeys : 3]
        means = np.diff(moved, axis=0, prepend=0.0)[self.above_ground]
        loads = np.vstack([forces + outward * torques, np.tile(forces, (len(means), 1))])
        shares = Work(self.trial, self.along).shares(np.vstack([rows, means]), loads)
        flat = shares.reshape(-1, *shares.shape[2:])
        terms = ((group, partial(_work_of, flat[:, group])) for group in range(flat.shape[1]))
        return self.conditions.sums(terms, [0.0] * len(flat)).reshape(-1, 3), shares.sum(axis=(2, 3)).T[:, :, None]

    def limits(self, allowed: Allowed) -> Limits:
        places, present = self.work
        direction, own, (storeys, _, drifts) = self.direction, self.above_ground, self.watched
        limit = self.trial.design.building.seismic.drift_limit
        indices, stiffnesses = direction.governing_indices[own], direction.stiffnesses[own]
        unamplified = drifts / static.stability_amplifier(indices)[storeys] / limit
        energies = static.sum_above(direction.static_forces)[own] ** 2 / stiffnesses
        shaky = np.flatnonzero(indices > static.STABILITY_LIMIT / 2)
        worst = drifts >= np.array([drifts[storeys == storey].max() for storey in storeys]) * (1 - 1e-9)
        twisting = np.flatnonzero(worst & ("torsion" not in allowed))
        torsion = direction.torsion_ratios[own][storeys[twisting]] / static.TORSION_LIMIT
        lower, uppers = self._soft_storeys(stiffnesses, "soft_storey" not in allowed)
        shear = self._base_shear(regularity_with(self.trial, allowed))

        def values(sums: Floats) -> Floats:
            softer, mass = softening(present, sums[places.T]), sums[self.mass]
            edges, means = softer[: len(storeys)], softer[len(storeys) :]
            period = np.sqrt(mass * (energies @ means) / energies.sum())
            index = indices[:, None] * means * mass
            drift = unamplified[:, None] * edges * (mass * np.interp(period, *shear))
            drift *= static.stability_amplifier(index)[storeys]
            found = (
                drift,
                index[shaky] / static.STABILITY_LIMIT,
                torsion[:, None] * edges[twisting] / means[storeys[twisting]],
                uppers @ (1 / means) * means[lower],
            )
            return np.concatenate(found) - 1

        return Limits(values, ("torsion",) * len(twisting) + ("soft_storey",) * len(lower))

    def _soft_storeys(self, stiffnesses: Floats, forbidden: bool) -> tuple[Ints, Floats]:
        """Each storey that is judged, and those by storeys: the stiffness above that it is held to, over its own."""
        lower, uppers = [], []
        for storey, (share, count) in product(range(len(stiffnesses) * forbidden), SOFT_STOREY):
            if storey + count < len(stiffnesses):
                above = np.isin(np.arange(len(stiffnesses)), range(storey + 1, storey + 1 + count))
                lower.append(storey)
                uppers.append(share * above * stiffnesses / count / stiffnesses[storey])
        return np.array(lower, dtype=int), np.reshape(uppers, (-1, len(stiffnesses)))

    def _base_shear(self, regularity: Regularity) -> tuple[Floats, Floats]:
        """Periods, and the design base shear of the same mass at each; both over the present ones."""
        seismic, direction = self.trial.design.seismic, self.direction
        ratios, sa = np.geomspace(0.25, 4, 257), seismic.spectrum.sa
        periods, longest = ratios * direction.modal_period, static.static_period(np.inf, seismic.approximate_period)
        dynamic = direction.dynamic_base_shear * sa(periods) / sa(direction.modal_period)
        by_statics = direction.static_base_shear * sa(periods.clip(max=longest)) / sa(direction.static_period)
        penalty = seismic.phi_p * seismic.phi_e / (regularity.phi_p * regularity.phi_e)
        design_shear = direction.scale * direction.dynamic_base_shear
        return ratios, penalty * np.maximum(dynamic, regularity.least_share * by_statics) / design_shear


def sways(trial: Trial, conditions: Conditions) -> list[Sway]:
    frame, ground = trial.design.frame, trial.design.building.ground
    terms = []
    for number, (group, offers) in enumerate(zip(trial.grouping.groups, conditions.offers, strict=True)):
        shaken = sum(level > ground for level in group.levels) / len(group.levels)
        terms.append((number, shaken * (offers.mass - offers.mass[0]) / frame.masses.sum()))
    mass = conditions.sum(terms, 1.0)
    found = [Sway(trial, along, conditions, mass) for along in (0, 1)]
    for sway in found:
        sway.work  # noqa: B018 - its sums take their places before the optimiser counts them
    return found
