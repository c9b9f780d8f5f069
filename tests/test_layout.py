"""Imports point one way, and a machine is named at two places outside its folders."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

from golden_model.catalog import MACHINES
from rtl_gen.machines import ENGINES

ROOT = Path(__file__).parent.parent
PACKAGES = ("golden_model", "rtl_gen", "sim", "boards", "lagonn_hw")
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
}
# The proofs and corners of one machine, and the paper's experiments.
ABOUT_A_MACHINE = ("rtl_gen.machines", "sim.formal.machines", "lagonn_hw.reproduce")
ABOUT_A_MACHINE += ("lagonn_hw.cli.reproduce",)
ABOUT_A_MACHINE += ("sim.scenarios.locked", "sim.coverage.locked")
ABOUT_A_MACHINE += ("sim.scenarios.waves", "sim.coverage.waves")


def imports(module):
    """Also those inside functions, and those made only for types."""
    for node in ast.walk(ast.parse(FILES[module].read_text())):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name in FILES)
        elif isinstance(node, ast.ImportFrom) and node.module in FILES:
            inner = (f"{node.module}.{each.name}" for each in node.names)
            yield from (name if name in FILES else node.module for name in inner)


EDGES = [(module, imported) for module in FILES for imported in imports(module)]


def machine_of(module):
    parts = module.split(".")
    return parts[2] if parts[1:2] == ["machines"] and len(parts) > 2 else None


def test_a_package_imports_only_those_before_it():
    def rank(module):
        return PACKAGES.index(module.partition(".")[0])

    assert len(EDGES) > len(FILES)
    assert [edge for edge in EDGES if rank(edge[0]) < rank(edge[1])] == []


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set(imports(module)) for module in FILES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)


def test_nothing_reaches_into_the_folder_of_a_machine():
    assert [
        (module, imported)
        for module, imported in EDGES
        if machine_of(imported) not in (None, machine_of(module))
        and (machine_of(module) or not module.startswith(ABOUT_A_MACHINE))
    ] == []


def test_what_the_machines_share_does_not_look_them_up():
    shared = ("golden_model.core", "golden_model.formulas", "golden_model.kernels", "rtl_gen.parts")
    assert [a for a, b in EDGES if a.startswith(shared) and b.endswith(".machines")] == []


def test_each_architecture_has_an_engine_in_the_folder_of_its_machine():
    assert {key: machine_of(engine.__module__) for key, engine in ENGINES.items()} == {
        (lagrange, arch): machine.name
        for lagrange, machine in MACHINES.items()
        for arch in machine.architectures
    }
