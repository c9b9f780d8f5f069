"""The paper's equations: the variables descend the Lagrange function, the multipliers climb it."""

from numba.extending import register_jitable

from golden_model.kernels.lanes import Lanes, load, store
from golden_model.machines.paper.floating.gain import gain_of
from golden_model.machines.paper.floating.phasor import Phasor, difference, phasor, sine_between
from golden_model.machines.paper.floating.state import Batch, Circuit, Rows


@register_jitable(forceinline=True)
def clause_module(
    x: Phasor, y: Phasor, z: Phasor, lagrange: Phasor
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The slope of the Lagrange phase λ, and the forces on the three literals.

    Each name below is the sine of one term of Z, less λ: `xyz` is sin(X - Y + Z - λ).
    """
    x_delayed, z_delayed = difference(x, lagrange), difference(z, lagrange)
    x_alone, y_alone, z_alone = x_delayed[1], sine_between(y, lagrange), z_delayed[1]
    xy, xz, zy = sine_between(x_delayed, y), sine_between(x_delayed, z), sine_between(z_delayed, y)
    xyz = sine_between(x_delayed, difference(y, z))

    on_x = xy + xz - xyz - x_alone
    on_y = xyz - xy - zy - y_alone
    on_z = zy - xz - xyz - z_alone
    return on_x + zy - y_alone - z_alone - lagrange[1], on_x, on_y, on_z


@register_jitable
def find_slopes(circuit: Circuit, batch: Batch, phase: Rows, slope: Rows) -> None:
    """Fill `slope` with the time derivative of every oscillator at `phase`."""
    num_variables, literals = circuit.num_variables, circuit.literals
    cos, sin, force = batch.cos, batch.sin, batch.force

    for variable in range(num_variables):
        real, imaginary = phasor(load(phase, variable), circuit.series)
        store(cos, 2 * variable, real)
        store(sin, 2 * variable, imaginary)
        store(cos, 2 * variable + 1, 0 - real)
        store(sin, 2 * variable + 1, 0 - imaginary)
        # The SHIL potential -K cos 2φ pulls with -2K sin 2φ.
        store(force, 2 * variable, -4 * load(batch.shil, 0) * real * imaginary)
        store(force, 2 * variable + 1, 0)

    # In a loop of their own, the series of several clauses overlap in the processor.
    for clause in range(len(literals)):
        real, imaginary = phasor(load(phase, num_variables + clause), circuit.series)
        store(batch.lagrange_cos, clause, real)
        store(batch.lagrange_sin, clause, imaginary)

    for clause in range(len(literals)):
        x, y, z = literals[clause, 0], literals[clause, 1], literals[clause, 2]
        ascent, on_x, on_y, on_z = clause_module(
            (load(cos, x), load(sin, x)),
            (load(cos, y), load(sin, y)),
            (load(cos, z), load(sin, z)),
            (load(batch.lagrange_cos, clause), load(batch.lagrange_sin, clause)),
        )
        store(slope, num_variables + clause, load(batch.lagrange_speed, 0) * ascent)
        if circuit.adaptive_gain:
            gain = gain_of(circuit.gain_rule, load(batch.gain_counter, clause))
            on_x, on_y, on_z = gain * on_x, gain * on_y, gain * on_z
        store(force, x, load(force, x) + on_x)
        store(force, y, load(force, y) + on_y)
        store(force, z, load(force, z) + on_z)

    for variable in range(num_variables):
        store(slope, variable, load(force, 2 * variable) + load(force, 2 * variable + 1))


@register_jitable
def check_cost(circuit: Circuit, batch: Batch) -> None:
    """Round each phase to 0 (TRUE) or π (FALSE), and count the false clauses."""
    literals, is_false = circuit.literals, batch.literal_is_false
    for variable in range(circuit.num_variables):
        phase = load(batch.phase, variable)
        # Half-open, so that as many discrete phases read TRUE as FALSE.
        is_true = (phase >= -0.25) * (phase < 0.25)
        store(is_false, 2 * variable, 1 - is_true)
        store(is_false, 2 * variable + 1, is_true)

    store(batch.cost, 0, 0)
    cost = load(batch.cost, 0)
    for clause in range(len(literals)):
        x, y, z = literals[clause, 0], literals[clause, 1], literals[clause, 2]
        clause_is_false = load(is_false, x) * load(is_false, y) * load(is_false, z)
        store(batch.clause_is_false, clause, clause_is_false)
        cost = cost + clause_is_false
    store(batch.cost, 0, cost)
