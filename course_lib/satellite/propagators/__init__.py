"""Predicting a satellite's motion, analytically and numerically. Workbook chapters 10 and 11."""
