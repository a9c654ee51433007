"""The fabricator's work: its quantities, its prices, and what is left of steel by the kilo."""

from functools import cache

import pytest
from buildings import building
from support import EXAMPLES

import rotula
from rotula.costs import shop
from rotula.costs.prices import SHOP_ITEMS
from rotula.design import shop as parts
from rotula.design.girders import MomentGirder
from rotula.frames.building import Cut
from rotula.inputs.prices import SHIPPED, shipped
from rotula.inputs.sheets.prices import read_prices
from rotula.members import built_up
from rotula.sections import catalogue
from rotula.sections.materials import GRADES
from rotula.sections.shapes import plate_box, plate_girder
from rotula.sections.stock import plate_for

STEEL, KILOS = GRADES["A572-50"], 1.1 * 7850e-6  # of weld metal in a metre, for each mm2
GIRDER = plate_girder(0.4, 0.2, 0.008, 0.012)
STOREY = {"repeat": 4, "girders": "I400x200x8x12"}


@cache
def result(**prices):
    return rotula.run(building(STOREY, x=[6], y=[5], prices=prices))


def test_a_plate_girder_pays_for_its_seams_and_a_rolled_one_does_not():
    made = shop.member(GIRDER, STEEL, 6.0)
    assert (made.piece, made.seam, made.fillet_weld) == pytest.approx((1, 12, 4 * 6 * 5**2 / 2 * KILOS))
    assert shop.member(catalogue.shape("W16X36"), STEEL, 6.0) == shop.PIECE


def test_the_end_of_a_moment_girder_by_hand():
    """A groove of 12 mm holds 161.6 mm2 and one of 8 mm 98.5. The seams' zone is 120 + 150 + 400 mm long."""
    end = shop.moment_end(GIRDER, STEEL, Cut(0.12, 0.3, 0.04))
    assert end.cjp_weld == pytest.approx((0.4 * 161.6 + (0.376 + 2 * 0.67) * 98.5) * KILOS, rel=1e-3)
    assert end.fillet_weld == pytest.approx(4 * 0.67 * (8**2 - 5**2) / 2 * KILOS)
    assert (end.rbs_cut, shop.moment_end(GIRDER, STEEL, Cut(0, 0, 0)).rbs_cut) == (1, 0)


def test_a_diaphragm_is_welded_all_round_the_inside_of_its_box():
    work = shop.diaphragm(plate_box(0.4, 0.4, 0.025), 0.012)
    assert (work.plate, work.cjp_weld) == pytest.approx((1, 4 * 0.35 * 161.6 * KILOS), rel=1e-3)


def test_a_building_is_counted_piece_by_piece():
    """Four columns of 14 m, each spliced once; and four girders and two beams on each of four floors."""
    work = result().takeoff.shop
    assert (work.piece, work.splice, work.section, work.rbs_cut) == (2 * 4 + 6 * 4, 4, 3, 2 * 16)
    assert work.seam == pytest.approx(4 * 4 * 14 + 2 * 4 * 22)
    assert work.plate == 2 * 16 + next(line.pieces for line in result().takeoff.steel if line.role == "stiffener")


def test_the_costs_of_the_parts_add_up_to_the_buildings():
    found, prices = result(), shipped()
    design = found.design
    box = design.frame.columns[0].shape
    total = 4 * (parts.column_cost(box, STEEL, 14.0, prices) + shop.PIECE.cost(prices)) + 3 * shop.SECTION.cost(prices)
    total += 16 * 2 * parts.diaphragm_cost(box, plate_for(GIRDER.tf), prices)
    total += 16 * built_up.column_zone(GIRDER.d, at_top=False) * parts.joint_seams_cost(box, STEEL, prices)
    total += sum(len(group.places) * parts.splice_cost(group.splice, prices) for group in design.splices)
    for girder, members in zip(design.girders, design.frame.girders_of_type, strict=True):
        assert isinstance(girder, MomentGirder)
        total += len(members) * parts.moment_girder_cost(girder, prices)
    for beams in design.floor_beams:
        total += beams.copies * parts.floor_beam_cost(beams.beam, beams.section, beams.design, prices)
    slab = sum(found.cost.of(item) for item in ("deck", "concrete", "mesh"))
    assert total == pytest.approx(found.cost.total - slab, rel=0.005)


def test_the_allowance_is_made_of_rows_of_the_price_of_steel():
    assert set(shipped()["shop_allowance"].components) < set(shipped()["steel"].components)
    assert result().cost.of("shop_allowance") == pytest.approx(-0.59 * result().takeoff.total_steel_mass)


@pytest.mark.validation
@pytest.mark.parametrize("name", ["thesis-bare", "thesis-composite"])
def test_the_thesis_buildings_still_cost_its_price_by_the_kilo(name):
    assert rotula.run(EXAMPLES / f"{name}.toml").cost.steel_all_in == pytest.approx(4.53, rel=0.03)


def test_estimates_are_marked_until_the_user_replaces_them():
    def estimates(found):
        return {item["item"] for item in found.to_dict()["cost"]["items"] if item["estimate"]}

    own = result(cjp_weld="40 USD/kg")
    assert estimates(result()) == set(SHOP_ITEMS)
    assert estimates(own) == estimates(result()) - {"cjp_weld"}
    assert own.cost.of("cjp_weld") == pytest.approx(40 * own.takeoff.shop.cjp_weld)
    assert result().cost.estimated - own.cost.estimated == pytest.approx(result().cost.of("cjp_weld"))


def test_steel_can_be_priced_by_the_kilo_alone():
    cost = result(shop=False, steel="3.20 USD/kg").cost
    assert (cost.steel_all_in, cost.estimated) == (pytest.approx(3.2), 0)


def test_a_split_deck_is_measured_where_the_rows_need_it():
    def takeoff(haunch):
        slab = {"haunch": haunch, "bars": "300 mm2/m"}
        return rotula.run(
            building({}, x=[6], y=[5], frame={"composite": True}, slab=slab, studs={"per_rib": 2})
        ).takeoff

    whole, split = takeoff("0 mm"), takeoff("130 mm")
    assert (whole.split_deck, split.split_deck) == (0, 12)  # the two girders along the ribs
    assert split.concrete_volume - whole.concrete_volume == pytest.approx(12 * (0.13 - 0.1165) * 0.055)


def test_a_copy_of_the_shipped_list_reads_as_the_shipped_prices():
    assert read_prices(SHIPPED) == shipped()
