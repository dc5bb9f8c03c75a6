"""The report's figure: annotated chromatograms, and the difference from the library."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from kovats.arrays import Floats
from kovats.plots.figure import BLUE, GREEN, GREY, ORANGE, RED, as_png, styled, time_label
from kovats.report.paper import Paper

_MOST_PANELS, _MOST_LABELS = 3, 60
# As shares of a panel.
_LINE, _LABEL_WIDTH, _MARGIN, _ROOM_FOR_NAME, _HEADROOM = 0.1, 0.021, 0.04, 0.8, 1.25
# How many times the median peak the largest may be on a linear axis.
_DOMINANT = 15
_MARKS = {
    "consistent": (GREEN, "o"),
    "candidate": (BLUE, "o"),
    "doubtful": (ORANGE, "s"),
    "excluded": (RED, "x"),
}


def draw_report(paper: Paper, trace: tuple[Floats, Floats] | None) -> bytes:
    """`trace` is the first sample's detector signal."""
    samples = paper.samples[:_MOST_PANELS]
    by_time = not all(math.isnan(row.time) for row in paper.rows)
    with styled(7.2, 2.1 + max(2.4, 1.45 * len(samples))) as figure:
        grid = figure.add_gridspec(
            len(samples) + 1, 1, height_ratios=[max(1.0, 1.5 / len(samples))] * len(samples) + [1.1]
        )
        for place, sample in enumerate(samples):
            axes = figure.add_subplot(grid[place], sharex=figure.axes[0] if place else None)
            _draw_sample(axes, paper, sample, by_time, trace if place == 0 and by_time else None)
            others = f" (first {len(samples)} of {len(paper.samples)} samples)" * (
                place == 0 and len(samples) < len(paper.samples)
            )
            axes.tick_params(labelbottom=place == len(samples) - 1)
            axes.set_title(sample[:70] + others)
        axes.set_xlabel(time_label(paper.unit) if by_time else "Retention index")
        _draw_differences(figure.add_subplot(grid[-1]), paper)
        return as_png(figure, dpi=220)


def _draw_sample(
    axes: Axes, paper: Paper, sample: str, by_time: bool, trace: tuple[Floats, Floats] | None
) -> None:
    own = [
        (number, row, peak)
        for number, row in enumerate(paper.rows, 1)
        for peak in row.peaks
        if peak.sample == sample
    ]
    places = np.array([peak.time if by_time else peak.index for _, _, peak in own])
    heights = np.array([peak.percent for _, _, peak in own])
    has_areas = not np.isnan(heights).all()
    if np.isnan(places).all():
        return
    span = np.nanmax(places) - np.nanmin(places) or 1.0
    if trace:
        heights = _draw_trace(axes, trace, places, span)
    else:
        heights = np.nan_to_num(heights) if has_areas else np.ones(len(own))
        colours = [BLUE if row.is_named else GREY for _, row, _ in own]
        axes.vlines(places, 0, heights, color=colours, linewidth=1)
    # A square-root axis keeps minor peaks visible beside one that makes up most of the sample.
    is_dominated = has_areas and bool(heights.max() > _DOMINANT * np.median(heights))
    shares = _scale_heights(
        axes, heights, "Signal" if trace else "Area %" * has_areas, is_dominated
    )
    axes.set_xlim(np.nanmin(places) - _MARGIN * span, np.nanmax(places) + _MARGIN * span)
    across = (places - np.nanmin(places)) / span
    frame = axes.get_xaxis_transform()
    for at, y in _label_heights(across, shares).items():
        number, row, _ = own[at]
        axes.plot(
            [places[at]] * 2, [shares[at], y], ":", color=GREY, linewidth=0.4, transform=frame
        )
        style: dict[str, Any] = {"transform": frame, "fontsize": 6.5, "va": "bottom"}
        axes.text(places[at], y, str(number), ha="center", **style)
        if at == heights.argmax() and is_dominated and row.is_named and across[at] < _ROOM_FOR_NAME:
            axes.text(places[at] + 0.015 * span, y, row.name[:30], **style)


def _draw_trace(axes: Axes, trace: tuple[Floats, Floats], places: Floats, span: float) -> Floats:
    """Returns its height at each peak."""
    times, signal = trace[0], trace[1] - np.percentile(trace[1], 5)
    axes.plot(times, signal, color=BLUE, linewidth=0.6)
    return np.array([signal[np.abs(times - at) <= span / 1000].max(initial=0) for at in places])


def _scale_heights(axes: Axes, heights: Floats, label: str, square_root: bool) -> Floats:
    """Returns each height as a share of the panel's."""
    if square_root:
        axes.set_yscale(
            "function",
            functions=(lambda y: np.sqrt(np.abs(y)) * np.sign(y), lambda y: y * np.abs(y)),
        )
    top = (_HEADROOM**2 if square_root else _HEADROOM) * (heights.max() or 1.0)
    axes.set_ylim(0, top)
    axes.set_ylabel(label + "\n(√ scale)" * square_root)
    if label != "Area %":
        axes.set_yticks([])
    elif square_root:
        axes.set_yticks([tick for tick in (0, 5, 25, 50, 100) if tick < top])
    return np.asarray((heights / top) ** (0.5 if square_root else 1))


def _label_heights(across: Floats, shares: Floats) -> dict[int, float]:
    """Tallest peak first, lift each label clear of the others; drop it if there is no room."""
    placed: dict[int, float] = {}

    def is_clear(x: float, y: float) -> bool:
        return not any(
            abs(x - across[other]) < _LABEL_WIDTH and abs(y - height) < _LINE * 0.95
            for other, height in placed.items()
        )

    for at in np.argsort(-shares, kind="stable")[:_MOST_LABELS].tolist():
        lifted = (shares[at] + 0.02 + _LINE * lift for lift in range(5))
        y = next((y for y in lifted if is_clear(across[at], y)), 1.0)
        if y <= 1 - _LINE / 2 and not math.isnan(across[at]):
            placed[at] = y
    return placed


def _draw_differences(axes: Axes, paper: Paper) -> None:
    shown = [
        p
        for row in paper.rows
        for p in row.peaks
        if (row.is_named or p.verdict == "excluded") and not math.isnan(p.index - p.library_index)
    ]
    axes.set(xlabel="Measured retention index", ylabel="Measured − literature")
    if not shown:
        axes.text(
            0.5,
            0.5,
            "No peak has a literature index",
            ha="center",
            transform=axes.transAxes,
            color=GREY,
        )
        axes.set(xticks=[], yticks=[])
        return
    kept = [abs(p.index - p.library_index) for p in shown if p.verdict != "excluded"]
    limit = 1.25 * max(kept or [abs(p.index - p.library_index) for p in shown]) + 5
    axes.axhline(0, color=GREY, linewidth=0.6)
    for verdict, (colour, marker) in _MARKS.items():
        if peaks := [peak for peak in shown if peak.verdict == verdict]:
            differences = np.array([peak.index - peak.library_index for peak in peaks])
            label = verdict + " (at the edge if beyond it)" * bool(
                np.any(np.abs(differences) > limit)
            )
            axes.plot(
                [p.index for p in peaks],
                differences.clip(-limit, limit),
                marker,
                color=colour,
                markersize=3.5,
                label=label,
                clip_on=False,
            )
    offsets = sorted(
        (p.index, p.offset)
        for p in shown
        if p.sample == paper.samples[0] and not math.isnan(p.offset)
    )
    if offsets:
        axes.plot(
            *zip(*offsets, strict=True),
            "--",
            color=GREY,
            linewidth=0.9,
            label="offset of the first run" if len(paper.samples) > 1 else "offset of the run",
        )
    axes.set_ylim(-limit, limit)
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1.01),
        ncols=5,
        fontsize=7.5,
        handletextpad=0.3,
        columnspacing=1.2,
        borderaxespad=0,
    )
