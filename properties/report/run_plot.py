"""One run as a picture: the means, each arm's status, the restarts and the regret."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from armswitch import Environment
from armswitch.arrays import Ints
from armswitch.engine.driver import Timeline
from properties.inequality import Inequality
from properties.measures.run import Run
from properties.measures.sums import running
from properties.report import columns, drawing
from properties.report.columns import ArmStatus
from properties.report.deviation import draw_deviation
from properties.report.drawing import BLUE, GREEN, INK, ORANGE, PALE, PURPLE, RED, SKY, label
from properties.report.pictures import event_of

WIDTH = 9  # inches, like the other lengths here
LEFT, RIGHT = 1.5, 0.4  # the margins
GAP = 0.45  # above each panel
ARM_COLOURS = (INK, RED, GREEN, SKY, ORANGE, BLUE)  # more arms than these share a heat map
MOST_NAMED = 16
LANES = {
    ArmStatus.GOOD: (BLUE, "GOOD"),
    ArmStatus.EXPLORING: (ORANGE, "BAD, exploring"),
    ArmStatus.BAD: (PALE, "BAD, inactive"),
    ArmStatus.GOOD_BRIEFLY: ("#94c4df", "briefly GOOD"),
    ArmStatus.EXPLORING_BRIEFLY: ("#f5d699", "BAD, briefly exploring"),
}


def plot_run(
    path: Path, environment: Environment, timeline: Timeline, title: str, arm_names: Sequence[str]
) -> None:
    """Draw a run to a PNG, SVG or PDF file."""
    with drawing.canvas(WIDTH, 1) as figure:
        _draw(figure, environment, timeline, [title], arm_names)
        drawing.save(figure, path)


def plot_witness(path: Path, run: Run, claim_id: str, violation: Inequality | None) -> None:
    """Draw a witness's run, mark where it fails, and for an event add its deviation."""
    trace = run.trace
    event = event_of(claim_id, run.edition)
    regret = running(run.best_mean - run.at(trace.means, trace.arm))
    episode = np.append(trace.episode, trace.episode[-1])
    timeline = Timeline(np.arange(run.horizon + 1), episode, regret, trace.good, trace.active)
    # An event's violation is the worst of many runs. The picture must be of this one.
    found = event.worst(run, scale=1.0) if event else violation
    outcome = "violated" if found is not None and not found.holds else "not violated in this run"
    heading = [f"{claim_id:.50}: {outcome}"]
    heading += textwrap.wrap("" if found is None else str(found), 115, max_lines=3, placeholder="…")
    where = {} if found is None else found.where
    names = [f"arm {arm}" for arm in range(run.arms)]
    deviates = event is not None and "interval" in where
    with drawing.canvas(WIDTH, 1) as figure:
        panels = _draw(figure, run.environment, timeline, heading, names, spare=deviates)
        if event and found is not None and deviates:
            draw_deviation(panels[3], run, event, found)
            panels[3].set_ylabel("deviation")
            drawing.legend_above(panels[3], columns=4)
        _mark(panels[:3], where.get("interval", where.get("step")))
        drawing.save(figure, path)


def _draw(
    figure: Figure,
    environment: Environment,
    timeline: Timeline,
    heading: list[str],
    names: Sequence[str],
    spare: bool = False,
) -> list[Axes]:
    """The panels of means, statuses and regret, and below them an empty one if `spare`."""
    arms = environment.arms
    horizon = environment.horizon
    edges = columns.column_edges(horizon)
    restarts = columns.restarts(timeline)
    lanes = max(min(0.3 * arms, 2.6), 1.02 * arms / drawing.DOTS_AN_INCH)  # a pixel each at least
    heights = [1.6 if arms <= len(ARM_COLOURS) else lanes, lanes, 1.6]
    if spare:
        heights.append(1.8)
    facts = f"K = {arms:,}, N = {horizon:,}, S = {environment.switches:,}"
    if horizon > len(edges) - 1:
        facts += f"; a column is about {horizon / (len(edges) - 1):,.0f} steps"
        facts += ", and “briefly” is under half of one"
    panels = stack(figure, [*heading, facts], heights)
    draw_means(panels[0], environment, edges, names)
    lane_colours = np.array([to_rgb(LANES[status][0]) for status in ArmStatus])
    status = columns.statuses(timeline, edges)
    _lanes(panels[1], lane_colours[status], horizon, names)
    shown = [s for s in LANES if s in status or "BRIEFLY" not in s.name]
    keys = [Patch(color=LANES[s][0], label=LANES[s][1]) for s in shown]
    drawing.legend_above(panels[1], len(keys), keys)
    regret = np.interp(edges, timeline.step, timeline.regret)
    panels[2].plot(edges, regret, color=INK, label=f"regret: {regret[-1]:,.0f} in all")
    panels[2].set(ylabel="cumulative regret", ylim=(0, max(1.05 * regret[-1], 1)))
    panels[2].yaxis.set_major_formatter(drawing.short_number)
    # At most one restart is drawn in each column.
    drawn = restarts[np.unique(edges.searchsorted(restarts), return_index=True)[1]]
    name = f"restarts: {len(restarts):,}"
    style: Any = {"color": INK, "linestyle": ":", "zorder": 4, "label": name}
    width = 1 if len(drawn) < 50 else 0.3
    for axes in panels[1:3]:
        axes.vlines(drawn, 0, 1, transform=axes.get_xaxis_transform(), linewidth=width, **style)
    drawing.legend_above(panels[2], columns=2)
    for axes in panels:
        axes.set_xlim(0, horizon)
        drawing.integer_ticks(axes.xaxis)
        axes.tick_params(labelbottom=axes is panels[-1])
    panels[-1].set_xlabel("step n")
    return panels


def stack(figure: Figure, heading: list[str], heights: list[float]) -> list[Axes]:
    """Size the figure for lines of heading above panels of these heights."""
    top = 0.3 + 0.18 * len(heading)
    total = top + sum(heights) + GAP * len(heights) + 0.55
    figure.set_size_inches(WIDTH, total)
    for index, line in enumerate(heading):
        size = 8 if index else 11
        drop = 0.35 + 0.18 * index if index else 0.3
        figure.text(
            LEFT / WIDTH, 1 - drop / total, label(line, WIDTH - LEFT - 0.1, size), size=size
        )
    panels = []
    for height in heights:
        top += GAP + height
        panels.append(drawing.panel(figure, LEFT, total - top, RIGHT, top - height))
    return panels


def draw_means(axes: Axes, environment: Environment, edges: Ints, names: Sequence[str]) -> None:
    """A band from each arm's least to its greatest mean in a column: a line where they agree."""
    low, high = columns.mean_ranges(environment, edges)
    spread = float(high.max() - low.min()) or float(high.max()) or 1
    least = max(0.0, float(low.min()) - spread / 10)
    most = min(1.0, float(high.max()) + spread / 10)
    if environment.arms > len(ARM_COLOURS):
        _lanes(axes, high.T, environment.horizon, names)
        axes.images[0].set_clim(least, most)
        inch = axes.figure.dpi / axes.bbox.height
        scale = axes.inset_axes((0.75, 1 + 0.05 * inch, 0.25, 0.08 * inch))
        bar = axes.figure.colorbar(axes.images[0], scale, location="top", ticks=MaxNLocator(3))
        bar.ax.tick_params(length=2, pad=1)
        axes.set_title("mean (the greatest within a column)", loc="left", size=8, y=1)
        return
    keys = []
    for arm, colour in enumerate(ARM_COLOURS[: environment.arms]):
        band = high[:, arm], edges
        axes.stairs(*band, baseline=low[:, arm], fill=True, color=colour, alpha=0.2, linewidth=0)
        # Later lines are thinner, so that equal means all show.
        look: Any = {"color": colour, "linewidth": 2.2 - 1.4 * arm / (environment.arms - 1)}
        for side in (low, high):
            heights = np.append(side[:, arm], side[-1, arm])
            (line,) = axes.step(edges, heights, where="post", label=label(names[arm], 1.9), **look)
        keys.append(line)
    axes.set(ylabel="mean", ylim=(least - spread / 20, most + spread / 20))
    drawing.legend_above(axes, 6 if max(map(len, names)) < 12 else 3, keys)


def _lanes(axes: Axes, image: np.ndarray, horizon: int, names: Sequence[str]) -> None:
    """One row of `image`, which holds colours or means, for each arm."""
    arms = len(names)
    extent = 0, horizon, arms - 0.5, -0.5
    axes.imshow(
        image, "cividis", aspect="auto", interpolation="none", extent=extent, vmin=0, vmax=1
    )
    if arms > MOST_NAMED:
        axes.set_ylabel("arm")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        return
    axes.set_yticks(range(arms), [label(name, LEFT - 0.2) for name in names])
    axes.hlines(np.arange(arms - 1) + 0.5, 0, horizon, color="white", linewidth=2)


def _mark(panels: list[Axes], where: object) -> None:
    """Mark an interval or a step on the panels of means, statuses and regret."""
    match where:
        case int(first):
            last = first
        case [int(first), int(last)]:
            pass
        case _:
            return
    name = f"step {first:,}" if first == last else f"interval [{first:,} : {last:,}]"
    for axes in panels:
        axes.axvspan(first, last + 1, fc=(PURPLE, 0.1), ec=PURPLE, lw=1.5, zorder=3, label=name)
    drawing.legend_above(panels[2], columns=3)
