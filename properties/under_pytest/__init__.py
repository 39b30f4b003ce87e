"""The claims as pytest tests. The plug-in itself is `pytest_armswitch`."""
