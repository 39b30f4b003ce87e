"""Section 3.2, which now says that the uniform estimate is unbiased only while an arm is active."""

from properties import unbiased
from properties.claims.preprint.algorithm import estimates_are_unbiased as repaired

unbiased("step-unbiased", "Section 3.2", conditional=True)(repaired.estimates)
