"""Every check of a joist, the choice of the members left out, and what it takes to make one."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from rotula.checks import Check
from rotula.floors.joists import composite as joist_composite
from rotula.floors.joists import deflection as joist_deflection
from rotula.floors.joists import steel as joist_steel
from rotula.floors.joists.joist import MEMBERS, Joist, JoistSpan, Members
from rotula.floors.joists.spec import SMALLEST_CHORD, JoistSpec
from rotula.floors.joists.steel import WEB
from rotula.floors.trusses.members import angles, excess, lightest, pieces
from rotula.sections.shapes import Shape
from rotula.units import MM

CHORDS = ("bottom_chord", "top_chord")
SEAT_LENGTH = 150 * MM  # of the pair of angles under each end of the top chord
BRIDGING_SLENDERNESS = 300
_PASSES = 4


class Workshop(NamedTuple):
    extra_steel: float  # kg of seats and bridging
    cutting: float  # metres
    welding: float


def _checks_of(joist: Joist, member: str) -> Iterator[Check]:
    if member in WEB:
        yield from joist_steel.web(joist, member)
    elif member == "bottom_chord":
        yield from joist_composite.flexure(joist) if joist.span.composite else ()
        yield from joist_steel.bottom_chord(joist)
    else:
        yield from joist_steel.top_chord(joist)
        yield from joist_composite.connectors(joist) if joist.span.composite else ()


@lru_cache(512)
def checks(joist: Joist) -> tuple[Check, ...]:
    of_members = (check for member in MEMBERS for check in _checks_of(joist, member))
    return (*of_members, joist_steel.bridging(joist), joist_steel.proportion(joist), *joist_deflection.checks(joist))


def _options(spec: JoistSpec, member: str) -> tuple[Shape, ...]:
    if given := getattr(spec, member):
        return (given,)
    if member in WEB:
        return tuple(angle for angle in angles("L", "2L") if angle.d <= max(spec.depth / 3, SMALLEST_CHORD))
    other = spec.top_chord or spec.bottom_chord
    room = min(0.4 * spec.depth, spec.depth - other.d if other else spec.depth)
    return tuple(angle for angle in angles("2L") if SMALLEST_CHORD <= angle.d <= max(room, SMALLEST_CHORD))


@lru_cache(512)
def sized(spec: JoistSpec, spans: tuple[JoistSpan, ...], least_chord: float = 0.0) -> Members:
    """The lightest stock angles that suit every span. Where none does, the nearest, whose checks then fail.

    The bottom chord has at least this area, if any on offer has.
    """
    options = {member: _options(spec, member) for member in MEMBERS}
    offered = options["bottom_chord"]
    options["bottom_chord"] = tuple(chord for chord in offered if chord.area >= least_chord) or offered[-1:]
    members = best = _each_lightest(
        spec, spans, options, Members(**{name: shapes[0] for name, shapes in options.items()})
    )

    def shortfall(trial: Members) -> float:
        return excess(check for span in spans for check in _shared_checks(Joist(spec, trial, span)))

    # Deflection, welds and bridging depend on several members: grow the chord that helps most for its weight.
    left = least = shortfall(members)
    while left:
        steps = [
            (gain / (heavier.mass - getattr(members, chord).mass + 1e-9), chord, index)
            for chord in CHORDS
            for index, heavier in enumerate(options[chord])
            if heavier.mass > getattr(members, chord).mass
            and (gain := left - shortfall(members._replace(**{chord: heavier}))) > min(left, 0.05) / 2
        ]
        if not steps:
            break
        _, chord, index = max(steps)
        options[chord] = options[chord][index:]
        members = _each_lightest(spec, spans, options, members._replace(**{chord: options[chord][0]}))
        if (left := shortfall(members)) < least:
            best, least = members, left
    return best


def _shared_checks(joist: Joist) -> Iterable[Check]:
    return (
        *joist_deflection.checks(joist),
        *(joist_steel.weld(joist, member) for member in WEB),
        joist_steel.bridging(joist),
    )


def _each_lightest(
    spec: JoistSpec, spans: tuple[JoistSpan, ...], options: dict[str, tuple[Shape, ...]], members: Members
) -> Members:
    """One member moves the others' forces a little, so the choice is repeated until it stands."""

    def checks_with(others: Members, member: str, shape: Shape) -> Iterator[Check]:
        trial = others._replace(**{member: shape})
        return (check for span in spans for check in _checks_of(Joist(spec, trial, span), member))

    for attempt in range(_PASSES):
        before = members
        for member in MEMBERS:
            lightest_allowed = getattr(members, member).mass if attempt and member in CHORDS else 0.0
            offered = (shape for shape in options[member] if shape.mass >= lightest_allowed)
            members = members._replace(**{member: lightest(offered, partial(checks_with, members, member))})
        if members == before:
            break
    return members


def workshop(joist: Joist) -> Workshop:
    """Bridging is an angle along each chord, from this joist to the next."""
    top, spacing, rows = joist.members.top_chord, joist.span.spacing, joist_steel.bridging_rows(joist)
    bridge = next((angle for angle in angles("L") if spacing / angle.rz <= BRIDGING_SLENDERNESS), angles("L")[-1])
    counts = {member: len(joist.truss.groups[member]) if member in WEB else 1 for member in MEMBERS}
    counts["top_chord"] += 2  # the seats
    cutting = sum(
        count * pieces(joist.shape(member)) * (joist.shape(member).d + joist.shape(member).bf)
        for member, count in counts.items()
    )
    welding = sum(
        4 * counts[member] * pieces(joist.shape(member)) * joist_steel.weld_length(joist, member) for member in WEB
    )
    return Workshop(
        2 * SEAT_LENGTH * top.mass + 2 * rows * spacing * bridge.mass,
        cutting + 2 * rows * 2 * bridge.d,
        welding + 4 * SEAT_LENGTH + 2 * rows * 2 * bridge.d,
    )
