"""The disturbing function and the first-order theory, as formulas. Workbook chapters 09 and 10."""
