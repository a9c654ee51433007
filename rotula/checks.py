"""The one record that every design rule gives and every output is drawn from."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotula.text import Text
from rotula.units import Floats, Ints, Kind

Status = Literal["pass", "fail", "note", "not_checked"]
Verdict = Literal["pass", "fail", "incomplete"]
PlaceKind = Literal[
    "element",
    "building",
    "storey",
    "column",
    "girder",
    "joint",
    "secondary",
    "joist",
    "trimmer",
    "beam",
    "cantilever",
    "edge_beam",
    "overhang",
    "bay",
]

ROUND_OFF = 1e-9
MOST_KEPT = 20_000  # checks that, once they are all made, are kept for the next output
RATIO_CEILING = 999.0  # stands for "no capacity at all", which JSON cannot write as infinity


class Step(NamedTuple):
    """One line of a working: `symbol = formula = value`, or a given value when there is no formula.

    The formula is a Python expression in earlier symbols, `pi`, `sqrt`, `exp`, `min`, `max`, `abs`, `sin`, `cos` and
    `tan`. It holds in any coherent units, so the report can put numbers into it in the reader's own.
    """

    symbol: str
    value: float
    kind: Kind = Kind.NUMBER
    formula: str = ""
    remark: Text | None = None


Working = tuple[Step, ...]


class Place(NamedTuple):
    """Where a check applies. `member` indexes the frame's members; a joint has that of the column below it."""

    kind: PlaceKind = "element"
    name: str | Text = ""
    level: int = 0
    axis: str = ""
    section: str = ""
    member: int = -1

    @property
    def group(self) -> tuple[object, ...]:
        return (self.kind, self.axis, self.section, self.name if self.kind == "element" else "")

    @property
    def text(self) -> Text:
        if self.kind in ("element", "building"):
            return Text("{name}", name=self.name or (Text("building") if self.kind == "building" else Text("member")))
        template = _PLACES[self.kind].template
        return Text(template, level=self.level, name=self.name, axis=self.axis, section=self.section)


_PLACES = {
    "storey": Text("storey {level}, {axis}"),
    "column": Text("storey {level}, column {name} ({section})"),
    "girder": Text("level {level}, girder {name} ({section})"),
    "joint": Text("level {level}, joint {name} ({section}), {axis}"),
    "secondary": Text("level {level}, secondary beam in {name} ({section})"),
    "joist": Text("level {level}, joist in {name} ({section})"),
    "trimmer": Text("level {level}, trimmer in {name} ({section})"),
    "beam": Text("level {level}, beam in {name} ({section})"),
    "cantilever": Text("level {level}, cantilever at {name} ({section}), {axis}"),
    "edge_beam": Text("level {level}, edge beam beyond {name} ({section})"),
    "overhang": Text("level {level}, overhang beyond {name}"),
    "bay": Text("level {level}, floor of {name} ({section})"),
}
ELEMENT = Place()


def ratios(demand: ArrayLike, capacity: ArrayLike) -> Floats:
    """Demand over capacity. A demand on no capacity, or anything that is not a number, is the ceiling and so fails."""
    asked, given = np.asarray(demand, dtype=float), np.asarray(capacity, dtype=float)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(given > 0, asked / given, np.where(asked <= given, 0.0, RATIO_CEILING))
    return np.asarray(np.maximum(np.fmin(ratio, RATIO_CEILING), 0.0))  # fmin passes over what is not a number


@lru_cache(maxsize=16384)
def _in_english(place: Place) -> str:
    return str(place.text)


def _ratio(demand: float, capacity: float) -> float:
    if 0 <= demand < RATIO_CEILING * capacity:
        return demand / capacity
    return float(ratios(demand, capacity))


@dataclass(frozen=True)
class Rule:
    """A design rule, met when demand <= capacity. An advisory rule gives notes, which never fail."""

    id: str
    title: Text
    clause: str
    kind: Kind
    mend: Text
    advisory: bool = False
    proportion: bool = False  # a limit on dimensions, often near 1 by design: summaries show it only when it fails
    condition: bool = False  # its notes say what a pass rests on, and head every output

    def check(
        self,
        demand: float,
        capacity: float,
        working: Working = (),
        *,
        place: Place = ELEMENT,
        combination: str = "",
        clause: str = "",
        reason: Text | None = None,
        note: bool = False,
    ) -> "Check":
        demand, capacity = float(demand), float(capacity)
        ratio = _ratio(demand, capacity)
        status: Status = "note" if note or self.advisory else "pass" if ratio <= 1 + ROUND_OFF else "fail"
        return Check(self, place, clause or self.clause, combination, demand, capacity, ratio, status, working, reason)

    def not_checked(self, reason: Text, *, place: Place = ELEMENT) -> "Check":
        """The case lies outside this rule's range. It keeps the verdict from being a pass."""
        return Check(self, place, self.clause, "", None, None, None, "not_checked", (), reason)


@dataclass(frozen=True)
class Check:
    """One rule at one place, in SI units, with the working that gives it."""

    rule: Rule
    place: Place
    clause: str
    combination: str
    demand: float | None
    capacity: float | None
    ratio: float | None
    status: Status
    working: Working = ()
    reason: Text | None = None

    @property
    def id(self) -> str:
        return self.rule.id

    @property
    def where(self) -> str:
        return _in_english(self.place)

    @property
    def severity(self) -> tuple[int, float]:
        """Orders checks from the least to the most worrying."""
        return (("note", "pass", "not_checked", "fail").index(self.status), self.ratio or 0.0)

    def at(self, place: Place) -> "Check":
        return Check(
            self.rule,
            place,
            self.clause,
            self.combination,
            self.demand,
            self.capacity,
            self.ratio,
            self.status,
            self.working,
            self.reason,
        )

    def to_dict(self) -> dict[str, Any]:
        def finite(value: float | None) -> float | None:
            return value if value is not None and math.isfinite(value) else None

        return {
            "id": self.id,
            "where": self.where,
            "clause": self.clause,
            "combination": self.combination,
            "demand": finite(self.demand),
            "capacity": finite(self.capacity),
            "ratio": self.ratio,
            "status": self.status,
            **({"reason": str(self.reason)} if self.reason else {}),
        }


class Batch(NamedTuple):
    """One rule at many places. Ratios are an array; a full `Check`, with its working, is made only when asked for."""

    rule: Rule
    places: Sequence[Place]
    ratios: Floats  # zero where not checked
    status: Status  # "pass" stands for "pass or fail, by the ratio"
    make: Callable[[int], Check]
    worst: float  # of the ratios

    @classmethod
    def of(
        cls, rule: Rule, places: Sequence[Place], demand: ArrayLike, capacity: ArrayLike, make: Callable[[int], Check]
    ) -> "Batch":
        found = np.broadcast_to(ratios(demand, capacity), (len(places),))
        return cls(rule, places, found, "note" if rule.advisory else "pass", make, float(found.max(initial=0.0)))

    @classmethod
    def repeat(cls, check: Check, places: Sequence[Place]) -> "Batch":
        """The same check at every place, for identical members."""
        status = "pass" if check.status == "fail" else check.status
        ratio, found = check.ratio or 0.0, np.empty(len(places))
        found.fill(ratio)
        return cls(check.rule, places, found, status, lambda index: check.at(places[index]), ratio)

    @property
    def fails(self) -> bool:
        return self.status == "pass" and not self.worst <= 1 + ROUND_OFF


def conditions_of(checks: Iterable[Check]) -> tuple[Text, ...]:
    notes = (check for check in checks if check.status == "note" and check.rule.condition)
    return tuple(dict.fromkeys(check.reason for check in notes if check.reason))


class Checks:
    """Every check of a result. Iterating gives them all; `governing` gives the worst of each in each member group."""

    def __init__(self, items: Iterable[Check | Batch] = ()) -> None:
        batches = (item if isinstance(item, Batch) else Batch.repeat(item, (item.place,)) for item in items)
        self.batches = tuple(batch for batch in batches if len(batch.places))

    def __iter__(self) -> Iterator[Check]:
        return iter(self._kept) if len(self) <= MOST_KEPT else self._made()

    def _made(self) -> Iterator[Check]:
        return (batch.make(index) for batch in self.batches for index in range(len(batch.places)))

    @cached_property
    def _kept(self) -> tuple[Check, ...]:
        return tuple(self._made())

    def __len__(self) -> int:
        return sum(len(batch.places) for batch in self.batches)

    def __reduce__(self) -> tuple[Any, ...]:
        return Checks, (tuple(self),)

    @cached_property
    def verdict(self) -> Verdict:
        if any(batch.fails for batch in self.batches):
            return "fail"
        return "incomplete" if any(batch.status == "not_checked" for batch in self.batches) else "pass"

    @property
    def conditions(self) -> tuple[Text, ...]:
        """What the verdict takes on the user's word."""
        return conditions_of(self.governing)

    @property
    def conditional(self) -> bool:
        return self.verdict == "pass" and bool(self.conditions)

    @cached_property
    def governing(self) -> tuple[Check, ...]:
        worst: dict[object, tuple[float, Batch, int]] = {}
        groups: dict[int, dict[object, Ints]] = {}
        for batch in self.batches:
            # Batches of the same members share one list of places, so each list is grouped once.
            if id(batch.places) not in groups:
                found = defaultdict(list)
                for index, place in enumerate(batch.places):
                    found[place.group].append(index)
                groups[id(batch.places)] = {group: np.array(indices) for group, indices in found.items()}
            for group, indices in groups[id(batch.places)].items():
                key = (batch.rule.id, batch.status, group)
                if key in worst and batch.worst <= worst[key][0]:
                    continue
                # Rounded, so that among equal members the first is named whatever the round-off.
                index = int(indices[batch.ratios[indices].round(9).argmax()])
                ratio = float(batch.ratios[index])
                if key not in worst or ratio > worst[key][0] + ROUND_OFF / 10:
                    worst[key] = (ratio, batch, index)
        return tuple(batch.make(index) for _, batch, index in worst.values())

    def to_frame(self) -> Any:
        """All the checks as a pandas DataFrame."""
        import pandas as pd

        return pd.DataFrame([check.to_dict() for check in self])


class Term(Text):
    """One of a few possible results: a key for programs, and words for people."""

    __slots__ = ("key",)

    def __init__(self, key: str, words: Text) -> None:
        super().__init__(words.template, **words.fields)
        self.key = key


class Value(NamedTuple):
    """A named result of an element, in SI units."""

    label: Text | str
    value: float | int | str | Term | tuple[float, ...]
    kind: Kind = Kind.NUMBER


@dataclass(frozen=True)
class ElementResult:
    """What `rotula check` gives for one member, joint or floor element."""

    kind: str
    checks: Checks
    quantities: Mapping[str, Value]
    design: Any = field(default=None, repr=False)  # the kind's own record, from which its figures are drawn
    remarks: tuple[Text, ...] = ()  # assumptions that the reader must know
    name: str = ""
    origin: Any = field(default=None, repr=False)  # the file that it came from
    nonlinear: Any = field(default=None, repr=False)  # the two-layer model of a joint, when it was asked for

    @property
    def values(self) -> dict[str, Any]:
        return {key: value.key if isinstance(value, Term) else value for key, (_, value, _) in self.quantities.items()}

    @property
    def verdict(self) -> Verdict:
        return self.checks.verdict

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def to_dict(self, all_checks: bool = False) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "name": self.name,
            "passed": self.passed,
            "verdict": self.verdict,
            "conditional": self.checks.conditional,
            "qualifications": list(map(str, self.checks.conditions)),
            "checks": [check.to_dict() for check in self.checks],
            "values": {key: np.asarray(value).tolist() for key, value in self.values.items()},
            "remarks": [str(remark) for remark in self.remarks],
            **({"nonlinear": self.nonlinear.to_dict()} if self.nonlinear else {}),
        }
