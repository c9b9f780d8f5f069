"""Board definitions, the serial bridge, the bitstream flow and the host driver."""
