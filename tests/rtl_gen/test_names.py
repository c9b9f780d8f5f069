import pytest

from golden_model.errors import InputError
from rtl_gen.names import check_module_name, quoted


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("", "must start with a letter"),
        ("3sat", "must start with a letter"),
        ("my-core", "must start with a letter"),
        ("cœur", "must start with a letter"),
        ("core\n", "must start with a letter"),
        ("../core", "must start with a letter"),
        ("module", "is a keyword"),
        ("logic", "is a keyword"),
        ("core__clause", "must not contain __"),
        ("c" * 65, "at most 64"),
    ],
)
def test_a_bad_module_name_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        check_module_name(name)


def test_text_cannot_leave_a_comment_or_steer_a_tool():
    assert quoted("a*/\nendmodule `x\\") == '"a???endmodule ?x?"'
    assert quoted("synopsys translate_off.cnf") == '"synopsys?translate?_off.cnf"'
