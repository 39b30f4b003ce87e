"""ArmSwitch (Abbasi-Yadkori, György and Lazić, arXiv 2201.06532) and what it is played against."""

from armswitch.draws import Draws, ScriptedDraws, SeededDraws
from armswitch.edition import Edition
from armswitch.environment import Environment, Part
from armswitch.limits import InputError
from armswitch.reference import ArmSwitch
from armswitch.tight import TightArmSwitch
from armswitch.trace import Trace, record

__all__ = [
    "ArmSwitch",
    "Draws",
    "Edition",
    "Environment",
    "InputError",
    "Part",
    "ScriptedDraws",
    "SeededDraws",
    "TightArmSwitch",
    "Trace",
    "record",
]
