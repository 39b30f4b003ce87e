"""Lemma 4.1: each of the four good events has probability at least 1 − δ."""
