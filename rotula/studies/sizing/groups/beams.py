"""Groups that carry gravity alone: floor beams, and the pinned girders of gravity lines."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import ClassVar, NamedTuple

import numpy as np

from rotula.checks import Check
from rotula.design.floors import beams_with, design_beam
from rotula.design.girders import as_floor_beam
from rotula.design.shop import floor_beam_cost
from rotula.frames.building import Edge, Storey
from rotula.frames.floor_beams import FloorBeam
from rotula.frames.loads import GRAVITY_COMBINATIONS, Loads
from rotula.members.beams.ends import SUPPORT_DEPTH
from rotula.members.beams.rules import HOGGING
from rotula.sections.shapes import Shape
from rotula.seismic.vertical import Vertical, vertical_of
from rotula.studies.sizing.groups.group import (
    NEARLY,
    STRIKES,
    Group,
    Offers,
    Seen,
    excess_of,
    outdone,
    over,
    present_first,
    reweighed,
)
from rotula.studies.sizing.groups.shelf import Shelf
from rotula.units import Floats

USUAL_SPAN_TO_DEPTH = 22.0
SETTLING = (0.35, 0.6)  # powers of a continuous beam's inertia, as that falls and as it rises
MOST_OFFERS = 40
DEPTH_STEP = 0.025
VIRTUES = ("zx", "ix", "iy", "shear_area_major")


class Verdict(NamedTuple):
    excess: float
    cost: float  # for each metre, beyond that of the plain section
    worst: float  # the highest ratio of strength or deflection
    hogging: float  # its ratio in that check
    beam: FloorBeam  # that it was designed as


@dataclass(frozen=True, eq=False)
class _Beams:
    """Those of one group in an analysed building."""

    seen: Seen
    counts: Counter[FloorBeam]
    vertical: Vertical

    @cached_property
    def length(self) -> float:
        return sum(sum(beam.spans) * count for beam, count in self.counts.items())

    @cached_property
    def heaviest(self) -> FloorBeam:
        return max(self.counts, key=_least_moment)

    @cached_property
    def telling(self) -> list[FloorBeam]:
        """Those that work the present section hardest, in any check and in hogging, and the most heavily loaded."""

        def use(beam: FloorBeam) -> float:
            checks = design_beam(beam, self.seen.shape, self.vertical).checks
            counted = (check for check in checks if check.status == "fail" or not check.rule.proportion)
            return round(max(check.ratio or 0.0 for check in counted if check.rule is not SUPPORT_DEPTH), 6)

        def hogging(beam: FloorBeam) -> float:
            return round(_hogging(design_beam(beam, self.seen.shape, self.vertical).checks), 6)

        hardest = max(self.counts, key=use)
        in_hogging = max((hardest, *self.counts), key=hogging)
        return list(dict.fromkeys((in_hogging, hardest, self.heaviest)))


@dataclass(eq=False)
class GravityBeams(Group):
    share_to_design: ClassVar[float] = 0.6
    longest: float  # span
    spare_stock: Sequence[Shape]  # for when nothing in the stock will do
    _verdicts: dict[Shape, Verdict] = field(default_factory=dict, init=False)
    _strikes: Counter[Shape] = field(default_factory=Counter, init=False)
    _last: _Beams | None = field(default=None, init=False)

    @abstractmethod
    def beams(self, seen: Seen) -> Counter[FloorBeam]:
        """Each distinct beam, and how many there are of it."""

    def first_guess(self) -> Shape:
        depth = self.longest / USUAL_SPAN_TO_DEPTH
        return next((shape for shape in self.stock if shape.d >= depth), self.stock[-1])

    @cached_property
    def shelf(self) -> Shelf:
        return self.rates.shelf((*self.stock, *self.spare_stock))

    def offers(self, seen: Seen, reach: float, in_use: Set[str]) -> Offers:
        """Their own checks need no frame, so the whole stock is within reach."""
        beams = self._beams_in(seen)
        self._verdicts[seen.shape] = present = self._judged(seen, seen.shape)
        is_spare = np.arange(len(self.shelf)) >= len(self.stock)
        for stock in (~is_spare, is_spare) if self.spare_stock else (~is_spare,):
            shelf = present_first(self.shelf, seen.shape, stock)
            excess = self._foreseen_excess(shelf, beams.heaviest)
            failing = shelf.named(shape.name for shape, verdict in self._verdicts.items() if verdict.excess)
            if (usable := (excess == 0) & ~failing).any():
                break
        masses = shelf.sizes("mass")
        near = (excess == 0) & (masses <= max(reach, 2.0) * max(masses[usable].min(initial=np.inf), seen.shape.mass))
        near |= np.argsort(np.argsort(excess, kind="stable")) < MOST_OFFERS * (not usable.any())
        near[0] = True
        shelf, excess, usable = shelf.among(np.flatnonzero(near)), excess[near], usable[near]

        cost = beams.length * (self.per_metre(shelf) + present.cost)
        shallow, wide = -np.ceil(shelf.sizes("d") / DEPTH_STEP - 1e-6), np.log(shelf.sizes("iy")).round()
        kept = ~outdone(cost, (shallow, shelf.sizes("zx"), shelf.sizes("ix"), wide), usable) | shelf.named(in_use)
        kept[0] = True
        shelf = shelf.among(np.flatnonzero(kept))
        offers = Offers(shelf, cost[kept], beams.length * shelf.sizes("mass"), excess[kept], np.zeros(len(shelf), bool))
        for shape in self._verdicts:
            if shape.name in shelf.place_of and not self._is_stale(shape, beams.heaviest):
                self.design(seen, offers, shelf.place_of[shape.name])
        return offers

    def design(self, seen: Seen, offers: Offers, number: int) -> None:
        shape, beams = offers.shapes[number], self._beams_in(seen)
        if shape not in self._verdicts or self._is_stale(shape, beams.heaviest):
            self._verdicts[shape] = self._judged(seen, shape)
        found = self._verdicts[shape]
        offers.excess[number], offers.hogging[number] = found.excess, found.hogging
        offers.cost[number] = beams.length * (self.rates.per_metre(shape, self.steel(shape)) + found.cost)
        offers.designed[number] = True

    def learn(self, seen: Seen) -> None:
        self._verdicts[seen.shape] = self._judged(seen, seen.shape)
        self._strikes[seen.shape] += self._verdicts[seen.shape].excess > 0

    def _beams_in(self, seen: Seen) -> _Beams:
        if self._last is None or self._last.seen is not seen:
            self._last = _Beams(seen, self.beams(seen), vertical_of(self.building))
        return self._last

    def _is_stale(self, shape: Shape, hardest: FloorBeam) -> bool:
        """Continuous beams feel their supports, so a failure on other girders says little."""
        found = self._verdicts[shape]
        doubt = 4 * NEARLY if hardest.settling else NEARLY
        return 0 < found.excess < doubt and found.beam != hardest and self._strikes[shape] < STRIKES

    def _judged(self, seen: Seen, shape: Shape) -> Verdict:
        """The present section as every beam of the group; any other as the few that tell most."""
        beams = self._beams_in(seen)
        tried = beams.counts if shape == seen.shape else beams.telling
        cost = length = excess = worst = hogging = 0.0
        for beam in tried:
            loaded = beam if shape == seen.shape else self._as(beam, seen.shape, shape)
            design = design_beam(loaded, shape, beams.vertical)
            checks = [check for check in design.checks if check.rule is not SUPPORT_DEPTH]
            excess = max(excess, excess_of(checks))
            worst = max([worst, *(c.ratio or 0.0 for c in checks if c.status == "fail" and not c.rule.proportion)])
            hogging = max(hogging, _hogging(checks))
            cost += beams.counts[beam] * floor_beam_cost(loaded, shape, design, self.rates.prices)
            length += beams.counts[beam] * sum(beam.spans)
            if excess and shape != seen.shape:
                break
        beyond_plain = cost / length - self.rates.per_metre(shape, self.steel(shape))
        return Verdict(excess, beyond_plain, worst, hogging, beams.heaviest)

    def _as(self, beam: FloorBeam, present: Shape, shape: Shape) -> FloorBeam:
        """A stiffer continuous beam takes more moment from its supports' deflection, though it also evens that out."""
        loads = tuple(reweighed(loads, shape.mass - present.mass) for loads in beam.loads)
        gain = shape.ix / present.ix
        settling = (np.array(beam.settling) * gain ** SETTLING[gain > 1]).round(2).tolist()
        return replace(beam, loads=loads, steel=self.steel(shape), settling=tuple(map(tuple, settling)))

    def _foreseen_excess(self, shelf: Shelf, hardest: FloorBeam) -> Floats:
        """Bounds from below: by plastic strength, and by the sections that have failed."""
        strongest = shelf.sizes("zx")
        if hardest.composite:
            strongest = shelf.sizes("area") * (shelf.sizes("d") / 2 + hardest.strips[0].slab.depth)
        found = _least_moment(hardest) / (strongest * self.yield_stresses(shelf))
        virtues = np.array([shelf.sizes(name) for name in VIRTUES]).T
        for failed, verdict in self._verdicts.items():
            if verdict.worst > 1 + 4 * NEARLY * bool(hardest.settling):
                gain = (virtues / [getattr(failed, name) for name in VIRTUES]).max(axis=1)
                found = np.maximum(found, verdict.worst / np.maximum(gain, gain**1.5) - NEARLY)
        return over(found) * ~shelf.named(shape.name for shape in self._verdicts)


def _hogging(checks: Iterable[Check]) -> float:
    return max((check.ratio or 0.0 for check in checks if check.rule is HOGGING), default=0.0)


def _least_moment(beam: FloorBeam) -> float:
    """A moment that no design of this beam escapes: with continuity, sagging and hogging share the free moment."""
    free = max(map(_free_moment, beam.spans, beam.loads))
    return round(free / (2 if len(beam.spans) > 1 else 1), 3)


@lru_cache(maxsize=1024)
def _free_moment(span: float, loads: Loads) -> float:
    return float(loads.factored(GRAVITY_COMBINATIONS[1].factors).moment(span, span / 2))


@dataclass(eq=False)
class FloorBeams(GravityBeams):
    """Of one table of the file, by the keys of their `BeamKind`s."""

    keys: tuple[str, ...]

    def put(self, storey: Storey, shape: Shape) -> Storey:
        for key in self.keys:
            storey = storey.having(key, shape)
        return storey

    def beams(self, seen: Seen) -> Counter[FloorBeam]:
        found = Counter[FloorBeam]()
        for floor, copies in Counter(seen.design.frame.floors[level - 1] for level in self.levels).items():
            for key in self.keys:
                found.update({beam: count * copies for beam, count in beams_with(floor, key).items()})
        return found


@dataclass(eq=False)
class PinnedGirders(GravityBeams):
    edges: tuple[Edge, ...]

    def put(self, storey: Storey, shape: Shape) -> Storey:
        changed = {edge: replace(storey.girders[edge], shape=shape) for edge in self.edges}
        return replace(storey, girders={**storey.girders, **changed})

    def beams(self, seen: Seen) -> Counter[FloorBeam]:
        types = Counter(map(seen.design.frame.girder_type, seen.members.tolist()))
        found = Counter[FloorBeam]()
        for girder, count in types.items():
            found[as_floor_beam(girder)] += count
        return found
