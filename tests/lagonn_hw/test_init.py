import ast
import inspect

import lagonn_hw


def test_every_name_that_type_checkers_see_exists_and_no_other():
    imports = ast.parse(inspect.getsource(lagonn_hw)).body
    (for_checkers,) = (node for node in imports if isinstance(node, ast.If))
    names = sorted(alias.name for node in for_checkers.body for alias in node.names)
    assert lagonn_hw.__all__ == names
    assert [getattr(lagonn_hw, name).__name__ for name in names] == names
