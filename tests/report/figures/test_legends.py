import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from rotula.report.figures import storeys
from rotula.text import Text
from rotula.text.style import Style
from rotula.units import Kind


@pytest.mark.parametrize("lines", [2, 4, 10])
def test_the_legend_of_a_profile_stays_above_its_graphs(lines):
    figure, both = storeys.pair(5, lines)
    for axes in both:
        for number in range(lines):
            storeys.profile(axes, [1.0, 2.0, 2.0, 1.5, 1.0], f"Composite floor {number}")
    storeys.finish(figure, both, Style(), Text("Drift"), Kind.PERCENT)
    FigureCanvasAgg(figure).draw()
    assert figure.legends[0].get_window_extent().y0 >= both[0].get_window_extent().y1
