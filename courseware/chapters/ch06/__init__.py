"""Chapter 06: Poisson brackets."""
