"""Running and grading a class's submissions."""
