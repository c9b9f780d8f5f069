"""A JUnit report of a run that did not finish, so that no earlier pass stands in for it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from xml.etree import ElementTree

from lagonn_hw.files.output import printable, write_file


@contextmanager
def errors_reported_in(junit: Path | None) -> Iterator[None]:
    """Write any error of the block to the file `junit`, as one test case."""
    if junit and junit.is_file():  # in case the process is killed
        with suppress(OSError):
            junit.write_text(_error_xml("the run did not finish"), "utf-8")
    try:
        yield
    except Exception as error:
        if junit:
            with suppress(OSError):
                write_file(junit, _error_xml(str(error) or type(error).__name__))
        raise


def _error_xml(message: str) -> str:
    lines = [printable(line) for line in message.splitlines()]
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name="lagonn", tests="1", errors="1")
    case = ElementTree.SubElement(suite, "testcase", name="simulation", classname="lagonn")
    ElementTree.SubElement(case, "error", message=lines[0]).text = "\n".join(lines)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
