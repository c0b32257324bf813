"""Trigonometric series, in which every group of lunar terms is kept. Workbook chapter 13.

1. ``terms``: the class ``Series``; ``summation``: how thousands of terms are summed quickly.
2. ``tables``: the series that are stored in data/; ``text``: their file format.
3. ``fourier``: from a series to its values on a grid of angles, and back.
"""

from course_lib.moon.series.terms import DELAUNAY, NAMES, Series, describe

__all__ = ["DELAUNAY", "NAMES", "Series", "describe"]
