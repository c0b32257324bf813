"""The Moon's terms that the main problem leaves out, derived from gravity. Workbook chapter 15.

The method is variation of parameters on the solved orbit. Read the modules in this order:
``terms``, ``reference_orbit``, ``response`` (the method), ``planets``, ``tides``, ``forces`` and
``derivation``. No ephemeris is read. The results are stored in data/, and the almanac uses those.

In this package the time T is in Julian centuries from J2000. Vectors have their x, y and z along
the first axis, since the other axes are a grid of angles. The x axis points at the mean Sun.
"""
