"""The Vivado project that Amaranth writes, made to fail where Vivado would only warn."""

import re
from collections.abc import Mapping

_TIMING_CHECK = """\
foreach check {setup hold} {
    foreach path [get_timing_paths -$check -slack_lesser_than 0] {
        puts "ERROR: timing is not met: the $check slack is [get_property SLACK $path] ns."
        exit 1
    }
}
"""


def with_timing_check(files: Mapping[str, str | bytes], top: str) -> dict[str, str | bytes]:
    """A project's files, with a check of the timing after the reports and before the bitstream.

    A board may have taken Amaranth's own hook for that place, as the Arty has.
    """
    script = str(files[f"{top}.tcl"])
    script, count = re.subn(r"(?m)^(?=write_bitstream )", lambda _: _TIMING_CHECK, script)
    assert count == 1, "Amaranth's Vivado script has changed"
    return {**files, f"{top}.tcl": script}
