"""One package for each chapter: ch03 holds the figures, explorers and exercises of chapter 03.

There is no list to keep up to date. The registry finds each name in the source text, and imports
its module when the name is first used.

In the exercises, ``s`` (or ``c``) is one test case, with the symbols of the chapter as attributes.
"""
