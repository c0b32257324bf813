"""Project 17: A third body."""
