"""Chapter 16: Keeping station."""
