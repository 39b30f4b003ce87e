"""The claim that an implementation makes by calling itself ArmSwitch."""

from properties.conformance.examination import Conformance

Conformance(
    "conformance",
    "Algorithms 1 and 2",
    "The implementation makes the reference's decisions, and its draws have the paper's law.",
    numbered=True,
    in_paper=False,
)
