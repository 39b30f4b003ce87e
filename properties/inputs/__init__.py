"""What claims are tried on: regimes, and strategies for cases and for numbers."""
