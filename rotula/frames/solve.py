"""Solve the frame in OpenSees: one factorisation, a unit load on each floor freedom, and the gravity cases.

Every other lateral case is a sum of the unit cases. The engine gives node displacements; member forces follow from
those in NumPy, which is several times faster than asking the engine for each member.
"""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from rotula import beside, engine
from rotula.errors import EngineError
from rotula.frames.layout import Frame
from rotula.frames.loads import CASES
from rotula.frames.model import FLOOR_FREEDOMS as FLOOR_FREEDOMS
from rotula.frames.model import Model, column_weights
from rotula.sections.materials import E, G
from rotula.text import Text
from rotula.units import Floats

# A member's forces. Axial force is positive in tension. Moments are those of its diagram, so that the shear is
# (end - start) / length; a girder's are positive in sagging.
AXIAL, MAJOR_START, MAJOR_END, MINOR_START, MINOR_END, TORQUE = range(6)
TOLERANCE = 1e-5
# SparseSYM gives nonsense with diaphragms and reports success. Only the Linux wheels are known to carry MUMPS.
SYSTEM = "Mumps" if sys.platform == "linux" else None
# Told that the matrix is symmetric, MUMPS does half the work, and ordering by minimum degree (0) suits a frame best.
# The engine reads an option only if another follows it.
OPTIONS = {"Mumps": ("-matrixType", 1, "-ICNTL7", 0, "-ICNTL14", 20)}
WORTH_SHARING = 100_000  # members times cases, beyond which a second core solves some of the cases
OTHERS_SHARE = 0.52  # of the cases: this process keeps those of gravity, which load every node
MEMBERS_AT_A_TIME = 256  # in finding their forces
WIDE = 8  # nodes on a floor, over the square of the storeys: where the two other solvers take equally long
CASES_AT_A_TIME = 30  # in checking equilibrium, which keeps a tall building's memory down

Step = Iterable[tuple[int, Sequence[float]]]  # the loads of one case, by node


@dataclass(frozen=True, eq=False)
class Response:
    """There is a unit case for each of the frame's `Freedoms`. Those that basement walls hold move nothing."""

    flexibility: Floats  # freedoms by unit cases
    unit_forces: Floats  # members by forces by unit cases
    gravity_forces: Floats  # members by forces by load cases; a column's axial force is that at its foot
    gravity_sway: Floats  # freedoms by load cases
    gravity_turns: Floats  # of the beams at each node: nodes by (about x, about y) by load cases
    cantilever_forces: Floats  # members by forces by the cases of `Model.cantilever_loads`
    cantilever_turns: Floats  # nodes by (about x, about y) by the same
    truss_sags: Floats | None = None  # truss girders by panel points by load cases


def solve(model: Model) -> Response:
    frame, count = model.frame, len(model.frame.columns)
    freedoms, free = frame.freedoms.count, frame.freedoms.free.tolist()
    sides = model.cantilever_loads.shape[2]
    on_cantilevers = model.cantilever_loads.reshape(len(frame.nodes), 6, 2 * sides)
    loads = np.dstack([model.applied_loads, model.through_panels(on_cantilevers)])
    cases = loads.shape[2]
    loaded = [case for case in range(cases) if loads[:, :, case].any()]
    flexibility, sway, turns = np.zeros((freedoms, freedoms)), np.zeros((freedoms, cases)), np.zeros_like(loads[:, :2])
    steps: list[Step] = [model.unit_load(freedom) for freedom in free]
    steps += [_on_nodes(model, loads[:, :, case]) for case in loaded]
    with engine.session() as ops:
        moved, of_freedoms = _shared_out(ops, model, steps)
        flexibility[:, free], sway[:, loaded] = of_freedoms[: len(free)].T, of_freedoms[len(free) :].T
        recover, under_loads = _Recovery(model), moved[len(free) :]
        unit, forces = recover(moved[: len(free)], free, freedoms), recover(under_loads, loaded, cases)
        turns[:, :, loaded] = under_loads[:, :, 3:5].transpose(1, 2, 0)
        sags = None
        if model.trusses:
            sags = np.zeros((*model.trusses.sags(loads[:, :, 0]).shape, cases))
            sags[:, :, loaded] = np.dstack([model.trusses.sags(nodes) for nodes in under_loads])
        del moved, under_loads
        turns = turns[model.beam_nodes]
        gravity = np.ascontiguousarray(forces[:, :, :CASES])
        gravity[count:, MAJOR_START : MAJOR_END + 1] += model.fixed_end_moments
        forces[count:, MAJOR_START : MAJOR_END + 1, -2] += model.hung_end_forces[0]
        gravity[:count, AXIAL, 0] -= column_weights(frame) / 2
        of_cantilevers = (part[:, :, CASES:].reshape(*part.shape[:2], sides, 2) for part in (forces, turns))
        response = Response(flexibility, unit, gravity, sway[:, :CASES], turns[:, :, :CASES], *of_cantilevers)
        response = replace(response, truss_sags=sags)
        verify(frame, response)
    return response


def portable_system(frame: Frame) -> str:
    """Of those that every wheel has. SuperLU is slow to factor a wide floor; UMFPACK factors anew for each case."""
    is_wide = len(frame.nodes) / (frame.storeys + 1) > WIDE * frame.storeys**2
    return "UmfPack" if is_wide else "SparseGeneral"


def system_for(frame: Frame | None) -> str:
    return SYSTEM or (portable_system(frame) if frame else "SparseGeneral")


def prepare_static(ops: Any, frame: Frame | None = None) -> None:
    ops.constraints("Transformation")
    ops.numberer("Plain")
    system = system_for(frame)
    ops.system(system, *OPTIONS.get(system, ()))
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


def _on_nodes(model: Model, loads: Floats) -> Step:
    """Each row is made only by the process that solves the case."""
    return zip(model.node_tags, map(np.ndarray.tolist, loads), strict=True)


def _pattern(ops: Any, step: int, loads: Step) -> None:
    """Loads that act in one step alone. The model does not change between steps, so it is not factored again."""
    tag = step + 1  # which is also the time at which the step ends
    ops.timeSeries("Rectangular", tag, tag - 0.5, tag + 0.5)
    ops.pattern("Plain", tag, tag)
    for node, load in loads:
        ops.load(node, *load)


def _shared_out(ops: Any, model: Model, steps: Sequence[Step]) -> tuple[Floats, Floats]:
    """A second process that factors the frame for itself is quicker than one that copies the pages of the first's."""
    if len(steps) * len(model.frame.members) <= WORTH_SHARING or not beside.is_possible():
        return _solved(ops, model, steps)
    split = round(OTHERS_SHARE * len(steps))
    with beside.started(lambda: _solved(ops, model, steps[:split])) as first:
        last = _solved(ops, model, steps[split:])
        moved, of_freedoms = map(np.concatenate, zip(first(), last, strict=True))
    return moved, of_freedoms


def _solved(ops: Any, model: Model, steps: Sequence[Step]) -> tuple[Floats, Floats]:
    """The displacements: steps by nodes by components, and steps by the frame's freedoms."""
    model.build(ops, quick=True)
    prepare_static(ops, model.frame)
    moved = np.empty((len(steps), len(model.node_tags), 6))
    of_freedoms = np.empty((len(steps), model.frame.freedoms.count))
    for number, loads in enumerate(steps):
        _pattern(ops, number, loads)
        moved[number], of_freedoms[number] = _advance(ops, model)
        ops.remove("loadPattern", number + 1)  # or every later step would go through its loads
    ops.wipe()
    return moved, of_freedoms


def _advance(ops: Any, model: Model) -> tuple[Floats, Floats]:
    if ops.analyze(1) != 0:
        raise EngineError(Text("The solver failed: the frame may be a mechanism. Check its bases and gravity lines."))
    frame, count = model.frame, len(model.node_tags)
    moved = np.fromiter(chain.from_iterable(map(ops.nodeDisp, model.node_tags)), float, 6 * count).reshape(-1, 6)
    freedoms = np.zeros(frame.freedoms.count)
    for level, master in model.masters.items():
        freedoms[3 * level - 3 : 3 * level] = np.take(ops.nodeDisp(master), FLOOR_FREEDOMS)
    for floor in frame.freedoms.loose.values():
        freedoms[floor.freedoms] = np.einsum("nd,ndf->f", moved[floor.nodes, :2], floor.loads)
    return moved, freedoms


class _Recovery:
    """Member forces from node displacements."""

    def __init__(self, model: Model) -> None:
        frame = model.frame
        area, j = model.properties.T[:2]
        x, y, z = frame.axes.transpose(1, 0, 2)
        length, zero = model.lengths[:, None], np.zeros_like(x)
        rows = np.empty((len(x), 6, 12))
        rows[:, AXIAL] = E * area[:, None] / length * np.hstack([-x, zero, x, zero])
        rows[:, TORQUE] = G * j[:, None] / length * np.hstack([zero, -x, zero, x])
        for plane, (first, turn, move) in enumerate(((MAJOR_START, y, z), (MINOR_START, -z, y))):
            at_start, at_end, far = model.end_stiffnesses[:, plane].T[:, :, None]
            start = np.hstack([-move / length, turn, move / length, zero])  # end rotations from the chord
            end = np.hstack([-move / length, zero, move / length, turn])
            rows[:, first], rows[:, first + 1] = at_start * start + far * end, -(far * start + at_end * end)
        self.rows, self.ends, self.trusses = rows, model.ends, model.trusses

    def __call__(self, moved: Floats, cases: Sequence[int], count: int) -> Floats:
        """Members by forces by `count` cases, from the displacements of those that were solved."""
        forces = np.zeros((len(self.rows), 6, count))
        for first in range(0, len(self.rows), MEMBERS_AT_A_TIME):
            some = slice(first, first + MEMBERS_AT_A_TIME)
            at_ends = moved[:, self.ends[some]].transpose(1, 2, 3, 0).reshape(len(self.rows[some]), 12, len(cases))
            forces[some, :, cases] = self.rows[some] @ at_ends
        if self.trusses:
            for case, nodes in zip(cases, moved, strict=True):
                self.trusses.complete(forces[:, :, case], nodes)
        return forces


def column_feet(frame: Frame, forces: Floats) -> Floats:
    """What holds the foot of each column: columns by global (Fx, Fy, Fz, Mx, My, Mz) by cases."""
    count = len(frame.columns)
    forces, length = forces[:count], frame.lengths[:count, None]
    major_shear = (forces[:, MAJOR_END] - forces[:, MAJOR_START]) / length
    minor_shear = (forces[:, MINOR_END] - forces[:, MINOR_START]) / length
    to_global = frame.axes[:count].transpose(0, 2, 1)
    force = to_global @ np.stack([-forces[:, AXIAL], minor_shear, major_shear], axis=1)
    moment = to_global @ np.stack([-forces[:, TORQUE], forces[:, MAJOR_START], -forces[:, MINOR_START]], axis=1)
    return np.concatenate([force, moment], axis=1)


def verify(frame: Frame, response: Response) -> None:
    """A solver can be wrong and report success: every storey must balance in every case, and Maxwell's law hold."""
    count, storeys = len(frame.columns), frame.storeys
    x, y = frame.coordinates[frame.ends[:count, 0], :2].T[:, :, None]
    reach = float(np.ptp(frame.coordinates, axis=0).max())
    starts = np.searchsorted(frame.levels[:count], np.arange(1, storeys + 1))

    def by_storey(forces: Floats) -> Floats:
        feet = column_feet(frame, forces)
        torque = feet[:, 5] + x * feet[:, 1] - y * feet[:, 0]
        return np.add.reduceat(np.stack([feet[:, 0], feet[:, 1], feet[:, 2], torque / reach], axis=1), starts)

    unit = np.array_split(response.unit_forces, 1 + frame.freedoms.count // CASES_AT_A_TIME, axis=2)
    held = np.concatenate([by_storey(forces) for forces in (*unit, response.gravity_forces)], axis=2)

    applied = np.zeros_like(held)
    for floor, (xc, yc) in enumerate(frame.centres):
        applied[floor, :, 3 * floor : 3 * floor + 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 0], np.array([-yc, xc, 1]) / reach]
    first_gravity, free = frame.freedoms.count, frame.freedoms.free
    applied[:, 2, first_gravity:] = -frame.floor_loads
    above = np.cumsum(applied[::-1], axis=0)[::-1]
    above[:, 2, first_gravity] -= np.add.reduceat(column_weights(frame), starts) / 2
    sizes = np.abs(above).max(axis=(0, 1)).clip(min=1.0)

    unbalanced = np.abs(held + above)
    unbalanced[: frame.building.ground, [0, 1, 3]] = 0.0  # the basement's walls take it
    flexibility = response.flexibility[np.ix_(free, free)]
    diagonal = np.diag(flexibility)
    balanced = np.all(unbalanced <= TOLERANCE * sizes) and np.all(diagonal > 0)
    skew = np.abs(flexibility - flexibility.T)
    if not (balanced and np.all(skew <= TOLERANCE * np.sqrt(np.outer(diagonal, diagonal)))):
        raise EngineError(Text("The solution is not in equilibrium: the frame is a mechanism, or close to one."))
