"""The equations behind the workbook.

Import from the subpackages. The names in each one's ``__all__`` are the public interface.
"""

from course_lib._compat import forward_old_paths
from course_lib._version import current_version

forward_old_paths(__name__, __version__=current_version)
