"""Static figures and interactive explorers, with their controls, animation and dragging."""
