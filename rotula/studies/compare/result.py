"""Buildings side by side: which is cheapest, by how much, and why."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from rotula import saving
from rotula.checks import Verdict
from rotula.costs.prices import ITEMS
from rotula.costs.takeoff import MEMBERS, ROLES
from rotula.inputs import files, rewriting
from rotula.studies.compare.margin import Margin, Option
from rotula.studies.run import Result
from rotula.studies.sizing.size import Sized
from rotula.studies.sizing.spread import SPREAD
from rotula.text import Text
from rotula.units import Kind, Measure

if TYPE_CHECKING:
    from pandas import DataFrame

VERDICTS: dict[Verdict, Text] = {"pass": Text("PASSES"), "fail": Text("FAILS"), "incomplete": Text("INCOMPLETE")}
LAYOUT_MAY_TURN_IT = Text(
    "The floor beams' layout, the slab's detail at the columns and the lines of moment frames may turn it too. To "
    'give each building its best, set choose = "all" in [sizing].'
)


class Row(NamedTuple):
    """One line of the side-by-side table, with a value for each option."""

    key: str
    label: Text | str
    kind: Kind | None  # none for words
    values: tuple[Any, ...]


def _ranked(options: tuple[Option, ...]) -> list[Option]:
    return sorted((option for option in options if option.result.passed), key=lambda option: option.cost)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Given one file, `options` are the bare and the composite building, and `buildings` has the third between them."""

    options: tuple[Option, ...]
    between: Option | None = None
    remarks: tuple[Text, ...] = ()

    @property
    def buildings(self) -> tuple[Option, ...]:
        return (self.options[0], self.between, *self.options[1:]) if self.between else self.options

    @property
    def passed(self) -> bool:
        return all(option.result.passed for option in self.buildings)

    @property
    def ranked(self) -> list[Option]:
        """The buildings that pass, cheapest first."""
        return _ranked(self.buildings)

    @property
    def spread(self) -> float:
        """The share of the cost within which two buildings tie. Files that are run as they are have none."""
        return SPREAD if self.between else 0.0

    @property
    def cheapest(self) -> tuple[str, ...]:
        """The name of the cheapest building that passes, and then of those that tie with it."""
        ranked = self.ranked
        return tuple(option.name for option in ranked if Margin(ranked[0], option).share <= self.spread)

    @property
    def floor_saving(self) -> float | None:
        """In USD, of composite floor beams against bare ones, on a bare frame. Negative where they cost more."""
        return self._step(0)

    @property
    def frame_saving(self) -> float | None:
        """Of composite moment girders against bare ones, under a composite floor."""
        return self._step(1)

    def _step(self, number: int) -> float | None:
        if self.between is None:
            return None
        before, after = self.buildings[number : number + 2]
        return before.cost - after.cost if before.result.passed and after.result.passed else None

    @property
    def _margin(self) -> Margin | None:
        """Between the two cheapest `options` that pass."""
        ranked = _ranked(self.options)
        return Margin(*ranked[:2]) if len(ranked) > 1 else None

    @property
    def winner(self) -> str | None:
        """The name of the cheapest of the `options` that pass."""
        return next((option.name for option in _ranked(self.options)), None)

    @property
    def saving(self) -> float | None:
        """In USD, against the next cheapest of them."""
        return self._margin.saving if self._margin else None

    @property
    def differences(self) -> dict[str, float]:
        """By item: what the runner-up costs more than the winner."""
        return self._margin.differences if self._margin else {}

    @property
    def break_even(self) -> dict[str, float | None]:
        """The price of steel, and of a stud, at which those two designs cost the same; None if none does."""
        margin = self._margin
        return {item: margin.break_even(item) for item in ("steel", "stud")} if margin else {}

    @property
    def turning_prices(self) -> dict[str, float]:
        """By item: the price at which the two cheapest buildings would change places."""
        return Margin(*self.ranked[:2]).turning_prices if len(self.ranked) > 1 else {}

    @property
    def origin(self) -> files.Origin:
        return self.options[0].result.origin

    @property
    def input_notes(self) -> tuple[Text, ...]:
        return tuple(dict.fromkeys(note for option in self.buildings for note in option.result.input_notes))

    @property
    def inputs(self) -> tuple[Path | None, ...]:
        return tuple(path for option in self.buildings for path in option.result.inputs)

    @property
    def rows(self) -> list[Row]:
        """With a value for each of the `buildings`."""
        lines = zip(*(_figures(option.result) for option in self.buildings), strict=True)
        rows = [Row(line[0][0], line[0][1], line[0][2], tuple(value for *_, value in line)) for line in lines]
        dearest = self.ranked[-1].cost if self.ranked else 0.0
        savings = (1 - option.cost / dearest if option.result.passed and dearest else None for option in self.buildings)
        rows.append(Row("saving", Text("Saving on the dearest that passes"), Kind.PERCENT, tuple(savings)))
        return [row for row in rows if any(row.values)]

    def table(self) -> "DataFrame":
        """A row for each figure and a column for each building, in SI units. The `options` come first."""
        import pandas as pd

        cells = {row.key: [str(cell) if isinstance(cell, Text) else cell for cell in row.values] for row in self.rows}
        found = pd.DataFrame.from_dict(cells, orient="index", columns=[option.name for option in self.buildings])
        return found[[option.name for option in self._options_first]]

    @property
    def _options_first(self) -> tuple[Option, ...]:
        return (*self.options, self.between) if self.between else self.options

    @property
    def findings(self) -> list[Text]:
        """Which is cheapest, by how much, why, and what would turn that."""
        failing = (option for option in self.buildings if not option.result.passed)
        lines = [Text("{name} does not pass, so it cannot win.", name=option.label) for option in failing]
        for _, label, result in self.buildings:
            remarks = result.remarks if isinstance(result, Sized) else ()
            lines += [Text("{name}: {doing}", name=label, doing=remark) for remark in remarks]
        ranked = self.ranked
        if not ranked:
            return [*lines, Text("No option passes, so there is no winner.")]
        if len(ranked) == 1:
            return [*lines, Text("{name} is the only option that passes.", name=ranked[0].label)]
        margin = Margin(*ranked[:2])
        lines += [self._against(Margin(ranked[0], other)) for other in ranked[1 : 3 if self.between else 2]]
        lines += [*self._split(), *self.remarks]
        if self.between:
            lines.append(Text("{name} against {other}:", name=ranked[0].label, other=ranked[1].label))
        lines += [*margin.reasons(), *margin.turns()]
        if self.between and not any(isinstance(result, Sized) and result.tried for _, _, result in self.buildings):
            lines.append(LAYOUT_MAY_TURN_IT)
        return lines

    def _against(self, margin: Margin) -> Text:
        names = {"name": margin.cheaper.label, "other": margin.dearer.label}
        saving, share = Measure(round(margin.saving), Kind.MONEY), Measure(round(margin.share, 4), Kind.PERCENT)
        if margin.share <= self.spread and self.spread:
            return Text(
                "{name} and {other} tie: they differ by {saving} ({share}), within the search's spread of {spread}.",
                saving=saving,
                share=share,
                spread=Measure(self.spread, Kind.PERCENT),
                **names,
            )
        return Text("{name} is cheaper than {other} by {saving} ({share}).", saving=saving, share=share, **names)

    def _split(self) -> Iterator[Text]:
        parts = ((Text("In the floor beams"), self.floor_saving), (Text("In the frame"), self.frame_saving))
        for part, saved in parts:
            if saved is not None:
                share = abs(saved) / self.options[0].cost
                amount, percent = Measure(round(abs(saved)), Kind.MONEY), Measure(round(share, 4), Kind.PERCENT)
                effect = Text("saves") if saved >= 0 else Text("costs")
                yield Text(
                    "{part}, composite action {effect} {amount} ({share} of the bare building){tie}.",
                    part=part,
                    effect=effect,
                    amount=amount,
                    share=percent,
                    tie=Text(", which is a tie") if share <= self.spread else "",
                )

    def to_dict(self, all_checks: bool = False) -> dict[str, Any]:
        def written(option: Option) -> dict[str, Any]:
            return option.result.to_dict(all_checks) | {"name": option.name}

        return {
            "passed": self.passed,
            "winner": self.winner,
            "saving": self.saving,
            "differences": self.differences,
            "break_even": self.break_even,
            "cheapest": list(self.cheapest),
            "spread": self.spread,
            "floor_saving": self.floor_saving,
            "frame_saving": self.frame_saving,
            "turning_prices": self.turning_prices,
            "findings": list(map(str, self.findings)),
            "options": list(map(written, self.options)),
            "composite_floor": written(self.between) if self.between else None,
        }

    def save_sized(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the file of each building that was sized here and passes."""
        contents = {}
        for name, _, result in self._options_first:
            if isinstance(result, Sized) and result.passed:
                path = Path(folder, f"{name}.toml")
                contents[path] = rewriting.moved(result.origin, path).text
        saving.save(contents, self.inputs)
        return list(contents)


def _figures(result: Result) -> Iterator[tuple[str, Text | str, Kind | None, Any]]:
    seismic, takeoff, cost = result.seismic, result.takeoff, result.cost
    yield "verdict", Text("Verdict"), None, VERDICTS[result.verdict]
    yield "topping", Text("Slab topping"), Kind.SIZE, result.design.building.slab.topping
    yield "bars", ITEMS["bars"].label, Kind.AREA_PER_WIDTH, result.design.building.slab.bars
    yield "weight", Text("Seismic weight"), Kind.FORCE, seismic.weight
    for direction in seismic.directions:
        axis = direction.axis
        yield f"period_{axis}", Text("Period, {axis}", axis=axis), Kind.TIME, direction.modal_period
        yield f"shear_{axis}", Text("Design base shear, {axis}", axis=axis), Kind.FORCE, float(direction.shears[0])
        yield f"drift_{axis}", Text("Largest drift, {axis}", axis=axis), Kind.PERCENT, float(direction.drifts.max())
    torsion = max(float(direction.torsion_ratios.max()) for direction in seismic.directions)
    yield "torsion", Text("Torsion ratio"), Kind.NUMBER, torsion
    judged = (batch for batch in result.checks.batches if batch.status == "pass")
    counted = [batch for batch in judged if batch.fails or not batch.rule.proportion]
    for key, label, kinds in (
        ("column", Text("Worst ratio, columns"), ("column",)),
        ("girder", Text("Worst ratio, girders"), ("girder",)),
        ("joint", Text("Worst ratio, joints"), ("joint",)),
        ("beam", Text("Worst ratio, floor beams"), ("secondary", "joist")),
    ):
        worst = max((batch.worst for batch in counted if batch.places[0].kind in kinds), default=0.0)
        yield f"ratio_{key}", label, Kind.NUMBER, worst
    for role in MEMBERS:
        yield f"steel_{role}", ROLES[role], Kind.MASS, takeoff.mass_of(role)
    yield "steel_plates", Text("Plates and braces"), Kind.MASS, takeoff.total_steel_mass - takeoff.steel_mass
    yield "steel", Text("All steel"), Kind.MASS, takeoff.total_steel_mass
    yield (
        "steel_per_area",
        Text("Steel per floor area"),
        Kind.MASS_PER_AREA,
        takeoff.total_steel_mass / takeoff.floor_area,
    )
    members = {line.section for line in takeoff.steel if line.role in MEMBERS}
    yield "sections", Text("Distinct sections"), Kind.COUNT, len(members)
    yield "studs", Text("Studs and anchors"), Kind.COUNT, takeoff.studs + takeoff.anchor_studs
    yield "concrete", ITEMS["concrete"].label, Kind.VOLUME, takeoff.concrete_volume + takeoff.fill_volume
    yield "cost", Text("Cost"), Kind.MONEY, cost.total
    yield "estimated_cost", Text("Of it, by estimated prices"), Kind.MONEY, cost.estimated
