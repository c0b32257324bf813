"""Chapter 07: Lagrange's equations."""
