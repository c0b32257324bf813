"""Chapter 08: The Earth's harmonics."""
