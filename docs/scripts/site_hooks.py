"""MkDocs hooks. The site has the layout of the repository, so that one link serves both."""

import dataclasses
import inspect
import re
from pathlib import Path

import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import lagonn_hw

ROOT = Path(__file__).resolve().parents[2]
SHARED_ENTRY = re.compile(r"(?m)^    \w+(, \w+)+:")
PUBLIC_NAMES = re.compile(r"(?ms)^<!-- generated: public-names -->\n.*?^<!-- end -->$")


class PublicDocstrings(griffe.Extension):
    """Adapts the docstrings to the parser of mkdocstrings."""

    def on_class_members(self, *, cls: griffe.Class, **_: object) -> None:
        """A setting's default and its line of the docstring exist only once the code has run."""
        if cls.name in ("Parameters", "Controls", "Rule"):
            public = getattr(lagonn_hw, cls.name)
            cls.docstring.value = inspect.getdoc(public)
            for field in dataclasses.fields(public):
                cls[field.name].value = "Rule()" if field.name == "rule" else repr(field.default)

    def on_object(self, *, obj: griffe.Object, **_: object) -> None:
        if not obj.docstring:
            return
        # Only the plural heading marks its text as a session of Python.
        text = obj.docstring.value.replace("\nExample:\n", "\nExamples:\n")
        # After a plain space, the second of two names would be taken for a type.
        obj.docstring.value = SHARED_ENTRY.sub(lambda names: names[0].replace(", ", ",\xa0"), text)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    ours = [each for each in files if each.src_dir == config.docs_dir]
    paths = ["README.md", "CONTRIBUTING.md", *(f"docs/{each.src_uri}" for each in ours)]
    moved = [
        File(path, str(ROOT), config.site_dir, config.use_directory_urls)
        for path in paths
        if not path.startswith("docs/scripts/")
    ]
    return Files([*(each for each in files if each not in ours), *moved])


def on_page_markdown(markdown: str, **_: object) -> str:
    """The repository shows the first line of each public docstring, and the site all of it."""

    def with_docstrings(table: re.Match[str]) -> str:
        linked = re.sub(r"(?m)^\| `(\w+)`", r"| [`\1`][lagonn_hw.\1]", table[0])
        return linked + "".join(f"\n\n::: lagonn_hw.{name}" for name in lagonn_hw.__all__)

    return PUBLIC_NAMES.sub(with_docstrings, markdown)
