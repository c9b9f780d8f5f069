"""cocotb benches, simulator runners and the compiled-RTL harness."""
