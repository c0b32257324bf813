"""One home for each chapter: ch03 holds the figures, explorers and exercises of chapter 03.

Nothing lists them. A module here is imported when a name that it registers is first asked for.
"""
