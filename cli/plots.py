"""The pictures that the commands draw, with matplotlib."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import groupby
from math import nan
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ..model.channels import Curve
from ..model.codes.code import Code
from ..model.codes.sample_words import failure_rate
from ..model.decoding.fia import Action, Trace
from ..model.errors import InputError
from ..tools.folders import staged_file

_KINDS = (".png", ".svg", ".pdf")


def check_picture_name(path: Path) -> None:
    """Refuse a file name whose ending is not that of a picture format."""
    if path.suffix.lower() not in _KINDS:
        raise InputError(f"cannot draw {path}: end its name with {', '.join(_KINDS)}")


def plot_traces(path: Path, traces: Mapping[str, Trace]) -> None:
    """The FIA's path through the matrix, row against column, with a panel for each title."""
    figure = Figure(figsize=(9, 3.8) if len(traces) > 1 else (9, 6), layout="constrained")
    for place, (title, trace) in enumerate(traces.items(), 1):
        _draw_trace(figure.add_subplot(1, len(traces), place), title, trace)
    _save(figure, path)


def _draw_trace(axes: Axes, title: str, trace: Trace) -> None:
    dot = 5 if len(trace.columns) < 80 else 2.5
    by_block = sorted(trace.steps, key=lambda step: trace.columns[step.column][0])
    for nu, block in groupby(by_block, key=lambda step: trace.columns[step.column][0]):
        steps = list(block)
        stores = [i for i, step in enumerate(steps) if step.action == Action.STORE]
        columns, rows = [step.column for step in steps], [step.row for step in steps]
        style = {"marker": "o", "markevery": stores, "markersize": dot, "linewidth": dot / 4}
        axes.plot(columns, rows, label=f"$S^{{({nu})}}$", **style)
    for band in range(1, 1 + max(theta for theta, _ in trace.rows)):
        axes.axhline(trace.rows.index((band, 0)), color="grey", linestyle=":", linewidth=1)
    axes.set_title(f"{title}: {len(trace.steps)} steps")
    axes.set_xlabel("column, in scan order")
    axes.set_ylabel("row pointer (dots: true discrepancies)")
    axes.set_ylim(len(trace.rows) - 0.5, -0.5 - len(trace.rows) / 60)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(integer=True))
    if len(axes.get_legend_handles_labels()[0]) > 1:
        axes.legend(title="sub-matrix", loc="upper left", bbox_to_anchor=(1, 1))


def plot_failure_rates(path: Path, code: Code, radii: Mapping[int, int]) -> None:
    """Word failure rate against symbol error rate, for the classical decoder and list decoders.

    `radii` gives the radius that each multiplicity reaches.
    """
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.add_subplot()
    # The axis ends a little past the error rate at which the strongest decoder fails half the time.
    highest = min(0.99, 1.3 * (max(radii.values()) + 1) / code.n)
    rates = [highest * i / 200 for i in range(1, 201)]
    classical = [failure_rate(code.n, code.classical_radius, rate) for rate in rates]
    axes.semilogy(
        rates, classical, "k--", label=f"classical: {code.classical_radius} errors", zorder=3
    )
    for s, radius in radii.items():
        failures = [failure_rate(code.n, radius, rate) for rate in rates]
        axes.semilogy(rates, failures, label=f"multiplicity {s}: {radius} errors")
    axes.set_xlim(next((r for r, f in zip(rates, classical) if f > 1e-10), 0), highest)
    axes.set_ylim(1e-9, 1.5)
    axes.set_title(f"{code}: words whose codeword is not in the list")
    axes.set_xlabel("symbol error rate (independent errors)")
    axes.set_ylabel("word failure rate")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    _save(figure, path)


def plot_curves(path: Path, title: str, curves: Sequence[Curve], offset: float) -> None:
    """Word error rate against Es/N0, over the whole range that was tried.

    The upper axis has Eb/N0, which is `offset` dB more.

    A logarithmic axis has no place for a point with no failure. Such a point breaks its curve,
    and is marked by a triangle on the lower edge.
    """
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.add_subplot()
    points = [point for curve in curves for point in curve.points]
    bottom = min(0.1, 0.5 / max(point.words for point in points))  # below a single failure
    for number, curve in enumerate(curves):
        # Each curve's triangles are smaller than the last one's, so that none is hidden.
        _draw_curve(axes, curve, bottom, triangle_size=3 + 1.5 * (len(curves) - number))
    if not all(point.failures for point in points):
        axes.plot([], [], "v", color="grey", label="no word failed")
    first, last = min(point.snr for point in points), max(point.snr for point in points)
    margin = (last - first) / 20 or 0.5
    axes.set_xlim(first - margin, last + margin)
    axes.set_ylim(bottom, 1.3)
    axes.set_yscale("log")
    axes.set_title(title)
    axes.set_xlabel("Es/N0, dB")
    upper = axes.secondary_xaxis("top", (partial(np.add, offset), partial(np.add, -offset)))
    upper.set_xlabel("Eb/N0, dB")
    axes.set_ylabel("word error rate (bars: 95% confidence)")
    axes.grid(alpha=0.3, which="both")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    _save(figure, path)


def _draw_curve(axes: Axes, curve: Curve, bottom: float, triangle_size: float) -> None:
    points, style = curve.points, "o-" if curve.decoder == "soft" else "s--"
    snrs, rates = [p.snr for p in points], [p.rate or nan for p in points]
    bars = [[p.rate - p.low for p in points], [p.high - p.rate for p in points]]
    drawn = axes.errorbar(snrs, rates, bars, fmt=style, markersize=3, capsize=2, label=curve.label)
    clean = [p.snr for p in points if not p.failures]
    marks = {"color": drawn.lines[0].get_color(), "markersize": triangle_size, "clip_on": False}
    axes.plot(clean, [bottom] * len(clean), "v", zorder=3, in_layout=False, **marks)


def plot_speed(path: Path, title: str, points: Sequence[tuple[str, int, float]]) -> None:
    """Words a second against LUT4, from (label, LUT4, words a second)."""
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.add_subplot()
    axes.plot([point[1] for point in points], [point[2] for point in points], "o")
    for label, luts, speed in points:
        axes.annotate(label, (luts, speed), xytext=(7, -4), textcoords="offset points", fontsize=9)
    axes.set_xlim(0, 1.25 * max((point[1] for point in points), default=1))
    axes.set_ylim(0, 1.1 * max((point[2] for point in points), default=1))
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.set_title(title)
    axes.set_xlabel("LUT4, serial link included")
    axes.set_ylabel("words a second")
    axes.grid(alpha=0.3)
    _save(figure, path)


def _save(figure: Figure, path: Path) -> None:
    check_picture_name(path)
    with staged_file(path) as scratch:
        figure.savefig(scratch, dpi=100)
