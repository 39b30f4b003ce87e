"""What each command does and prints. Its flags are declared in `properties/cli.py`."""
