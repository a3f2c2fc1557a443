"""What the pictures hold, read back from matplotlib's axes."""

from itertools import pairwise
from math import isnan

import pytest

from rslist.cli import plots
from rslist.model import Code, Field
from rslist.model.channels import Curve, Point

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # as for an empty or a flat axis


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """Calls a plotting function, and gives the axes that it would save."""
    figures = []
    monkeypatch.setattr(plots, "_save", lambda figure, path: figures.append(figure))

    def draw(plot, *arguments):
        plot(tmp_path / "plot.svg", *arguments)
        return figures[-1].axes[0]

    return draw


def curve(failures, words=1000):
    """With a point at each of 5, 6, 7, .. dB."""
    points = [Point(5.0 + i, words, failed) for i, failed in enumerate(failures)]
    return Curve("soft", "a decoder", 1, points)


@pytest.mark.parametrize(
    "failures, words",
    [([0, 0, 0], 1000), ([0], 1000), ([0, 900, 1, 0], 1000), ([1, 0], 1), ([3], 3)],
)
def test_the_axes_hold_every_point_that_was_tried(drawn, failures, words):
    axes = drawn(plots.plot_curves, "", [curve(failures, words)], 0)
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    assert 4 <= left < 5 and 4 + len(failures) < right <= 5 + len(failures)
    assert axes.get_yscale() == "log" and 0.01 / words < bottom < 1 / words <= 1 < top


def test_no_line_crosses_a_point_with_no_failures(drawn):
    axes = drawn(plots.plot_curves, "", [curve([500, 20, 0, 2, 1, 0])], 0)
    lines = [line.get_xydata() for line in axes.lines if line.get_linestyle() != "None"]
    segments = [(a, b) for line in lines for a, b in pairwise(line) if not isnan(a[1] + b[1])]
    assert [(a[0], b[0]) for a, b in segments] == [(5, 6), (8, 9)]
    marked = [x for line in axes.lines if line.get_marker() == "v" for x in line.get_xdata()]
    assert marked == [7, 10]


@pytest.mark.parametrize("failures, explained", [([5, 0], True), ([5, 1], False)])
def test_the_legend_explains_the_mark_where_there_is_one(drawn, failures, explained):
    legend = drawn(plots.plot_curves, "", [curve(failures)], 0).get_legend()
    assert {text.get_text() for text in legend.get_texts()} == {
        "a decoder",
        *["no word failed"] * explained,
    }


@pytest.mark.parametrize(
    "n, k, radius", [(2, 2, 0), (63, 12, 33), (4095, 1, 4094), (4095, 4095, 0)]
)
def test_the_classical_failure_rate_is_in_view(drawn, n, k, radius):
    axes = drawn(plots.plot_failure_rates, Code.cyclic(Field(4096), n, k), {2: radius})
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    assert 0 <= left < right < 1 and 0 < bottom < top
    assert any(left <= x <= right and bottom < y < top for x, y in axes.lines[0].get_xydata())
