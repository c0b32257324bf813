"""Explorers for the web site, where there is no kernel: what ``draw`` drew, to be drawn again.

``plan`` chooses the settings. ``tape`` notes what each sends to Agg, and ``images`` keeps the
pixels among it. ``recording`` makes one file of them, which ``fingerprint`` can tell is current.
The site's player knows lines, markers and images, and no physics.
"""
