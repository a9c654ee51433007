"""`rotula size`: the cheapest building that passes."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from rotula import saving
from rotula.checks import Check
from rotula.costs.shop import steel_rate
from rotula.costs.takeoff import price
from rotula.design.stages import Design
from rotula.errors import RotulaError
from rotula.frames.building import Building
from rotula.frames.floor_beams import Axis
from rotula.frames.gravity import floor_of
from rotula.inputs import files, rewriting
from rotula.inputs.building_tables import TOPICS, SizingTable, Topic
from rotula.inputs.project import Project, read_project
from rotula.inputs.validation import validate
from rotula.members.ductility import column_flange_or_wall
from rotula.sections.shapes import Shape
from rotula.studies.run import Result, result_of
from rotula.studies.sizing.choices import Tried, choose_layout
from rotula.studies.sizing.search import Progress, quietly
from rotula.studies.sizing.stock import stock_of
from rotula.studies.sizing.trial import is_stuck
from rotula.text import Text

BY_LAYOUT = ("deck.span", "floor.vibration", "girder.protected_zone")
KEPT = Text("The search found nothing cheaper than the file's own sections, so they are kept.")


@dataclass(frozen=True, eq=False)
class Sized(Result):
    """The results of the sized building. Where nothing passed, it is the one that came nearest."""

    analyses: int = 0
    bare_axes: tuple[Axis, ...] = ()  # along which a composite frame's moment girders had to be left bare
    source: Project | None = field(default=None, repr=False)  # internal, as are the next
    is_kept: bool = False
    tried: tuple[Tried, ...] = ()

    @property
    def text(self) -> str:
        """The sized building file."""
        return self.origin.text

    @property
    def obstacles(self) -> tuple[Check, ...]:
        """The worst check of each rule that stands in the way of passing."""
        stuck = (check for check in self.checks.governing if check.status in ("fail", "not_checked"))
        worst = {check.id: check for check in sorted(stuck, key=lambda check: check.severity)}
        return tuple(sorted(worst.values(), key=lambda check: check.severity, reverse=True))

    @property
    def remarks(self) -> tuple[Text, ...]:
        bare = Text(
            "No passing frame was found with all its girders composite, so the moment girders along {axes} are bare.",
            axes=self.bare_axes,
        )
        found = [bare] if self.bare_axes else [KEPT] if self.is_kept else []
        if taken := tuple(tried.way for tried in self.tried if tried.is_taken):
            found.append(Text("Chosen in place of the file's layout: {ways}.", ways=taken))
        elif self.tried:
            found.append(Text("No other layout that was tried is cheaper than the file's."))
        if not self.passed and not self.tried and any(check.id in BY_LAYOUT for check in self.obstacles):
            found.append(Text('Another layout of the floor beams may mend it: set choose = "beams" in [sizing].'))
        return tuple(found)

    @property
    def inputs(self) -> tuple[Path | None, ...]:
        return (self.source or self.project).inputs

    def to_dict(self, all_checks: bool = False) -> dict[str, Any]:
        sizing = {
            "analyses": self.analyses,
            "bare_axes": list(self.bare_axes),
            "obstacles": [check.id for check in self.obstacles],
            "kept": self.is_kept,
            "layouts": [
                {"topic": topic, "way": str(way), "change": change, "taken": is_taken}
                for topic, way, change, is_taken in self.tried
            ],
        }
        return super().to_dict(all_checks) | {"sizing": sizing}


def _least_cost(building: Building, like: Result) -> float:
    """A bound that needs no analysis: its members' plain steel and its slabs, without their bars and studs."""
    prices, total = like.project.prices, 0.0
    for storey in building.storeys:
        floor = floor_of(building, storey)
        mass = storey.height * sum(column.shape.mass for column in storey.columns.values())
        mass += sum(girder.shape.mass * building.grid.length(edge) for edge, girder in storey.girders.items())
        plain = (line for line in floor.framing.lines if line.kind and isinstance(line.kind.section, Shape))
        mass += sum(line.kind.section.mass * line.length for line in plain if line.kind)
        concrete = floor.area * floor.slab.concrete_depth if floor.slab else 0.0
        total += mass * steel_rate(prices) + concrete * prices["concrete"].price
    return total + like.cost.of("deck") + like.cost.of("mesh")


def _has_slender_columns(building: Building) -> bool:
    """In its moment frames. It is the commonest fault of a file, and needs no analysis."""
    columns = {
        storey.columns[point]
        for storey in building.storeys
        for edge, girder in storey.girders.items()
        for point in (edge.start, edge.end)
        if girder.moment and girder.pinned_end is None
    }
    checks = (column_flange_or_wall(column.shape, building.steels.of(column.shape, column.steel)) for column in columns)
    return any(check.status == "fail" for check in checks)


def _is_better_as_given(project: Project, found: Result) -> bool:
    """Whether the file's own building is whole, passes, and costs less than the search's."""
    if not stock_of(project).admits(project.building):
        return False
    if found.passed and _least_cost(project.building, found) > found.cost.total:
        return False
    if _has_slender_columns(project.building):
        return False
    design = Design(project.building)
    try:
        if any(map(is_stuck, design.batches())):
            return False
        return price(design.takeoff, project.prices).total < found.cost.total - 0.005 or not found.passed
    except RotulaError:  # the search's building is sound, whatever the file's sections do
        return False


def topics_of(project: Project, choose: Sequence[str] | str = ()) -> tuple[Topic, ...]:
    """Those asked for, or else those of the file's `sizing.choose`."""
    names = choose.replace(",", " ").split() if isinstance(choose, str) else list(choose)
    table = validate(SizingTable, files.load({"choose": names})) if names else project.file.sizing or SizingTable()
    return tuple(topic for topic in TOPICS if topic in table.choose or "all" in table.choose)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """A search keeps many small designs, which Python's collector would go through again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], 200_000))
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class Searched(NamedTuple):
    """What a search leaves. It is plain data, which another process can hand over."""

    written: files.Origin
    analyses: int
    bare_axes: tuple[Axis, ...]
    tried: tuple[Tried, ...]


def search(project: Project, progress: Progress, topics: Sequence[Topic], like: Building | None = None) -> Searched:
    """`like` is a sized building on the same grid, whose sections are a good place to start."""
    with project.origin.locating(), _collecting_seldom():
        chosen, found, tried = choose_layout(project, topics, progress, like)
    return Searched(rewriting.with_sections(chosen.origin, found.building), found.analyses, found.bare_axes, tried)


def verified(project: Project, found: Searched) -> Sized:
    """The verdict is that of the file as it is written, read and analysed afresh."""
    written = result_of(read_project(found.written))
    sized = Sized(
        **vars(written), analyses=found.analyses, bare_axes=found.bare_axes, source=project, tried=found.tried
    )
    if _is_better_as_given(project, written):
        given = result_of(read_project(rewriting.with_keys(project.origin, {})))
        return Sized(**vars(given), analyses=found.analyses, source=project, is_kept=True)
    return sized


def size(
    source: files.Source | files.Origin,
    out: str | os.PathLike[str] | None = None,
    *,
    progress: Progress | None = None,
    choose: Sequence[str] | str = (),
) -> Sized:
    """Choose every section that is not locked. If the result passes, and `out` is given, write its file there.

    `choose` names what else to choose: "beams", "topping", "fill", "detail", "frames" or "all". `progress` is called
    with what is being done and the fraction done. The same input always gives the same result.
    """
    project, progress = read_project(source, unsized=True), progress or quietly
    saving.require_writable([Path(out)] if out else [], project.inputs)
    result = verified(project, search(project, progress, topics_of(project, choose)))
    progress(Text("Done"), 1.0)
    if out and result.passed:
        origin = rewriting.moved(result.origin, Path(out))
        saving.save({Path(out): origin.text}, project.inputs)
        return replace(result, project=replace(result.project, origin=origin))
    return result
