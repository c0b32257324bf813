"""The explorers, by topic. Importing a module registers its scenes."""

from course_lib.classroom.explorers import ellipse, gauss, impulses

__all__ = ["ellipse", "gauss", "impulses"]
