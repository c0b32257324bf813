"""The lunar program: from a date to a line of the almanac. Workbook chapters 14 and 15.

1. ``steps``: the five steps of chapter 14, in order. Start here.
2. ``arguments`` has the details of steps 1 and 2, and ``light_time`` the aberration of step 4.
3. ``theories``: how the versions differ. They use ``browns_terms``, ``earth_figure`` and
   ``modern``. With ``parameter_files`` you can make a version of your own.
4. ``places``: the functions that you call. They use ``interpolation`` and ``table_5``.
5. Further topics: Brown's ``latitude_form``, and the ``corrections`` in Inoue's paper.
"""
