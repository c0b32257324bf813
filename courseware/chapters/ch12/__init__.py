"""Chapter 12: Hill's orbit."""
