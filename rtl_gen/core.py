"""The top module."""

from amaranth import Module, Mux
from amaranth.lib.wiring import Out

from rtl_gen.control import interfaces
from rtl_gen.control.controller import Controller
from rtl_gen.control.register_file import RegisterFile
from rtl_gen.design import Design
from rtl_gen.machines import engine_for, formula_layout
from rtl_gen.names import PROBE
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.waves import SquareWaves
from rtl_gen.parts.wires import named


def core_members(design: Design) -> dict[str, Out]:
    members = interfaces.bus_members() | {
        "busy": Out(1),
        "solved": Out(1),
        "cost": Out(interfaces.cost_bits(design)),
    }
    if design.has_waves:
        members |= {"reference_wave": Out(1), "waves": Out(design.variables)}
    return members


class Core(Block):
    """A Lagrange oscillatory neural network, with its controller and its registers.

    The probe_* wires are for test benches, and cost no logic. In every module, a name that ends in
    _d3 is a value as it was three clocks ago.

    Ports:
        address: of a register, in 32-bit words
        write: store write_data at this clock edge
        write_data: the word to store
        read_data: the word at the last clock's address
        busy: a run is under way
        solved: the last run reached its target cost
        cost: the cost checker's latest count
        reference_wave: the reference oscillator, as a square wave
        waves: each variable's oscillator; once solved, in phase if it is TRUE
    """

    kind = ""
    has_reset = is_top = True

    def __init__(self, design: Design) -> None:
        self.design = design
        super().__init__(core_members(design))

    def elaborate(self, library: Library) -> Module:
        m = Module()
        design = self.design
        block = engine_for(design.parameters)(design)
        registers = library.place(
            m, "registers", RegisterFile(design, formula_layout(design.parameters))
        )
        controller = library.place(m, "controller", Controller(design))
        engine = library.place(m, "engine", block)
        progress = controller.progress

        registers.connect(
            address=self.address,
            write=self.write,
            write_data=self.write_data,
            progress=progress,
            best_word=engine.best_word,
        )
        controller.connect(
            start=registers.start,
            stop=registers.stop,
            settings=registers.settings,
            ready=engine.ready,
            checking=engine.checking,
            checked_state=engine.checked_state,
        )
        engine.connect(
            request=controller.request,
            seed=registers.settings.seed,
            busy=progress.busy,
            best_index=self.address[: len(block.best_index)],
            **({"formula": registers.formula} if design.programmable else {}),
        )
        m.d.comb += [
            self.read_data.eq(registers.read_data),
            self.busy.eq(progress.busy),
            self.solved.eq(progress.solved),
            self.cost.eq(engine.checked_state.cost),
        ]
        if design.has_waves:
            source = engine
            if design.parameters.signals == "numbers":
                square_waves = SquareWaves(design.scheme.phase_bits, design.variables)
                source = library.place(m, "square_waves", square_waves)
                source.connect(sample=controller.first_of_step, phases=engine.variable_phases)
            solution = Mux(source.reference_wave, engine.best, ~engine.best)
            m.d.comb += [
                self.reference_wave.eq(source.reference_wave),
                self.waves.eq(Mux(progress.solved, solution, source.waves)),
            ]
        for probe in block.probes():
            named(m, getattr(engine, probe), PROBE + probe)
        return m
