"""This project's own proof of the theorem with a constant. `docs/proof.md` gives it in words.

It is not the paper's proof, so nothing here counts for or against the paper. Coq checks it, and
some of its links are also checked on the engine's runs.
"""
