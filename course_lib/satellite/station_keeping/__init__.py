"""Station keeping: measure, estimate, manoeuvre. Workbook chapter 16; Matsushima's figure 1."""
