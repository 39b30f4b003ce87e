"""`armswitch run`."""

import sys
import textwrap
from contextlib import redirect_stdout
from pathlib import Path

from adversaries.scenarios import Scenario, load_scenario
from armswitch import InputError, engine, trace_file
from armswitch.files import require_file, require_folder, write_text
from armswitch.limits import MAX_HORIZON, note, whole_number
from armswitch.policies import built_in, require_policy
from properties.commands.shared import PLOT_SUFFIXES, execute_with_progress, print_json
from properties.experiments.compare import CONFIDENCE, Comparison, Experiment, compare, run_seeds
from properties.report.terminal import say, table
from properties.work.records import json_text

BASELINE_STEPS_A_SECOND = 1e7


def main(
    scenario_name: str,
    horizon: int | None,
    policies: list[str],
    radius_scale: float,
    delta: float | None,
    noise: str | None,
    edition: str,
    runs: int | None,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    trace: Path | None,
    plot: Path | None,
    out: Path | None,
    as_json: bool,
) -> int:
    """Play the policies and report their regret. Bad input is refused before any run."""
    scenario = load_scenario(scenario_name)
    for text in scenario.notes:
        note(text)
    policies = list(dict.fromkeys(policies))
    environment = scenario.environment(horizon, noise)
    experiment = Experiment.of(environment, delta, radius_scale, edition)
    if runs is None:
        runs = 1 if len(policies) == 1 else 10
    runs = whole_number("--runs", runs, 1, 10**6)
    seed = whole_number("the seed", seed, 0, MAX_HORIZON)
    with redirect_stdout(sys.stderr):
        for name in policies:
            require_policy(name, environment)
    law = environment.law
    if trace:
        if "armswitch" not in policies:
            raise InputError(
                "--trace needs a plain --policy armswitch; use --edition and --radius-scale with it"
            )
        if not law.bounded:
            raise InputError(f"a trace holds rewards in [0, 1], so not {environment.noise}")
        trace_file.require_trace_size(experiment.settings)
        require_file(trace, ".npz")
    if not law.bounded and "armswitch" in policies and radius_scale < 1 + law.sigma:
        note(f"the lemmas cover this noise from --radius-scale {1 + law.sigma:g}")
    if plot:
        require_file(plot, *PLOT_SUFFIXES)
    if out:
        require_folder(out)
    _warn_if_long(policies, steps=runs * environment.horizon)

    if jobs is None and runs * len(policies) == 1:
        jobs = 1
    with_curves = bool(plot) and (policies != ["armswitch"] or not law.bounded)
    plans = [compare(experiment, name, runs, seed, with_curves) for name in policies]
    performances = execute_with_progress(plans, jobs, scheduler, out)
    result = Comparison.of(scenario, experiment, seed, performances)
    if out:
        write_text(out / "run.json", json_text(result))
    (first_seed,) = run_seeds(seed, 1)
    if trace:
        trace_file.save_trace(
            trace, engine.play(environment, seed=first_seed, **experiment.keywords)
        )
    if plot:
        _plot(plot, scenario, experiment, first_seed, result)
    if as_json:
        print_json(result)
        if result.note:
            print(result.note, file=sys.stderr)
    else:
        _print(result)
    return 0


def _warn_if_long(policies: list[str], steps: int) -> None:
    rivals = sum(not (named := built_in(name)) or named.name != "armswitch" for name in policies)
    hours = rivals * steps / BASELINE_STEPS_A_SECOND / 3600
    if hours > 0.5:
        text = f"only ArmSwitch skips steps; the rest take about {hours:,.1f} core-hours"
        print(f"note: {text}", file=sys.stderr)


def _plot(
    path: Path, scenario: Scenario, experiment: Experiment, seed: int, result: Comparison
) -> None:
    """Draw the regret curves if they were recorded, and otherwise ArmSwitch's run from `seed`."""
    # Matplotlib is slow to import.
    if result.results[0].curve:
        from properties.report.comparison_plot import plot_comparison

        plot_comparison(path, result)
    else:
        from properties.report.run_plot import plot_run

        timeline = engine.timeline(experiment.environment, seed=seed, **experiment.keywords)
        plot_run(path, experiment.environment, timeline, scenario.name, scenario.arm_names)


def _print(result: Comparison) -> None:
    say(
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
    interval = f">{CONFIDENCE:.0%} interval"
    table(("policy", ">runs", ">mean regret", interval, ">÷ uniform", ">episodes"), rows)
    if result.note:
        say("", result.note)
