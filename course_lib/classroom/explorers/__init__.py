"""The explorers, by topic. Importing a module registers its scenes."""

from course_lib.classroom.explorers import (
    brackets,
    drift,
    ellipse,
    gauss,
    harmonics,
    impulses,
    lagrange,
    lunar,
)

__all__ = ["brackets", "drift", "ellipse", "gauss", "harmonics", "impulses", "lagrange", "lunar"]
