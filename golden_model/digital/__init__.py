"""The integer model of the hardware."""
