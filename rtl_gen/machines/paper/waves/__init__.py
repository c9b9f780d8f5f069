"""The paper's machine as it is drawn: an oscillator is a wire, and a synapse is a delay."""
