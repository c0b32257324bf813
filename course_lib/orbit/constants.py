"""Constants of the Earth, from WGS 84, as used in the worked examples."""

MU_EARTH = 398600.4418
"""The gravitational parameter GM, in km³/s²."""

EARTH_RADIUS = 6378.137
"""The equatorial radius, in km."""
