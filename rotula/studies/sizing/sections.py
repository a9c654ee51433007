"""The cheapest sections for a building whose layout is settled."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from rotula.frames.building import AXES, Building, Storey, across
from rotula.frames.floor_beams import Axis
from rotula.inputs.building_tables import SizingTable
from rotula.inputs.project import Project
from rotula.studies.sizing.groups.group import Rates
from rotula.studies.sizing.groups.grouping import Grouping, group_members
from rotula.studies.sizing.search import LEAPS, Progress, Search
from rotula.studies.sizing.stock import stock_of
from rotula.studies.sizing.trial import Merit, Trial, is_stuck


class Found(NamedTuple):
    building: Building
    merit: Merit
    cost: float
    bare_axes: tuple[Axis, ...]  # along which a composite frame's moment girders had to be left bare
    analyses: int


class _Attempt(NamedTuple):
    """What is kept of a search. Its analyses are let go, for those of a tall building take much memory."""

    found: Found
    fails_in_the_frame: bool
    grouping: Grouping | None  # with all that it has learnt, if a second step will follow


def choose_sections(project: Project, progress: Progress, like: Building | None = None) -> Found:
    """Where nothing passes, the building that came nearest. The search starts from the sections of `like`."""
    table, stock, rates = project.file.sizing or SizingTable(), stock_of(project), Rates(project.prices)
    # Continuous beams make every analysis slow, so a frame that starts from a guess is first found under simple ones.
    # That step makes fewer leaps, since the next one changes the frame again.
    in_two_steps = _is_continuous(project.building) and like is None

    def searched(
        building: Building, bare_axes: tuple[Axis, ...], start: Building | None, earlier: Grouping | None = None
    ) -> _Attempt:
        building = _with_bare_girders(building, bare_axes)
        grouping = group_members(building, stock, rates, table.storeys_per_run).knowing(earlier)
        search = Search(grouping, project.prices, progress, grouping.choice_in(start) if start else None)
        best = search.run(table.effort, _is_continuous(building), 1 if in_two_steps else LEAPS)
        found = Found(best.design.given, best.merit, best.cost, bare_axes, len(search.tried))
        return _Attempt(found, _fails_in_the_frame(best), best.grouping if in_two_steps else None)

    first = project.building.with_storeys(with_simple_beams) if in_two_steps else project.building
    attempts = []
    for bare_axes in _fallbacks(first, table.allow_bare_girders):
        attempts.append(searched(first, bare_axes, like))
        if not attempts[-1].fails_in_the_frame:
            break
    nearest = min(attempts, key=lambda attempt: attempt.found.merit.excess)
    if in_two_steps:
        nearest = searched(project.building, nearest.found.bare_axes, nearest.found.building, nearest.grouping)
        attempts.append(nearest)
    return nearest.found._replace(analyses=sum(attempt.found.analyses for attempt in attempts))


def _is_continuous(building: Building) -> bool:
    return any(beams and beams.continuous for storey in building.storeys for beams in storey.framing[:2])


def with_simple_beams(storey: Storey) -> Storey:
    secondary, joists = (beams and replace(beams, continuous=False) for beams in storey.framing[:2])
    return replace(storey, framing=storey.framing._replace(secondary=secondary, joists=joists))


def _fails_in_the_frame(trial: Trial) -> bool:
    stuck = filter(is_stuck, trial.design.checks.batches)
    return any(batch.places[0].member >= 0 or batch.rule.id.startswith(("storey.", "floor.")) for batch in stuck)


def _fallbacks(building: Building, allowed: bool) -> list[tuple[Axis, ...]]:
    """A heavy girder cannot hold its elastic studs, least of all across the ribs."""
    if not (building.composite and allowed):
        return [()]
    ribs = Counter(storey.ribs_along for storey in building.storeys).most_common(1)[0][0]
    return [(), AXES] if building.slab.solid else [(), (across(ribs),), AXES]


def _with_bare_girders(building: Building, axes: tuple[Axis, ...]) -> Building:
    def bared(storey: Storey) -> Storey:
        girders = dict(storey.girders)
        for edge, girder in storey.girders.items():
            if edge.axis in axes and girder.moment and not girder.locked and girder.composite is None:
                girders[edge] = replace(girder, composite=False)
        return replace(storey, girders=girders)

    return building.with_storeys(bared)
