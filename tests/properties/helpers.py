"""What the tests of claims and of methods share."""

from dataclasses import replace

from armswitch import Edition
from properties.audit.selection import choose
from properties.catalogue import catalogue, every_chosen
from properties.options import PROFILES, Options
from properties.work.execute import carry_out

QUICK = Options(PROFILES["quick"])


def every_claim(kind):
    """The preprint's claims of this kind, and those that the journal declares for itself."""
    own = [claim for claim in catalogue(edition=Edition.JOURNAL).values() if claim.only]
    return [claim for claim in (*catalogue().values(), *own) if type(claim) is kind]


def investigated(id, file=None, profile="quick", **keywords):
    """The result of one claim, which is built in or else declared in `file`."""
    options = replace(choose(profile, claims=[file or id], **keywords), claims=(id,))
    (claim,) = every_chosen(options)
    return carry_out(claim.investigate(options))


def with_curve(claim, curve, **changes):
    """A claim about growth, with another policy and sizes in place of its own."""
    return replace(claim, points=lambda options: curve, **changes)
