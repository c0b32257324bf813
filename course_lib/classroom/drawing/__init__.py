"""The style and the drawing tools that figures and explorers share."""
