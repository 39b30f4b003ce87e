"""`armswitch replay`."""

from pathlib import Path

from armswitch import Edition, InputError
from armswitch.files import PLOT_SUFFIXES, require_file
from properties.audit.witness import Replay, replay_witness
from properties.catalogue import catalogue, shipped_witness
from properties.commands.shared import print_json
from properties.methods.runs import RunInput
from properties.methods.worst_case import WorstCase
from properties.report.terminal import say


def main(
    witness: str,
    implementation: str | None,
    claim_files: list[str],
    edition: str | None,
    plot: Path | None,
    as_json: bool,
) -> int:
    """Replay a witness. The status is 1 if its violation is not reproduced."""
    if plot:
        require_file(plot, *PLOT_SUFFIXES)
    files = tuple(str(Path(file).resolve()) for file in claim_files)
    replay = replay_witness(_path_of(witness, edition), implementation, files)
    id = replay.claim.id
    if plot:
        _plot(plot, replay, implementation)
    if as_json:
        print_json({"claim": id, "reproduced": replay.reproduced, "violation": replay.found})
    else:
        _print(replay)
    return 0 if replay.reproduced else 1


def _plot(path: Path, replay: Replay, implementation: str | None) -> None:
    # Matplotlib is slow to import.
    claim = replay.claim
    given = replay.input
    if isinstance(given, RunInput):
        from properties.report.run_plot import plot_witness

        plot_witness(path, given.case.play(implementation), claim.id, replay.found)
    elif isinstance(claim, WorstCase):
        from properties.report.regret_plot import plot_regret

        player = claim.player(given, implementation)
        plot_regret(
            player.policy,
            given.environments[-1],
            path,
            radius_scale=player.radius_scale,
            edition=player.edition,
            seed=given.seeds(len(given.runs) - 1).start,
            title=f"{claim.id}: {player.policy} against {given.adversary}",
        )
    else:
        raise InputError(f"--plot draws a run, and the witness of {claim.id} is not one")


def _path_of(witness: str, edition: str | None) -> Path:
    """The id of a finding stands for its shipped witness. Anything else is a path."""
    editions = [Edition.PREPRINT, Edition.JOURNAL] if edition is None else [Edition.named(edition)]
    for each in editions:
        claim = catalogue(edition=each).get(witness)
        if claim and claim.finding:
            return shipped_witness(witness, each)
    return Path(witness)


def _print(replay: Replay) -> None:
    claim = replay.claim
    comparison = "nothing" if replay.found is None else replay.found
    say(
        f"{claim.id}: the violation is {'reproduced' if replay.reproduced else 'NOT reproduced'}",
        f"{claim.place}: {claim.statement}",
        f"Input: {replay.description}",
        f"{'Fails' if replay.reproduced else 'Tightest'}: {comparison}",
    )
    if replay.reproduced and (finding := claim.finding):
        say(f"Why: {finding.fault}", f"Repair: {finding.repair} ({finding.repaired})")
        if finding.consequence:
            say(finding.consequence)
