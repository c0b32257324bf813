"""Real satellites, from the element sets that CelesTrak and Space-Track serve.

``reading`` has the two public functions. ``sources`` gets the text, ``two_line`` and ``omm`` parse
its two formats, and ``element_set`` converts one set to a position and a velocity.
"""
