"""What a file may say of an open-web joist. Every building reads this, so it imports none of the joist's design."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rotula.sections.shapes import Shape
from rotula.units import MM, MPA

if TYPE_CHECKING:
    from rotula.floors.joists.connectors import Connector

SMALLEST_CHORD = 30 * MM  # its leg
MOST_PANELS = 60


@dataclass(frozen=True)
class JoistSpec:
    """What the user says of a joist. Whatever is None is chosen."""

    depth: float  # over both chords
    top_chord: Shape | None = None
    bottom_chord: Shape | None = None
    end_diagonals: Shape | None = None  # those of the outer quarters of the span
    diagonals: Shape | None = None
    posts: Shape | None = None
    panels: int | None = None
    gap: float = 25 * MM  # between the two angles of a member
    stitches: int = 0  # along each double angle of the web
    crimped: bool = False  # the ends of single angles
    net_area: float | None = None  # of the bottom chord
    weld: float | None = None
    electrode: float = 482 * MPA
    bridging: int | None = None  # rows
    count_deck: bool = False
    connector: "Connector | None" = None
    connectors: int | None = None  # over the whole span
    camber: float | None = None
