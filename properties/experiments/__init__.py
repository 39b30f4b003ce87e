"""Experiments that give no verdict: comparisons of policies, and searches for worst cases."""
