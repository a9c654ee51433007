"""A price list: for each item, one row with its price, or the rows of its analysis."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from rotula.costs.prices import GROUPS, ITEMS, SOURCES, Component, Group, UnitPrice
from rotula.errors import InputError, Problem
from rotula.inputs import files, quantities
from rotula.inputs.sheets import rates
from rotula.inputs.sheets.rows import Row
from rotula.inputs.sheets.table import read_sheet
from rotula.text import Text

_DESCRIPTIONS = ("descripcion", "detalle")
COLUMNS = {
    "item": ("rubro", "rubros", "concepto", "descripcion del rubro", "material", "description", *_DESCRIPTIONS),
    "group": ("grupo",),
    "description": _DESCRIPTIONS,
    "quantity": ("cantidad", "cant", "qty"),
    "rate": ("tarifa", "jornal", "tarifa/jornal"),
    "hours": ("rendimiento", "horas", "rend", "rendim"),
    "price": (
        *("unit price", "precio unitario", "precio unit", "precio u", "p unitario", "p unit", "p u"),
        *("pu", "costo unitario", "c unitario", "valor unitario", "v unitario", "unit cost"),
        *("price", "precio", "precios", "pvp"),
    ),
    "unit": ("unidad", "unid", "und", "u", "unidad de medida"),
    "source": ("fuente",),
}
_ITEMS = {name.replace("_", " "): name for name in ITEMS} | {
    "studs": "stud",
    "anchor studs": "anchor_stud",
    "acero": "steel",
    "acero estructural": "steel",
    "conector": "stud",
    "conectores": "stud",
    "perno de anclaje": "anchor_stud",
    "steel deck": "deck",
    "placa colaborante": "deck",
    "hormigon": "concrete",
    "malla": "mesh",
    "malla electrosoldada": "mesh",
    "varillas": "bars",
    "acero de refuerzo": "bars",
    "corte": "cutting",
    "soldadura": "welding",
    "taller incluido": "shop_allowance",
    "pieza": "piece",
    "seccion": "section",
    "costura": "seam",
    "soldadura de filete": "fillet_weld",
    "soldadura de penetracion completa": "cjp_weld",
    "corte rbs": "rbs_cut",
    "diafragma": "plate",
    "rigidizador": "plate",
    "riostra": "brace",
    "empalme": "splice",
    "cierre de placa": "split_deck",
    "lamina de cubierta": "roof_sheet",
}
_GROUPS: dict[str, Group] = {name: name for name in GROUPS}
_GROUPS |= {"labor": "labour", "equipo": "equipment", "mano de obra": "labour"}
_GROUPS |= {"materiales": "materials", "transporte": "transport"}
_GROUPS |= {"equipos": "equipment", "material": "materials", "herramientas": "equipment"}
_OF_LABOUR = re.compile(r"mano de obra|\bm[./ ]{0,2}o\b|labou?r")
_OTHER_UNITS = r"libra|lb|pound|tonelada|ton|quintal|qq|100 kg|ft2?|sf|yd3|pie(?: cuadrado)?|docena|ciento|millar"
_IN_TITLE = re.compile(rf"((?:usd|\$) ?/ ?\w+)|(?:\b(?:por|per|cada|la|el) |/ ?)({_OTHER_UNITS})\b")


def _item(row: Row) -> str | None:
    return _ITEMS.get(quantities.folded(row.text("item")).replace("_", " "))


def _by_item(rows: Sequence[Row]) -> list[list[Row]]:
    """Each item's rows in each sheet. In an analysis, a merged cell holds the item or the group on its first row."""
    groups: dict[object, list[Row]] = defaultdict(list)
    for above, row in zip([None, *rows], rows, strict=False):
        if above and above.sheet == row.sheet and "group" in above.cells and "description" in row.cells:
            row.cells.setdefault("item", above.text("item"))
            if _item(row) == _item(above) and "quantity" in row.cells:
                row.cells.setdefault("group", above.text("group"))
        groups[row.sheet, row.binding, _item(row) or row].append(row)
    return list(groups.values())


def _excuse_other_matter(rows: Sequence[Row]) -> None:
    """The fullest table may be a budget or a take-off, with the prices on another sheet."""
    priced = [row for row in rows if _item(row) and row.cells.keys() & {"price", "rate"}]
    main = [row for row in rows if row.binding]
    if any(not row.binding for row in priced) and 2 * sum(row.binding for row in priced) <= len(main):
        for row in main:
            row.binding = False


def read_prices(
    path: Path, log: list[files.ListFile] | None = None, usual: Callable[[str, float], None] | None = None
) -> dict[str, UnitPrice]:
    """`usual` may refuse an item's price."""
    sheet = read_sheet(path, COLUMNS, "item", log, unique=("item", "quantity", "rate", "hours", "price"))
    header = sheet.blocks[0][1].header
    _excuse_other_matter(sheet.rows)
    if not any(block.header.columns.keys() & {"price", "rate"} for _, block in sheet.blocks):
        message = Text(
            'None of the headings ({found}) is known as a price. Head that column "price" or "precio unitario".',
            found=tuple(str(cell)[:30] for cell in header.line.cells.values())[:12],
        )
        raise InputError(Problem(message, line=header.line.number, file=str(path)))
    prices: dict[str, UnitPrice] = {}

    def add(rows: Sequence[Row]) -> None:
        item, last = _item(rows[0]), rows[-1]
        if item is None:
            message = Text('"{written}" is not one of {names}.', written=last.text("item")[:60], names=tuple(ITEMS))
            raise InputError.at("item", message)
        if item in prices or (len(rows) > 1 and any("group" not in row.cells for row in rows)):
            message = Text("This item has a price already. Give one price, or one analysis.")
            raise InputError(Problem(message, "item", last.line))
        written = last.text("source") or last.title or path.name
        source = SOURCES.get(written, written)
        if len(rows) == 1 and ("group" not in last.cells or ("price" in last.cells and "quantity" not in last.cells)):
            price = UnitPrice(quoted=_quoted(item, last), source=source)
        else:
            price = UnitPrice(_analysis(item, rows), source=source)
        for row in rows:
            if dict(row.cells).get("source") == written:
                row.cells.read.add("source")
        if usual:
            usual(item, price.price)
        prices[item] = price

    if not sheet.parse_groups(_by_item(sheet.rows), add):
        raise InputError(Problem(Text("Give at least {count}.", count=1), "item", file=str(path)))
    return prices


def _not_used(row: Row, unit: str, taken: str) -> None:
    row.doubts.append(Text('"{unit}" is not used: the figure is taken in {taken}.', unit=unit[:60], taken=taken))


def _quoted(item: str, row: Row) -> float:
    """Per the item's own unit. The nearest unit holds: the cell's, the row's, the heading's, the title's."""
    price, in_cell = row.amount("price")
    rates.required_units_in(item, row.text("unit"))
    if isinstance(row.cells["price"], str) or in_cell == "%":
        rates.required_units_in(item, in_cell)
    in_title = ["".join(found) for found in _IN_TITLE.findall(quantities.folded(row.title))]
    in_heading = re.split(r"[(),;]| (?=sin |con |incl|\+)", row.units["price"])  # "USD/lb, sin IVA"
    said = [unit for unit in (in_cell, row.text("unit"), *in_heading, *in_title) if rates.bare(unit)]
    known = next((unit for unit in said if rates.units_in(item, unit)), ITEMS[item].unit)
    size = rates.required_units_in(item, known)
    for unit in said:
        if rates.units_in(item, unit) != size:
            _not_used(row, unit, f"USD/{rates.bare(known)}")
    return price if size == 1 else round(price / size, 4)


def _analysis(item: str, rows: Sequence[Row]) -> tuple[Component, ...]:
    components: list[Component] = []
    problems: list[Problem] = []
    shares: dict[int, Group] = {}  # the components that are a share of another group's cost
    for row in rows:
        try:
            component, base = _component(item, row)
        except InputError as error:
            problems += [replace(problem, line=row.line) for problem in error.problems]
            continue
        if base:
            shares[len(components)] = base
        components.append(component)
    if problems:
        raise InputError(*problems)
    costs = {group: sum(part.cost for part in components if part.group == group) for group in GROUPS}
    for index, base in shares.items():
        if not costs[base]:
            message = Text("This is a share of {group}, and the analysis has none.", group=GROUPS[base])
            raise InputError(Problem(message, "quantity", rows[index].line))
        components[index] = components[index]._replace(rate=costs[base])
    return tuple(components)


def _share(row: Row, priced: bool) -> tuple[float, str] | None:
    """The percentage that stands for a row's quantity, and the words beside it, wherever the row writes them."""
    cells = dict(row.cells)  # a look that does not count as using them
    if "quantity" in cells:
        value, unit = row.amount("quantity")
        if "%" in unit or ("%" in dict(row.units)["quantity"] and row.units["quantity"]):
            return value / 100, unit
        if "%" in str(cells.get("unit", "")):  # "%MO" goes with 5 as with 0.05
            return value / 100 if value >= 1 else value, row.text("unit")
    if not priced and (found := re.search(r"(\d+(?:[.,]\d+)?) ?%", row.text("description"))):
        return quantities.number(found[1]) / 100, ""
    return None


def _component(item: str, row: Row) -> tuple[Component, Group | None]:
    """With the group that it is a share of, where the row gives a percentage and no rate, as for hand tools."""
    group = _GROUPS.get(quantities.folded(row.text("group")))
    if group is None:
        message = Text('"{written}" is not one of {names}.', written=row.text("group")[:60], names=tuple(GROUPS))
        raise InputError.at("group", message)
    description, column = (
        row.text("description")[:200],
        "price" if "price" in row.cells and "rate" not in row.cells else "rate",
    )
    priced = column in row.cells and ("quantity" in row.cells or column == "rate")
    share: tuple[float, str] | None
    if priced and "%" in (rate := row.amount(column)).unit:
        share, priced = (rate.value / 100 * row.number("quantity", 1.0), rate.unit), False
    else:
        share = _share(row, priced)
    base: Group | None = None
    if share and not priced:
        base = _base(group, quantities.folded(f"{share[1]} {description}"))
        figures = (share[0], 0.0, 1.0)
    elif share:
        figures = (share[0], row.number(column), row.number("hours", 1.0))
    elif group in ("equipment", "labour"):
        figures = (row.number("quantity"), _hourly(row, column), _hours(item, row))
    else:
        figures = (row.number("quantity"), row.number(column), row.number("hours", 1.0))
        if rates.bare(unit := row.units[column]) and not rates.hours_in(unit):
            row.doubts.append(Text('"{unit}" is not used: the rate is per unit of the quantity.', unit=unit[:60]))
    if min(figures) < 0:
        raise InputError.at("", Text("Quantities, rates and hours cannot be negative. Correct this row."))
    return Component(group, description, *figures), base


def _base(group: Group, words: str) -> Group:
    if "material" in words and not _OF_LABOUR.search(words):
        return "materials"
    if group == "equipment" or _OF_LABOUR.search(words):
        return "labour"
    raise InputError.at("rate", Text("Say what this is a percentage of: give that cost as its rate."))


def _hourly(row: Row, column: str) -> float:
    rate, unit = row.amount(column)
    unit = unit or row.units[column]
    hours = rates.hours_in(unit)
    if hours is None and rates.bare(unit):
        _not_used(row, unit, "USD/h")
    _tell_of_days(row, unit)
    return rate / (hours or 1.0)


def _hours(item: str, row: Row) -> float:
    figure, unit = row.amount("hours")
    unit = unit or row.units["hours"]
    hours = rates.hours_per_unit(item, figure, unit)
    if hours is None and unit:
        _not_used(row, unit, f"h/{ITEMS[item].unit}")
    _tell_of_days(row, unit)
    return figure if hours is None else hours


def _tell_of_days(row: Row, unit: str) -> None:
    if rates.WORKING_DAY in map(rates.hours_in, unit.split("/")):
        row.doubts.append(Text("a day is taken as {hours} hours.", hours=int(rates.WORKING_DAY)))
