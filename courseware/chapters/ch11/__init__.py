"""Chapter 11: Drift and libration."""
