"""The shape of linter/, as docs/architecture.md describes it."""
import re
from collections import Counter, defaultdict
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


def test_no_files_or_folders_depend_on_each_other_in_a_circle():
    for unit_of in (lambda path: path[:-2], lambda path: path.split("/")[0]):
        assert list(TopologicalSorter(includes(unit_of)).static_order())


def test_a_source_file_offers_its_functions_in_its_own_header():
    for path, text in CODE.items():
        offered = re.findall(r"^(?!static|typedef|PRINTF_LIKE)\w[^(=\n]*?(\w+)\([^;{]*\{$", text,
                             flags=re.M)
        declared = re.findall(r"\w+", CODE.get(path.with_suffix(".h"), "main"))
        assert set(offered) <= set(declared), path


def test_no_folder_holds_more_than_a_sixth_of_the_code():
    lines = Counter()
    for path, text in CODE.items():
        lines[path.parent] += text.count("\n")
    assert max(lines.values()) * 6 <= sum(lines.values()), lines


def test_the_architecture_page_lists_every_folder():
    table = (ROOT / "docs/architecture.md").read_text().partition("\n## ")[0]
    listed = re.findall(r"^\| `(\w+)` \|", table, flags=re.M)
    assert sorted(listed) == sorted({str(path.parent) for path in CODE})
