"""Prices: the shipped analyses, then the user's list over them, then the prices in the building file over both."""

import csv
import re
from collections import defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, cast

from pydantic import PlainValidator

from rotula import costs
from rotula.costs.prices import ITEMS, SHOP_ITEMS, SOURCES, Component, Group, PriceList, UnitPrice
from rotula.errors import InputError
from rotula.inputs import files, quantities
from rotula.inputs.fields import Mistake, Table, between, mistaken
from rotula.text import Text

SHIPPED = Path(costs.__file__).parent / "prices.csv"
FAR = 20  # a price this many times over or under the shipped one is taken for a slip of unit or mark


def _require_usual(item: str, price: float) -> None:
    usual = shipped()[item].price
    if price < 0 or price > usual * FAR or 0 < price < usual / FAR:
        message = Text(
            "{price} USD/{unit} is far from the usual {usual}. Check the unit and the decimal mark.",
            price=price,
            unit=ITEMS[item].unit,
            usual=usual,
        )
        raise InputError.at(item, message)


def _quoted(item: str) -> PlainValidator:
    def read(written: object) -> float:
        from rotula.inputs.sheets import rates

        amount, _, unit = re.sub(r"(?i)usd|\$", "", str(written)).partition("/")
        size = mistaken(rates.required_units_in, item, unit)
        price: float = mistaken(quantities.number, amount.strip()) / size
        if isinstance(written, bool):
            raise Mistake(Text("Expected a number."))
        mistaken(_require_usual, item, price)
        return price

    return PlainValidator(read, json_schema_input_type=str | float)


class PricesTable(Table):
    """A price given here is final, as in "3.20 USD/kg": no indirect cost is added to it."""

    file: str | None = None
    indirect: Annotated[float, between(0, 1)] | None = None
    shop: bool = True  # false prices steel by the kilo alone
    steel: Annotated[float, _quoted("steel")] | None = None
    stud: Annotated[float, _quoted("stud")] | None = None
    anchor_stud: Annotated[float, _quoted("anchor_stud")] | None = None
    deck: Annotated[float, _quoted("deck")] | None = None
    roof_sheet: Annotated[float, _quoted("roof_sheet")] | None = None
    concrete: Annotated[float, _quoted("concrete")] | None = None
    fill: Annotated[float, _quoted("fill")] | None = None
    mesh: Annotated[float, _quoted("mesh")] | None = None
    bars: Annotated[float, _quoted("bars")] | None = None
    cutting: Annotated[float, _quoted("cutting")] | None = None
    welding: Annotated[float, _quoted("welding")] | None = None
    shop_allowance: Annotated[float, _quoted("shop_allowance")] | None = None
    piece: Annotated[float, _quoted("piece")] | None = None
    section: Annotated[float, _quoted("section")] | None = None
    seam: Annotated[float, _quoted("seam")] | None = None
    fillet_weld: Annotated[float, _quoted("fillet_weld")] | None = None
    cjp_weld: Annotated[float, _quoted("cjp_weld")] | None = None
    rbs_cut: Annotated[float, _quoted("rbs_cut")] | None = None
    plate: Annotated[float, _quoted("plate")] | None = None
    brace: Annotated[float, _quoted("brace")] | None = None
    splice: Annotated[float, _quoted("splice")] | None = None
    split_deck: Annotated[float, _quoted("split_deck")] | None = None


@cache
def shipped() -> PriceList:
    """The list is a plain one, so no run need load the reader of users' spreadsheets for it."""
    with SHIPPED.open(encoding="utf-8-sig", newline="") as file:
        (title,), _, *rows = csv.reader(file)
    components, sources = defaultdict(list), {}
    for item, group, description, quantity, rate, hours, source in rows:
        figures = (float(quantity), float(rate), float(hours or 1))
        components[item].append(Component(cast(Group, group), description, *figures))
        sources[item] = SOURCES[source or title]
    return {item: UnitPrice(tuple(own), source=sources[item]) for item, own in components.items()}


def price_list(table: PricesTable | None, folder: Path, log: list[files.ListFile] | None = None) -> PriceList:
    prices = dict(shipped())
    if table is None:
        return prices
    if table.file:
        from rotula.inputs.sheets.prices import read_prices

        prices |= read_prices(files.beside(folder, table.file), log, _require_usual)
    if table.indirect is not None:
        prices = {item: replace(price, indirect=table.indirect) for item, price in prices.items()}
    quoted = {item: getattr(table, item) for item in ITEMS if getattr(table, item) is not None}
    prices |= {item: UnitPrice(quoted=price, source=Text("the building file")) for item, price in quoted.items()}
    if not table.shop:
        return {item: price for item, price in prices.items() if item not in SHOP_ITEMS}
    if prices["shop_allowance"].price > prices["steel"].price:  # no more can be taken out than is there
        prices["shop_allowance"] = replace(prices["shop_allowance"], quoted=prices["steel"].price)
    return prices
