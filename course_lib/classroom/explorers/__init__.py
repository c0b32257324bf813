"""The explorers, by topic. Importing a module registers its scenes."""

from course_lib.classroom.explorers import brackets, ellipse, gauss, impulses, lagrange

__all__ = ["brackets", "lagrange", "ellipse", "gauss", "impulses"]
