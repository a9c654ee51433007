"""A building's secondary beams and joists, designed by the same code as `composite_beam`."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from rotula.checks import Check
from rotula.frames.floor_beams import FloorBeam, FloorBeamDesign, Stiffener
from rotula.members import studs, torsional_brace
from rotula.members.beams import design as beams
from rotula.members.beams.beam import Beam, is_symmetric
from rotula.members.beams.design import BeamDesign
from rotula.members.beams.ends import support_checks
from rotula.sections.formed import STITCH_LENGTH, STITCH_PITCH
from rotula.sections.shapes import Shape


@lru_cache(256)
def design(beam: FloorBeam, shape: Shape) -> FloorBeamDesign:
    """The worst of each check over the run, with the fewest studs that work and the camber that is needed."""
    return designed_by(_by_halves, beam, shape)


def _by_halves(beam: Beam) -> BeamDesign:
    """Where it is continuous and symmetric. A thin web is checked at each support with both of its spans."""
    return beams.design(replace(beam, mirrored=beam.continuous and beam.shape.make != "sheet" and is_symmetric(beam)))


def designed_by(designer: Callable[[Beam], BeamDesign], beam: FloorBeam, shape: Shape) -> FloorBeamDesign:
    """The designer's last answer is the one that is kept."""
    braces, steel = beam.braces, beam.steel.for_shape(shape)
    braced = Beam(
        shape,
        steel,
        beam.spans,
        beam.loads,
        beam.strips,
        braces,
        beam.stud,
        beam.composite,
        beam.shored,
        settling=beam.settling,
    )
    stiffeners: tuple[Stiffener, ...] = ()
    bracing: tuple[Check, ...] = ()
    if braced.continuous and any(braces):
        # Cross beams hold a bottom flange only through stiffeners, which are worth adding only where needed.
        unbraced = replace(braced, braces=((),) * len(braces))
        found = None if shape.family == "I" and beams.fails_while_wet(unbraced) else designer(unbraced)
        if found is None or (not found.passes and shape.family == "I"):
            found = designer(braced)
            stiffeners, bracing = _against_hogging(beam, found)
    else:
        found = designer(braced)
    checks = (*found.checks, *bracing, *support_checks(beam.cross_section, shape.d))
    stitches = 2 * sum(beam.spans) * STITCH_LENGTH / STITCH_PITCH
    return FloorBeamDesign(
        checks,
        found.layout,
        found.camber,
        fabrication={"welding": stitches} if shape.family == "formed_box" else {},
        split_deck=_split_deck(beam, found),
        stiffeners=stiffeners,
    )


def _against_hogging(beam: FloorBeam, found: BeamDesign) -> tuple[tuple[Stiffener, ...], tuple[Check, ...]]:
    moment = max(span.sagging.diagrams.hogging(end).value for span in found.spans for end in (0, -1))
    braced = torsional_brace.Braced(found.beam.shape, max(beam.spans), min(filter(None, map(len, beam.braces))), moment)
    stiffener, check = torsional_brace.design(braced, beam.cross_section)
    plates = 2 * sum(map(len, beam.braces))
    return (stiffener,) * plates if stiffener else (), (check,)


def _split_deck(beam: FloorBeam, found: BeamDesign) -> float:
    """The deck's sheets run from support to support, so a span is split whole."""
    length = 0.0
    for span, strip in zip(found.spans, beam.strips, strict=True):
        if studs.splits_the_deck(beam.stud, strip, max(zone.per_row for zone in span.zones)):
            length += span.sagging.length
    return length
