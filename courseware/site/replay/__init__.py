"""Recording explorers for the web site, which has no kernel to run ``draw``.

``plan`` chooses the settings. ``recording_renderer`` records what each setting sends to Agg, and
``images`` stores the bitmaps. ``recording`` puts them in one file, and ``fingerprint`` tells
whether that file is up to date. The site's player only draws lines, markers and images.
"""
