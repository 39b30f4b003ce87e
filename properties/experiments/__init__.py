"""The work behind the commands `run`, `check`, `search` and `mutants`."""
