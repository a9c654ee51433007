"""One building, end to end: model, forces, checks, quantities."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rotula.checks import Batch, Checks
from rotula.connections.joints.fill_plates import FillPlates, fill_plate_checks, find_fill_plates
from rotula.connections.joints.frame import Joints, find_joints, joint_checks
from rotula.connections.joints.trusses import TrussJoints, find_truss_joints
from rotula.connections.rbs.hinges import Hinges
from rotula.connections.splices.frame import SpliceGroup, find_splices, splice_checks
from rotula.costs.takeoff import Takeoff
from rotula.design.cantilevers import cantilever_beam_checks
from rotula.design.floors import BeamGroup, completed, design_floors, floor_checks
from rotula.design.girders import GirderDesign, MomentGirder, design_girder, detailer_of, girder_checks
from rotula.design.named_stiffness import by_detail, overstated_girders, overstates_the_joints, true_drifts
from rotula.design.quantities import take_off
from rotula.design.roofs import roof_checks
from rotula.design.supplied import listed_checks
from rotula.design.trusses.checks import truss_checks
from rotula.design.trusses.choice import with_trusses
from rotula.design.voids import void_checks
from rotula.design.web_openings import OpeningGroup, opening_groups
from rotula.floors.trusses.in_frame import TrussGirder
from rotula.frames.building import Building
from rotula.frames.layout import Frame, lay_out
from rotula.frames.model import Model, for_strength, model_of, with_bare_steel
from rotula.frames.solve import Response, solve
from rotula.members.columns import column_checks, gravity_compression, least_compression, seismic_compression
from rotula.members.filled.tension import filled_columns_in_tension
from rotula.members.filled.wet_stage import wet_stage_checks
from rotula.seismic.actions import Actions, actions_of
from rotula.seismic.analysis import Seismic, analyse
from rotula.seismic.storeys import storey_checks
from rotula.seismic.system import (
    OutsideTheFrames,
    cantilever_checks,
    must_be_ductile,
    outside_the_frames,
    own_value_checks,
    unframed_line_checks,
)
from rotula.units import Floats


@dataclass(frozen=True, eq=False)
class Design:
    """Each stage is worked out when it is first asked for, from those before it, and then kept."""

    given: Building

    @cached_property
    def frame(self) -> Frame:
        return lay_out(with_trusses(completed(self.given)), detailer_of(self.given))

    @property
    def building(self) -> Building:
        return self.frame.building

    @cached_property
    def girders(self) -> tuple[GirderDesign, ...]:
        """By girder type. The cuts come before the analysis, because they soften the frame."""
        return tuple(design_girder(girder, self.given.add_braces) for girder in self.frame.girder_types)

    @cached_property
    def hinges(self) -> tuple[Hinges | None, ...]:
        return tuple(girder.hinges if isinstance(girder, MomentGirder) else None for girder in self.girders)

    @cached_property
    def model(self) -> Model:
        cuts = [hinges.cut if hinges else None for hinges in self.hinges]
        return model_of(self.frame, cuts, self._least_doublers() if self.given.model.panel_zones else None)

    def _least_doublers(self) -> Floats:
        """Columns by directions. The analysis comes later, so they are those that an unloaded column needs."""
        joints = find_joints(self.frame, self.hinges, np.zeros(len(self.frame.columns)))
        return np.array([group.panel.doublers * group.panel.doubler for group in joints.groups] + [0.0])[
            joints.group_of
        ]

    @cached_property
    def response(self) -> Response:
        return solve(self.model)

    @cached_property
    def seismic(self) -> Seismic:
        return analyse(self.frame, self.response)

    @cached_property
    def actions(self) -> Actions:
        softer = for_strength(self.model)
        if softer is None:
            return actions_of(self.frame, self.response, self.seismic)
        response = solve(softer)
        actions = actions_of(self.frame, response, self.seismic, analyse(self.frame, response))
        pulled = filled_columns_in_tension(self.frame, actions)
        if not len(pulled):
            return actions
        cracked = solve(with_bare_steel(softer, pulled))
        return actions_of(self.frame, response, self.seismic, analyse(self.frame, cracked), cracked)

    @cached_property
    def outside(self) -> tuple[OutsideTheFrames, ...]:
        return tuple(outside_the_frames(self.frame, self.response, self.seismic))

    @cached_property
    def compression(self) -> Floats:
        return seismic_compression(self.frame, self.actions)

    @cached_property
    def least_compression(self) -> Floats:
        return least_compression(self.frame, self.actions)

    @cached_property
    def joints(self) -> Joints:
        return find_joints(self.frame, self.hinges, self.compression)

    @cached_property
    def trusses(self) -> dict[int, TrussGirder]:
        """By member."""
        frame, members = self.frame, self.frame.truss_members
        types = zip(members.tolist(), frame.type_of_girder[members - len(frame.columns)].tolist(), strict=True)
        return {member: girder for member, number in types if isinstance(girder := self.girders[number], TrussGirder)}

    @cached_property
    def truss_joints(self) -> TrussJoints | None:
        return find_truss_joints(self.frame, self.trusses, self.joints, self.actions) if self.trusses else None

    @cached_property
    def fill_plates(self) -> tuple[FillPlates, ...]:
        of_trusses = np.abs(self.truss_joints.shears).sum(axis=1) if self.truss_joints else 0.0
        return find_fill_plates(self.frame, self.joints, self.actions, of_trusses)

    @cached_property
    def splices(self) -> tuple[SpliceGroup, ...]:
        return find_splices(self.frame)

    @cached_property
    def floor_beams(self) -> tuple[BeamGroup, ...]:
        return design_floors(self.frame)

    @cached_property
    def web_openings(self) -> tuple[OpeningGroup, ...]:
        return tuple(opening_groups(self.frame, self.girders, self.floor_beams))

    def batches(self) -> Iterator[Batch]:
        """Every check, made as it is asked for, so that a search can stop at the first failure."""
        yield from storey_checks(self.frame, self.seismic)
        yield from cantilever_checks(self.outside)
        yield from unframed_line_checks(self.frame, self.response, self.seismic)
        yield from own_value_checks(self.building, self.seismic)
        yield from column_checks(self.frame, self.actions, must_be_ductile(self.frame, self.outside))
        least = self.least_compression if self.fill_plates else None
        under_gravity = gravity_compression(self.frame, self.actions)
        yield from joint_checks(self.frame, self.joints, self.compression, under_gravity, least)
        yield from wet_stage_checks(self.frame, self.response.gravity_forces)
        yield from fill_plate_checks(self.fill_plates)
        yield from splice_checks(self.splices, self.actions)
        yield from girder_checks(self.frame, self.girders, self.actions)
        if self.truss_joints:
            yield from truss_checks(self.frame, self.trusses, self.truss_joints, self.response)
        yield from floor_checks(self.frame, self.floor_beams)
        yield from roof_checks(self.frame, self.girders, self.seismic, self.actions)
        yield from void_checks(self.frame, self.girders)
        yield from cantilever_beam_checks(self.model, self.response)
        yield from listed_checks(self.frame, self.floor_beams)
        yield from self._named_stiffness_checks()

    @cached_property
    def seismic_by_detail(self) -> Seismic | None:
        """A second analysis, where the file makes its girders or its joints stiffer than their detail does."""
        overstated = any(overstated_girders(self.frame)) or overstates_the_joints(self.building.model)
        return Design(by_detail(self.building)).seismic if overstated else None

    def _named_stiffness_checks(self) -> Iterator[Batch]:
        yield from overstated_girders(self.frame)
        if self.seismic_by_detail:
            yield from true_drifts(self.seismic_by_detail, self.building.seismic.drift_limit)

    @cached_property
    def checks(self) -> Checks:
        return Checks(self.batches())

    @cached_property
    def takeoff(self) -> Takeoff:
        chord_plates = self.truss_joints.plates if self.truss_joints else ()
        return take_off(
            self.frame, self.girders, self.joints, self.splices, self.floor_beams, self.fill_plates, chord_plates
        )
