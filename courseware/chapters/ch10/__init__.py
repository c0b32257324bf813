"""Chapter 10: First-order theory."""
