"""The exercises, by topic. Importing a module registers them."""

from course_lib.classroom.exercises import ellipse, gauss, in_plane, out_of_plane

__all__ = ["ellipse", "gauss", "in_plane", "out_of_plane"]
