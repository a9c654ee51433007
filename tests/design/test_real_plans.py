"""Cantilevers, overhangs, light roofs, basements and members left out, by hand."""

import math

import numpy as np
import pytest
from buildings import BALCONY, COAST, ROOF, SHAKEN, SLAB, building, design_of
from support import EXAMPLES, assert_workings_hold, steps, worst

import rotula
from rotula.frames.building import Edge
from rotula.frames.floor.drawing import framing_plans
from rotula.frames.solve import MAJOR_END, MAJOR_START
from rotula.sections.catalogue import shape
from rotula.units import GRAVITY


def at(design, name):
    return [check for check in design.checks if check.place.name == name]


@pytest.fixture(scope="module")
def balcony():
    """One bay, with a balcony 6 m by 2 m. Gives the design, and a cantilever's dead and live moments at x."""

    def moments(x):
        dead = (SLAB + 2500) * 3 + shape("IPE300").mass * GRAVITY * 3
        return dead * (2 - x) + shape("W16X31").mass * GRAVITY * (2 - x) ** 2 / 2, 5000 * 3 * (2 - x)

    return design_of(building({"cantilevers": [BALCONY]}, x=[6], y=[5], site=COAST)), moments


def test_a_cantilever_under_gravity_and_the_vertical_earthquake(balcony):
    design, moments = balcony
    dead, live = moments(0.175)
    assert worst(design.checks, "cantilever.flexure").demand == pytest.approx(1.2 * dead + 1.6 * live)
    shaken = worst(design.checks, "cantilever.vertical_earthquake")
    assert shaken.demand == pytest.approx((1.2 + SHAKEN) * dead + live, rel=1e-3)
    assert_workings_hold(design.checks.governing)


def test_a_cantilever_adds_to_its_joint_when_the_girder_behind_it_sags(balcony):
    design, moments = balcony
    dead, live = moments(0.0)
    (joint,) = (group.joint for group in design.joints.groups if group.joint.cantilever)
    for sway in joint.sways:
        ((_, forces),) = sway.ends
        added = ((1.2 + SHAKEN) * dead + live) * forces.sagging
        assert sway.moment - forces.at_centreline == pytest.approx(added, rel=1e-3)


def test_the_frame_takes_the_vertical_earthquake_and_the_balcony_loaded_or_not(balcony):
    """At the joint, the column and the girder together hold the cantilever, whatever the sway."""
    design, moments = balcony
    (dead, live), frame, actions = moments(0.0), design.frame, design.actions
    column, girder = frame.index[1, (0, 0)], frame.index[1, Edge("y", 0, 0)]
    held = np.abs(actions.companions[2:, column, :, 4]) + np.abs(actions.companions[2:, girder, :, MAJOR_START])
    case = next(k for k, case in enumerate(actions.cases) if case.name.startswith("1.2D + L + 0.2S"))
    assert held[:, case] == pytest.approx([SHAKEN * dead, live / 2], rel=2e-3)


def test_a_balcony_moves_the_mass_and_lengthens_the_accidental_eccentricity(balcony):
    design, plain = balcony[0], design_of(building({}, x=[6], y=[5], site=COAST))
    slab, edge, beams = (SLAB + 2500) / GRAVITY * 12, shape("IPE300").mass * 6, shape("W16X31").mass * 4
    mass = plain.frame.masses[0] + slab + edge + beams
    assert design.frame.masses[0] == pytest.approx(mass)
    assert design.frame.centres[0, 1] == pytest.approx((2.5 * plain.frame.masses[0] - slab - beams - 2 * edge) / mass)
    along_x = design.seismic.x
    assert along_x.shaking.torques[2] == pytest.approx(along_x.shears[0] * 0.05 * 7 * along_x.torsion_amplifiers[0])


def test_a_weak_cantilever_fails_and_one_with_no_frame_behind_it_is_not_checked():
    weak = BALCONY | {"reach": "3 m", "beam": "IPE160", "edge_beam": "IPE140"}
    design = design_of(building({"cantilevers": [weak]}, frame={"gravity_lines": "B"}))
    for name in ("flexure", "vertical_earthquake", "live_deflection", "total_deflection", "edge_beam"):
        assert worst(design.checks, f"cantilever.{name}").status == "fail"
    assert worst(at(design, "B-1"), "cantilever.connection").status == "not_checked"
    assert worst(at(design, "A-1"), "cantilever.connection").status == "pass"


def test_at_a_re_entrant_corner_the_other_wing_carries_the_edge_beam():
    storey = {"omit_bays": "B2", "cantilevers": [BALCONY | {"girders": "B-2/C-2"}]}
    floor = design_of(building(storey)).frame.floors[0]
    assert [line.name for line in floor.cantilevers] == ["C-2"]
    assert floor.girder_loads[Edge("y", 1, 1)].live.points == ((2.0, 15000.0),)


def test_an_overhang_of_the_slab_across_and_along_its_ribs():
    """1.5 m under 9.41 kPa. The bars' 168 kN has a lever of 26 mm in the topping, and of 77 mm in the ribs."""
    slab = {"fc": "240 kgf/cm2", "deck_weight": "9.82 kgf/m2", "bars": "400 mm2/m", "overhang": "1.5 m"}
    design = design_of(building({"superimposed": "260 kgf/m2", "live": "240 kgf/m2"}, slab=slab))
    across, along = (worst(at(design, name), "overhang.flexure") for name in ("A-1/B-1", "A-1/A-2"))
    assert (across.demand, across.capacity, along.capacity) == pytest.approx((10.6e3, 3.9e3, 11.6e3), rel=0.01)
    assert (across.status, along.status) == ("fail", "pass")
    assert worst(at(design, "A-1/A-2"), "overhang.vertical_earthquake").status == "fail"
    assert_workings_hold(design.checks.governing)


@pytest.mark.parametrize(("gap", "status"), [("0.4 m", "fail"), ("2.5 m", "pass")])
def test_an_overhang_needs_slab_behind_it(gap, status):
    storey = {"openings": [{"bay": "A1", "x": ["2 m", "4 m"], "y": [gap, "4 m"]}], "overhang": "0.45 m"}
    design = design_of(building(storey, slab={"bars": "400 mm2/m"}))
    assert worst(design.checks, "overhang.anchorage").status == status
    assert worst(design.checks, "overhang.flexure").status == "pass"


@pytest.mark.parametrize(("dx", "status"), [(0.8, "pass"), (1.0, "not_checked")])
def test_a_joint_is_checked_up_to_ten_degrees_of_skew(dx, status):
    design = design_of(building({}, grid={"moved": [{"point": "C-3", "dx": f"{dx} m"}]}))
    assert worst(design.checks, "joint.skew").status == status
    biaxial = steps(worst(at(design, "C-3"), "joint.strong_column_biaxial"))
    along_x, along_y = (check.demand for check in at(design, "C-3") if check.id == "joint.strong_column")
    assert biaxial["ΣMpb_x"] == pytest.approx(along_x + along_y * dx / math.hypot(dx, 5))
    assert_workings_hold(design.checks.governing)


def test_a_girder_pinned_at_one_end_has_one_hinge_and_one_joint():
    design = design_of(building({"members": [{"girders": "A-1/A-2", "pinned_at": "A-1"}]}))
    member = design.frame.index[1, Edge("y", 0, 0)]
    assert not design.response.unit_forces[member, MAJOR_START].any()
    assert design.response.unit_forces[member, MAJOR_END].any()
    face = steps(worst(at(design, "A-1/A-2"), "rbs.face"))
    assert face["Lh"] == pytest.approx(5 - 0.175 - face["Sh"])
    assert face["Vh"] == pytest.approx(face["Mpr"] / face["Lh"] + face["Vg"])
    assert [check.place.axis for check in at(design, "A-1") if check.id == "joint.strong_column"] == ["x"]
    assert_workings_hold(at(design, "A-1/A-2"))


def test_a_girder_runs_on_where_a_column_is_left_out_and_carries_those_across_it():
    design = design_of(building({"omit_columns": [{"point": "B-2", "through": "x"}]}, x=[6, 6]))
    live = design.frame.floors[0].girder_loads[Edge("x", 0, 1, 2)].live
    assert live.points == tuple((at, 2000 * 2 * 5) for at in (2, 4, 6, 8, 10))
    assert [group.copies for group in design.floor_beams if group.role == "beam"] == [2]


def test_beams_span_two_bays_where_their_girder_is_left_out():
    design = design_of(building({"omit_girders": "A-2/B-2"}))
    assert {group.beam.spans for group in design.floor_beams} == {(5.0,), (10.0,)}
    assert design.frame.floors[0].girder_loads[Edge("x", 0, 0)].live.points == ((2, 20000), (4, 20000))


def test_each_floor_has_its_own_slab():
    solid = {"slab": {"topping": "100 mm", "deck_height": "0 mm"}}
    result = rotula.run(building({}, solid, ROOF))
    assert result.takeoff.concrete_volume == pytest.approx(120 * (0.0875 + 0.1))
    assert result.takeoff.deck_area == pytest.approx(120)
    assert result.takeoff.mesh_area == pytest.approx(240)


def test_a_load_on_the_deck_goes_to_the_beams_by_the_lever_rule_and_a_heavy_one_is_not_checked():
    design = design_of(building({"point_loads": [{"at": ["2.5 m", "1 m"], "dead": "20 kN"}]}))
    beams = (group.beam.loads[0].superimposed.points for group in design.floor_beams)
    assert sorted(points[0] for points in beams if points) == [pytest.approx((1, 5e3)), pytest.approx((1, 15e3))]
    assert worst(design.checks, "deck.placed_load").status == "not_checked"


@pytest.mark.parametrize(
    ("stretch", "pinned", "rule", "status"),
    [
        (("2 m", "3 m"), False, "girder", "pass"),
        (("1.2 m", "3.8 m"), False, "girder", "fail"),
        (("0 m", "1.2 m"), False, "girder", "not_checked"),
        (("0 m", "3.8 m"), True, "beam", "pass"),
    ],
)
def test_an_outer_girder_beside_an_opening_has_no_slab_to_brace_it(stretch, pinned, rule, status):
    storey = {"openings": [{"bay": "A1", "x": ["0 m", "2 m"], "y": stretch}]}
    design = design_of(building(storey | {"members": [{"girders": "A-1/A-2", "pinned": pinned}]}))
    assert worst(design.checks, f"{rule}.beside_opening").status == status


def test_a_light_roof_can_pass():
    result = rotula.run(building(ROOF))
    assert result.passed
    uplift, purlin = worst(result.checks, "roof.uplift"), shape("G200x50x15x3").mass * GRAVITY
    assert uplift.demand == pytest.approx((280 * 1.5 - 0.9 * (200 * 1.5 + purlin)) * 25 / 8)
    assert result.takeoff.studs == 0
    assert len(result.seismic.periods) == 2 * 9
    assert_workings_hold(result.checks.governing)


def test_a_shed_needs_no_slab_table_and_pays_for_its_sheet():
    shed = building(ROOF, prices={"roof_sheet": "12 USD/m2"})
    del shed["slab"]
    costs = {line.item: line.total for line in rotula.run(shed).cost.lines}
    assert costs["roof_sheet"] == pytest.approx(120 * 12)
    assert not costs.keys() & {"deck", "concrete", "mesh"}
    with pytest.raises(rotula.InputError) as refused:
        rotula.run(shed | {"storeys": building({}, ROOF)["storeys"]})
    assert [problem.key for problem in refused.value.problems] == ["slab"]


def test_under_a_light_roof_a_line_with_no_frame_drifts_alone():
    """Its columns lean on the weak axis of the girders across it, and so sway far more than the roof's mean."""
    framed, leaning = (design_of(building(ROOF, frame={"gravity_lines": lines})) for lines in ([], ["B"]))
    assert leaning.seismic.y.drift_columns[0][0] == 1
    assert leaning.seismic.y.drifts[0] > 2 * framed.seismic.y.drifts[0]
    assert steps(worst(leaning.checks, "girder.in_plan"))["Mry"] > 0


def test_a_strong_wind_lifts_the_purlins_and_the_girders_are_not_checked_for_it():
    checks = design_of(building(ROOF | {"sheet": ROOF["sheet"] | {"uplift": "3 kPa"}})).checks
    assert {check.status for check in checks if check.id == "roof.uplift"} == {"fail", "not_checked"}


def test_the_earthquake_enters_at_the_top_of_a_basement():
    above, both = rotula.run(building({"repeat": 2})), rotula.run(building({"basement": True}, {"repeat": 2}))
    assert both.seismic.weight == pytest.approx(above.seismic.weight)
    assert both.seismic.approximate_period == pytest.approx(0.072 * 7**0.8)
    assert both.seismic.x.static_forces == pytest.approx([0, *above.seismic.x.static_forces])
    # The columns turn at the ground floor, and the basement's push back: its walls take more than the base shear.
    assert both.seismic.periods[0] > above.seismic.periods[0]
    walls = both.table("reactions").query("column == 'walls 1' and load == 'Ex'")
    assert 1 < walls.fx.item() / both.seismic.x.shears[1] < 1 + 1.5 * 0.7  # a moment of under 0.7 V h, on a fixed foot
    assert {check.place.level for check in both.checks if check.id == "storey.drift"} == {2, 3}


def test_a_basement_needs_no_moment_frame():
    design = design_of(building({"basement": True, "members": [{"girders": "all", "pinned": True}]}, {}))
    assert worst(design.checks, "storey.drift").status == "pass"
    assert {check.place.level for check in design.checks if check.id == "joint.panel_zone"} == {2}


def test_the_example_passes_and_its_plans_hold_what_is_taken_off():
    result = rotula.run(EXAMPLES / "block.toml")
    assert result.passed
    plans = framing_plans(result.design.building)
    drawn = sum(len(plan.levels) * math.dist(beam.start, beam.end) for plan in plans for beam in plan.beams)
    roles = {beam.role for plan in plans for beam in plan.beams}
    assert roles == {"girder", "secondary", "trimmer", "cantilever", "edge_beam"}
    assert drawn == pytest.approx(sum(line.length for line in result.takeoff.steel if line.role in roles))


@pytest.mark.parametrize(
    ("storeys", "key", "words"),
    [
        ([{"omit_columns": "B-2"}, {}], "storeys[1].omit_columns", "column at B-2 would stand on a girder"),
        ([{"omit_columns": "A-1"}], "storeys[1].omit_columns[1]", "No girder runs on through A-1"),
        ([{"omit_girders": "A-1/B-1"}], "storeys[1].secondary", "rests on nothing"),
        ([{"omit_girders": "A-1/A-2"}], "storeys[1].omit_girders", "nothing to rest on"),
        ([{}, {"basement": True}, {}], "storeys[2].basement", "lowest storeys"),
        ([{"cantilevers": [BALCONY | {"girders": "2"}]}], "storeys[1].cantilevers[1].girders", "no outer girder"),
        (
            [{"omit_bays": "B2", "cantilevers": [BALCONY | {"girders": "perimeter"}]}],
            "storeys[1].cantilevers[1]",
            "overlaps",
        ),
        (
            [{"openings": [{"bay": "A1", "x": ["1 m", "7 m"], "y": ["1 m", "2 m"]}]}],
            "storeys[1].openings[1].x",
            "within",
        ),
        ([{"point_loads": [{"at": ["20 m", "1 m"], "dead": "1 kN"}]}], "storeys[1].point_loads[1]", "outside the bays"),
        (
            [{"beams": [{"start": ["0 m", "1 m"], "end": ["6 m", "1 m"], "section": "IPE200"}]}],
            "storeys[1].beams[1]",
            "crosses",
        ),
        ([{"slab": {"bars_depth": "70 mm"}}], "storeys[1].slab.bars_depth", "within the topping"),
    ],
)
def test_a_plan_that_cannot_stand_is_refused_at_its_key(storeys, key, words):
    with pytest.raises(rotula.InputError) as refused:
        rotula.run(building(*storeys))
    assert [(problem.key, words in str(problem.message)) for problem in refused.value.problems] == [(key, True)]
