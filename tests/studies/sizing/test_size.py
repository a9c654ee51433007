"""`size`."""

import itertools
import tomllib
from functools import cache

import numpy as np
import pytest
import tomlkit
from buildings import building
from support import CASES, EXAMPLES

import rotula
from rotula.costs.takeoff import price
from rotula.design.stages import Design
from rotula.inputs.project import read_project
from rotula.sections import catalogue
from rotula.studies.sizing.estimate.conditions import Conditions
from rotula.studies.sizing.estimate.sway import sways
from rotula.studies.sizing.groups.columns import Columns
from rotula.studies.sizing.groups.group import Rates
from rotula.studies.sizing.groups.grouping import group_members
from rotula.studies.sizing.size import KEPT
from rotula.studies.sizing.stock import stock_of
from rotula.studies.sizing.trial import Trial

OPEN = {"columns": None, "girders": None, "secondary": {"along": "y", "per_bay": 2}}
HOUSE = building(OPEN | {"height": "2.8 m", "occupancy": "none"}, x=[5], y=[4])
SMALL = building(OPEN | {"repeat": 3}, x=[6, 6], y=[5])
HOSPITAL = building(
    OPEN | {"repeat": 6, "height": "3.8 m", "live": "400 kgf/m2", "omit_bays": ["C3", "C4", "D3", "D4"]},
    x=[6] * 4,
    y=[6] * 4,
    site={"soil": "D"},
    seismic={"importance": 1.5},
)


@cache
def sized(name):
    return rotula.size({"house": HOUSE, "small": SMALL}[name])


@pytest.mark.parametrize(
    ("source", "may_be_bare"),
    [
        # Across the ribs, the end rows of studs on a girder stiff enough for these offices do not stay elastic.
        pytest.param(CASES / "offices-composite.toml", {"x"}, marks=pytest.mark.validation),
        (HOSPITAL, set()),
        (HOUSE, set()),
    ],
    ids=["offices", "hospital", "house"],
)
def test_the_sized_file_passes_with_few_sections_and_its_columns_never_grow(source, may_be_bare, tmp_path):
    result = rotula.size(source, tmp_path / "sized.toml")
    again = rotula.run(tmp_path / "sized.toml")
    assert again.passed
    assert again.cost.total == result.cost.total
    assert set(result.bare_axes) <= may_be_bare
    assert len({line.section for line in again.takeoff.steel if line.role in ("column", "girder", "secondary")}) <= 10
    for lower, upper in itertools.pairwise(again.design.building.storeys):
        for point, column in upper.columns.items():
            assert column.shape.d <= lower.columns[point].shape.d
            assert column.shape.mass <= lower.columns[point].shape.mass


def test_it_is_deterministic():
    assert rotula.size(SMALL).text == sized("small").text


def grouping_of(project):
    return group_members(project.building, stock_of(project), Rates(project.prices))


def test_it_finds_what_exhaustive_search_does(tmp_path):
    """Every combination is analysed, from the lightest, until its plain steel alone costs more than the best."""
    girders = ["W12X19", "W14X22", "W14X26", "W16X26", "W16X31", "W18X35", "W18X40", "W21X44"]
    columns = [f"BOX{d}x{d}x{t}" for d, t in ((200, 15), (225, 18), (250, 18), (275, 20), (300, 22), (325, 25))]
    (tmp_path / "stock.csv").write_text("\n".join(["name", *girders, *columns]))
    storey = {"repeat": 2, "live": "4 kPa", "columns": None, "girders": None, "lock": "secondary", "occupancy": "none"}
    storey["secondary"] = {"section": "W14X26", "along": "y", "per_bay": 2}
    data = building(storey, x=[7], y=[6], steel={"catalogue": str(tmp_path / "stock.csv")}, seismic={"importance": 1.5})
    result, project = rotula.size(data), read_project(data, unsized=True)
    grouping, best = grouping_of(project), np.inf
    slab = sum(result.cost.of(item) for item in ("deck", "mesh", "concrete"))

    def at_least(choice):
        return slab + 4.18 * sum(shape.mass * length for shape, length in zip(choice, (28, 28, 24), strict=True))

    for choice in sorted(itertools.product(*(group.stock for group in grouping.groups)), key=at_least):
        if at_least(choice) > best - 4.18 * result.takeoff.mass_of("secondary"):
            break
        design = Design(grouping.built(choice))
        if not any(batch.fails for batch in design.batches()):
            best = min(best, price(design.takeoff, project.prices).total)
    assert result.passed
    assert best * (1 - 1e-9) <= result.cost.total <= 1.004 * best


def test_a_turned_plan_and_one_a_millimetre_wider_cost_the_same():
    across = {"secondary": {"along": "x", "per_bay": 2}}
    turned = building(OPEN | {"repeat": 3} | across, x=[5], y=[6, 6], slab={"ribs_along": "y"})
    wider = building(OPEN | {"repeat": 3}, x=[6.001, 6.001], y=[5.001])
    assert rotula.size(turned).cost.total == pytest.approx(sized("small").cost.total, rel=1e-9)
    assert rotula.size(wider).cost.total == pytest.approx(sized("small").cost.total, rel=0.0075)


def test_it_chooses_no_thin_plates():
    shapes = {line.section for line in sized("small").takeoff.steel if line.role in ("column", "girder", "secondary")}
    assert all(min(shape.tw, shape.tf) >= 0.006 for shape in map(catalogue.shape, shapes) if shape.make == "plates")


def test_a_cheaper_building_that_passes_is_kept_as_it_is():
    """Its columns are lighter than any that the search offers."""
    data = tomllib.loads(sized("house").text)
    data["storeys"][0]["columns"] = "BOX148x148x11"
    given, result = rotula.run(data), rotula.size(data)
    assert given.passed
    assert result.cost.total == given.cost.total < sized("house").cost.total
    assert result.remarks == (KEPT,)


def test_given_sections_outside_the_limits_are_not_kept():
    result = rotula.size(tomllib.loads(sized("house").text) | {"sizing": {"sections": "plates"}})
    assert {girder.shape.make for girder in result.design.building.storeys[0].girders.values()} == {"plates"}


def test_a_channel_stays_a_channel_and_a_light_roof_gets_them():
    floor = OPEN | {"occupancy": "none", "secondary": {"section": "2G300x100x30x4", "along": "y", "per_bay": 2}}
    roof = OPEN | {"sheet": {"weight": "5 kgf/m2", "max_span": "2 m", "uplift": "20 kgf/m2"}, "live": "0 kPa"}
    roof |= {"superimposed": "10 kgf/m2", "roof_live": "70 kgf/m2"}
    result = rotula.size(building(floor, roof, x=[5], y=[4]))
    assert result.passed
    assert [storey.secondary.section.make for storey in result.design.building.storeys] == ["sheet", "sheet"]


def test_a_named_stiffness_does_not_let_a_soft_frame_through():
    tables = {"frame": {"composite": True}, "model": {"composite_stiffness": "commentary"}}
    result = rotula.size(building(OPEN | {"repeat": 3}, x=[6, 6], y=[5], slab={"bars": "300 mm2/m"}, **tables))
    assert result.passed
    assert any(check.id == "storey.drift_by_detail" for check in result.checks.governing)


@pytest.mark.parametrize("gravity_lines", [[], ["2"]])
def test_the_estimate_of_drift_is_near_that_of_the_analysis(gravity_lines):
    """With the perimeter's girders twice as stiff as in the building that it was made from."""
    data = building({"repeat": 3, "occupancy": "none"}, y=[5, 5, 5], frame={"gravity_lines": gravity_lines})
    project = read_project(data)
    grouping, storey = grouping_of(project), project.building.storeys[0]
    before = tuple(catalogue.shape({Columns: "BOX300x300x22"}.get(type(group), "W14X26")) for group in grouping.groups)
    stiffer = catalogue.shape("W18X35")
    after = list(before)
    after[grouping.number_of[1, min(storey.girders)]] = stiffer
    trial = Trial(grouping, before, project.prices)
    offers = [group.offers(seen, 2.0, {"W18X35"}) for group, seen in zip(grouping.groups, trial.seen, strict=True)]
    picks = [own.shapes.index(shape) for own, shape in zip(offers, after, strict=True)]
    for group, seen, own, pick in zip(grouping.groups, trial.seen, offers, picks, strict=True):
        group.design(seen, own, pick)
    conditions = Conditions(offers)
    along_x = sways(trial, conditions)[0]
    starts = np.cumsum([0, *(len(own.shapes) for own in offers)])[:-1]
    sums = conditions.constants + conditions.added()[starts + picks].sum(axis=0)
    estimated = 0.02 * (1 + along_x.limits(frozenset()).values(sums[:, None])[: len(along_x.watched[0]), 0])
    analysed = Design(grouping.built(after)).seismic.x.drifts
    change = trial.design.seismic.x.drifts.max() - analysed.max()
    assert change > 0.1 * analysed.max()
    assert estimated.max() == pytest.approx(analysed.max(), abs=change / 4)


def test_comments_locks_and_named_files_are_kept(tmp_path):
    own = [
        {"columns": "A-1", "section": "BOX400x400x30", "locked": True},
        {"columns": "B-1", "section": "BOX500x500x40"},
    ]
    data = building(
        {"repeat": 3, "lock": "secondary", "members": own}, frame={"gravity_lines": ["2"]}, prices={"file": "p.csv"}
    )
    text = "# Obra: Cañar\n" + tomlkit.dumps(data).replace(
        'columns = "BOX350x350x25"', 'columns = "BOX350x350x25"  # a ojo'
    )
    (tmp_path / "p.csv").write_text("item,price\nsteel,3.00\n")
    (tmp_path / "in.toml").write_bytes(text.encode("cp1252"))
    rotula.size(tmp_path / "in.toml", tmp_path / "out" / "sized.toml")
    written, result = (tmp_path / "out" / "sized.toml").read_text("utf-8"), rotula.run(tmp_path / "out" / "sized.toml")
    assert written.startswith("# Obra: Cañar\n")
    assert "# a ojo" in written
    assert result.passed
    assert result.cost.of("steel") == pytest.approx(3 * result.takeoff.total_steel_mass)
    for storey in result.design.building.storeys:
        assert (storey.columns[0, 0].shape.name, storey.secondary.section.name) == ("BOX400x400x30", "W12X19")
        assert storey.columns[1, 0].shape == storey.columns[2, 0].shape
    assert (tmp_path / "in.toml").read_bytes() == text.encode("cp1252")


@pytest.mark.parametrize(
    ("options", "holds"),
    [
        ({"sections": "rolled", "column_sections": "plates"}, lambda shape: shape.make == "rolled"),
        (
            {"sections": "plates", "thicknesses": ["6 mm", "12 mm", "20 mm"]},
            lambda shape: shape.tf in (0.006, 0.012, 0.02),
        ),
        ({"max_girder_depth": "200 mm"}, lambda shape: shape.d <= 0.2),
    ],
)
def test_the_catalogue_can_be_restricted(options, holds):
    result = rotula.size(HOUSE | {"sizing": options})
    assert result.passed
    assert all(holds(girder.shape) for girder in result.design.building.storeys[0].girders.values())


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"sizing": {"sections": "rolled"}}, "joint.prequalified_column"),
        ({"sizing": {"max_column_depth": "150 mm", "max_girder_depth": "200 mm"}}, "storey.drift"),
        ({"slab": SMALL["slab"] | {"max_span": "1.5 m"}}, "deck.span"),
    ],
)
def test_where_nothing_passes_it_says_why_and_writes_nothing(changes, rule, tmp_path):
    result = rotula.size(SMALL | changes, tmp_path / "sized.toml")
    assert not result.passed
    assert rule in result.to_dict()["sizing"]["obstacles"]
    assert not list(tmp_path.iterdir())


def test_girders_that_cannot_hold_their_studs_are_left_bare_only_if_allowed():
    heavy = building(
        OPEN | {"repeat": 2, "live": "12 kPa"}, x=[4], y=[9, 9], slab={"ribs_along": "y"}, frame={"composite": True}
    )
    heavy["storeys"][0]["secondary"] = {"along": "x", "per_bay": 3}
    heavy["slab"]["rib_pitch"], heavy["seismic"] = "600 mm", {"importance": 1.5}
    result = rotula.size(heavy)
    assert (result.passed, result.bare_axes, len(result.remarks)) == (True, ("x",), 1)
    assert not rotula.size(heavy | {"sizing": {"allow_bare_girders": False}}).passed


@pytest.mark.validation
def test_a_first_guess_that_happens_to_pass_does_not_end_the_search():
    """Any design of long runs of storeys is also one of short runs, so those cannot need to cost more."""
    data = tomllib.loads((EXAMPLES / "study" / "offices.toml").read_text())
    data |= {"grid": {"x": ["5 m"] * 3, "y": ["5 m"] * 3}, "frame": {"composite": True}}
    data["slab"] |= {"topping": "70 mm", "bars": "400 mm2/m"}
    data["storeys"][0]["repeat"] = 6
    short, long = rotula.size(data), rotula.size(data | {"sizing": {"storeys_per_run": 6}})
    assert short.passed
    assert short.cost.total <= 1.005 * long.cost.total


def test_it_never_overwrites_its_input(tmp_path):
    (tmp_path / "a.toml").write_text(tomlkit.dumps(HOUSE))
    with pytest.raises(rotula.InputError, match="never overwrites"):
        rotula.size(tmp_path / "a.toml", tmp_path / "." / "a.toml")


def test_a_floor_of_one_bay_is_made_quiet_by_its_beams_and_girders_together():
    result = rotula.size(building({"columns": None}, x=[5], y=[4]))
    assert result.passed
    assert any(check.id == "floor.vibration" for check in result.checks.governing)


HIGHLANDS = {"zone": "V", "soil": "D", "region": "sierra"}


def offices(x, y, storeys, height, along="x", **tables):
    floor = OPEN | {"height": f"{height} m", "secondary": {"along": along, "per_bay": 2}}
    used = floor | {"repeat": storeys - 1, "superimposed": "260 kgf/m2", "live": "240 kgf/m2"}
    roof = floor | {"superimposed": "80 kgf/m2", "live": "0 kgf/m2", "roof_live": "70 kgf/m2"}
    slab = {"fc": "240 kgf/cm2", "topping": "60 mm", "deck_height": "55 mm", "deck_weight": "9.82 kgf/m2"}
    grid = {"x": [f"{bay} m" for bay in x], "y": [f"{bay} m" for bay in y]}
    slab["rib_pitch"] = "233 mm"
    return {"format": 1, "site": HIGHLANDS, "grid": grid, "slab": slab, "storeys": [used, roof], **tables}


@pytest.mark.validation
def test_it_gathers_the_stiffness_in_some_frames_where_that_pays():
    """Small steps from a uniform frame end 1.5 % dearer than a long search does, on this L-shaped plan."""
    data = offices([6] * 4, [6] * 4, 6, 3.5, seismic={"importance": 1.3})
    data["grid"]["omit_bays"] = ["C3", "C4", "D3", "D4"]
    usual, long = rotula.size(data), rotula.size(data | {"sizing": {"effort": 3}})
    assert usual.passed
    assert usual.cost.total <= 1.0075 * long.cost.total


@pytest.mark.validation
def test_stiffer_beams_are_weighed_against_girders_that_are_heavy_for_the_floors_sake():
    """Under W10X12 beams only far heavier edge girders keep this floor quiet, and the building costs 5 % more."""
    frame = {"gravity_lines": ["interior"]}
    given = rotula.size(offices([4.5] * 5, [5.5] * 2, 8, 3.6, frame=frame))
    turned = rotula.size(offices([5.5] * 2, [4.5] * 5, 8, 3.6, along="y", frame=frame))
    assert given.passed
    assert given.design.building.storeys[0].secondary.section.d > 0.26
    assert turned.cost.total == pytest.approx(given.cost.total, rel=0.0075)
