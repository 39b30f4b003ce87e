"""The claims of JMLR 24(288), 2023, where they differ from the preprint's.

The journal has each claim of the preprint, in its own numbers, unless a file here declares that id
or `outline.toml` drops it. So an id keeps the preprint's number: `eq-8` is the journal's (12). The
ids of claims that only the journal has begin with `journal-` or `step-`.
"""
