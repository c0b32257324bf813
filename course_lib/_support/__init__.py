"""What every part needs: arrays, validation, units, the ODE driver and progress bars."""
