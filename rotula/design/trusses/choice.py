"""Lay out each truss girder under its floor's beams, and choose the members that the file leaves out."""

from dataclasses import replace

from rotula.floors.trusses.in_frame import with_members
from rotula.frames.building import Building, Edge, Girder, Storey
from rotula.frames.gravity import Floor, floor_of
from rotula.frames.levels import Detailer, girder_type
from rotula.frames.trusses.truss import outline, panel_points
from rotula.seismic.vertical import vertical_of


def with_trusses(building: Building) -> Building:
    if not building.truss_axes:
        return building

    def complete(storey: Storey) -> Storey:
        floor = floor_of(building, storey)
        trusses = {edge: completed(building, storey, floor, edge) for edge in storey.trusses}
        return replace(storey, girders={**storey.girders, **trusses})

    return building.with_storeys(complete)


def completed(building: Building, storey: Storey, floor: Floor, edge: Edge) -> Girder:
    """The members are chosen under a guess of their own weight, and checked later under the true one."""
    girder, span = storey.girders[edge], building.grid.length(edge)
    assert girder.truss
    laid_out = replace(girder.truss, stations=panel_points(girder.truss, span, floor.cross_beams[edge]))
    loaded = girder_type(building, storey, floor, edge, Detailer(vertical=vertical_of(building).coefficient))
    truss = with_members(replace(loaded, truss=laid_out))
    return replace(girder, truss=truss, shape=outline(truss, span))
