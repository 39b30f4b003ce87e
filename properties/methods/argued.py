"""A step that no program here can check. It is a node of the graph, and never counts as checked."""

from dataclasses import dataclass
from typing import Any, ClassVar

from properties.claim import Claim, Label, Result, Tally, Verdict
from properties.inequality import Inequality
from properties.options import Options
from properties.work.tasks import Plan, ask_all


@dataclass(frozen=True)
class Argued(Claim[None]):
    """`standing` is `argued`, `cited` or `open`, and `why` gives the argument or the gap."""

    why: str
    standing: Verdict = Verdict.ARGUED

    method = "not checked"
    input_type: ClassVar[Any] = Any

    @property
    def expected(self) -> Verdict:
        return self.standing

    @property
    def needs(self) -> str:
        return "never"

    def investigate(self, options: Options) -> Plan[Result]:
        yield from ask_all([])
        return Result(self.standing, Tally(), Label(), Label(self.why))

    def replay(self, given: None, implementation: str | None = None) -> Inequality | None:
        return None
