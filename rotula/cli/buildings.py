"""The commands that give a verdict."""

import gc
from pathlib import Path
from typing import Annotated

import typer

from rotula.cli.common import BuildingFile, Folder, Json, Lang, UnitSystem, reporting


def _collect_seldom() -> None:
    """These commands keep up to millions of small objects and leave next to no cycles: a collection finds nothing."""
    gc.set_threshold(5_000_000)


def run(
    file: BuildingFile, out: Folder = None, as_json: Json = False, lang: Lang = None, units: UnitSystem = None
) -> None:
    """Analyse, check and price a building."""
    with reporting(file, lang, units, as_json) as output:
        from rotula.inputs.project import read_project
        from rotula.studies.duration import forecast
        from rotula.studies.run import result_of

        _collect_seldom()
        output.reserve(out)
        project = read_project(file)
        if wait := forecast(project.building, with_report=out is not None):
            output.tell(wait)
        output.finish(result_of(project), "building", out)


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An element's file; its `kind` says which.")],
    nonlinear: Annotated[
        bool, typer.Option("--nonlinear", help="Also sway an rbs_joint in a two-layer model of steel, slab and studs.")
    ] = False,
    out: Folder = None,
    as_json: Json = False,
    lang: Lang = None,
    units: UnitSystem = None,
) -> None:
    """Check one member, joint or floor element."""
    with reporting(file, lang, units, as_json) as output:
        from rotula.studies.elements import check

        output.finish(check(file, nonlinear=nonlinear), "element", out)


Choose = Annotated[
    str,
    typer.Option(
        metavar="TOPICS", help="Also choose these, with commas between: beams, topping, fill, detail, frames; or all."
    ),
]


def size(
    file: BuildingFile,
    out: Annotated[
        Path,
        typer.Option(
            "--out",
            metavar="SIZED",
            help="The sized file, ending in .toml; or a folder, for sized.toml and the report.",
        ),
    ],
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Also write the report here.")] = None,
    choose: Choose = "",
    as_json: Json = False,
    lang: Lang = None,
    units: UnitSystem = None,
) -> None:
    """Write the cheapest passing building that the search finds."""
    with reporting(file, lang, units, as_json) as output:
        from rotula.studies.sizing.size import size

        _collect_seldom()
        is_folder = out.is_dir() or out.suffix.lower() != ".toml"
        target = out / "sized.toml" if is_folder else out
        output.reserve(report)
        with output.progress() as progress:
            result = size(file, target, progress=progress, choose=choose)
        if result.passed:
            output.wrote([target])
        output.finish(result, "sized", report or (out if is_folder else None))


def compare(
    files: Annotated[list[Path], typer.Argument(metavar="A [B ...]", help="Building files.")],
    out: Folder = None,
    choose: Choose = "",
    as_json: Json = False,
    lang: Lang = None,
    units: UnitSystem = None,
) -> None:
    """Put buildings side by side. Given one, size it bare, with a composite floor and all composite."""
    with reporting(files[0], lang, units, as_json) as output:
        from rotula.studies.compare import compare

        _collect_seldom()
        output.reserve(out)
        with output.progress() as progress:
            result = compare(*files, progress=progress, choose=choose)
        if out is not None and (written := result.save_sized(out)):
            output.wrote(written)
        output.finish(result, "comparison", out)
