"""Project 19: Eclipses."""
