"""The still figures, by topic. Importing a module registers its figures."""

from course_lib.classroom.figures import ellipse, gauss, in_plane, out_of_plane

__all__ = ["ellipse", "gauss", "in_plane", "out_of_plane"]
