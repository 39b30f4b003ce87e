"""`armswitch search`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from properties.cli import shared

if TYPE_CHECKING:
    from armswitch import Edition
    from properties.experiments.slack import Slack
    from properties.experiments.worst import Problem, Worst
    from properties.methods.for_all import ForAll


def search(
    claim: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ID|FILE.py",
            help="Come closest to breaking this claim. Without it, maximise regret / √(K(S+1)N).",
        ),
    ] = None,
    slack: Annotated[
        bool,
        typer.Option(
            "--slack", help="Find the least radius scale at which the repaired events hold."
        ),
    ] = False,
    arms: Annotated[int, shared.count("Number of arms.", "K")] = 3,
    horizon: Annotated[
        int | None, shared.count("Steps in a run. [default: 3e4; 3e5 for regret]")
    ] = None,
    segments: Annotated[int, shared.count("Rows of means in an environment.")] = 8,
    radius_scale: shared.RadiusScale = 1.0,
    delta: Annotated[
        float | None, typer.Option(metavar="D", help="[default: the theorem's; 0.05 for --slack]")
    ] = None,
    budget: Annotated[int, shared.count("Environments that each method may try.")] = 1000,
    edition: shared.EditionName = "preprint",
    seed: shared.Seed = 0,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="For the scenario found, and unfinished work.")
    ] = Path("armswitch-out"),
    as_json: shared.AsJson = False,
) -> int:
    """Find a worst-case environment, confirm it on fresh seeds, and save it as a scenario."""
    from adversaries.scenarios import save_scenario
    from armswitch import Edition, InputError
    from armswitch.files import require_folder
    from armswitch.limits import MAX_HORIZON, number_between, whole_number
    from armswitch.settings import Settings
    from properties.audit.witness import file_name
    from properties.catalogue import find_claim
    from properties.experiments import slack as slack_search
    from properties.experiments import worst
    from properties.experiments.worst import Objective
    from properties.methods.for_all import ForAll
    from properties.methods.pathwise import Pathwise

    played = Edition.named(edition)
    if claim and slack:
        raise InputError("choose one of --claim and --slack")
    budget = whole_number("--budget", budget, 2 * worst.POPULATION, 10**6)
    seed = whole_number("the seed", seed, 0, MAX_HORIZON)
    objective: Objective | str = Objective.EVENTS if slack else Objective.REGRET
    files: tuple[str, ...] = ()
    if claim:
        objective, files = _one_claim(claim, played)
        if isinstance(target := find_claim(objective, files, played), ForAll):
            return _search_numbers(target, files, budget, seed, out, as_json)
        if not isinstance(target, Pathwise):
            raise InputError(
                f"{objective} is not about single runs or numbers; for regret, leave --claim out"
            )
        if target.gaussian:
            raise InputError(f"this search plays rewards in [0, 1]: `audit` judges {objective}")
        played = Edition.JOURNAL_13 if target.variant else played
    if slack:
        delta = number_between("with --slack, delta", 0.05 if delta is None else delta, 1e-5, 1)
    if horizon is None:
        horizon = 300_000 if objective is Objective.REGRET else 30_000
    settings = Settings.checked(arms, horizon, delta, radius_scale, played)
    problem = worst.Problem(
        objective, settings, whole_number("--segments", segments, 1, 100), files, played
    )
    require_folder(out)
    plan = (slack_search.slack if slack else worst.worst_case)(problem, budget, seed)
    (found,) = shared.carry_out([plan], jobs, scheduler, out)
    path = out / f"worst-{file_name(problem.name)}.csv"
    save_scenario(path, found.best.environment)
    if as_json:
        asked = {"objective": problem.name, **settings._asdict(), "budget": budget, "seed": seed}
        shared.print_json({**asked, "edition": played, "scenario": str(path), **vars(found)})
        return 0
    _print(found, problem, budget, path)
    if isinstance(found, slack_search.Slack):
        _print_slack(found, settings.delta)
    return 0


def _one_claim(words: list[str], edition: "Edition") -> tuple[str, tuple[str, ...]]:
    """The id that was given, or else that of the files' only claim; and the files."""
    from armswitch import InputError
    from properties.audit.selection import claims_named

    named = claims_named(words, edition)
    ids = named.ids or named.in_files
    if len(ids) > 1:
        raise InputError(f"search takes one claim: add --claim ID for one of {', '.join(ids)}")
    return ids[0], named.files


def _search_numbers(
    claim: "ForAll", files: tuple[str, ...], budget: int, seed: int, out: Path, as_json: bool
) -> int:
    from properties.audit.runner import entry_of
    from properties.methods.for_all import climb
    from properties.options import PROFILES, Options
    from properties.report.summary import details
    from properties.report.terminal import say

    options = Options(
        PROFILES["deep"]._replace(examples=budget), seed, (claim.id,), files, edition=claim.edition
    )
    tried = climb(options, claim.id, 0)
    entry = entry_of(claim, claim.result([tried]), options, out)
    if as_json:
        asked = {"objective": claim.id, "budget": budget, "seed": seed}
        shared.print_json({**asked, "closest": tried.closest, "claim": entry})
    else:
        closest = tried.closest and not entry.counterexample and claim.describe(tried.closest)
        say(*details(entry), *([f"  Closest: {closest}"] if closest else []))
    return 0


def _print(found: "Worst", problem: "Problem", budget: int, path: Path) -> None:
    from properties.experiments.worst import FRESH_RUNS, Objective
    from properties.report.terminal import say, table

    scores: dict[object, str] = {
        Objective.REGRET: "regret / √(K(S+1)N)",
        Objective.EVENTS: "the repaired events' worst deviation / radius",
    }
    score = scores.get(problem.objective, f"left side / right side of {problem.name}")
    say(f"Score: {score}, on {FRESH_RUNS} fresh seeds; {budget} tries a method.")
    rows = [
        (name, f"{r.score:.4g}", "{:.4g} to {:.4g}".format(*r.interval), f"{r.highest:.4g}")
        for name, r in (("optimiser", found.optimiser), ("random", found.random))
    ]
    table(("method", ">mean", ">99% bounds", ">highest"), rows)
    environment = found.best.environment
    say("", f"Worst found: {environment}; S={environment.switches}", f"Saved as {path}.")


def _print_slack(found: "Slack", delta: float) -> None:
    from properties.experiments.slack import SAVING
    from properties.report.terminal import say, table

    say("")
    rows = [
        (f"{r.radius_scale:.3f}", f"{r.failures}/{r.runs}", f"{r.upper_bound:.3f}")
        for r in found.scales
    ]
    table((">radius scale", ">runs in which an event fails", ">99% bound on its probability"), rows)
    if not found.confirmed:
        say("", f"No scale tried could be confirmed at δ={delta:g}.")
        return
    paper, scaled = found.saving
    say(
        "",
        f"There the repaired events hold with probability 1 − {delta:g} down to radius "
        f"scale {scaled.radius_scale:g}. Other environments and horizons may need more.",
        f"At K={SAVING.arms}, N={SAVING.horizon:,}, S={SAVING.switches} and gap {SAVING.gap}, "
        f"that scale takes the mean regret from {paper.regret:,.0f} to {scaled.regret:,.0f}: "
        f"{1 - scaled.regret / paper.regret:.0%} less.",
    )
