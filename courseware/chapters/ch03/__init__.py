"""Chapter 03: A push along the path."""
