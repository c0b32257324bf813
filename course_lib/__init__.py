"""The equations behind the workbook.

Import from the subpackages. The names in each one's ``__all__`` are the public interface.
"""
