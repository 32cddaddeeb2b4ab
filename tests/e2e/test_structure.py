"""The shape of linter/, as docs/architecture.md describes it."""
import re
from collections import defaultdict
from graphlib import TopologicalSorter

from harness import ROOT

LINTER = ROOT / "linter"
CODE = {path.relative_to(LINTER): path.read_text() for path in LINTER.glob("*/*.[ch]")}


def includes(unit_of):
    graph = defaultdict(set)
    for path, text in CODE.items():
        for header in re.findall(r'#include "(.*)"', text):
            graph[unit_of(str(path))] |= {unit_of(header)} - {unit_of(str(path))}
    return graph


def test_no_files_depend_on_each_other_in_a_circle():
    assert list(TopologicalSorter(includes(lambda path: path[:-2])).static_order())


def test_a_source_file_offers_its_functions_in_its_own_header():
    for path, text in CODE.items():
        offered = re.findall(r"^(?!static|typedef|PRINTF_LIKE)\w[^(=\n]*?(\w+)\([^;{]*\{$", text,
                             flags=re.M)
        declared = re.findall(r"\w+", CODE.get(path.with_suffix(".h"), "main"))
        assert set(offered) <= set(declared), path


def test_a_folder_uses_only_those_above_it_on_the_architecture_page():
    table = (ROOT / "docs/architecture.md").read_text().partition("\n## ")[0]
    listed = re.findall(r"^\|[^|]*\| `(\w+)` \|", table, flags=re.M)
    assert sorted(listed) == sorted({str(path.parent) for path in CODE})
    for folder, used in includes(lambda path: path.split("/")[0]).items():
        assert used <= set(listed[:listed.index(folder)]), folder


def test_every_file_says_what_it_holds():
    """A source file may leave that to its header."""
    for path in CODE:
        texts = CODE[path], CODE.get(path.with_suffix(".h"), "")
        assert any(text.startswith("/*") for text in texts), path
