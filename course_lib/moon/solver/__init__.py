"""The lunar series, solved from the equations of motion. Workbook chapters 12 and 13.

1. ``hill``: the variation orbit, and the motions of the perigee and the node.
2. ``parameters``: the inputs of the main problem; ``solution``: its outputs.
3. ``harmonic_balance``: its equations, one for each Fourier coefficient.
4. ``main_problem``: how they are solved in stages; ``term_choice``: the terms of each stage.
5. ``nutation``: the nutation of the Earth's axis; ``polynomials``: the mean arguments.
"""
