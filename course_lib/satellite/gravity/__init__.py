"""The Earth's gravity field, as a sum of spherical harmonics. Workbook chapter 08."""
