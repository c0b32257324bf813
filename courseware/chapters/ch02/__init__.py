"""Chapter 02: Gauss's equations."""
