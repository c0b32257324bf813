"""Chapter 01: The osculating ellipse."""
