"""The paper's differential equations, integrated in floating point."""
