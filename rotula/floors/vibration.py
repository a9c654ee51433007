"""Walking vibration of a floor bay: AISC Design Guide 11, second edition (Murray and others 2016), second-hand.

The bay's mode is that of its beams, each on the next: joists on secondary beams, and those on girders. Every member
is a simple span that acts with the slab, studs or no studs, since steps are too light to make it slip.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from rotula.checks import Check, Rule
from rotula.members.worksheet import Worksheet
from rotula.sections.materials import E
from rotula.sections.slabs import Slab, Strip
from rotula.sections.transformed import Elastic, combined
from rotula.text import Text
from rotula.units import GRAVITY, KIP, Kind

DYNAMIC_MODULUS = 1.35  # times Ec
WALKING_FORCE = 0.065 * KIP  # Po of equation 4-1
WALKER = 0.168 * KIP
RESONANT_UP_TO, LOWEST_FREQUENCY, FASTEST_STEP = 9.0, 3.0, 2.2  # Hz
# Equation 2-10, recalled, has 154 lb where the first mode gives 59: twice for the higher modes, and 1.3 to meet tests.
HIGHER_MODES, HIGHER_MODES_UP_TO = 2.0 * 1.3, 15.0  # the guide accepts any floor above 15 Hz
TOLERANCE_RISES_FROM = 8.0  # Hz, Figure 2-1
BEAM_PANEL, EDGE_PANEL, GIRDER_PANEL, UNDER_SEATS = 2.0, 1.0, 1.8, 1.6  # Cj and Cg
BESIDE_A_SPAN = 1.5  # on a panel's weight, where its beams have another span in line

WALKING = Rule(
    "floor.vibration",
    Text("Floor acceleration under walking"),
    "AISC Design Guide 11, 4.1",
    Kind.PERCENT,
    Text("Use deeper beams or girders, or a thicker slab. Check the storey's occupancy and damping."),
)
FREQUENCY = Rule(
    "floor.frequency",
    Text("Floor frequency clear of the pace of walking"),
    "AISC Design Guide 11, 4.1",
    Kind.FREQUENCY,
    Text("Use deeper beams or girders, or shorter spans."),
    proportion=True,
)


def slab_inertia(slab: Slab) -> float:
    """Ds: of a unit width, in terms of steel, with the mean depth of its concrete."""
    return slab.concrete_depth**3 / 12 * DYNAMIC_MODULUS * slab.ec / E


def effective_width(span: float, spacings: Sequence[float]) -> float:
    """Half way to the next beam on each side that has one, and at most 0.2 of the span."""
    return sum(min(spacing / 2, 0.2 * span) for spacing in spacings)


def dynamic_inertia(steel: Elastic, depth: float, strip: Strip) -> float:
    """The uncracked transformed section, with the concrete in ribs that run along the member."""
    slab, ratio = strip.slab, DYNAMIC_MODULUS * strip.slab.ec / E
    layers = (
        (strip.width, slab.topping, depth + slab.deck_height),
        (strip.rib_concrete_width, slab.deck_height, depth),
    )
    concrete = (
        Elastic(ratio * width * height, base + height / 2, ratio * width * height**3 / 12)
        for width, height, base in layers
    )
    return combined((steel, *concrete)).inertia


def truss_inertia(of_chords: float, composite: float, span_to_depth: float) -> float:
    """Less the strain of a web of angles and of its eccentric joints: equations 3-7 to 3-9, recalled."""
    efficiency = min(0.8455 * (1 - math.exp(-0.28 * span_to_depth)) ** 2.8, 0.9)
    return 1 / ((1 / efficiency - 1) / of_chords + 1 / composite)


def with_shear(inertia: float, shear_stiffness: float, span: float) -> float:
    """The inertia that gives a simple span's deflection in bending and in shear, w L² / 8 G As, together."""
    return 1 / (1 / inertia + 9.6 * E / (shear_stiffness * span**2))


class Member(NamedTuple):
    """One tier of the bay: a joist, a secondary beam or a girder."""

    span: float
    spacing: float  # the width of floor that it carries
    load: float  # per length: what is really there, and not the design load
    inertia: float  # with the slab
    room: float  # the floor's extent across it
    at_edge: bool = False  # a beam beside a free edge, or a girder along one
    beside_a_span: bool = False  # in line with another, at least 0.7 as long, and joined to it by their webs
    on_seats: bool = False  # an open-web joist
    cantilever: bool = False

    @property
    def deflection(self) -> float:
        if self.cantilever:  # with half of its load at the tip, where the edge beam brings it
            return self.load * self.span**4 / (6 * E * self.inertia)
        return 5 * self.load * self.span**4 / (384 * E * self.inertia)

    @property
    def stiffness(self) -> float:
        """Dj or Dg: inertia per width of floor."""
        return self.inertia / self.spacing


class Panel(NamedTuple):
    """The floor that moves with one tier."""

    member: Member
    coefficient: float
    width: float
    weight: float


def beam_panel(beam: Member, slab: float) -> Panel:
    """Equations 4-2 and 4-3."""
    coefficient = EDGE_PANEL if beam.at_edge else BEAM_PANEL
    return _panel(beam, coefficient, coefficient * (slab / beam.stiffness) ** 0.25 * beam.span)


def girder_panel(girder: Member, beam: Member) -> Panel:
    """Equation 4-4. Along a free edge the width is two thirds of the beams' span."""
    if girder.at_edge:
        return _panel(girder, 0.0, 2 / 3 * beam.span)
    coefficient = UNDER_SEATS if beam.on_seats else GIRDER_PANEL
    return _panel(girder, coefficient, coefficient * (beam.stiffness / girder.stiffness) ** 0.25 * girder.span)


def _panel(member: Member, coefficient: float, width: float) -> Panel:
    width = np.minimum(width, 2 / 3 * member.room)
    factor = BESIDE_A_SPAN if member.beside_a_span else 1.0
    return Panel(member, coefficient, width, factor * member.load / member.spacing * width * member.span)


def resonant_acceleration(frequency: float, weight: float, damping: float) -> float:
    """Equation 4-1, as a share of g."""
    return WALKING_FORCE * np.exp(-0.35 * frequency) / (damping * weight)


def harmonic(frequency: float) -> float:
    """The lowest harmonic of walking that can match this frequency."""
    return np.ceil(frequency / FASTEST_STEP - 1e-9)


def footstep_impulse(frequency: float) -> float:
    """Equation 1-6, in N s, at the pace that suits this frequency."""
    return (frequency / harmonic(frequency)) ** 1.43 / frequency**1.3 * WALKER / 17.8


def impulsive_acceleration(frequency: float, weight: float, damping: float) -> float:
    """Equations 7-4 to 7-6 for one mode, whose mass is W / 2g.

    It is the peak of the sinusoid that has the same root mean square as the ringing from one step to the next.
    """
    peak = 4 * math.pi * frequency * footstep_impulse(frequency) / weight
    decay = 4 * math.pi * harmonic(frequency) * damping
    return peak * np.sqrt((1 - np.exp(-decay)) / decay)


@dataclass(frozen=True)
class Bay:
    """`members` run from the one under the slab to the one on the columns.

    Their loads and inertias may be arrays, for many choices of sections at once.
    """

    members: tuple[Member, ...]
    slab: float  # Ds
    damping: float
    limit: float  # as a share of g, from 4 to 8 Hz

    @property
    def is_simple(self) -> bool:
        """The guide's panels are those of simple spans. Of a bay on cantilevers only the frequency is known."""
        return not any(member.cantilever for member in self.members)

    @cached_property
    def panels(self) -> tuple[Panel, ...]:
        carrying = (girder_panel(girder, beam) for beam, girder in zip(self.members, self.members[1:], strict=False))
        return (beam_panel(self.members[0], self.slab), *carrying)

    @cached_property
    def deflections(self) -> tuple[float, ...]:
        return tuple(member.deflection for member in self.members)

    @cached_property
    def frequency(self) -> float:
        """Equation 3-4, in Hz."""
        return 0.18 * np.sqrt(GRAVITY / sum(self.deflections))

    @cached_property
    def shares(self) -> tuple[float, ...]:
        """Of each tier's deflection in the mode. A girder shorter than its beams' panel is wide moves less, 4-6."""
        pairs = zip(self.panels, self.members[1:], strict=False)
        return (1.0, *(np.minimum(np.maximum(girder.span / panel.width, 0.5), 1.0) for panel, girder in pairs))

    @property
    def weight(self) -> float:
        """Equation 4-5."""
        moving = [share * deflection for share, deflection in zip(self.shares, self.deflections, strict=True)]
        return sum(part * panel.weight for part, panel in zip(moving, self.panels, strict=True)) / sum(moving)

    @property
    def resonates(self) -> bool:
        return self.frequency <= RESONANT_UP_TO

    @property
    def higher_modes(self) -> float:
        """On the first mode's ringing. Beyond the range of equation 2-10 that mode alone is held to the limit."""
        return _either(self.frequency <= HIGHER_MODES_UP_TO, HIGHER_MODES, 1.0)

    @property
    def acceleration(self) -> float:
        shaken = (self.frequency, self.weight, self.damping)
        if np.all(self.resonates):
            return resonant_acceleration(*shaken)
        ringing = self.higher_modes * impulsive_acceleration(*shaken)
        return _either(self.resonates, resonant_acceleration(*shaken), ringing)

    @property
    def tolerance(self) -> float:
        """People feel less of a faster vibration."""
        return self.limit * _either(self.resonates, 1.0, self.frequency / TOLERANCE_RISES_FROM)

    @cached_property
    def use(self) -> float:
        """The worse ratio of its checks."""
        of_walking = self.acceleration / self.tolerance if self.is_simple else 0.0
        return np.maximum(of_walking, LOWEST_FREQUENCY / self.frequency)


def _either(holds: bool, if_so: float, if_not: float) -> Any:
    """For numbers or arrays."""
    return np.where(holds, if_so, if_not)[()]


@lru_cache(maxsize=4096)
def checks(bay: Bay) -> tuple[Check, ...]:
    sheet = Worksheet()
    sheet.given(Kind.STRESS, E=E)
    for number, member in enumerate(bay.members, 1):
        sheet.put(f"L{number}", member.span, Kind.LENGTH, remark=_TIERS[number > 1])
        sheet.put(f"w{number}", member.load, Kind.LINE_LOAD, remark=Text("the load that is really there"))
        sheet.put(f"I{number}", member.inertia, Kind.INERTIA, remark=None if member.cantilever else _WITH_SLAB)
        share = "1 / 6" if member.cantilever else "5 / 384"
        sheet.put(f"δ{number}", member.deflection, Kind.SIZE, f"{share} * w{number} * L{number}**4 / (E * I{number})")
    tiers = range(1, len(bay.members) + 1)
    sheet.given(Kind.ACCELERATION, g=GRAVITY)
    sheet.put("fn", bay.frequency, Kind.FREQUENCY, f"0.18 * sqrt(g / ({' + '.join(f'δ{tier}' for tier in tiers)}))")
    frequency = FREQUENCY.check(LOWEST_FREQUENCY, bay.frequency, sheet.working)
    if not bay.is_simple:
        return (frequency,)

    sheet.put("Ds", bay.slab, Kind.MODULUS, remark=Text("the slab's inertia in a unit width, in terms of steel"))
    for number, panel in enumerate(bay.panels, 1):
        _write_panel(sheet, panel, number)
    for number in tiers[1:]:
        formula = f"δ{number} * min(max(L{number} / B{number - 1}, 0.5), 1)"
        sheet.put(f"δr{number}", bay.shares[number - 1] * bay.members[number - 1].deflection, Kind.SIZE, formula)
    moving = {tier: f"δr{tier}" if tier > 1 else "δ1" for tier in tiers}
    weighted = " + ".join(f"{deflection} * W{tier}" for tier, deflection in moving.items())
    sheet.put("W", bay.weight, Kind.FORCE, f"({weighted}) / ({' + '.join(moving.values())})")
    sheet.put("β", bay.damping, remark=Text("damping ratio"))
    if bay.resonates:
        sheet.given(Kind.FORCE, Po=WALKING_FORCE)
        sheet.put("ap", bay.acceleration, Kind.PERCENT, "Po * exp(-0.35 * fn) / (β * W)", Text("as a share of g"))
        return WALKING.check(bay.acceleration, bay.tolerance, sheet.working), frequency

    sheet.given(Kind.FORCE, Q=WALKER)
    sheet.put("h", int(harmonic(bay.frequency)), Kind.COUNT, remark=Text("cycles from one step to the next"))
    formula = "Q / (17.8 * W) * (fn / h)**1.43 / fn**0.3 * sqrt(4 * pi * (1 - exp(-4 * pi * h * β)) / (h * β))"
    sheet.put("R", bay.higher_modes, remark=Text("for the higher modes, up to 15 Hz"))
    sheet.put("ap", bay.acceleration, Kind.PERCENT, f"R * {formula}", Text("as a share of g"))
    sheet.given(Kind.PERCENT, ao=bay.limit)
    sheet.put("a_max", bay.tolerance, Kind.PERCENT, "ao * fn / 8")
    reason = Text("Above 9 Hz the floor does not resonate, and rings after each step.")
    clause = "AISC Design Guide 11, 2.2, 7.4"
    return WALKING.check(bay.acceleration, bay.tolerance, sheet.working, clause=clause, reason=reason), frequency


_WITH_SLAB = Text("with the slab, at 1.35 Ec")
_TIERS = (Text("the member under the slab"), Text("the member that carries the one before"))


def _write_panel(sheet: Worksheet, panel: Panel, number: int) -> None:
    member, before = panel.member, number - 1
    sheet.put(f"s{number}", member.spacing, Kind.LENGTH, remark=Text("the width of floor that it carries"))
    sheet.put(f"F{number}", member.room, Kind.LENGTH, remark=Text("the floor's extent across it"))
    across = f"I{before} / s{before}" if before else "Ds"
    width = f"{panel.coefficient:g} * ({across} * s{number} / I{number})**0.25 * L{number}"
    width = width if panel.coefficient else f"2 / 3 * L{before}"
    sheet.put(f"B{number}", panel.width, Kind.LENGTH, f"min({width}, 2 / 3 * F{number})")
    factor = f"{BESIDE_A_SPAN} * " if member.beside_a_span else ""
    sheet.put(f"W{number}", panel.weight, Kind.FORCE, f"{factor}w{number} / s{number} * B{number} * L{number}")
