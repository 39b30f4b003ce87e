"""`armswitch run`."""

import sys
import textwrap
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from properties.cli import shared

if TYPE_CHECKING:
    from properties.experiments.compare import Comparison

BASELINE_STEPS_A_SECOND = 1e7


def run(
    scenario: Annotated[
        str, typer.Argument(help="A built-in name, a table of means, or a .npy file.")
    ],
    horizon: shared.Horizon = None,
    policy: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME[,KEY=VALUE]|module:Class",
            help="What plays; see `list`. [default: armswitch]",
        ),
    ] = None,
    radius_scale: shared.RadiusScale = 1.0,
    delta: Annotated[
        float | None, typer.Option(metavar="D", help="ArmSwitch's δ. [default: the theorem's]")
    ] = None,
    noise: Annotated[
        str | None,
        typer.Option(metavar="LAW", help="bernoulli, none, uniform, beta or gaussian[:SIGMA]."),
    ] = None,
    edition: Annotated[
        str,
        typer.Option(
            metavar="preprint|journal|journal-13", help="ArmSwitch's; the last is Corollary 2's."
        ),
    ] = "preprint",
    runs: Annotated[
        int | None, shared.count("Runs of each policy. [default: 1; 10 to compare]", "R")
    ] = None,
    seed: shared.Seed = 0,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    trace: Annotated[
        Path | None, typer.Option(metavar="FILE.npz", help="Save ArmSwitch's first run.")
    ] = None,
    plot: shared.Plot = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For run.json and unfinished work.")
    ] = None,
    as_json: shared.AsJson = False,
) -> int:
    """Play policies on a scenario and compare their regret."""
    from adversaries.scenarios import load_scenario
    from armswitch import InputError, trace_file
    from armswitch.files import require_file, require_folder, write_text
    from armswitch.limits import MAX_HORIZON, note, whole_number
    from armswitch.policies import built_in, require_policy
    from properties.experiments import compare
    from properties.work.records import json_text

    loaded = load_scenario(scenario)
    for text in loaded.notes:
        note(text)
    policies = list(dict.fromkeys(policy or ["armswitch"]))
    environment = loaded.environment(horizon, noise)
    setting = compare.Setting.of(environment, delta, radius_scale, edition)
    runs = whole_number(
        "--runs", (1 if len(policies) == 1 else 10) if runs is None else runs, 1, 10**6
    )
    seed = whole_number("the seed", seed, 0, MAX_HORIZON)
    with redirect_stdout(sys.stderr):
        for name in policies:
            require_policy(name, environment)
    curves = bool(plot) and (policies != ["armswitch"] or not environment.law.bounded)
    if trace and "armswitch" not in policies:
        raise InputError(
            "--trace needs a plain --policy armswitch; use --edition and --radius-scale with it"
        )
    if trace and not environment.law.bounded:
        raise InputError(f"a trace holds rewards in [0, 1], so not {environment.noise}")
    wanted = 1 + environment.law.sigma
    if not environment.law.bounded and "armswitch" in policies and radius_scale < wanted:
        note(f"the lemmas cover this noise from --radius-scale {wanted:g}")
    if trace:
        trace_file.require_trace_size(setting.settings)
        require_file(trace, ".npz")
    if plot:
        require_file(plot, *shared.PICTURES)
    if out:
        require_folder(out)
    slow = sum(not (named := built_in(name)) or named.name != "armswitch" for name in policies)
    hours = runs * environment.horizon * slow / BASELINE_STEPS_A_SECOND / 3600
    if hours > 0.5:
        print(
            f"note: only ArmSwitch skips steps; the rest take about {hours:,.1f} core-hours",
            file=sys.stderr,
        )

    plans = [compare.compare(setting, name, runs, seed, curves) for name in policies]
    alone = 1 if jobs is None and runs * len(policies) == 1 else jobs
    results = shared.carry_out(plans, alone, scheduler, out)
    result = compare.Comparison.of(loaded, setting, seed, results)
    if out:
        write_text(out / "run.json", json_text(result))
    if plot and curves:
        from properties.report.comparison_plot import plot_comparison

        plot_comparison(plot, result)
    if trace or (plot and not curves):
        from armswitch import engine

        first: Any = {
            "delta": delta,
            "radius_scale": radius_scale,
            "edition": edition,
            "seed": compare.run_seeds(seed, 1)[0],
        }
        if trace:
            trace_file.save_trace(trace, engine.play(environment, **first))
        if plot and not curves:
            from properties.report.run_plot import plot_run

            plot_run(
                plot,
                environment,
                engine.timeline(environment, **first),
                loaded.name,
                loaded.arm_names,
            )
    if as_json:
        shared.print_json(result)
        if result.note:
            print(result.note, file=sys.stderr)
    else:
        _print(result, compare.CONFIDENCE)
    return 0


def _print(result: "Comparison", confidence: float) -> None:
    from properties.report import terminal

    terminal.say(
        f"{result.scenario}: K={result.arms}, N={result.horizon:,}, "
        f"S={result.switches:,}, M={result.changes:,}, V={result.variation:.4g}; "
        f"radius scale {result.radius_scale:g}, δ={result.delta:.3g}, edition {result.edition}",
        *(
            f"But {each.policy} has radius scale {each.settings.radius_scale:g}, "
            f"δ={each.settings.delta:.3g}, edition {each.edition}"
            for each in result.results
            if (each.edition, each.settings.radius_scale) != (result.edition, result.radius_scale)
        ),
        f"Arms: {textwrap.shorten(', '.join(result.arm_names), 500, placeholder=' …')}",
        f"Uniform play's expected regret is {result.uniform_regret:,.0f}.",
        "",
    )
    rows = [
        (
            each.policy,
            len(each.regret),
            f"{each.mean_regret:,.0f}",
            "{:,.0f} to {:,.0f}".format(*each.interval) if each.interval else "",
            f"{each.mean_regret / result.uniform_regret:.3g}" if result.uniform_regret else "",
            f"{sum(each.episodes) / len(each.episodes):,.1f}",
        )
        for each in result.results
    ]
    header = (
        "policy",
        ">runs",
        ">mean regret",
        f">{confidence:.0%} interval",
        ">÷ uniform",
        ">episodes",
    )
    terminal.table(header, rows)
    if result.note:
        terminal.say("", result.note)
