"""Moving a student's work into a new edition of a chapter."""
