"""An open-web joist as data, and the forces in it.

It is a Warren truss that hangs from its top chord, with a post on every bottom panel point.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from rotula.floors.joists.section import CompositeSection, composite_section
from rotula.floors.joists.spec import MOST_PANELS, JoistSpec
from rotula.floors.trusses import model as truss_model
from rotula.floors.trusses.members import spaced
from rotula.floors.trusses.model import Bar
from rotula.frames.loads import GRAVITY_COMBINATIONS, WET_CONCRETE, Loads
from rotula.frames.spans import SpanLoad
from rotula.sections.materials import E, Steel, Stud
from rotula.sections.shapes import Shape
from rotula.sections.slabs import Strip
from rotula.units import Floats, Ints

MEMBERS = ("bottom_chord", "top_chord", "end_diagonals", "diagonals", "posts")


@dataclass(frozen=True)
class JoistSpan:
    """Where a joist works. Studs that are chosen are like `stud`, or thinner."""

    length: float
    spacing: float
    loads: Loads
    strip: Strip
    steel: Steel
    stud: Stud
    composite: bool
    shored: bool


class Members(NamedTuple):
    bottom_chord: Shape
    top_chord: Shape
    end_diagonals: Shape
    diagonals: Shape
    posts: Shape


class Warren(NamedTuple):
    """A truss whose half panels are one wide and one deep.

    It is statically determinate, and stretching such a truss scales each bar's force by its length. So one analysis
    serves every joist of that many panels.
    """

    nodes: Floats
    bars: tuple[Bar, ...]
    groups: dict[str, Ints]  # the bars of each of MEMBERS
    influence: Floats  # force over length, by loaded top panel point and bar


@cache
def warren(panels: int) -> Warren:
    tops = 2 * panels + 1
    nodes = np.array([(x, 1.0) for x in range(tops)] + [(2 * panel + 1, 0.0) for panel in range(panels)])
    named = [("top_chord", x, x + 1) for x in range(tops - 1)]
    named += [("bottom_chord", tops + panel, tops + panel + 1) for panel in range(panels - 1)]
    outer = math.ceil(panels / 4)
    for panel in range(panels):
        group = "diagonals" if outer <= panel < panels - outer else "end_diagonals"
        named += [(name, 2 * panel + step, tops + panel) for step, name in enumerate((group, "posts", group))]
    bars = tuple(Bar(start, end, 1e-3) for _, start, end in named)
    loads = np.zeros((tops, len(nodes), 3))
    loads[range(tops), range(tops), 1] = -1.0
    forces = truss_model.solve(nodes, bars, {0: (True, True), tops - 1: (False, True)}, loads)
    lengths = np.array([math.dist(nodes[bar.start], nodes[bar.end]) for bar in bars])
    groups = {member: np.flatnonzero([name == member for name, _, _ in named]) for member in MEMBERS}
    return Warren(nodes, bars, groups, forces.axial / lengths)


class Stage(NamedTuple):
    """Factored loads, and their effects on the unit truss, by combination."""

    names: tuple[str, ...]
    loads: tuple[SpanLoad, ...]
    density: Floats  # force over length, by combination and bar
    local: Floats  # moment in each stretch of the top chord


class Actions(NamedTuple):
    every: Stage  # the wet concrete, then the finished floor
    wet: int  # how many of its combinations act on the steel alone before the concrete hardens
    on_top_chord: Stage  # what the slab does not take from that chord
    reactions: Floats  # the larger one, by combination
    peaks: Floats  # place and value of the largest moment, by combination


@lru_cache(1024)
def actions(span: JoistSpan, panels: int) -> Actions:
    stations = np.linspace(0, span.length, 2 * panels + 1).tolist()

    def stage(names: tuple[str, ...], loads: tuple[SpanLoad, ...]) -> Stage:
        nodal = np.array([truss_model.at_panel_points(load, stations) for load in loads])
        local = np.array([truss_model.local_moments(load, stations) for load in loads])
        return Stage(names, loads, nodal @ warren(panels).influence, local)

    wet = () if span.shored else WET_CONCRETE
    combinations = (*wet, *((combination.name, combination.factors) for combination in GRAVITY_COMBINATIONS))
    names = tuple(name for name, _ in combinations)
    every = on_top = stage(names, tuple(span.loads.factored(factors) for _, factors in combinations))
    if span.composite:
        # The chord keeps what it carried under the wet concrete. It also works alone in the end panels, where no
        # connector has yet relieved it, and in bending under a point load.
        kept = stage(
            names, tuple(span.loads.structure * (0 if span.shored else factors[0]) for _, factors in combinations)
        )
        bent = [SpanLoad(first.uniform, last.points) for first, last in zip(kept.loads, every.loads, strict=True)]
        on_top = Stage(names, every.loads, every.density.copy(), every.local.copy())
        on_top.density[len(wet) :, 2 : 2 * panels - 2] = kept.density[len(wet) :, 2 : 2 * panels - 2]
        on_top.local[len(wet) :] = [truss_model.local_moments(load, stations) for load in bent[len(wet) :]]
    reactions = np.array([max(load.reactions(span.length)) for load in every.loads])
    return Actions(
        every, len(wet), on_top, reactions, np.array([load.peak_moment(span.length) for load in every.loads])
    )


@dataclass(frozen=True)
class Joist:
    """A joist with all its members, on one span."""

    spec: JoistSpec
    members: Members
    span: JoistSpan

    @property
    def panels(self) -> int:
        """By default, as many as put the diagonals near 45 degrees."""
        return self.spec.panels or min(max(round(self.span.length / (2 * self.spec.depth)), 3), MOST_PANELS)

    @property
    def truss(self) -> Warren:
        return warren(self.panels)

    @cached_property
    def actions(self) -> Actions:
        return actions(self.span, self.panels)

    @property
    def half_panel(self) -> float:
        return self.span.length / (2 * self.panels)

    @property
    def height(self) -> float:
        """Between the chords' centroids."""
        return self.spec.depth - self.members.top_chord.y - self.members.bottom_chord.y

    @property
    def stations(self) -> Floats:
        return np.linspace(0, self.span.length, 2 * self.panels + 1)

    @property
    def section(self) -> CompositeSection:
        spec, span = self.spec, self.span
        return composite_section(spec.depth, self.members.bottom_chord, span.steel.fy, span.strip, spec.count_deck)

    def shape(self, member: str) -> Shape:
        return spaced(getattr(self.members, member), self.spec.gap)

    def length(self, member: str) -> float:
        """Of one bar."""
        straight = {"top_chord": self.half_panel, "bottom_chord": 2 * self.half_panel, "posts": self.height}
        return straight.get(member) or math.hypot(self.half_panel, self.height)

    def forces(self, member: str, density: Floats) -> Floats:
        """Positive in tension, by bar of this member along the last axis."""
        return density[..., self.truss.groups[member]] * self.length(member) / self.height

    def deflection(self, load: SpanLoad, members: tuple[str, ...] = MEMBERS) -> Floats:
        """Of each top panel point, from the strain of these members, by virtual work."""
        influence = self.truss.influence
        density = truss_model.at_panel_points(load, self.stations.tolist()) @ influence
        total = np.zeros(len(influence))
        for member in members:
            strain = self.forces(member, density) / (E * self.shape(member).area)
            total += self.forces(member, influence) @ strain * self.length(member)
        return total

    @property
    def mass(self) -> float:
        """Per metre, on centreline lengths."""
        bars = self.truss.groups
        return (
            sum(len(bars[member]) * self.length(member) * self.shape(member).mass for member in MEMBERS)
            / self.span.length
        )
