"""How engines take requests from the control plane, and hand it their costs and best assignment."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib.wiring import PureInterface
from amaranth.utils import exact_log2

from rtl_gen.control.interfaces import Engine, Request, assignment_words
from rtl_gen.parts.arithmetic import multiplexer
from rtl_gen.parts.library import Block, Library
from rtl_gen.parts.ram import Ram
from rtl_gen.parts.wires import captured, delayed, history, named


def held_request(m: Module, engine: Engine) -> PureInterface:
    """The request as it was when it began, for an engine that takes many clocks over one."""
    held = Request(engine.design).create(path=("held",))
    for name in held.signature.members:
        value = captured(m, engine.request.begins, getattr(engine.request, name), f"held_{name}")
        setattr(held, name, value)
    return held


def keep_score(
    m: Module, library: Library, engine: Engine, values: Value, block: Block, **inputs: Value
) -> None:
    """Place a cost checker with these inputs, hand on its costs, and keep the best assignment.

    `values` are those of the state whose request begins.
    """
    request, checked_state, timing = engine.request, engine.checked_state, engine.design.timing
    clocks = timing.checker_latency
    checker = library.place(m, "cost_checker", block)

    def when_checked(value: Value, name: str) -> Value:
        if timing.interleave == 1 and clocks < timing.clocks_per_step:  # no other is on the way
            return captured(m, request.begins, value, f"checked_{name}")
        return delayed(m, value, clocks, name)

    # States still on their way when a run ends must not reach the next one.
    on_the_way = history(m, request.checked, clocks, engine.busy, "on_the_way")[1:]
    checker.connect(**inputs, checked=on_the_way[-2], busy=engine.busy)
    m.d.comb += [
        engine.checking.eq(on_the_way.any()),
        checked_state.valid.eq(on_the_way[-1]),
        checked_state.improves.eq(checked_state.valid & engine.busy & checker.improves),
        checked_state.cost.eq(checker.cost),
        checked_state.trial.eq(when_checked(request.trial, "trial")),
        checked_state.step.eq(when_checked(request.step, "step")),
    ]

    values = when_checked(named(m, values, "assignment"), "assignment")
    best = Signal(len(values), name="best_so_far", reset_less=True)
    m.d.comb += engine.best.eq(best)
    with m.If(checked_state.improves):
        m.d.sync += best.eq(values)
    words = [best[first : first + 32] for first in range(0, len(best), 32)]
    word = multiplexer(m, words, engine.best_index, "word")
    m.d.comb += engine.best_word.eq(delayed(m, word, 1, "word"))


def keep_assignment(
    m: Module, library: Library, engine: Engine, write: Value, index: Value, value: Value
) -> None:
    """Store a best assignment that comes a few variables a clock, from `index` 0 up."""
    index = Cat(Const(0, exact_log2(len(value))), index)
    bit = index[:5]
    gathered = Signal(32, reset_less=True)
    word = named(m, Mux(bit == 0, 0, gathered) | value << bit, "word", 32)
    m.d.sync += gathered.eq(word)
    best = library.place(m, "best", Ram("assignment_ram", 32, assignment_words(engine.design)))
    best.connect(
        write=write,
        write_address=named(m, index[5:], "word_index", len(engine.best_index)),
        write_data=word,
        read_address=engine.best_index,
    )
    m.d.comb += engine.best_word.eq(best.read_data)
