"""Exercises and figures that no chapter uses now. Students' older copies still ask for them."""
