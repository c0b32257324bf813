"""The exercises, by topic. Importing a module registers them."""

from course_lib.classroom.exercises import (
    brackets,
    ellipse,
    gauss,
    in_plane,
    lagrange,
    out_of_plane,
)

__all__ = ["brackets", "lagrange", "ellipse", "gauss", "in_plane", "out_of_plane"]
