"""MkDocs hooks. The site has the layout of the repository, so that one link serves both."""

import inspect
import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File, Files

import lagonn_hw

ROOT = Path(__file__).resolve().parents[2]
PUBLIC_NAMES = re.compile(r"(?ms)^<!-- generated: public-names -->\n.*?^<!-- end -->$")


class PublicDocstrings(griffe.Extension):
    """Adapts the docstrings to the parser of mkdocstrings."""

    def on_object(self, *, obj, **_):
        if not obj.docstring:
            return
        if obj.is_class and obj.name in lagonn_hw.__all__:
            public = getattr(lagonn_hw, obj.name)
            if public.__module__ == obj.module.path:  # settings add their fields as the code loads
                obj.docstring.value = inspect.getdoc(public)
        # Only the plural heading marks its text as a session of Python.
        obj.docstring.value = obj.docstring.value.replace("\nExample:\n", "\nExamples:\n")


def on_files(files, config):
    ours = [each for each in files if each.src_dir == config.docs_dir]
    paths = ["README.md", "CONTRIBUTING.md", *(f"docs/{each.src_uri}" for each in ours)]
    moved = [
        File(path, str(ROOT), config.site_dir, config.use_directory_urls)
        for path in paths
        if not path.startswith("docs/scripts/")
    ]
    return Files([*(each for each in files if each not in ours), *moved])


def on_page_markdown(markdown, **_):
    """The repository shows the first line of each public docstring, and the site all of it."""

    def with_docstrings(table):
        linked = re.sub(r"(?m)^\| `(\w+)`", r"| [`\1`][lagonn_hw.\1]", table[0])
        return linked + "".join(f"\n\n::: lagonn_hw.{name}" for name in lagonn_hw.__all__)

    return PUBLIC_NAMES.sub(with_docstrings, markdown)
