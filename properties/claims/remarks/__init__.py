"""What the paper says without proof, in both editions."""
