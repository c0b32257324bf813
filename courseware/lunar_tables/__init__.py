"""Making the Moon's tables in data/, from the derived terms and DE440. Workbook chapter 15.

1. ``almanac_form``: the derived terms and rates, arranged for the five steps of the program.
2. ``fit``: adjusting eight constants, and fitting the corrections of the "modern" theory.
3. ``de440``: JPL's Moon, which stands for the observations.
4. ``regenerate``: the command that does all this, and writes the tables.
"""
