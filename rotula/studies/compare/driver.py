"""Run several buildings as they are, or size one in three ways."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from rotula import beside
from rotula.errors import InputError
from rotula.inputs import files, rewriting
from rotula.inputs.project import Project, read_project
from rotula.studies.compare.bars import least_bars
from rotula.studies.compare.margin import Option
from rotula.studies.compare.result import Comparison
from rotula.studies.compare.variants import LABELS, Variant, variant
from rotula.studies.run import result_of
from rotula.studies.sizing.search import Progress
from rotula.studies.sizing.size import Searched, Sized, quietly, search, topics_of, verified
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


def _three_ways(project: Project, progress: Progress, choose: Sequence[str] | str) -> Comparison:
    main_process = os.getpid()

    def searched(kind: Variant, own: Project, like: Sized | None = None) -> Searched:
        watcher = progress if os.getpid() == main_process else quietly  # a copy must write nothing
        part = partial(_part, watcher, LABELS[kind], list(LABELS).index(kind))
        return search(own, part, topics_of(own, choose), like.design.given if like else None)

    def least(kind: Variant) -> Project:
        return read_project(variant(project, kind), unsized=True)

    def sized(kind: Variant, like: Sized | None = None, ready: Callable[[], Searched] | None = None) -> Sized:
        """With the least slab; or with the file's own, where the least one leaves something failing."""
        own = least(kind)
        found = verified(own, ready() if ready else searched(kind, own, like))
        if found.passed or (generous := variant(project, kind, generous=True)).text == own.origin.text:
            return found
        own = read_project(generous, unsized=True)
        return max(found, verified(own, searched(kind, own, like)), key=lambda result: result.passed)

    # The composite frame's search needs nothing from the other two.
    with beside.started(lambda: searched("composite", least("composite"))) as composite_search:
        results: dict[Variant, Sized] = {"bare": sized("bare")}
        # Its frame is nearly that of the bare building, so its search starts there.
        results["composite_floor"] = sized("composite_floor", results["bare"] if results["bare"].passed else None)
        results["composite"] = sized("composite", ready=composite_search)
    bare, between, composite = (Option(kind, LABELS[kind], result) for kind, result in results.items())
    return Comparison((bare, composite), between, tuple(_of_bars(project, results["composite"])))


def _of_bars(project: Project, composite: Sized) -> Iterator[Text]:
    """Where the composite frame pays for bars that another detail at the columns would spare it."""
    bars, own = composite.design.building.slab.bars, project.file.compare and project.file.compare.composite
    if bars and composite.design.building.slab.at_column == "gap" and not (own and own.bars is not None):
        bearing = read_project(rewriting.with_keys(composite.origin, {("slab", "at_column"): "bearing"}))
        if (fewer := least_bars(bearing)) < bars:
            yield Text(
                "The composite frame has {bars} of bars to keep its studs elastic, which ask for stocky girders and "
                'wide columns. With at_column = "bearing" in [slab] it would need {fewer}.',
                bars=Measure(bars, Kind.AREA_PER_WIDTH),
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
