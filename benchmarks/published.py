"""Times of other solvers, in microseconds. The page on performance says what each one is."""

# Median TTS99 by variables. github.com/HewlettPackard/CountryCrab, data/npj_uc_figures: GNSAT-N.
KLIMA = {20: 1.22, 50: 11.7, 100: 55.5, 150: 125}
# The same. github.com/aimlab-wustl/NeuroSA-HO.
NEUROSA_HO = {20: 5.4, 100: 248, 250: 2620}
# The mean. datsko.dev/research/medusa.
MEDUSA = {100: 14.92}
# Means by file. The manuscript at github.com/bigglasses93/amoeba_revised_rules.
AMOEBASAT = {"uf100-0285": 360, "uf150-0100": 1080, "uf200-01": 6270, "uf225-028": 410}
AMOEBASAT |= {"uf250-01": 340, "uf250-0100": 3720}

# Median TTS99 on 3-regular 3-XORSAT, by variables, which are half of the n in these sources.
# github.com/OPUSLab/XORSATwithpbits, which also has the two fits to Kowalsky and others (2022).
P_BIT_FPGA = {48: 14_500, 64: 76_600, 80: 350_000}
# github.com/aimlab-wustl/NeuroSA-HO.
NEUROSA_HO_XORSAT = {48: 8_780, 64: 56_400, 80: 365_000}
DIGITAL_ANNEALER = {80: 1e6 * 10 ** (0.0185 * 2 * 80 - 3.56)}
SAT_ON_GPU = {100: 1e6 * 10 ** (0.0171 * 2 * 100 - 5.9)}
