# The paper's programmable design as it is drawn, with one wire for each oscillator:
#     lagonn build --config examples/waves.yaml --board ecpix-5 --clock-mhz 50 -o build/waves
version: 1
arch: crossbar
signals: waves  # a synapse is a delay line, and a multiplexer passes one wire
variables: 40  # any formula up to this size loads at run time
clauses: 172
