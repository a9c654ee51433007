"""The keys of cellular beams and open-web joists, which a building and a file of `rotula check` share.

Their design is imported only when a file asks for one, since every building reads these tables.
"""

import math
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import model_validator

from rotula.errors import InputError
from rotula.floors.joists.spec import MOST_PANELS, SMALLEST_CHORD, JoistSpec
from rotula.inputs.fields import (
    ISection,
    Mistake,
    SteelStress,
    Table,
    between,
    measured,
    section_of,
    shorthand,
    spelled,
)
from rotula.inputs.tables import StudsTable
from rotula.sections.shapes import Shape
from rotula.text import Text
from rotula.units import MM, MPA, Kind

if TYPE_CHECKING:
    from rotula.floors.joists.connectors import Connector
    from rotula.floors.joists.secondary import SecondaryJoist
    from rotula.floors.openings.cells import Pattern
    from rotula.floors.openings.secondary import CellularBeam

_ALIASES = {
    "circle": ("circular", "round", "circulo", "celular", "cellular"),
    "hexagon": ("hexagonal", "hexagono", "castellated", "castelada"),
    "octagon": ("octagonal", "octogonal", "octagono", "octogono"),
    "sinusoid": ("sinusoidal", "sinusoide", "senoide", "senoidal", "sine", "angelina"),
    "none": ("solid", "ninguna", "ninguno", "llena", "alma_llena", "solida"),
}
# Beside `diameter` or `height`, `pitch`, `post` and `end_post`, which every shape takes.
_OWN_KEYS = {"hexagon": ("flat", "angle"), "octagon": ("flat", "angle", "plate"), "sinusoid": ("flat",)}

ShapeName = Annotated[
    Literal["circle", "hexagon", "octagon", "sinusoid", "none"],
    spelled(*_ALIASES, **{alias: name for name, aliases in _ALIASES.items() for alias in aliases}),
]
Depth = Annotated[float, measured(Kind.SIZE, 100 * MM, 3)]
Width = Annotated[float, measured(Kind.SIZE, 10 * MM, 6)]
HoleSize = Annotated[float, measured(Kind.SIZE, 20 * MM, 6)]
Chord = Annotated[Shape, section_of("double_angle")]
WebMember = Annotated[Shape, section_of("angle", "double_angle")]
Thickness = Annotated[float, measured(Kind.SIZE, 1.5 * MM, 40 * MM)]


class PatternTable(Table):
    shape: ShapeName = "circle"
    diameter: HoleSize | None = None
    height: HoleSize | None = None
    pitch: HoleSize | None = None
    post: Width | None = None
    flat: Width | None = None
    angle: Annotated[float, measured(Kind.ANGLE, math.radians(30), math.radians(75))] | None = None
    plate: Width | None = None
    end_post: Width | None = None

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        if self.shape == "none":  # the sizes may stay, for a quick comparison with the solid web
            return self
        given = [key for key, value in self if value and key != "shape"]
        regular = self.diameter and self.shape in ("hexagon", "octagon")
        own = () if regular else _OWN_KEYS.get(self.shape, ())
        for key in given:
            if key in {"flat", "angle", "plate"} - set(own):
                raise Mistake(Text("This key does not apply to these openings. Remove it."), key)
        too_many = [("diameter", "height"), ("pitch", "post", "flat", "angle")]
        if regular or self.shape == "circle":
            too_many += [("diameter", "pitch", "post"), ("height", "pitch", "post")]
        for keys in too_many:
            if set(keys) <= set(given):
                raise Mistake(Text("One of {keys} follows from the rest. Leave one out.", keys=keys), keys[-1])
        if self.angle and self.angle >= math.pi / 2:
            raise Mistake(Text("A sloping edge stands at less than 90°."), "angle")
        return self

    def build(self) -> "Pattern | None":
        from rotula.floors.openings.cells import Pattern

        if self.shape == "none":
            return None
        return Pattern(**{key: getattr(self, key) for key in PatternTable.model_fields})


class CellularTable(Table):
    """`cellular_beam` in a storey's `secondary`. Whatever is left out is chosen."""

    section: ISection | None = None
    depth: Depth | None = None
    openings: Annotated[PatternTable, shorthand("shape")] = PatternTable()

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        from rotula.floors.openings import choice

        if self.openings.shape == "none":
            raise Mistake(Text("A beam with no openings is a plain one. Name it as the section."), "openings")
        try:
            choice.candidates(self.build().wanted)
        except InputError as error:
            raise Mistake(error.problems[0].message, error.problems[0].key) from None
        return self

    def build(self) -> "CellularBeam":
        from rotula.floors.openings import choice
        from rotula.floors.openings.cells import Pattern
        from rotula.floors.openings.secondary import CellularBeam

        return CellularBeam(choice.Wanted(self.section, self.depth, self.openings.build() or Pattern()))


class ConnectorTable(Table):
    """A connector other than a stud."""

    type: Annotated[
        Literal["channel", "cold_formed_channel", "hook"], spelled("channel", "cold_formed_channel", "hook")
    ]
    length: Annotated[float, measured(Kind.SIZE, 20 * MM, 0.4)] | None = None
    thickness: Thickness | None = None
    flange_thickness: Thickness | None = None
    diameter: Annotated[float, measured(Kind.SIZE, 8 * MM, 32 * MM)] | None = None
    fu: SteelStress = 550 * MPA

    @model_validator(mode="after")
    def _has_its_sizes(self) -> Self:
        needed = ("diameter",) if self.type == "hook" else ("length", "thickness")
        allowed = ("type", *needed, *{"hook": ("fu",), "channel": ("flange_thickness",)}.get(self.type, ()))
        for key in needed:
            if not getattr(self, key):
                raise Mistake(Text("This key is missing. Add it."), key)
        for key in sorted(self.model_fields_set - set(allowed)):
            raise Mistake(Text("Unknown key. The keys here are {known}.", known=allowed), key)
        return self

    def build(self) -> "Connector":
        from rotula.floors.joists.connectors import Channel, Hook

        if not (self.length and self.thickness):
            return Hook(self.diameter or 0.0, self.fu)
        return Channel(self.length, self.flange_thickness or self.thickness, self.thickness, self.type != "channel")


class JoistKeys(Table):
    """What a file of its own and a building say alike. Whatever is left out is chosen."""

    depth: Annotated[float, measured(Kind.SIZE, 150 * MM, 2.5)]
    top_chord: Chord | None = None
    bottom_chord: Chord | None = None
    diagonals: WebMember | None = None
    end_diagonals: WebMember | None = None
    posts: WebMember | None = None
    panels: Annotated[int, between(3, MOST_PANELS, whole=True)] | None = None
    gap: Annotated[float, measured(Kind.SIZE, 0, 0.1)] = JoistSpec.gap
    stitches: Annotated[int, between(0, 10, whole=True)] = 0
    crimped: bool = False
    net_area: Annotated[float, measured(Kind.AREA, 50e-6, 0.05)] | None = None
    weld: Annotated[float, measured(Kind.SIZE, 2 * MM, 25 * MM)] | None = None
    electrode: SteelStress = JoistSpec.electrode
    bridging: Annotated[int, between(0, 30, whole=True)] | None = None
    camber: Annotated[float, measured(Kind.SIZE, 0, 0.3)] | None = None
    studs: StudsTable | None = None
    connector: ConnectorTable | None = None
    connectors: Annotated[int, between(2, 2000, whole=True)] | None = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if sum(chord.d if chord else SMALLEST_CHORD for chord in (self.top_chord, self.bottom_chord)) > self.depth:
            raise Mistake(Text("The chords would overlap. Use a greater depth, or smaller chords."), "depth")
        if self.net_area and not (self.bottom_chord and self.net_area <= self.bottom_chord.area * 1.001):
            raise Mistake(Text("A net area needs a bottom_chord, and cannot exceed its area."), "net_area")
        if self.studs and self.connector:
            raise Mistake(Text("Give either studs or another connector, not both."), "connector")
        return self

    def spec(self) -> JoistSpec:
        connector = self.connector.build() if self.connector else self.studs.build() if self.studs else None
        same = {key: getattr(self, key) for key in JoistKeys.model_fields if key != "studs"}
        same.update(end_diagonals=self.end_diagonals or self.diagonals, connector=connector)
        return JoistSpec(**same)


class OpenWebTable(JoistKeys):
    """`open_web_joist` in a storey's `secondary`."""

    def build(self) -> "SecondaryJoist":
        from rotula.floors.joists.secondary import SecondaryJoist

        return SecondaryJoist(self.spec())
