"""One level of the frame: its floor, the types of its girders, and what they and its columns weigh."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rotula.frames.building import Building, Column, Cut, Edge, ModelOptions, Point, Storey, across
from rotula.frames.floor.grillage import Bending, Joints, support_moments
from rotula.frames.floor.parts import Line
from rotula.frames.floor_beams import BeamKind, Sheet
from rotula.frames.geometry import line_moments, point_moments
from rotula.frames.girders import GirderType, end_stiffness, frame_inertia, prism
from rotula.frames.gravity import Floor, floor_of
from rotula.frames.loads import Loads
from rotula.frames.spans import SpanLoad
from rotula.sections import transformed
from rotula.sections.filled import stiffness, total_mass
from rotula.sections.materials import E, G, Steel
from rotula.sections.shapes import STEEL_DENSITY, Shape
from rotula.sections.slabs import Strip
from rotula.sections.transformed import SAGGING_SHARE
from rotula.units import GRAVITY, Floats

CutChooser = Callable[[GirderType], Cut | None]

BEFORE_HARDENING = (0, 5)  # of the load cases


class Detailer(NamedTuple):
    """What the frame takes from the design of its girders and from the site."""

    cut_of: CutChooser = lambda girder: girder.cut  # matters where continuous floor beams feel the girders' stiffness
    braces_of: Callable[[GirderType], float] = lambda girder: 0.0  # their mass, under a light roof
    vertical: float = 0.0  # the vertical earthquake, as a share of the weight


class Level(NamedTuple):
    """What repeated storeys share."""

    floor: Floor
    girders: tuple[GirderType, ...]
    girder_moments: Floats
    column_moments: Floats


class Neighbours(NamedTuple):
    """What else decides how firmly a level's columns hold its girders."""

    on_the_base: bool
    above: Storey | None


def level_of(building: Building, storey: Storey, floor: Floor, detailer: Detailer) -> Level:
    girders, girder_moments = [], np.zeros(4)
    for edge in storey.girders:
        line, girder = floor.framing.girders[edge], girder_type(building, storey, floor, edge, detailer)
        girders.append(girder)
        own_weight = girder.loads.structure.uniform - floor.girder_loads[edge].structure.uniform
        girder_moments += own_weight * line_moments(line.start, line.end)
    column_moments = sum(
        total_mass(column.shape) * GRAVITY * storey.height * point_moments(floor.framing.columns[point])
        for point, column in storey.columns.items()
    )
    return Level(floor, tuple(girders), girder_moments, np.asarray(column_moments))


@lru_cache(maxsize=1024)
def _with_weight(loads: Loads, per_length: float) -> Loads:
    return loads._replace(structure=loads.structure + SpanLoad(per_length))


def girder_type(building: Building, storey: Storey, floor: Floor, edge: Edge, detailer: Detailer) -> GirderType:
    girder, strip = storey.girders[edge], floor.girder_strips[edge]
    start, end = storey.columns[edge.start], storey.columns[edge.end]
    has_slab = strip is not None and floor.framing.girders[edge] not in floor.bare_stretches
    slant = math.cos(building.grid.skew(edge))
    hung = floor.hung.girders[edge].factored(building.seismic.in_mass) if floor.hung.girders else SpanLoad()
    found = GirderType(
        girder.shape,
        building.steels.of((girder.truss and girder.truss.segment.chord) or girder.shape, girder.steel),
        building.grid.length(edge),
        _with_weight(floor.girder_loads[edge], girder.shape.mass * GRAVITY),
        (start.depth(edge.axis) / 2 / slant, end.depth(edge.axis) / 2 / slant),
        strip,
        has_slab and not girder.truss and (building.composite if girder.composite is None else girder.composite),
        building.stud,
        girder.moment,
        girder.cut,
        floor.cross_beams[edge],
        building.shored,
        floor.cross_sections[edge],
        column_width=max(column.depth(across(edge.axis)) for column in (start, end)),
        connection=girder.connection,
        truss=girder.truss,
        pinned_end=girder.pinned_end if girder.moment else None,
        sheet=storey.deck if isinstance(storey.deck, Sheet) else None,
        to_next_girder=0.0 if strip else _to_next_girder(building, storey, edge),
        web_openings=tuple(placed.on(building.grid.length(edge)) for placed in girder.web_openings),
        hung=hung,
        vertical=detailer.vertical if hung else 0.0,
    )
    # Braces are a large part of a light roof's weight. Under a slab they are lost in it, like the bolts.
    braces = detailer.braces_of(found) * GRAVITY / found.span if found.sheet else 0.0
    return replace(found, loads=_with_weight(found.loads, braces)) if braces else found


def _to_next_girder(building: Building, storey: Storey, edge: Edge) -> float:
    """Across the narrower bay beside it."""
    axis, widths = across(edge.axis), []
    for i, j in (bay for piece in edge.pieces for bay in piece.sides if bay in storey.bays):
        sides = (Edge(axis, i, j), Edge(axis, i + (axis == "y"), j + (axis == "x")))
        widths.append(sum(map(building.grid.length, sides)) / 2)
    return min(widths)


def with_flexible_supports(building: Building, storey: Storey, around: Neighbours, detailer: Detailer) -> Level:
    """The level, with its continuous beams as part of a grillage. Unshored, the bare steel carries the wet slab."""
    floor = floor_of(building, storey)
    girders = [girder_type(building, storey, floor, edge, detailer) for edge in storey.girders]
    cuts = {girder: detailer.cut_of(girder) for girder in set(girders) if all(girder.rigid_ends) and not girder.truss}
    held = tuple((point, *_joint_stiffness(building, storey, around, point).tolist()) for point in storey.columns)
    in_frame = tuple((girder, cuts.get(girder)) for girder in girders)
    return level_of(building, storey, _in_a_grillage(floor, in_frame, held, building.model), detailer)


@lru_cache(maxsize=8)
def _in_a_grillage(
    floor: Floor,
    girders: tuple[tuple[GirderType, Cut | None], ...],
    columns: tuple[tuple[Point, float, float], ...],
    options: ModelOptions,
) -> Floor:
    """The girders come with their cuts, and the columns with their stiffness about x and about y."""
    on_lines, loads = dict(zip(floor.framing.girders.values(), girders, strict=True)), dict(floor.simple_loads)
    for line, (girder, _) in on_lines.items():
        loads[line] = _with_weight(loads[line], girder.shape.mass * GRAVITY)
    joints = Joints({point: np.array(stiffnesses) for point, *stiffnesses in columns}, floor.column_moments)

    def solved(hardened: bool) -> dict[tuple[Line, ...], Floats]:
        of_type = {(girder, cut): _of_girder(girder, cut, options, hardened) for girder, cut in set(girders)}
        bending = {line: of_type[girder] for line, girder in on_lines.items()}
        bending |= _of_beams(floor, options.shear_deformation, hardened)
        return support_moments(floor.framing, loads, bending, joints)

    moments = solved(hardened=True)
    composite = [girder.composite for girder, _ in girders]
    composite += [line.kind.composite for line in floor.framing.lines if line.kind]
    if any(composite) and not floor.given.shored:
        for run, wet in solved(hardened=False).items():
            moments[run][:, BEFORE_HARDENING] = wet[:, BEFORE_HARDENING]
    return replace(floor, support_moments=moments)


def _of_girder(girder: GirderType, cut: Cut | None, options: ModelOptions, hardened: bool) -> Bending:
    whole = frame_inertia(girder, options)
    inertia, shear_area = whole, girder.shape.shear_area_major if options.shear_deformation else math.inf
    if all(girder.rigid_ends):
        inertia, shear_area = prism(girder, cut, options)
    return Bending(E * inertia * (1.0 if hardened else girder.shape.ix / whole), G * shear_area, girder.rigid_ends)


@lru_cache(maxsize=8)
def _of_beams(floor: Floor, in_shear: bool, hardened: bool) -> dict[Line, Bending]:
    beams = (line for line in floor.framing.lines if line.kind and line.role != "cantilever")
    return {
        line: _of_beam(line.kind, floor.steel(line), floor.strip(line) if hardened else None, line.continuous, in_shear)
        for line in beams
    }


@lru_cache(maxsize=256)
def _of_beam(kind: BeamKind, steel: Steel, strip: Strip | None, continuous: bool, in_shear: bool) -> Bending:
    section = kind.section
    if not isinstance(section, Shape):
        # A joist or a cellular beam that carries continuous joists: a quarter of its steel in each chord.
        return Bending(E * section.mass / STEEL_DENSITY * section.depth**2 / 8, math.inf)
    inertia = section.ix
    if strip and kind.composite:
        share = SAGGING_SHARE if continuous else 1.0
        inertia += share * (transformed.lower_bound_inertia(section, steel.fy, strip) - section.ix)
    return Bending(E * inertia, G * section.shear_area_major if in_shear else math.inf)


def _joint_stiffness(building: Building, storey: Storey, around: Neighbours, point: Point) -> Floats:
    """About x and about y. Like floors turn a column's two ends alike; the base holds one, or lets it turn."""
    in_shear = building.model.shear_deformation
    near, far = _column_stiffness(in_shear, storey.columns[point], storey.height)
    held = near + far
    if around.on_the_base:
        held = near - far**2 / near if building.pinned_bases else near
    if around.above and point in around.above.columns:
        held = held + sum(_column_stiffness(in_shear, around.above.columns[point], around.above.height))
    return held


@lru_cache(maxsize=64)
def _column_stiffness(in_shear: bool, column: Column, height: float) -> tuple[Floats, Floats]:
    shape, order = column.shape, -1 if column.web_along == "x" else 1
    inertias = np.array(stiffness(shape)[1:])[::order]
    shear_areas = np.array([shape.shear_area_major, shape.shear_area_minor])[::order]
    return end_stiffness(inertias, shear_areas if in_shear else np.inf * shear_areas, np.array(height))
