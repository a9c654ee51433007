"""Unit-price analysis (APU), in the form of Pilco and Dorado (2023), Table 3."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from rotula.text import Text

Group = Literal["equipment", "labour", "materials", "transport"]
GROUPS: dict[Group, Text] = {
    "equipment": Text("Equipment"),
    "labour": Text("Labour"),
    "materials": Text("Materials"),
    "transport": Text("Transport"),
}


class Item(NamedTuple):
    label: Text
    unit: str  # always metric, as prices are


# Steel by the kilo includes its shop work. Where that work is priced on its own, the allowance takes it out again.
SHOP_ITEMS = {
    "shop_allowance": Item(Text("Less the shop work in the price of steel"), "kg"),
    "piece": Item(Text("Pieces to lay out and connect"), "u"),
    "section": Item(Text("Set-up for each distinct section"), "u"),
    "seam": Item(Text("Seams of plate-built members"), "m"),
    "fillet_weld": Item(Text("Fillet and partial-penetration weld metal"), "kg"),
    "cjp_weld": Item(Text("Complete-penetration weld metal"), "kg"),
    "rbs_cut": Item(Text("Girder ends with an RBS cut"), "u"),
    "plate": Item(Text("Fitting of diaphragms, doublers and stiffeners"), "u"),
    "brace": Item(Text("Fitting of flange braces"), "u"),
    "splice": Item(Text("Fitting of column splices"), "u"),
}
ESTIMATE = Text("rotula's estimate, at the hourly rates of Santa Elena, November 2022")

ITEMS = {
    "steel": Item(Text("Structural steel"), "kg"),
    **SHOP_ITEMS,
    "stud": Item(Text("Shear studs"), "u"),
    "anchor_stud": Item(Text("Anchor studs"), "u"),
    "deck": Item(Text("Steel deck"), "m²"),
    "split_deck": Item(Text("Deck split over beams, with its closures"), "m"),
    "roof_sheet": Item(Text("Sheet of the light roof"), "m²"),
    "concrete": Item(Text("Concrete"), "m³"),
    "fill": Item(Text("Concrete fill of columns"), "m³"),
    "mesh": Item(Text("Welded mesh"), "m²"),
    "bars": Item(Text("Slab bars"), "kg"),
    "cutting": Item(Text("Cutting of fabricated beams"), "m"),
    "welding": Item(Text("Welding of fabricated beams"), "m"),
}
_ANNEX = Text("Santa Elena, 2022-11-25, USD before VAT (Pilco and Dorado 2023, Annex 2)")  # the shipped title
SOURCES = {  # as the shipped list writes them
    _ANNEX.template: _ANNEX,
    "estimate": ESTIMATE,
    "inferred": Text("Pilco and Dorado 2023, Table 41; the stud's own price is inferred from it"),
}


class Component(NamedTuple):
    """Equipment and labour cost quantity x hourly rate x hours per unit; the others have one "hour"."""

    group: Group
    description: str
    quantity: float
    rate: float
    hours: float = 1.0

    @property
    def cost(self) -> float:
        return self.quantity * self.rate * self.hours


@dataclass(frozen=True)
class UnitPrice:
    """An analysis, or else a quoted price that already includes its indirect cost."""

    components: tuple[Component, ...] = ()
    indirect: float = 0.15
    quoted: float | None = None
    source: Text | str = ""

    @property
    def is_estimate(self) -> bool:
        """Until the user gives a price, there is no quotation or publication behind it."""
        return self.source == ESTIMATE

    @property
    def direct(self) -> float:
        return sum(component.cost for component in self.components)

    @cached_property
    def price(self) -> float:
        """In USD. An analysis is offered to the cent."""
        return round(self.direct * (1 + self.indirect), 2) if self.quoted is None else self.quoted


PriceList = Mapping[str, UnitPrice]
