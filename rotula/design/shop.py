"""The shop work of a designed building, and the cost of each of its parts.

Each cost is in USD, for the steel, shop work and studs of one member or joint. None needs the frame's analysis.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rotula.connections.joints.fill_plates import FillPlates
from rotula.connections.joints.frame import JointGroup, Joints
from rotula.connections.joints.panel_zone import DOUBLER_OVERRUN
from rotula.connections.splices.frame import SpliceGroup
from rotula.connections.splices.splice import Splice
from rotula.costs import shop
from rotula.costs.prices import PriceList
from rotula.costs.shop import NO_WORK, ShopWork
from rotula.design.floors import BeamGroup
from rotula.design.girders import GirderDesign, MomentGirder, as_floor_beam
from rotula.design.trusses.quantities import truss_work
from rotula.floors.trusses.in_frame import TrussGirder
from rotula.frames.floor_beams import CantileverBeam, FabricatedBeam, FloorBeam, FloorBeamDesign
from rotula.frames.layout import Frame
from rotula.members import built_up
from rotula.sections.filled import fill_area
from rotula.sections.materials import Steel
from rotula.sections.openings import Built
from rotula.sections.shapes import STEEL_DENSITY, Shape


def floor_beam_work(beam: FloorBeam, section: Shape | FabricatedBeam, design: FloorBeamDesign) -> ShopWork:
    """Of a whole run. Its top is level with its supports', so each span is a piece, welded to the next through them."""
    work = len(beam.spans) * shop.PIECE + shop.stiffeners(design.stiffeners)
    if not isinstance(section, Shape):
        return work  # its own cutting and welding are measured with its design
    work += sum(beam.spans) * shop.per_metre(section, beam.steel)
    if isinstance(beam, CantileverBeam):
        return work + shop.welded_end(section)
    return work + 2 * (len(beam.spans) - 1) * shop.flange_welds(section)


def floor_beam_cost(
    beam: FloorBeam, section: Shape | FabricatedBeam, design: FloorBeamDesign, prices: PriceList
) -> float:
    mass = section.mass * sum(beam.spans) + design.extra_steel + sum(plate.mass for plate in design.stiffeners)
    others = (("stud", design.studs), ("split_deck", design.split_deck), *design.fabrication.items())
    of_steel = shop.cost_of(mass, floor_beam_work(beam, section, design), prices)
    return of_steel + _priced(others, prices) + _openings_cost(design.web_openings, prices)


def _priced(amounts: Iterable[tuple[str, float]], prices: PriceList) -> float:
    return sum(amount * prices[item].price for item, amount in amounts)


def _openings_cost(openings: Sequence[Built], prices: PriceList) -> float:
    cost = 0.0
    for hole in openings:
        others = {"stud": hole.added_studs, "bars": hole.slab_bars, "cutting": hole.cutting, "welding": hole.welding}
        cost += shop.cost_of(hole.bars_mass, NO_WORK, prices)
        cost += _priced(others.items(), prices)
    return cost


def moment_girder_work(design: MomentGirder) -> ShopWork:
    girder, bracing = design.hinges.girder, design.bracing
    ends = sum(girder.rigid_ends) * shop.moment_end(girder.shape, girder.steel, design.hinges.cut)
    braces = len(bracing.added) * shop.BRACE + shop.stiffeners(bracing.stiffeners)
    return shop.member(girder.shape, girder.steel, girder.span) + ends + braces


def moment_girder_cost(design: MomentGirder, prices: PriceList) -> float:
    """With its welds to the columns, its braces, and its anchor studs; the plates in the columns are the joints'."""
    girder = design.hinges.girder
    others = {
        "stud": design.studs.count,
        "anchor_stud": sum(girder.rigid_ends) * design.studs.anchors,
        "split_deck": design.split_deck,
    }
    mass = girder.shape.mass * girder.span + design.bracing.mass
    of_steel = shop.cost_of(mass, moment_girder_work(design), prices)
    return of_steel + _priced(others.items(), prices) + _openings_cost(design.web_openings, prices)


def column_cost(shape: Shape, steel: Steel, length: float, prices: PriceList) -> float:
    """With its fill, and without its joints and splices."""
    fill = fill_area(shape) * prices["fill"].price
    return length * (shop.cost_of(shape.mass, shop.per_metre(shape, steel), prices) + fill)


def diaphragm_cost(column: Shape, thickness: float, prices: PriceList) -> float:
    """Of the plates at one flange of a moment girder."""
    area = (column.d - 2 * column.tf) * (column.bf - column.webs * column.tw)
    return shop.cost_of(STEEL_DENSITY * area * thickness, shop.diaphragm(column, thickness), prices)


def joint_seams_cost(column: Shape, steel: Steel, prices: PriceList) -> float:
    """For each metre of a column's complete-penetration zone."""
    return shop.zone_per_metre(column, steel).cost(prices)


def splice_work(splice: Splice) -> ShopWork:
    """With the further piece that it makes of the column."""
    return sum((shop.groove(*weld) for weld in splice.grooves), ShopWork(piece=1, splice=1))


def splice_cost(splice: Splice, prices: PriceList) -> float:
    return shop.cost_of(splice.mass, splice_work(splice), prices)


def _seams_at_joint(column: Shape, steel: Steel, girder_depth: float, at_top: bool) -> ShopWork:
    return built_up.column_zone(girder_depth, at_top) * shop.zone_per_metre(column, steel)


def _panel_work(group: JointGroup) -> ShopWork:
    """Doublers, and the anchors' plates with their gussets, in one direction."""
    column, panel = group.joint.below, group.panel
    height = max(hinges.girder.shape.d for hinges in group.joint.girders) + 2 * DOUBLER_OVERRUN
    work = panel.doublers * shop.doubler(column.depth - 2 * column.shape.tf, height, panel.doubler)
    for end in group.anchorages:
        gusset = shop.fillet(2 * (end.gusset_depth + end.length), 0.75 * end.gusset_thickness)
        work += len(end.on_plates) * (ShopWork(plate=2) + shop.groove(end.width, end.thickness) + gusset)
    return work


def column_joint_depths(frame: Frame, joints: Joints) -> list[float]:
    """Of the deepest moment girder at the top of each column; zero where there is none."""
    depths = [max(hinges.girder.shape.d for hinges in group.joint.girders) for group in joints.groups] + [0.0]
    rows = zip(joints.group_of.tolist(), frame.chord_drops.tolist(), strict=True)
    return [max(depths[first], depths[second], *of_trusses) for (first, second), of_trusses in rows]


def _column_work(frame: Frame, joints: Joints) -> Iterator[ShopWork]:
    shapes, at_top = [column.shape for column in frame.columns], (joints.above < 0).tolist()
    columns = zip(
        shapes, frame.column_steels, frame.lengths.tolist(), column_joint_depths(frame, joints), at_top, strict=False
    )
    for (shape, steel, height, girder_depth, is_top), count in Counter(columns).items():
        yield count * height * shop.per_metre(shape, steel)
        yield count * is_top * shop.PIECE  # one for each stack; each splice adds another
        if girder_depth:
            yield count * _seams_at_joint(shape, steel, girder_depth, is_top)
    for group in joints.groups:
        yield len(group.places) * _panel_work(group)
    for plates in joints.diaphragms:
        column = frame.columns[plates.places[0].member].shape
        yield from (len(plates.places) * shop.diaphragm(column, plate.thickness) for plate in plates.diaphragms)


def building_work(
    frame: Frame,
    girders: Sequence[GirderDesign],
    joints: Joints,
    beams: Sequence[BeamGroup],
    splices: Sequence[SpliceGroup],
    fill_plates: Sequence[FillPlates],
) -> ShopWork:
    work = sum(_column_work(frame, joints), NO_WORK)
    for girder, design, members in zip(frame.girder_types, girders, frame.girders_of_type, strict=True):
        if isinstance(design, MomentGirder):
            work += len(members) * moment_girder_work(design)
        elif isinstance(design, TrussGirder):
            work += len(members) * truss_work(design)
        else:
            work += len(members) * floor_beam_work(as_floor_beam(girder), girder.shape, design)
    for beam in beams:
        work += beam.copies * floor_beam_work(beam.beam, beam.section, beam.design)
    for group in splices:
        work += len(group.places) * splice_work(group.splice)
    for plates in fill_plates:
        work += plates.added * len(plates.places) * shop.diaphragm(plates.box, plates.thickness)
    sections = {column.shape.name for column in frame.columns}
    sections |= {girder.shape.name for girder in frame.girder_types if not girder.truss}
    trusses = (design for design in girders if isinstance(design, TrussGirder))
    sections |= {bar.section.name for design in trusses for bar in design.elevation.bars}
    return work + len(sections | {beam.section.name for beam in beams}) * shop.SECTION
