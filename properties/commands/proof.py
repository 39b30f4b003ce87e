"""`make proof`: build the proof, check it again with `coqchk`, and judge its claims."""

import sys
import warnings

from armswitch import InputError
from armswitch.limits import InputNote
from properties.audit.selection import choose
from properties.catalogue import EDITIONS, catalogue
from properties.methods.coq import Coq, built_proof
from properties.proofs.build import AXIOMS, Status, recheck
from properties.result import Verdict
from properties.work.execute import execute


def main() -> str | None:
    """The cause of a failure, if there is one. Unlike an audit, it fails without Coq."""
    print("Building the proof…", flush=True)
    with warnings.catch_warnings(action="ignore", category=InputNote):
        built = built_proof()
    if built.status != Status.CHECKED:
        return built.why
    print("Checking it again with coqchk…", flush=True)
    try:
        summary = recheck(built)
    except InputError as error:
        return str(error)
    print(summary)
    assumed = {word for word in summary.split() if word.startswith(("Coq.", "ArmSwitch."))}
    if others := assumed - {f"{library}.{name}" for name, library in AXIOMS.items()}:
        return f"the proof assumes {', '.join(sorted(others))}"
    for edition in EDITIONS:
        claims = [claim for claim in catalogue(edition=edition).values() if isinstance(claim, Coq)]
        options = choose(adversaries=["stationary"], edition=edition)
        results = execute([claim.investigate(options) for claim in claims])
        for claim, result in zip(claims, results, strict=True):
            if result.verdict != Verdict.PROVED:
                return f"{claim.id}: {result.evidence.full}"
        print(f"All {len(claims)} claims of the {edition} that rest on Coq are proved.")
    return None


if __name__ == "__main__":
    sys.exit(main())
