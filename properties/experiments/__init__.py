"""The work behind the commands `run` and `search`."""
