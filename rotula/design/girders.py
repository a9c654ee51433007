"""Design the girders, type by type."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from rotula.checks import Batch, Check
from rotula.connections.rbs.checks import rbs_checks
from rotula.connections.rbs.hinges import Hinges, hinges_of
from rotula.connections.rbs.openings import GirderOpenings
from rotula.connections.rbs.uncut import qualification
from rotula.connections.slab.elastic_studs import StudLayout, lay_out_studs
from rotula.floors.openings import in_building
from rotula.floors.trusses.in_frame import TrussGirder
from rotula.frames.building import Building
from rotula.frames.floor_beams import FloorBeam, FloorBeamDesign
from rotula.frames.girders import GirderType, frame_inertia
from rotula.frames.layout import Frame
from rotula.frames.levels import Detailer
from rotula.members import built_up, cantilevers
from rotula.members.beams.ends import support_checks
from rotula.members.girders.bracing import Bracing, brace
from rotula.members.girders.moment_girders import MomentGirders
from rotula.members.girders.stations import Stations, stations_of
from rotula.members.studs import splits_the_deck
from rotula.sections.openings import Built, Placed
from rotula.seismic.actions import Actions
from rotula.seismic.vertical import vertical_of

AT_A_TIME = 200  # girders, so that the arrays of their moments stay in the processor's cache


@dataclass(frozen=True, eq=False)
class MomentGirder:
    """All of a moment girder's design that needs no analysis of the frame."""

    hinges: Hinges
    studs: StudLayout
    bracing: Bracing

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        girder = self.hinges.girder
        of_section = (*built_up.proportion_checks(girder.shape), *support_checks(girder.cross_section, girder.shape.d))
        return (*rbs_checks(self.hinges), *self.studs.checks, *self.bracing.checks, *of_section, *self.openings.checks)

    @cached_property
    def openings(self) -> GirderOpenings:
        return GirderOpenings(self.hinges, self.bracing.points)

    @property
    def web_openings(self) -> tuple[Built, ...]:
        return self.openings.built

    @property
    def split_deck(self) -> float:
        """The length over which its studs stand in the slab's haunch."""
        girder = self.hinges.girder
        return girder.span if girder.strip and splits_the_deck(girder.stud, girder.strip, self.studs.per_row) else 0.0

    @cached_property
    def stations(self) -> Stations:
        girder = self.hinges.girder.unloaded
        if self.openings.fitted:
            girder = replace(girder, shape=self.openings.weakened_shape)
        return stations_of(girder, self.hinges.cut, self.bracing.points, self.studs.code_strengths)


GirderDesign = MomentGirder | TrussGirder | FloorBeamDesign


@lru_cache(maxsize=512)
def design_girder(girder: GirderType, add_braces: bool) -> GirderDesign:
    """A pinned girder is a floor beam."""
    if girder.truss:
        return TrussGirder(girder)
    if girder.moment:
        hinges = hinges_of(girder)
        return MomentGirder(hinges, lay_out_studs(hinges), brace(girder.unloaded, hinges.cut, add_braces))
    design = in_building.design(as_floor_beam(girder), girder.shape)
    return replace(design, checks=(*design.checks, *cantilevers.pinned_girder_checks(girder, design.checks)))


def detailer_of(building: Building) -> Detailer:
    def braces_of(girder: GirderType) -> float:
        return brace(girder, hinges_of(girder).cut, building.add_braces).mass if girder.moment else 0.0

    return Detailer(lambda girder: hinges_of(girder).cut, braces_of, vertical_of(building).coefficient)


def as_floor_beam(girder: GirderType) -> FloorBeam:
    strips = (girder.strip,) if girder.strip else ()
    options = (girder.steel, girder.stud, girder.composite, girder.shored, (girder.cross_beams,), girder.cross_section)
    openings = tuple(Placed(opening) for opening in girder.web_openings)
    beam = FloorBeam((girder.span,), (girder.loads,), strips, *options, sheet=girder.sheet)
    return replace(beam, web_openings=openings, column_faces=girder.faces) if openings else beam


def girder_checks(frame: Frame, designs: tuple[GirderDesign, ...], actions: Actions) -> Iterator[Batch]:
    alike: dict[tuple[Stations, GirderType], list[int]] = defaultdict(list)
    for girder, design, members in zip(frame.girder_types, designs, frame.girders_of_type, strict=True):
        places = [frame.places[member] for member in members.tolist()]
        checks = (*design.checks, *qualification(girder, frame.building.qualified_by))
        yield from (Batch.repeat(check, places) for check in checks)
        if isinstance(design, MomentGirder):
            alike[design.stations, girder.unloaded] += members.tolist()
            yield from design.openings.under_the_analysis(members, places, actions)
    for (stations, _), numbers in alike.items():
        numbers.sort()
        for first in range(0, len(numbers), AT_A_TIME):
            yield from under_the_analysis(frame, stations, numbers[first : first + AT_A_TIME], actions).checks()


def under_the_analysis(frame: Frame, stations: Stations, members: list[int], actions: Actions) -> MomentGirders:
    """These members, which differ only in their loads."""
    girders, places = list(map(frame.girder_type, members)), [frame.places[member] for member in members]
    inertia = frame_inertia(girders[0], frame.building.model)
    return MomentGirders(stations, girders, np.array(members), places, actions, inertia)
