"""Fitting the planetary terms, and regenerating the tables in data/. Workbook chapter 15.

1. ``de440``: JPL's Moon, to which the terms are fitted.
2. ``residuals``: what the solar terms leave unexplained.
3. ``fit``: finding the periodic terms in that; ``identify_arguments``: their arguments.
4. ``regenerate``: the program that solves, fits and writes every table.
"""
