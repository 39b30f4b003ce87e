"""Lemma 4.6: the cost R⁽³⁾ of the last GOOD arm.

`statement.py` has the lemma. Its proof, Section 4.4, runs through `partition.py`,
`candidate_intervals.py`, `elimination_events.py`, `no_elimination.py` and `recursion.py`.
"""
