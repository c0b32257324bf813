"""Chapter 13: Brown's series."""
