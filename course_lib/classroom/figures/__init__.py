"""The still figures, by topic. Importing a module registers its figures."""

from course_lib.classroom.figures import brackets, ellipse, gauss, in_plane, lagrange, out_of_plane

__all__ = ["brackets", "lagrange", "ellipse", "gauss", "in_plane", "out_of_plane"]
