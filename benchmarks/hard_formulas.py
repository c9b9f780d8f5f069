"""Adaptive gain on the six instances with published FPGA times, and on any other formulas."""

from pathlib import Path

from satlib import FPGA_SIX, find, measure, parser, rounded

from golden_model.digital.timing import Timing
from lagonn_hw import Parameters

# Mean iterations at the synthesised clock on a Zynq 7030, from the manuscript at
# github.com/bigglasses93/amoeba_revised_rules.
AMOEBASAT_MS = (0.36, 1.08, 6.27, 0.41, 0.34, 3.72)
HARDWIRED = Parameters(gain="adaptive", interleave=8)
FOLDED = Parameters(gain="adaptive", arch="folded", clause_modules=8)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--hardwired-mhz", type=float, required=True)
    arguments.add_argument("--folded-mhz", type=float, required=True)
    arguments.add_argument("others", type=Path, nargs="*", help="more files, or folders")
    args = arguments.parse_args()

    files = [find(args.satlib, name) for name in FPGA_SIX]
    results = measure(files, "digital", HARDWIRED, trials=1024, max_steps=200_000)
    for name, published, result in zip(FPGA_SIX, AMOEBASAT_MS, results, strict=True):
        folded = Timing.for_size(FOLDED, result.variables, result.clauses)
        folded_clocks = folded.mean_clocks_to_solution(result.outcomes, 200_000)
        hardwired_ms = result.mean_clocks / args.hardwired_mhz / 1000
        print(
            f"{name}: {rounded(result.mean_steps)} steps; AmoebaSAT {published} ms, hardwired"
            f" {hardwired_ms:.2g} ms, folded {folded_clocks / args.folded_mhz / 1000:.3g} ms",
            flush=True,
        )

    for gain in ("fixed", "adaptive") if args.others else ():
        for result in measure(args.others, "digital", Parameters(gain=gain), 32, 100_000):
            print(
                f"{Path(result.file).stem}, {gain} gain: {result.solved} of 32 solved,"
                f" {rounded(result.mean_steps)} steps, best cost {result.best_cost}"
            )


if __name__ == "__main__":
    main()
