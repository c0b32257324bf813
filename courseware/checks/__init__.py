"""Grading one answer, and saying what is wrong with it."""
