"""A beam under a slab, with all that loads, braces and connects it."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Literal

from rotula.frames.loads import Loads
from rotula.frames.spans import SpanLoad
from rotula.members.steel import Method
from rotula.sections.materials import Steel, Stud
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip
from rotula.units import MM

LIVE_LIMIT, TOTAL_LIMIT = 360.0, 240.0  # span over deflection
BEARING = 75 * MM  # on which a section folded from sheet sits, and on which it carries other beams
SAME_MOMENT = 0.02  # N m: `settling` comes rounded to half of this

_Span = tuple[float, Loads, tuple[float, ...]]  # its length, its loads and its braces


@dataclass(frozen=True)
class Channel:
    """A channel anchor, laid across the beam's flange."""

    shape: Shape
    length: float


@dataclass(frozen=True)
class Encasement:
    """Concrete all round the steel, AISC 360-22 I3.3."""

    top_cover: float  # top of the slab to top of the steel
    strength: Literal["elastic", "steel"] = "elastic"  # methods (a) and (b)


@dataclass(frozen=True)
class Beam:
    """One span or a continuous run. `loads`, `strips` and `braces` have an entry a span."""

    shape: Shape
    steel: Steel
    spans: tuple[float, ...]
    loads: tuple[Loads, ...]
    strips: tuple[Strip, ...]
    braces: tuple[tuple[float, ...], ...]  # distances at which both flanges are held, besides the supports
    connector: Stud | Channel
    composite: bool = True
    shored: bool = False
    method: Method = "lrfd"
    top_braced: bool | None = None  # before the concrete hardens; left out, only by ribs that cross the beam
    fresh: tuple[SpanLoad, ...] = ()  # the part of `structure` that is factored as a live load while it is wet
    sum_qn: float | None = None  # chosen when left out, as is the camber
    camber: float | None = None
    live_limit: float = LIVE_LIMIT
    total_limit: float = TOTAL_LIMIT
    encasement: Encasement | None = None
    settling: tuple[tuple[float, ...], ...] = ()  # by case and support: the moment that the supports' deflection adds
    bearing: float = BEARING  # none where the web itself is connected
    mirrored: bool = False  # it is known to be symmetric, so its second half takes the design of its first

    @property
    def takes_connectors(self) -> bool:
        """Only an I has a web under its studs, to spare them the limit of 2.5 tf in AISC 360-22 I8.1."""
        if self.shape.make == "sheet":
            return False
        if self.shape.family in ("I", "unequal_I") or not isinstance(self.connector, Stud):
            return True
        return self.connector.diameter <= 2.5 * self.shape.tf

    @property
    def own_spans(self) -> int:
        """How many, from its start, need a design of their own."""
        return (len(self.spans) + 1) // 2 if self.mirrored else len(self.spans)

    @property
    def continuous(self) -> bool:
        return len(self.spans) > 1


def is_symmetric(beam: Beam) -> bool:
    """About its middle, in all that its design depends on, but for round-off."""
    if beam.spans != beam.spans[::-1] or beam.strips != beam.strips[::-1] or beam.fresh:
        return False
    pairs = [pair for moments in beam.settling for pair in zip(moments, reversed(moments), strict=True)]
    if any(abs(first - second) > SAME_MOMENT for first, second in pairs):
        return False
    spans = list(zip(beam.spans, beam.loads, beam.braces, strict=True))
    return all(map(_mirror_each_other, spans[: (len(spans) + 1) // 2], reversed(spans)))


def _mirror_each_other(first: _Span, second: _Span) -> bool:
    (length, loads, braces), (_, other_loads, other_braces) = first, second
    own, mirrored = list(braces), [length - at for at in reversed(other_braces)]
    for load, other in zip(loads, other_loads, strict=True):
        if load.ramps or other.ramps or len(load.points) != len(other.points):
            return False
        own += [load.uniform, *chain.from_iterable(load.points)]
        mirrored += [other.uniform, *chain.from_iterable((length - at, force) for at, force in reversed(other.points))]
    return len(own) == len(mirrored) and all(map(partial(math.isclose, rel_tol=1e-7), own, mirrored))


def evenly(count: int, span: float) -> tuple[float, ...]:
    return tuple(span * (index + 1) / (count + 1) for index in range(count))
