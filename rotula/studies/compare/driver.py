"""Run several buildings as they are, or size one in three ways."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rotula import beside
from rotula.errors import InputError
from rotula.inputs import files, rewriting
from rotula.inputs.project import Project, read_project
from rotula.studies.compare.bars import least_bars
from rotula.studies.compare.margin import Option
from rotula.studies.compare.result import Comparison
from rotula.studies.compare.variants import LABELS, Variant, variant
from rotula.studies.run import result_of
from rotula.studies.sizing.search import Progress, quietly
from rotula.studies.sizing.size import Searched, Sized, search, topics_of, verified
from rotula.text import Text
from rotula.units import Kind, Measure


def compare(*sources: files.Source, progress: Progress | None = None, choose: Sequence[str] | str = ()) -> Comparison:
    """Run several buildings as they are. Given one, size it bare, with a composite floor, and all composite.

    `choose` is that of `size`, and applies to each of the three.
    """
    progress = progress or quietly
    if not sources:
        raise InputError.at("", Text("Give at least {count}.", count=1))
    if len(sources) == 1:
        return _three_ways(read_project(sources[0], unsized=True), progress, choose)
    if choose:
        raise InputError.at("choose", Text("Several files are compared as they are. Give one file, to have it sized."))
    projects, options = [read_project(source) for source in sources], []
    for number, (name, project) in enumerate(zip(_names(projects), projects, strict=True)):
        progress(Text("{name}", name=name), number / len(projects))
        options.append(Option(name, name, result_of(project)))
    return Comparison(tuple(options))


class _Search(NamedTuple):
    """Plain data, which another process can hand over."""

    origin: files.Origin
    found: Searched
    remarks: tuple[Text, ...]


def _three_ways(project: Project, progress: Progress, choose: Sequence[str] | str) -> Comparison:
    main_process, remarks = os.getpid(), dict[Variant, tuple[Text, ...]]()

    def searched(kind: Variant, origin: files.Origin, like: Sized | None = None) -> _Search:
        watcher = progress if os.getpid() == main_process else quietly  # a copy must write nothing
        part, own = partial(_part, watcher, LABELS[kind], list(LABELS).index(kind)), read_project(origin, unsized=True)
        found = search(own, part, topics_of(own, choose), like.design.given if like else None)
        return _Search(origin, found, tuple(_of_bars(project, found.written)) if kind == "composite" else ())

    def sized(kind: Variant, least: _Search, like: Sized | None = None) -> Sized:
        """With the least slab; or with the file's own, where the least one leaves something failing."""
        result, remarks[kind] = _verified(least), least.remarks
        if not result.passed and (generous := variant(project, kind, generous=True)).text != least.origin.text:
            again = searched(kind, generous, like)
            if (other := _verified(again)).passed:
                result, remarks[kind] = other, again.remarks
        return result

    # The composite frame's search needs nothing from the other two.
    with beside.started(lambda: searched("composite", variant(project, "composite"))) as composite_search:
        bare = sized("bare", searched("bare", variant(project, "bare")))
        like = bare if bare.passed else None  # under a composite floor the frame is nearly the same
        floor = sized("composite_floor", searched("composite_floor", variant(project, "composite_floor"), like), like)
        results = (bare, floor, sized("composite", composite_search()))
    first, between, last = (Option(*named, result) for named, result in zip(LABELS.items(), results, strict=True))
    return Comparison((first, last), between, remarks["composite"])


def _verified(search: _Search) -> Sized:
    return verified(read_project(search.origin, unsized=True), search.found)


def _of_bars(project: Project, composite: files.Origin) -> Iterator[Text]:
    """Where the composite frame pays for bars that another detail at the columns would spare it."""
    slab, own = read_project(composite).building.slab, project.file.compare and project.file.compare.composite
    if slab.bars and slab.at_column == "gap" and not (own and own.bars is not None):
        bearing = read_project(rewriting.with_keys(composite, {("slab", "at_column"): "bearing"}))
        if (fewer := least_bars(bearing)) < slab.bars:
            yield Text(
                "The composite frame has {bars} of bars to keep its studs elastic, which ask for stocky girders and "
                'wide columns. With at_column = "bearing" in [slab] it would need {fewer}.',
                bars=Measure(slab.bars, Kind.AREA_PER_WIDTH),
                fewer=Measure(fewer, Kind.AREA_PER_WIDTH),
            )


def _part(progress: Progress, label: Text, number: int, doing: Text, done: float) -> None:
    progress(Text("{name}: {doing}", name=label, doing=doing), (number + done) / len(LABELS))


def _names(projects: Sequence[Project]) -> list[str]:
    """The buildings' own names if they tell them apart, else their files', else numbers."""
    own = [project.building.name for project in projects]
    stems = [project.origin.path.stem if project.origin.path else "" for project in projects]
    numbered = [f"{number}: {name}".rstrip(": ") for number, name in enumerate(own, 1)]
    return next(names for names in (own, stems, numbered) if all(names) and len(set(names)) == len(names))
