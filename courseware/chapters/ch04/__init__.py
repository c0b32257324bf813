"""Chapter 04: A push across the path."""
