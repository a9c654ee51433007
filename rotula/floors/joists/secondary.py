"""Open-web joists as a building's secondary beams."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from rotula.checks import ELEMENT, Check
from rotula.errors import InputError
from rotula.floors import vibration
from rotula.floors.joists import composite as joist_composite
from rotula.floors.joists import deflection as joist_deflection
from rotula.floors.joists import design as joist_design
from rotula.floors.joists.joist import Joist, JoistSpan, Members
from rotula.floors.joists.spec import SMALLEST_CHORD, JoistSpec
from rotula.frames.floor_beams import FloorBeam, FloorBeamDesign
from rotula.frames.loads import CONSTRUCTION_LIVE
from rotula.members import stud_layout, studs
from rotula.members.beams.ends import support_checks
from rotula.sections.materials import Stud
from rotula.sections.slabs import Strip
from rotula.text import Text
from rotula.units import MM

_USUAL_MASS = 18.0  # kg/m, until the members are known


@dataclass(frozen=True)
class SecondaryJoist:
    """A `FabricatedBeam`. Completing it again chooses afresh whatever `spec` leaves out."""

    spec: JoistSpec
    members: Members | None = None
    mass: float = _USUAL_MASS
    stud_diameter: float = 0.0  # the largest in use, which a thin top chord may keep below the building's

    @property
    def name(self) -> str:
        name = f"OWJ{self.spec.depth / MM:.0f}"
        if self.members:
            bottom, top, *web = (shape.name for shape in self.members)
            name += f" {top}/{bottom} ({', '.join(web)})"
        return f"{name} Ø{self.stud_diameter / MM:.0f}" if self.stud_diameter else name

    @property
    def depth(self) -> float:
        return self.spec.depth

    @property
    def end_depth(self) -> float:
        """It hangs by its top chord, level with its support's top, on a seat of the same angles."""
        chord = self.members.top_chord if self.members else self.spec.top_chord
        return 2 * (chord.d if chord else SMALLEST_CHORD)

    @property
    def stiffness(self) -> float:
        """With a slab on it, that of its bottom chord."""
        return self.members.bottom_chord.area * self.depth**2 if self.members else 0.0

    def dynamic_inertia(self, strip: Strip, span: float) -> float:
        assert self.members
        chords = joist_deflection.chords(self.members, self.depth)
        composite = vibration.dynamic_inertia(chords, self.depth, strip)
        return vibration.truss_inertia(chords.inertia, composite, span / self.depth)

    def completed(
        self, beams: Sequence[FloorBeam], deepest: float = math.inf, stiffness: float = 0.0
    ) -> "SecondaryJoist":
        return _completed(self.spec, tuple(dict.fromkeys(beams)), stiffness / self.depth**2) if beams else self

    def design(self, beam: FloorBeam) -> FloorBeamDesign:
        span = _span(beam)
        found = _design(Joist(self.spec, self.members or joist_design.sized(self.spec, (span,)), span))
        return replace(found, checks=found.checks + support_checks(beam.cross_section, self.depth))


def _span(beam: FloorBeam) -> JoistSpan:
    if len(beam.spans) > 1:
        raise InputError.at("continuous", Text("An open-web joist is simply supported. Set continuous = false."))
    (length,), (loads,), (strip,) = beam.spans, beam.loads, beam.strips
    # The way to the next joist sets only the length of the bridging. The construction load shows the width carried.
    spacing = max(loads.construction.total(length) / length / CONSTRUCTION_LIVE, strip.width)
    return JoistSpan(length, spacing, loads, strip, beam.steel, beam.stud, beam.composite, beam.shored)


@lru_cache(256)
def _completed(spec: JoistSpec, beams: tuple[FloorBeam, ...], least_chord: float) -> SecondaryJoist:
    spans = tuple(map(_span, beams))
    members = joist_design.sized(spec, spans, least_chord)
    joists = [Joist(spec, members, span) for span in spans]
    used = (joist_composite.connection(joist).connector for joist in joists if joist.span.composite)
    diameter = max((connector.diameter for connector in used if isinstance(connector, Stud)), default=0.0)
    longest = max(joists, key=lambda joist: joist.span.length)
    return SecondaryJoist(spec, members, longest.mass, diameter)


@lru_cache(1024)
def _design(joist: Joist) -> FloorBeamDesign:
    worst: dict[str, Check] = {}
    for check in joist_design.checks(joist):
        if check.id not in worst or check.severity > worst[check.id].severity:
            worst[check.id] = check
    span, work = joist.span, joist_design.workshop(joist)
    layout, split = stud_layout.tie_downs(span.length, span.stud, span.strip), False
    if span.composite:
        connection = joist_composite.connection(joist)
        layout, connector = connection.layout(span.length), connection.connector
        split = isinstance(connector, Stud) and studs.splits_the_deck(connector, span.strip, connection.per_row)
    return FloorBeamDesign(
        tuple(check.at(ELEMENT) for check in worst.values()),
        layout,
        joist_deflection.deflections(joist).camber,
        work.extra_steel,
        {"cutting": work.cutting, "welding": work.welding},
        split_deck=span.length if split else 0.0,
    )
