"""Formulas and the mathematics of LagONN. Knows nothing of HDL."""
