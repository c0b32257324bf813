"""Chapter 14: The ephemeris programme."""
