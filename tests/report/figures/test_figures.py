"""The figures show what the analysis and the checks found."""

import numpy as np
import pytest
from report_cases import small
from support import CASES, worst

from rotula.frames.building import Edge
from rotula.report.figures.elements import rbs_joint, seismic_studs
from rotula.report.figures.envelopes import envelope
from rotula.report.figures.model import traced
from rotula.report.figures.ratios import member_ratios
from rotula.report.figures.spectrum import spectrum_plate
from rotula.report.page.schedules import on_grid
from rotula.studies.elements import check
from rotula.studies.run import run
from rotula.text.style import Style


@pytest.fixture(scope="module")
def ell():
    data = small(3, bays=(3, 2))
    data["storeys"][0]["omit_bays"] = ["C2"]
    return run(data)


def test_drawn_modes_are_the_modes_of_the_analysis(ell):
    frame, modes = ell.design.frame, [0, 2, 8]
    at_rest, *moved = traced(ell.design, modes)
    assert at_rest == pytest.approx(frame.coordinates[frame.ends])
    floors = frame.levels - 1
    dx, dy = (at_rest[:, 1, :2] - frame.centres[floors]).T
    for mode, shape in zip(modes, moved, strict=True):
        x, y, turn = ell.seismic.modes.shapes[:, mode].reshape(-1, 3)[floors].T
        expected = np.concatenate([x - turn * dy, y + turn * dx])
        drawn = (shape[:, -1, :2] - at_rest[:, 1, :2]).T.ravel()
        assert abs(drawn @ expected) == pytest.approx(np.linalg.norm(drawn) * np.linalg.norm(expected), rel=1e-8)


def test_the_envelope_reaches_the_checked_moment(ell):
    design, found = ell.design, worst(ell.checks, "girder.flexure_face")
    member = found.place.member
    stations = design.girders[design.frame.type_of_girder[member - len(design.frame.columns)]].stations
    most, least = envelope(stations, member, design)
    assert -least[2:4].min() == pytest.approx(found.demand)
    assert (most >= least).all()


def test_a_member_is_red_exactly_when_it_fails(ell):
    failing = {
        one.place.member for one in ell.checks if one.status == "fail" and one.place.kind in ("column", "girder")
    }
    ratios = member_ratios(ell.design, lambda rule, place: False)
    assert set(np.flatnonzero(ratios > 1)) == failing
    assert 0 < len(failing) < len(ratios)


def test_the_spectrum_marks_each_period(ell):
    """Zone VI on soil C by the coast: 1.8 x 0.5 x 1.18 = 1.062 g up to Tc = 0.6077 s."""
    (axes,) = spectrum_plate(ell.seismic.spectrum, Style(), [0.3, ("Ty", 6.077)]).figure.axes
    marks = [tuple(line.get_xydata()[0]) for line in axes.lines if len(line.get_xydata()) == 1]
    assert marks == [pytest.approx((0.3, 1.062)), pytest.approx((6.077, 0.1062), rel=1e-3)]
    assert axes.get_xlim()[1] > 6.077


def test_the_cut_is_dimensioned_as_given():
    (axes,) = rbs_joint.plates(check(CASES / "member-rbs-joint.toml"), Style("en", "us"))[0].figure.axes
    given = {"a = 5.5 in", "b = 18 in", "c = 2 in", "Sh = 14.5 in", "R = 21.25 in"}
    assert given <= {words.text for words in axes.texts}


def test_every_stud_is_drawn_outside_the_protected_zones():
    result = check(CASES / "member-seismic-studs.toml")
    (axes,) = seismic_studs.plates(result, Style())[0].figure.axes
    (x,) = ([x for x, _ in lines[0]] for _, pen, lines in axes.strokes if pen.marker == "o")
    assert len(x) == result.values["studs"]
    assert result.design.studs.zone[0] < min(x) < max(x) < result.design.studs.zone[1]


@pytest.mark.parametrize(
    ("keys", "written"),
    [
        ([(i, j) for i in range(4) for j in range(3) if i in (0, 3) or j != 1], "A, D: 1–3; B–C: 1, 3"),
        ([Edge("x", 0, 1), Edge("x", 1, 1), Edge("x", 3, 1), Edge("x", 2, 0)], "1: C–D; 2: A–C, D–E"),
        ([Edge("y", 1, 0), Edge("y", 2, 0)], "B–C: 1–2"),
    ],
)
def test_places_in_the_schedule(keys, written):
    assert on_grid(keys) == written
