"""A group of truss girders. The search chooses their segment; the other members follow from it."""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rotula.design.trusses.checks import from_the_frame
from rotula.design.trusses.quantities import truss_cost
from rotula.floors.trusses import in_frame, special_truss
from rotula.floors.trusses.in_frame import TrussGirder
from rotula.frames.building import Edge, Storey
from rotula.frames.girders import GirderType
from rotula.frames.trusses.truss import Truss, outline, sway_shear_area
from rotula.members import ductility
from rotula.sections.materials import Steel
from rotula.sections.shapes import Shape
from rotula.studies.sizing.groups.group import Group, Offers, Seen, excess_of, over
from rotula.studies.sizing.groups.shelf import Shelf

MOST_DESIGNED = 4  # of the segments that may serve: each takes the design of a whole truss
USUAL_DEPTH_TO_LEG = 15.0


def segments_for(truss: Truss, steel: Steel, span: float) -> dict[Shape, Truss]:
    """Every highly ductile segment, by its outline, with the other members left to be chosen."""
    free = replace(truss, chords=None, end_posts=None, diagonals=None, posts=None)
    limit = ductility.FLANGE * ductility.stockiness(steel)
    chords = [chord for chord in special_truss.segment_chords(truss.height) if chord.d / chord.tw <= limit]
    bars = special_truss.FLAT_BARS[::2] if truss.segment.x_braced else (None,)
    segments = (replace(truss.segment, chord=chord, bar=bar) for chord in chords for bar in bars)
    trusses = (replace(free, segment=segment) for segment in segments)
    return {outline(truss, span): truss for truss in trusses}


@dataclass(eq=False)
class TrussGirders(Group):
    edges: tuple[Edge, ...]
    trusses: dict[Shape, Truss]
    _designs: dict[Shape, TrussGirder] = field(default_factory=dict, init=False)

    @cached_property
    def length(self) -> float:
        return sum(map(self.building.grid.length, self.edges)) * len(self.levels)

    def first_guess(self) -> Shape:
        def misfit(shape: Shape) -> float:
            segment, leg = self.trusses[shape].segment, self.trusses[shape].height / USUAL_DEPTH_TO_LEG
            return abs(segment.chord.d - leg if segment.chord else 0.0) + abs(
                segment.bar.width - leg / 2 if segment.bar else 0.0
            )

        return min(self.stock, key=misfit)

    def put(self, storey: Storey, shape: Shape) -> Storey:
        changed = {edge: replace(storey.girders[edge], shape=shape, truss=self.trusses[shape]) for edge in self.edges}
        return replace(storey, girders={**storey.girders, **changed})

    def learn(self, seen: Seen) -> None:
        self.remember(seen, _worst(seen))

    def offers(self, seen: Seen, reach: float, in_use: Set[str]) -> Offers:
        sample = self._sample(seen)
        members = seen.members[[seen.design.trusses[member] is sample for member in seen.members.tolist()]]
        forces = from_the_frame(sample, members, seen.design.actions)
        present, *others = self.within(seen, reach, in_use).shapes
        fuses = {shape: in_frame.fuse_of(self._with(sample.girder, shape), forces) for shape in (present, *others)}
        weak = {shape: excess_of(special_truss.segment_checks(fuse)) for shape, fuse in fuses.items()}

        # The weakest segments that suffice cost least, in the truss and in its columns. Drift may want a stronger.
        by_strength = sorted(others, key=lambda shape: (weak[shape], fuses[shape].peak_shear, shape.name))
        stronger = [shape for shape in by_strength if fuses[shape].peak_shear > 1.1 * fuses[present].peak_shear]
        shapes = list(dict.fromkeys([present, *by_strength[: MOST_DESIGNED - 1], *stronger[:1]]))
        shelf = Shelf(shapes)
        designs = [self._design(sample, shape) for shape in shapes]

        excess = np.array([excess_of((*design.checks, *design.under(forces))) for design in designs], dtype=float)
        excess += over(self.with_failures(seen, shelf, np.eye(len(shapes))[0] * _worst(seen)))
        outlines = [design.girder.shape for design in designs]
        properties = np.ones((len(shapes), 6))
        properties[:, 2] = [shape.ix for shape in outlines]
        properties[:, 4] = [sway_shear_area(d.truss, d.girder.shape, d.girder.span) for d in designs]
        shears = np.array([design.fuse.peak_shear for design in designs])
        cost = (
            np.array([truss_cost(design, self.rates.prices) for design in designs]) * self.length / sample.girder.span
        )
        masses = np.array([shape.mass for shape in outlines]) * self.length
        designed, no_limit = np.ones(len(shapes), dtype=bool), np.zeros(len(shapes))
        offers = Offers(shelf, cost, masses, excess, designed, properties[0] / properties, shears / shears[0], no_limit)
        offers.sizes("bf")[:] = [shape.bf for shape in outlines]  # the outer chords', which meet the column
        return offers

    def _sample(self, seen: Seen) -> TrussGirder:
        """The most heavily loaded."""
        designs = dict.fromkeys(seen.design.trusses[member] for member in seen.members.tolist())
        return max(
            designs, key=lambda design: round(sum(load.total(design.girder.span) for load in design.girder.loads))
        )

    def _with(self, girder: GirderType, shape: Shape) -> GirderType:
        assert girder.truss
        return replace(girder, truss=replace(self.trusses[shape], stations=girder.truss.stations))

    def _design(self, sample: TrussGirder, shape: Shape) -> TrussGirder:
        """Kept as first made, since the columns' sizes hardly change it."""
        if shape not in self._designs:
            truss = in_frame.with_members(self._with(sample.girder, shape))
            self._designs[shape] = TrussGirder(
                replace(sample.girder, truss=truss, shape=outline(truss, sample.girder.span))
            )
        return self._designs[shape]


def _worst(seen: Seen) -> float:
    return max((ratio for rule, ratio in seen.ratios.items() if rule.startswith("truss.")), default=0.0)
