"""Chapter 05: A push out of the plane."""
