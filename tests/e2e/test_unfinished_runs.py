"""Review formats show where a policy does not compile."""
import json

import pytest
from harness import VENDOR_CIL


def test_review_formats_show_where_sources_do_not_compile(tree):
    tree.write("vendor/bad.te", "\nallow hal_fan no_such_type:file read;\n")
    sarif, gitlab, github = (tree.run("check", "--all", "--format", name)
                             for name in ("sarif", "gitlab", "github"))
    assert [done.returncode for done in (sarif, gitlab, github)] == [2, 2, 2]
    run, = json.loads(sarif.stdout)["runs"]
    assert not run["invocations"][0]["executionSuccessful"]
    assert run["results"][0]["locations"][0]["physicalLocation"]["region"]["startLine"] == 2
    issue, = json.loads(gitlab.stdout)
    assert issue["location"] == {"path": "vendor/bad.te", "lines": {"begin": 2}}
    assert "unfinished" in issue["description"] and "no_such_type" in sarif.stderr
    assert github.stdout.startswith("::error file=vendor/bad.te,line=2,")
    assert tree.refusal("check", "--format", "sarif") == tree.refusal("check", "--all")


@pytest.mark.parametrize("statement", ["(allow hal_fan no_such_type (file (read)))", "(type)"])
def test_review_formats_show_where_cil_does_not_compile(device, statement):
    device.write(VENDOR_CIL, statement + "\n" + (device / VENDOR_CIL).read_text())
    done = device.run("check", "--all", ".", "--format", "github", "--fail-on", "never")
    assert done.returncode == 2 and done.stdout.startswith(f"::error file={VENDOR_CIL},line=1,")
    assert "unfinished" in done.stdout


@pytest.mark.parametrize("statement, words", [
    ("allow hal_fan;", "syntax error"), ("allow hal_fan self:file frob;", "frob"),
    ("include(`absent')", "cannot include"),
    ("type_transition init hal_fan_exec:process shell;", "two type transitions conflict")])
def test_every_kind_of_compile_error_gets_its_line(tree, statement, words):
    tree.write("vendor/zone.te", f"\n{statement}\n")
    done = tree.run("check", "--all", "--format", "gitlab")
    issue, = json.loads(done.stdout)
    assert issue["location"] == {"path": "vendor/zone.te", "lines": {"begin": 2}}
    assert done.returncode == 2 and words in issue["description"] and words in done.stderr
