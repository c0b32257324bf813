"""The Earth of the worked examples (WGS 84)."""

MU_EARTH = 398600.4418
"""GM, km³/s²."""

EARTH_RADIUS = 6378.137
"""Equatorial radius, km."""
