"""What a search runs next: which machine, on which form of the formula, with which settings.

A plan depends on the formula and the settings alone, never on time or on results.
"""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, repeat
from typing import Any

import numpy as np

from golden_model.catalog import DEFAULT_MACHINE, MACHINES, Machine
from golden_model.controls import WORD_MAX
from golden_model.formulas.formula import Formula
from golden_model.formulas.network import Network
from golden_model.formulas.simplify import Simplified, simplify
from golden_model.owners import MACHINE_MODELS
from golden_model.parameters import SETTINGS, Parameters
from lagonn_hw.files.config import Settings
from lagonn_hw.running.chunks import Chunk
from lagonn_hw.running.models import BATCH, LANES, MODEL_NAMES, NamedModel, name_of

CLAUSE_STEP_BUDGET = 2 * 10**10
"""The most work that a default search spends: some seconds of the digital model."""

_OPENING_SHARE = 1 / 400
_ROUNDS_BEFORE_ELIMINATING = 3  # they take about as long as it does
_SIDE_SHARE = 1 / 6
_MOST_LITERALS_TO_SIMPLIFY = 1_000_000
_MOST_TARGET = int(SETTINGS["target_cost"].high)
_SOFTWARE = ("digital", "float")

Fields = Mapping[str, Any]
"""The controls of one run, and perhaps its rule, by name."""


@dataclass(eq=False)
class SearchPlan:
    """The runs that a search makes, in their order.

    `start` is the formula as it is to be searched first. `machines` are the one that opens the
    search and the one that goes on with it, or a single one for both.

    With `simplifies`, smaller forms follow the first round. An `endless` plan ignores the budget.
    Unless it `wants_best`, it ends once a formula is known to have no solution.

    As it goes, `forms` has the way back from each network, `floor` is a cost that nothing can beat,
    and `settled` is the simplification that left nothing to search, if one did. `could_simplify`
    says that simplifying suits the search, and has not been done in full.
    """

    start: Simplified
    model: str | NamedModel
    settings: Settings
    simplifies: bool = True
    endless: bool = False
    wants_best: bool = True

    def __post_init__(self) -> None:
        start, model, settings = self.start, self.model, self.settings
        self.formula, self.machines = start.original, machines_for(model, settings)
        self.endless |= "trials" in settings.given
        self.forms: dict[Network, Simplified] = {}
        self.settled: Simplified | None = None
        self.floor = _floor(self.formula)
        self._is_counting = self.formula.weights is None and settings.controls.target_cost > 0
        self.could_simplify = not (start.is_smaller or self._is_counting)
        self.simplifies &= (
            model in _SOFTWARE
            and self.could_simplify
            and len(self.formula.literals) <= _MOST_LITERALS_TO_SIMPLIFY
        )
        self._networks: dict[Formula, Network] = {}
        self._rounds_taken: Counter[Network] = Counter()
        self._next_trial = settings.controls.first_trial
        trials = settings.controls.trials if "trials" in settings.given else WORD_MAX
        self._end_trial = min(self._next_trial + trials, WORD_MAX)

    def stages(self, say: Callable[[str], None]) -> Iterator[Iterable[Chunk]]:
        """Yield the runs in stages. Take the next only after a failure, as it may simplify."""
        form = self._noted(self.start, say) if self.start.is_smaller else self.start
        if self.formula.has_empty_clause or not self._goes_on():
            return
        network, machine = self._network(form), self.machines[-1]
        first = self.machines[0]
        if (
            first != machine
            and network.unsplit.weights is not None
            and not first.takes_soft_clauses
        ):
            say(f"{first.title} takes no soft clauses, so this is {machine.title}")
            first = machine

        is_fixed = {"trials", "max_steps"} <= self.settings.given
        if is_fixed or not (machine.has_growing_rounds or self.simplifies):
            self.machines, fields = [first], self._schedule(first, network)[0][0]
            fields = {} if is_fixed and network.unsplit.weights is None else fields
            fields = {**fields, "trials": WORD_MAX} if self.endless else fields
            yield self._announced(first, network, fields, say)
            return
        if first != machine:
            ((fields,),) = self._schedule(first, network, _OPENING_SHARE)
            yield self._announced(first, network, fields, say)
            if self._next_trial == self._end_trial:
                return
            say(f"{first.title} has not succeeded, so going on with {machine.title}")
        elif not machine.has_growing_rounds:
            yield self._announced(first, network, self._next_round(network)[0], say)
        else:
            say(f"{self._title}, {machine.title} in rounds of growing length")
            yield self._runs(machine, zip(repeat(network), self._next_round(network)))

        plainer = form
        if self.simplifies:
            plainer = self._noted(simplify(self.formula, eliminate=False), say)
            if not self._goes_on():
                return
            network = self._network(plainer)
            rounds = (self._next_round(network) for _ in range(_ROUNDS_BEFORE_ELIMINATING))
            yield self._runs(machine, zip(repeat(network), chain.from_iterable(rounds)))
            form = plainer if self.settled else simplify(self.formula)
            self.could_simplify = False
            form = self._noted(form, say) if form is not plainer else plainer
        if self._goes_on():
            yield self._runs(machine, self._mixed(self._shares(form, plainer)))

    @property
    def _title(self) -> str:
        return f"model {name_of(self.model)}, seed {self.settings.controls.seed}"

    def _noted(self, form: Simplified, say: Callable[[str], None]) -> Simplified:
        """Take in what simplifying has proved. Returns the form to search."""
        if form.is_smaller:
            say(str(form))
        if form.is_settled and form.is_smaller:
            self.settled, self.could_simplify = form, False
        if form.is_unsatisfiable:
            self.floor = max(self.floor, 1)
            return Simplified.unchanged(self.formula)
        self.floor = max(self.floor, _floor(form.formula))
        return form

    def _goes_on(self) -> bool:
        """Whether anything is left to find. An unsatisfiable formula may still have a best."""
        if not self.settled:
            return True
        has_a_best = self.settled.is_unsatisfiable and self.formula.weights is None
        return has_a_best and self.wants_best and self.model in _SOFTWARE

    def _network(self, form: Simplified) -> Network:
        if form.formula not in self._networks:
            network = self._networks[form.formula] = Network.from_formula(form.formula)
            self.forms[network] = form
        return self._networks[form.formula]

    def _shares(self, form: Simplified, plainer: Simplified) -> dict[Network, float]:
        """The share of the work for each form. The plainer one keeps some, as it may be easier."""
        shares: dict[Network, float] = {self._network(plainer): _SIDE_SHARE}
        shares[self._network(form)] = 1
        if self.formula.weights is None and self.wants_best and self.model in _SOFTWARE:
            # Simplifying does not keep the count of false clauses.
            original = Simplified.unchanged(self.formula)
            if self.machines[-1].takes_soft_clauses:
                ones = np.ones(self.formula.num_clauses, np.int64)
                original = replace(original, formula=replace(self.formula, weights=ones))
            share = 1 / _SIDE_SHARE if self.settled or self._is_counting else _SIDE_SHARE
            shares.setdefault(self._network(original), share)
        return shares

    def _budget(self, machine: Machine) -> int:
        return CLAUSE_STEP_BUDGET * (machine.speed if self.model == "digital" else 1)

    def _schedule(self, machine: Machine, network: Network, share: float = 1) -> list[list[Fields]]:
        rounds = machine.load(machine.rounds)
        lanes = BATCH if machine.has_growing_rounds or share < 1 else LANES
        return list(rounds(network, int(share * self._budget(machine)), lanes))

    def _next_round(self, network: Network) -> list[Fields]:
        self._rounds_taken[network] += 1
        rounds = self._schedule(self.machines[-1], network)[self._rounds_taken[network] - 1 :]
        return rounds[0] if rounds else []

    def _mixed(self, shares: Mapping[Network, float]) -> Iterator[tuple[Network, Fields]]:
        """Interleave the rounds that are left of each network, so that each gets its share."""
        machine = self.machines[-1]

        def runs_of(network: Network) -> Iterator[tuple[float, int, Network, Fields]]:
            rounds, due = self._schedule(machine, network), 0.0
            again = repeat(rounds[-1]) if self.endless else ()
            size = len(network.formula.literals) // 3 + network.formula.num_variables + 1
            for fields in chain.from_iterable(chain(rounds[self._rounds_taken[network] :], again)):
                steps = self._chosen(fields).get("max_steps", self.settings.controls.max_steps)
                work = size * steps * fields["trials"]
                due += work / shares[network]
                yield due, work, network, fields

        left = math.inf if self.endless else self._budget(machine)
        for _, work, network, fields in heapq.merge(*map(runs_of, shares), key=lambda run: run[0]):
            yield network, fields
            if (left := left - work) <= 0:
                return

    def _announced(
        self, machine: Machine, network: Network, fields: Fields, say: Callable[[str], None]
    ) -> list[Chunk]:
        runs = list(self._runs(machine, [(network, fields)]))
        for controls in (run.controls for run in runs):
            is_endless = controls.first_trial + controls.trials == WORD_MAX
            trials = "any number of" if is_endless else f"up to {controls.trials}"
            say(f"{self._title}, {trials} trials of {controls.max_steps} steps")
        return runs

    def _runs(self, machine: Machine, planned: Iterable[tuple[Network, Fields]]) -> Iterator[Chunk]:
        """Make the planned runs into chunks, whose trials are numbered on from the one before."""
        for network, fields in planned:
            if self._next_trial == self._end_trial:
                return
            run = self._run(machine, network, fields)
            self._next_trial += run.controls.trials
            yield run

    def _run(self, machine: Machine, network: Network, fields: Fields) -> Chunk:
        parameters, controls = self.settings.parameters, self.settings.controls
        chosen = self._chosen(fields)
        if machine not in (parameters.machine, DEFAULT_MACHINE):
            parameters = _moved_to(machine, parameters)
        if (rule := chosen.pop("rule", None)) and self.model in _SOFTWARE:
            jitter = math.ceil(chosen.get("jitter", controls.jitter))
            parameters = replace(parameters, rule=replace(rule, jitter_limit=jitter))
        if isinstance(self.model, NamedModel) and not self.model.has_pause:
            chosen.pop("pause", None)
        if "jitter" in chosen:
            chosen["jitter"] = min(chosen["jitter"], parameters.rule.jitter_limit)
        if chosen.get("shil_max") and "shil_ramp" not in self.settings.given:
            chosen["shil_ramp"] = chosen.get("max_steps", controls.max_steps)
        chosen["trials"] = min(fields["trials"], self._end_trial - self._next_trial)
        chosen["target_cost"] = self._target_cost(self.forms[network])
        return Chunk(network, parameters, replace(controls, first_trial=self._next_trial, **chosen))

    def _chosen(self, fields: Fields) -> dict[str, Any]:
        return {key: value for key, value in fields.items() if key not in self.settings.given}

    def _target_cost(self, form: Simplified) -> int:
        """The cost to stop at. It is 0 once a formula without weights has been simplified."""
        if form.formula.weights is None and form.is_smaller:
            return 0
        return min(max(self.settings.controls.target_cost, self.floor), _MOST_TARGET)


def machines_for(model: str | NamedModel, settings: Settings) -> list[Machine]:
    """The machine that opens a search, and then the one that goes on with it, if that is another.

    Unless the user named one, the first that reads all the settings given opens, and the first of
    those with growing rounds goes on.
    """
    if model in MODEL_NAMES and model not in MACHINE_MODELS:
        return [DEFAULT_MACHINE]
    named = settings.parameters.machine
    is_named = named is not DEFAULT_MACHINE or settings.given & {"lagrange", "arch", "signals"}
    if is_named or model not in _SOFTWARE:
        return [named]
    owners = {SETTINGS[key].owner for key in settings.given & SETTINGS.keys()}
    able = [each for each in MACHINES.values() if not any(map(each.ignores, owners))] or [named]
    last = next((each for each in able if each.has_growing_rounds), able[0])
    return list(dict.fromkeys([able[0], last]))


def _moved_to(machine: Machine, parameters: Parameters) -> Parameters:
    """Parameters for another machine, which keep only the settings that are its own."""
    given = vars(parameters)
    kept = {key: given[key] for key in given if SETTINGS[key].owner in machine.owners}
    return Parameters(lagrange=machine.lagrange, **kept)


def _floor(formula: Formula) -> int:
    """What every assignment costs: the weight of the empty soft clauses."""
    if formula.weights is None:
        return 0
    return sum(formula.weights[~formula.is_hard & (np.diff(formula.offsets) == 0)].tolist())
