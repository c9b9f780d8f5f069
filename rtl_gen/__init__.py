"""Amaranth components, one per block of the machine, and Verilog emission."""
