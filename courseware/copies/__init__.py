"""Students' copies of the chapters: making them, handouts, editions and updating."""
