"""Project 18: Dead satellites."""
