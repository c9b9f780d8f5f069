"""The clause module, whose every wire carries a wave or pulses."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.wiring import In, Out

from golden_model.machines.paper.scheme import PaperScheme
from golden_model.machines.paper.timing import WaveStep
from rtl_gen.machines.paper.synapse import FORCES
from rtl_gen.machines.paper.waves.oscillator import LagrangeOscillator
from rtl_gen.machines.paper.waves.synapse import DelaySynapse, delay_line, phase_of
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.wires import captured, delayed, named, noted


class WaveClause(Block):
    """A clause module: a Lagrange oscillator, three delay synapses, and gates that compare waves.

    Two square waves differ for a time that is a triangle function of the angle between them, so an
    XOR gate gives a term of the clause's energy. A term is named after its angle, less the Lagrange
    phase: xy is X - Y, xyz is X - Y + Z, and ref is the reference. Each takes half a period, so
    four gates give all eight. A force is a count of pulses, in which half a period of them is none.

    Ports:
        x, y, z: the wave of a literal
        counter: the phase of the reference oscillator
        reference_wave: its wave, as late as those that the gates compare
        sample: read the phase of Z
        climbing: let the pulses move the Lagrange phase
        seeding: shift the Lagrange phase up by a bit, and take in the seed
        seed: the next bit of an initial phase
        literals: {Z, Y, X} a clock later, for the cost checker
        force_x, force_y, force_z: pulses that push the literal's oscillator
        delayed_x, delayed_z: the literal, delayed by the Lagrange phase
        delayed_y: the literal, delayed by the phase of Z
        lagrange_wave: the Lagrange oscillator's wire
        phase: of the Lagrange oscillator
    """

    kind = "clause"

    def __init__(self, scheme: PaperScheme, step: WaveStep) -> None:
        self.scheme, self.step = scheme, step
        super().__init__(
            dict.fromkeys(FORCES, In(1))
            | {"counter": In(scheme.tap_bits)}
            | dict.fromkeys(("reference_wave", "sample", "climbing", "seeding", "seed"), In(1))
            | {"literals": Out(len(FORCES))}
            | {f"{kind}_{port}": Out(1) for kind in ("force", "delayed") for port in FORCES}
            | {"lagrange_wave": Out(1), "phase": Out(scheme.phase_bits)}
        )

    def elaborate(self, library: Library) -> Module:
        m = Module()
        half, lag = self.step.period // 2, self.step.lag
        m.d.sync += self.literals.eq(Cat(self.x, self.y, self.z))
        lagrange = library.place(m, "lagrange", LagrangeOscillator(self.scheme))
        m.d.comb += [self.lagrange_wave.eq(lagrange.wave), self.phase.eq(lagrange.phase)]

        z_line = delay_line(m, self.literals[2], max(half - 1, lag), "z_line")
        z_phase = captured(m, self.sample, phase_of(z_line[:half]), "z_phase")
        synapse = DelaySynapse(self.scheme.tap_bits)
        delays = lagrange.tap, z_phase, lagrange.tap
        for port, wave, delay in zip(FORCES, self.literals, delays, strict=True):
            placed = library.place(m, f"synapse_{port}", synapse)
            placed.connect(wave=wave, delay=delay)
            m.d.comb += getattr(self, f"delayed_{port}").eq(placed.delayed)

        note = "Y and Z, held back by a quarter period, which turns a cosine into a sine."
        y = named(m, delayed(m, self.literals[1], lag, "y"), "y_held", note=note)
        rest = self._push(m, y, named(m, z_line[lag], "z_held"))
        lagrange.connect(
            counter=self.counter,
            seeding=self.seeding,
            seed=self.seed,
            pulses=Cat(self.force_x, rest),
            climbing=self.climbing,
        )
        return m

    def _push(self, m: Module, y: Value, z: Value) -> Value:
        """Drive the forces. Returns the pulses of the four terms that do not push X."""
        high, late_x, late_z = self.reference_wave, self.delayed_x, self.delayed_z
        note = "Each gate gives its first term while the reference is high, and else its second."
        xyz_xy = named(m, late_x ^ Mux(high, ~self.delayed_y, y), "xyz_or_xy", note=note)
        xz_x = named(m, late_x ^ Mux(high, z, 1), "xz_or_x")
        y_zy = named(m, y ^ Mux(high, self.lagrange_wave, late_z), "y_or_zy")
        ref_z = named(m, Mux(high, self.lagrange_wave, ~late_z), "ref_or_z")

        note = "A period has an even number of high terms, so each second one sends a pulse."
        y_second = named(m, Mux(high, y_zy, ~y_zy), "y_or_minus_zy", note=note)
        z_first = named(m, Mux(high, xyz_xy, y_zy), "xyz_or_zy")
        z_second = named(m, Mux(high, ~xz_x, ref_z), "minus_xz_or_z")
        rest = Signal(attrs=noted("with force_x, all that moves the Lagrange oscillator"))
        pairs = [
            (self.force_x, xyz_xy, xz_x),
            (self.force_y, ~xyz_xy, y_second),
            (self.force_z, z_first, z_second),
            (rest, y_zy, ref_z),
        ]
        note = "{rest, force_z, force_y, force_x} have a high term still to send"
        odd = Signal(len(pairs), attrs=noted(note))
        counts = [
            named(m, first + second + odd[k], f"{pulses.name}_count", 2)
            for k, (pulses, first, second) in enumerate(pairs)
        ]
        m.d.sync += odd.eq(Cat(count[0] for count in counts))
        m.d.sync += [pulses.eq(count[1]) for (pulses, *_), count in zip(pairs, counts, strict=True)]
        return rest
