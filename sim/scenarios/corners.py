"""Directed scenarios for the corners that an ordinary run never reaches."""

from random import Random

from golden_model.controls import WORD_MAX
from rtl_gen.control import registers
from rtl_gen.control.registers import ADDRESS_BITS, ASSIGNMENT_BASE, FORMULA_BASE, Register
from sim.bench.core_model import REGISTERS, RESULTS, Beat
from sim.bench.script import Script
from sim.bench.vectors import Vectors
from sim.scenarios import formulas
from sim.scenarios.basic import Scenario, ScenarioPlan, clocks_for

_PATTERNS = (WORD_MAX, 0xAAAA_AAAA, 0x3333_3333, 0xF0F0_F0F0, 0x00FF_00FF, 0xFFFF_0000, 0, 1)
_MAP_WORDS = 64
_MOST_TURNS = 12
_LONGEST_PERIOD = 32  # clocks of a wave with 5-bit taps


def register_map(script: Script, plan: ScenarioPlan) -> Vectors:
    """Every bit of every setting, words too large for it, and writes that must change nothing."""
    script.core.formula_writes(formulas.fitted(script.design, []))
    for register, most in (script.core.limits | script.core.size_limits).items():
        near_limit = [most - 1, most, most + 1, *(1 << bit for bit in range(32))]
        for word in (*_PATTERNS, *(near_limit if 0 < most < WORD_MAX else ())):
            yield from script.write(register.address, word)
            yield from script.read(register.address)
    yield from script.load(plan.network)

    for number, register in enumerate(script.core.limits, start=1):
        yield from script.write(register.address, number)
    for word in (WORD_MAX - 2, 0):
        for address in filter(script.core.is_stray, range(_MAP_WORDS)):
            yield from script.write(address, word)
        yield from script.read(*range(_MAP_WORDS))


def stray_addresses(script: Script, plan: ScenarioPlan) -> Vectors:
    """Every address one bit away from something, or one word past a window, is nothing."""
    design, words = script.design, -(-script.design.variables // 32)
    yield from run(script, MAX_STEPS=1)
    bases = [ASSIGNMENT_BASE, FORMULA_BASE, FORMULA_BASE + 1]
    bases += [each.address for each in (Register.COMMAND, Register.SEED, Register.CLAUSES)]
    near = [base ^ 1 << bit for base in bases for bit in range(ADDRESS_BITS)]
    edges = [ASSIGNMENT_BASE - 1, ASSIGNMENT_BASE + words, FORMULA_BASE - 1]
    edges += [FORMULA_BASE + script.core.layout.window + k for k in (0, 1)]
    for address in (*near, *edges, ASSIGNMENT_BASE, ASSIGNMENT_BASE + words - 1):
        if script.core.is_stray(address):
            yield from script.write(address, 0x8001_0000 | registers.START)
        yield from script.read(address)
    yield from script.read(*REGISTERS)
    if design.programmable:  # to see that the formula is whole
        yield from run(script, MAX_STEPS=1)


def writes_while_busy(script: Script, plan: ScenarioPlan) -> Vectors:
    """Only a stop has any effect on a run, and every register can be read during one."""
    yield from _load_unsatisfiable(script)
    for word in (0, 3, registers.STOP, WORD_MAX):
        yield from script.write(Register.COMMAND.address, word)
    yield from start(script, TRIALS=0, MAX_STEPS=3)
    addresses = [*REGISTERS, FORMULA_BASE, FORMULA_BASE + 1, FORMULA_BASE + 3, ASSIGNMENT_BASE]
    for word in (WORD_MAX, 0, WORD_MAX - 2):
        for address in addresses:
            if script.model.busy:
                yield from script.write(address, word)
                yield from script.read(address)
        yield from script.next_step()
    yield from script.write(Register.COMMAND.address, WORD_MAX - 1)  # only two bits count
    yield from script.finish(clocks_for(script, 1))


def writes_at_each_stage(script: Script, plan: ScenarioPlan) -> Vectors:
    """Each kind of write while a run is seeded, while it steps, and after it is stopped."""
    yield from _load_unsatisfiable(script)
    command = Register.COMMAND.address
    writes = [(command, registers.START), (command, 0), (Register.TARGET_COST.address, WORD_MAX)]
    writes += [(Register.STATUS.address, 0), (FORMULA_BASE + 1, 1)]
    beats = [*(Beat(False, True, *write) for write in writes), Beat(rst=True)]
    for beat in beats:
        yield from _set(script, TRIALS=0)
        for stage in (script.start, script.next_step, script.stop):
            if stage != script.start and not script.model.busy:
                yield from script.start()
                yield from script.next_step()
            yield from stage()
            if script.model.busy:
                yield from script.access(beat)
        yield from script.finish(clocks_for(script, 0))


def reads_after_a_start(script: Script, plan: ScenarioPlan) -> Vectors:
    """From a run's first clock on, no result of the run before shows, and all else does."""
    yield from script.load(plan.network)
    for register in RESULTS:
        yield from start(script, FIRST_TRIAL=1, MAX_STEPS=WORD_MAX)
        yield from script.read(register.address, register.address)
        yield from run_past(script, 2**16, 1, clocks=2**32)
        yield from script.finish(0)
    for address in REGISTERS.keys() - {register.address for register in RESULTS}:
        yield from script.start()
        yield from script.read(address)
        yield from script.stop()
        while script.model.busy:
            yield from script.wait(1)


def solutions_shown(script: Script, plan: ScenarioPlan) -> Vectors:
    """Runs that are solved at once, after which the waves must show the assignment for a period."""
    design, bits = script.design, Random(plan.controls.seed).getrandbits
    if not design.has_waves:
        return
    yield from script.load(plan.network)
    for _ in range(6):
        yield from run(script, TARGET_COST=WORD_MAX, SEED=bits(32))
        yield from script.wait(_LONGEST_PERIOD)


def extreme_settings(script: Script, plan: ScenarioPlan) -> Vectors:
    """Runs with each setting at 0 and at its maximum, and trial numbers that wrap."""
    yield from _load_unsatisfiable(script)
    batch, limits = script.design.timing.interleave, script.core.limits
    for bound in (dict.fromkeys(limits, 0), limits):
        settings = {register.name: word for register, word in bound.items()}
        yield from run(script, 3, **settings)
        yield from run(script, 6, **settings | {"TARGET_COST": 0, "MAX_STEPS": 4})
    yield from run(script, 30, TRIALS=2 * batch, MAX_STEPS=1, FIRST_TRIAL=WORD_MAX - batch + 1)
    yield from run(script, 30, TRIALS=max(1, batch - 1), MAX_STEPS=0, FIRST_TRIAL=WORD_MAX)
    top_level = limits[Register.SHIL_LEVEL]
    yield from run(script, 70, MAX_STEPS=top_level + 4, SHIL_PERIOD=0, SHIL_LEVEL=WORD_MAX)
    yield from run(
        script, 50, MAX_STEPS=10, SHIL_START=2, SHIL_PERIOD=3, SHIL_LEVEL=2, LEAK_PERIOD=1
    )


def interruptions(script: Script, plan: ScenarioPlan) -> Vectors:
    """A stop, and then a reset, on each clock of a step. The next run starts at once."""
    yield from _load_unsatisfiable(script)
    timing = script.model.engine.timing
    delays = range(min(timing.clocks_per_step + timing.checker_latency, timing.clocks_per_step + 6))
    for interrupt in (script.stop, script.reset):
        for delay in delays:
            yield from start(script, TRIALS=0, MAX_STEPS=1, SEED=delay, TARGET_COST=delay % 3)
            yield from script.next_step()
            yield from script.wait(delay)
            yield from interrupt()
            while script.model.busy:
                yield from script.read(RESULTS[script.clock % len(RESULTS)].address)
            if delay % 2:
                yield from script.start()
                yield from script.wait(delay // 2)
                yield from interrupt()
            yield from script.finish(0)


def single_bits(script: Script, plan: ScenarioPlan) -> Vectors:
    """A setting with one bit set is not 0, whichever bit that is."""
    yield from _load_unsatisfiable(script)
    batch = script.design.timing.interleave
    for word in (1 << bit for bit in range(32)):
        settings = dict.fromkeys(("TRIALS", "FREEZE_STEP", "SHIL_START"), word)
        yield from start(script, MAX_STEPS=3, SHIL_LEVEL=3, **settings)
        yield from script.next_step()
        script.skip(trials=max(0, word - batch))
        yield from script.finish(clocks_for(script, 4))
        yield from run(script, 0, TRIALS=word, MAX_STEPS=0)
        if word <= script.core.limits[Register.SHIL_LEVEL]:
            yield from run(script, 8, MAX_STEPS=6, SHIL_LEVEL=word)


def long_runs(script: Script, plan: ScenarioPlan) -> Vectors:
    """The high bits of every counter, by skipping ahead to where they carry and to each limit."""
    yield from _load_unsatisfiable(script)
    bits, batch = Random(plan.controls.seed).getrandbits, script.design.timing.interleave

    # Each limit is first passed by a count that differs from it only in its high bits.
    for high in (1 << 31, (bits(15) | 1) << 16, 0x7FFF_0000 ^ bits(7) << 8):
        steps = {"FREEZE_STEP": high + 2, "SHIL_START": high + 1, "MAX_STEPS": high + 3}
        trials = {"TRIALS": high + batch + 1, "FIRST_TRIAL": bits(32)}
        yield from start(script, SHIL_LEVEL=3, SEED=bits(32), **steps, **trials)
        yield from run_past(script, 0, 5)
        yield from run_past(script, high, 7, clocks=2**32 - 3 - script.model.clocks)
        yield from run_past(script, high + 3, 3, trials=high - 2 * batch, clocks=bits(47))
        for _ in range(2):
            yield from run_past(script, high + 3, 3)
        yield from script.finish(clocks_for(script, 2))

    # A batch ends with many trials left, and the next is skipped to be the last.
    for count in (WORD_MAX, 2**31, bits(32), bits(32)):
        yield from start(script, TRIALS=count, MAX_STEPS=3)
        for _ in range(5):
            yield from script.next_step()
        script.skip(trials=max(0, count - 2 * batch))
        yield from script.finish(clocks_for(script, 4))

    # A run's first state is its best so far, so a skip before it reaches BEST_STEP too.
    for step, clocks in ((WORD_MAX - 3, 2**48 - 2**12), (2**31 - 7, 2**47 - 2**6), (bits(31), 0)):
        yield from start(script, MAX_STEPS=WORD_MAX, FIRST_TRIAL=step ^ 2, LEAK_PERIOD=bits(8))
        yield from run_past(script, step, 8, clocks=clocks)
        yield from script.finish(0)

    # The ramp and the leak count steps of their own.
    for period in (2**31 + 2, WORD_MAX - 16, *(bits(31) for _ in range(4))):
        leak = period % 251 + 4
        yield from start(
            script, MAX_STEPS=WORD_MAX, SHIL_PERIOD=period, SHIL_LEVEL=3, LEAK_PERIOD=leak
        )
        for step in (0, leak, period):
            yield from run_past(script, step, 7)
        yield from script.finish(0)


def extreme_formulas(script: Script, plan: ScenarioPlan) -> Vectors:
    """No clause, every clause false, sums at their bounds, and a formula that fills the core."""
    design, rng = script.design, Random(plan.controls.seed)
    if not design.programmable:
        return
    yield from script.load(formulas.fitted(design, []))
    yield from run(script)
    yield from script.load(formulas.all_false(design))
    for target in (design.clauses - 1, design.clauses):
        yield from run(script, MAX_STEPS=1, TARGET_COST=target)

    for clauses, trials in (([[1], [-1]], 3), ([[], *[[-1, -2, 3]] * 6], 1)):
        yield from script.load(formulas.crowded(design, clauses))
        yield from run(script, 70, MAX_STEPS=18, TRIALS=trials)
    for among in (0, 3, 5, 7):
        yield from script.load(formulas.drawn(design, rng, design.variables, design.clauses, among))
        yield from run(script, 16, SEED=rng.getrandbits(32))


def every_place(script: Script, plan: ScenarioPlan) -> Vectors:
    """Full formulas that move each variable through the places of each clause, for a few steps."""
    design, rng = script.design, Random(plan.controls.seed)
    if not design.programmable:
        return
    for turn in range(min(design.variables, _MOST_TURNS)):
        yield from script.load(formulas.turned(design, rng, turn))
        yield from run(script, MAX_STEPS=3, TRIALS=design.timing.interleave, SEED=turn)


def extreme_weights(script: Script, plan: ScenarioPlan) -> Vectors:
    """The highest cost, a hard clause that is always false, and weights that fit or are rounded."""
    design, rng = script.design, Random(plan.controls.seed)
    if not (design.programmable and (bits := design.parameters.weight_bits)):
        return
    yield from script.load(heaviest := formulas.heaviest(design))
    for target in (heaviest.formula.top - 2, heaviest.formula.top - 1):
        yield from run(script, MAX_STEPS=1, TARGET_COST=target)
    yield from script.load(formulas.fitted(design, [[1], [], [-1]], weights=[1, None, 2**bits - 1]))
    for target in (script.core.limits[Register.TARGET_COST] - 1, WORD_MAX):
        yield from run(script, MAX_STEPS=1, TARGET_COST=target)
    for among, given in ((0, bits), (3, bits), (3, bits + 1), (0, 40)):
        full = design.variables, design.clauses
        yield from script.load(formulas.drawn(design, rng, *full, among, given))
        yield from run(script, 16, SEED=rng.getrandbits(32), TRIALS=design.timing.interleave)


def first_states(script: Script, plan: ScenarioPlan) -> Vectors:
    """Many short runs, so that each trial of a batch gets to be the best, and at any step."""
    bits, batch = Random(plan.controls.seed).getrandbits, script.design.timing.interleave
    yield from script.load(formulas.graded(script.design))
    for _ in range(4 * batch):
        yield from run(script, MAX_STEPS=0, TRIALS=batch, SEED=bits(32), FIRST_TRIAL=bits(32))
    for _ in range(6):
        yield from start(script, MAX_STEPS=WORD_MAX, SEED=bits(32), FIRST_TRIAL=bits(32))
        yield from run_past(script, bits(32), 1, clocks=bits(47))
        yield from script.finish(0)
        yield from script.read(*(each.address for each in RESULTS for _ in range(2)))  # they hold


CORNERS: tuple[Scenario, ...] = (
    register_map,
    stray_addresses,
    writes_while_busy,
    writes_at_each_stage,
    reads_after_a_start,
    solutions_shown,
    extreme_settings,
    interruptions,
    single_bits,
    long_runs,
    extreme_formulas,
    every_place,
    extreme_weights,
)


def run(script: Script, steps: int = 4, /, **settings: int) -> Vectors:
    """A run with these settings, which is stopped if it lasts longer than so many steps."""
    yield from start(script, **settings)
    yield from script.finish(clocks_for(script, steps))


def run_past(script: Script, step: int, steps: int, **skips: int) -> Vectors:
    """Skip to three steps before this one, run so many steps, and read the results."""
    yield from script.next_step()
    script.skip(to_step=step - 3, **skips)
    for _ in range(steps):
        yield from script.next_step()
    yield from script.read(*(each.address for each in RESULTS))


def start(script: Script, **settings: int) -> Vectors:
    """Start a run with these settings, and leave it running."""
    yield from _set(script, **settings)
    yield from script.start()


def _set(script: Script, **settings: int) -> Vectors:
    """One trial, unless `settings` say otherwise. The rest are as after reset."""
    held, wanted = script.model.settings, {Register.TRIALS: 1}
    wanted |= {Register[name]: word for name, word in settings.items()}
    for register, word in (script.core.resets | wanted).items():
        if word != held[register.name.lower()]:
            yield from script.write(register.address, word)


def _load_unsatisfiable(script: Script) -> Vectors:
    yield from script.load(formulas.unsatisfiable(script.design))
