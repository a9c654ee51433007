"""What has been released keeps working: files, keys, commands, functions and attributes. More may be added."""

import inspect
import json
from functools import reduce

import numpy as np
import pytest
from released_interface import FILES, PARTS, RELEASED, results

import rotula
from rotula.costs.prices import ITEMS
from rotula.inputs.project import read_project
from rotula.inputs.sheets.prices import read_prices
from rotula.inputs.study import read_study

FROZEN = json.loads((RELEASED / "interface.json").read_text(encoding="utf-8"))
BUILDINGS = sorted(path for folder in (".", "floors", "templates") for path in (FILES / folder).glob("*.toml"))
OF_A_RUN = "name passed verdict checks checks.governing seismic takeoff cost cost.total"
ATTRIBUTES = {
    "run": OF_A_RUN,
    "size": f"{OF_A_RUN} text obstacles bare_axes analyses",
    "compare": "options passed winner saving differences break_even findings",
    "check composite_beam": "kind name passed verdict checks values remarks",
    "spectrum": "z soil eta fa fd fs t0 tc tl decay plateau",
    "pushover": "name passed verdict checks x y",
    "sweep": "name passed",
    "build_model": "ops nodes columns girders masters",
}


@pytest.mark.parametrize("part", FROZEN)
def test_nothing_released_is_gone(part):
    today = PARTS[part]()
    assert [group for group in FROZEN[part] if group not in today] == []
    gone = {group: sorted(set(names) - set(today[group])) for group, names in FROZEN[part].items()}
    assert {group: names for group, names in gone.items() if names} == {}


def test_an_argument_that_is_new_may_be_left_out():
    for name in set(FROZEN["functions"]) & set(rotula.__all__):
        if inspect.isfunction(function := getattr(rotula, name)):
            released = {written.rpartition(" ")[2] for written in FROZEN["functions"][name]}
            for parameter in inspect.signature(function).parameters.values():
                gathers = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
                assert gathers or parameter.default is not parameter.empty or parameter.name in released, name


@pytest.mark.parametrize("path", BUILDINGS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_released_building_opens_with_all_its_storeys(path):
    project = read_project(path)
    assert len(project.building.storeys) == sum(table.get("repeat", 1) for table in project.origin.data["storeys"])


def test_the_released_study_and_price_list_open():
    assert read_study(FILES / "study" / "composite.toml").file.action == "size"
    prices = read_prices(FILES / "prices.csv")
    assert prices["steel"].price == 4.53  # Pilco and Dorado 2023, Annex 2
    assert set(prices) <= set(ITEMS)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_results_keep_their_attributes(name):
    for path in ATTRIBUTES[name].split():
        *owners, attribute = path.split(".")
        assert hasattr(reduce(getattr, owners, results()[name]), attribute), path


def assert_mirrors(found, written, path):
    """An attribute, or the entry of a mapping, for each key of the JSON, with the same value."""
    if isinstance(written, dict):
        for key, inner in written.items():
            assert_mirrors(found[key] if isinstance(found, dict) else getattr(found, key), inner, f"{path}.{key}")
    elif isinstance(written, list) and written and isinstance(written[0], dict):
        for item, inner in zip(found, written, strict=True):
            assert_mirrors(item, inner, path)
    else:
        assert np.asarray(found).tolist() == written, path


@pytest.mark.parametrize("name", ["seismic", "takeoff"])
def test_the_names_of_the_json_are_attributes_too(name):
    result = results()["run"]
    assert_mirrors(getattr(result, name), result.to_dict()[name], name)


def test_checks_options_and_errors_keep_their_attributes():
    check = results()["run"].checks.governing[0]
    written = check.to_dict()
    for key in ("id", "where", "clause", "combination", "demand", "capacity", "ratio", "status"):
        assert getattr(check, key) == written[key]
    assert [(option.name, option.result.name) for option in results()["compare"].options] == [
        ("Bare", "Bare"),
        ("Small", "Small"),
    ]
    with pytest.raises(rotula.InputError) as raised:
        rotula.run({"format": 1})
    assert all(hasattr(raised.value.problems[0], key) for key in ("file", "line", "key", "message"))
    assert issubclass(rotula.InputError, rotula.RotulaError)
    assert issubclass(rotula.EngineError, rotula.RotulaError)
