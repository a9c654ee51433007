"""One open-web joist, composite or bare: Díaz, Hernández and Parra 2021."""

from dataclasses import dataclass, replace

from rotula.checks import Checks, ElementResult, Value
from rotula.floors.joists import composite as joist_composite
from rotula.floors.joists import connectors as joist_connectors
from rotula.floors.joists import deflection as joist_deflection
from rotula.floors.joists import design as joist_design
from rotula.floors.joists import steel as joist_steel
from rotula.floors.joists.joist import MEMBERS, Joist, JoistSpan
from rotula.floors.joists.spec import JoistSpec
from rotula.frames.spans import SpanLoad
from rotula.members import own_weight, stud_layout
from rotula.sections.materials import Stud
from rotula.text import Text
from rotula.units import GRAVITY, Kind, Measure

TRANSVERSE_BARS = 0.002  # of the concrete's area, against splitting along the connectors


@dataclass(frozen=True)
class OpenWebJoist:
    spec: JoistSpec
    span: JoistSpan
    # Whether the span's `structure` load is all the dead load, of which only the slab and the joist act at first.
    split_dead: bool = False
    assumed_rib_pitch: bool = False


def check(element: OpenWebJoist) -> ElementResult:
    joist = _sized(element.spec, _split(element.span, 0.0) if element.split_dead else element.span)
    if element.split_dead:
        joist = _sized(element.spec, _split(element.span, joist.mass))
    values = _steel_values(joist) | (_composite_values(joist) if joist.span.composite else _bare_values(joist))
    span = joist.span
    weight = span.strip.slab.weight * span.spacing + joist.mass * GRAVITY
    checks = (*joist_design.checks(joist), *own_weight.checks(span.loads, span.length, weight, not span.shored))
    return ElementResult("open_web_joist", Checks(checks), values, joist, _remarks(element, joist))


def _sized(spec: JoistSpec, span: JoistSpan) -> Joist:
    return Joist(spec, joist_design.sized(spec, (span,)), span)


def _split(span: JoistSpan, mass: float) -> JoistSpan:
    dead = span.loads.structure
    first = min(span.strip.slab.weight * span.spacing + mass * GRAVITY, dead.uniform)
    loads = span.loads._replace(structure=SpanLoad(first, dead.points), superimposed=SpanLoad(dead.uniform - first))
    return replace(span, loads=loads)


def _steel_values(joist: Joist) -> dict[str, Value]:
    deflections, every = joist_deflection.deflections(joist), joist.actions.every
    diagonals = joist.forces("end_diagonals", every.density)
    return {
        "mu": Value(Text("Factored moment"), joist_composite.factored_moment(joist)[0], Kind.MOMENT),
        "vu": Value(Text("Factored reaction"), float(joist.actions.reactions.max()), Kind.FORCE),
        **{member: Value(joist_steel.PLACES[member].text, joist.shape(member).name) for member in MEMBERS},
        "panels": Value(Text("Panels"), joist.panels, Kind.COUNT),
        "diagonal_tension": Value(Text("Largest tension in an end diagonal"), float(diagonals.max()), Kind.FORCE),
        "diagonal_compression": Value(
            Text("Largest compression in an end diagonal"), float(-diagonals.min()), Kind.FORCE
        ),
        "weld_sizes": Value(
            Text("Fillet welds of end diagonals, diagonals and posts"),
            tuple(joist_steel.weld_size(joist, member) for member in joist_steel.WEB),
            Kind.SIZE,
        ),
        "bridging": Value(Text("Rows of bridging"), joist_steel.bridging_rows(joist), Kind.COUNT),
        "live_deflection": Value(Text("Deflection under live load"), deflections.live, Kind.SIZE),
        "total_deflection": Value(Text("Long-term deflection, less camber"), deflections.total, Kind.SIZE),
        "camber": Value(Text("Camber"), deflections.camber, Kind.SIZE),
        "mass": Value(Text("Mass of the joist"), joist.mass, Kind.MASS_PER_LENGTH),
    }


def _bare_values(joist: Joist) -> dict[str, Value]:
    bottom = joist.members.bottom_chord.area * joist.span.steel.fy
    force = min(bottom, joist_steel.top_chord_member(joist).in_compression.nominal)
    return {"mn": Value(Text("Nominal moment"), force * joist.height, Kind.MOMENT)}


def _composite_values(joist: Joist) -> dict[str, Value]:
    section, strip = joist.section, joist.span.strip
    connector, per_row, per_half = connection = joist_composite.connection(joist)
    qn = joist_connectors.strength(connector, strip, per_row).value
    strengths = (
        *(flexure.capacity or 0.0 for flexure in joist_composite.flexure(joist)),
        0.9 * per_half * qn * section.safe_arm,
    )
    values = {
        "mn": Value(Text("Nominal moment"), section.moment, Kind.MOMENT),
        "phi_mn": Value(Text("Design moment"), min(strengths), Kind.MOMENT),
        "limit_states": Value(
            Text("Design moments by yield, rupture, crushing and connectors"), strengths, Kind.MOMENT
        ),
        "case": Value(Text("Case of the neutral axis"), section.case),
        "block_depth": Value(Text("Depth of the stress block"), section.block_depth, Kind.SIZE),
        "neutral_axis": Value(Text("Depth of the neutral axis"), section.neutral_axis, Kind.SIZE),
        "lever_arm": Value(Text("Lever arm"), section.lever_arm, Kind.SIZE),
        "effective_width": Value(Text("Effective width"), strip.width, Kind.SIZE),
        "qn": Value(Text("Strength of one connector"), qn, Kind.FORCE),
        "connectors": Value(Text("Connectors in the span"), 2 * per_half, Kind.COUNT),
        "connectors_per_row": Value(Text("Connectors in a row"), per_row, Kind.COUNT),
        **stud_layout.values(connection.layout(joist.span.length)),
        "transverse_bars": Value(
            Text("Least slab bars across the joist"), TRANSVERSE_BARS * strip.slab.concrete_depth, Kind.AREA_PER_WIDTH
        ),
    }
    if isinstance(connector, Stud):
        values["stud_diameter"] = Value(Text("Stud diameter"), connector.diameter, Kind.SIZE)
    return values


def _remarks(element: OpenWebJoist, joist: Joist) -> tuple[Text, ...]:
    span = joist.span
    remarks = [
        Text(
            "The joist carries gravity load only, and is no part of the seismic frame. "
            "Vibration and uplift are not covered."
        ),
        Text(
            "The axes of the members meet at the panel points, and over the centre of each seat. Web members are "
            "welded along both edges over the whole upright leg of each chord."
        ),
        Text("The dead load is taken as given: it must include the slab and the joist."),
    ]
    if span.composite:
        remarks.append(stud_layout.remark(joist_composite.connection(joist).layout(span.length)))
    if span.composite and joist.spec.count_deck:
        remarks.append(
            Text("The deck sheet counts as steel along the joist, as in the paper. A corrugated sheet may not.")
        )
    if span.composite and element.assumed_rib_pitch:
        pitch = Measure(span.strip.slab.rib_pitch, Kind.SIZE)
        remarks.append(Text("No slab.rib_pitch was given: connectors are laid out in ribs {pitch} apart.", pitch=pitch))
    return tuple(remarks)
