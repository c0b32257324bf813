"""Fly, observe, estimate, burn. Workbook chapter 16; the loop of Matsushima's figure 1."""
