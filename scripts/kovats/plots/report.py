"""The report's figure: annotated chromatograms, and the difference from the library."""

import math

import numpy as np
from matplotlib.axes import Axes

from kovats.arrays import Floats
from kovats.plots.figure import BLUE, GREEN, GREY, ORANGE, RED, as_png, styled, time_label
from kovats.report.paper import Paper

_MOST_PANELS, _MOST_LABELS = 3, 60
_LINE = 0.1  # the height of a label, as a share of its panel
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
        (n, row, peak)
        for n, row in enumerate(paper.rows, 1)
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
        times, signal = trace[0], trace[1] - np.percentile(trace[1], 5)
        heights = np.array(
            [signal[np.abs(times - place) <= span / 1000].max(initial=0) for place in places]
        )
    heights = np.nan_to_num(heights) if has_areas or trace else np.ones(len(own))
    # A square-root axis keeps minor peaks visible beside one that makes up most of the sample.
    is_dominated = has_areas and bool(heights.max() > 15 * np.median(heights))
    if is_dominated:
        axes.set_yscale(
            "function",
            functions=(lambda y: np.sqrt(np.abs(y)) * np.sign(y), lambda y: y * np.abs(y)),
        )
    if trace:
        axes.plot(times, signal, color=BLUE, linewidth=0.6)
    else:
        axes.vlines(
            places,
            0,
            heights,
            color=[BLUE if row.is_named else GREY for _, row, _ in own],
            linewidth=1,
        )
    top = (1.25**2 if is_dominated else 1.25) * (heights.max() or 1.0)
    axes.set(ylim=(0, top), xlim=(np.nanmin(places) - 0.04 * span, np.nanmax(places) + 0.04 * span))
    axes.set_ylabel(("Signal" if trace else "Area %" * has_areas) + "\n(√ scale)" * is_dominated)
    if trace or not has_areas:
        axes.set_yticks([])
    elif is_dominated:
        axes.set_yticks([tick for tick in (0, 5, 25, 50, 100) if tick < top])
    shares = (heights / top) ** (0.5 if is_dominated else 1)
    taken: list[tuple[float, float]] = []
    for rank, at in enumerate(np.argsort(-heights, kind="stable")[:_MOST_LABELS]):
        number, row, _ = own[at]
        x = (places[at] - np.nanmin(places)) / span
        # Lift a label until it is clear of the others; drop it if there is no room.
        lifted = (shares[at] + 0.02 + _LINE * lift for lift in range(5))
        free = (
            y
            for y in lifted
            if not any(abs(x - a) < 0.021 and abs(y - b) < _LINE * 0.95 for a, b in taken)
        )
        y = next(free, 1.0)
        if y > 1 - _LINE / 2 or math.isnan(x):
            continue
        taken.append((x, y))
        frame = axes.get_xaxis_transform()
        axes.plot(
            [places[at]] * 2, [shares[at], y], ":", color=GREY, linewidth=0.4, transform=frame
        )
        axes.text(
            places[at], y, str(number), transform=frame, fontsize=6.5, ha="center", va="bottom"
        )
        if rank == 0 and is_dominated and row.is_named and x < 0.8:
            axes.text(
                places[at] + 0.015 * span,
                y,
                row.name[:30],
                transform=frame,
                fontsize=6.5,
                va="bottom",
            )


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
