"""Auditing an implementation of ArmSwitch: a class, a recorded trace, or one of the mutants."""
