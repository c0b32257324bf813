"""The Sun, the Moon, radiation pressure and the Earth's shadow. Workbook chapter 16."""
