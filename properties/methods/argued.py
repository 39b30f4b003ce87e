"""A step that no program here can check. It is a node of the graph, and never counts as checked."""

from dataclasses import dataclass
from typing import Literal

from armswitch import InputError
from properties.claim import Claim
from properties.options import Options
from properties.result import Label, Result, Tally, Verdict
from properties.work.tasks import Plan, ask_all


@dataclass(frozen=True)
class Argued(Claim[None]):
    """`why` gives the argument, the source or the gap, as `standing` says."""

    why: str
    standing: Literal["argued", "cited", "open"] = "argued"

    method = "not checked"

    @property
    def expected(self) -> Verdict:
        """Its standing. It cannot declare itself held or proved."""
        if self.standing not in ("argued", "cited", "open"):
            raise InputError(f"claim {self.id}: its standing must be argued, cited or open")
        return Verdict(self.standing)

    @property
    def needs(self) -> str:
        return "never"

    def investigate(self, options: Options) -> Plan[Result]:
        yield from ask_all([])
        return Result(self.expected, Tally(), regime=Label(), evidence=Label(self.why))
