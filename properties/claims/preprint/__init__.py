"""The claims of arXiv 2201.06532, with a file for each lemma and the steps of its proof.

`outline.toml` lists the places of the text, and `findings.toml` says why each false claim is false.
"""
