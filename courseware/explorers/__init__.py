"""Still figures and explorers: their controls, Play and dragging."""
