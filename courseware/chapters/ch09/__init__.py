"""Chapter 09: The disturbing function."""
