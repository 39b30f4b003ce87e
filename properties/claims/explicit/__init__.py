"""This project's own proof of the theorem with a constant, link by link. `docs/proof.md` gives it.

It is a model's work and not peer-reviewed, so nothing here counts for or against the paper. In the
claims for Z3 many variables stand for square roots. On runs, a radius scale multiplies each C.
"""
