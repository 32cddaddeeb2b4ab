"""Report formats, and text that must stay text."""
import json
import re

import pytest
import yaml
from harness import HOSTILE_NAME, VENDOR_CIL, Folder


def test_review_paths_start_at_the_repository(tree):
    (tree / ".git").mkdir()
    tree.write("vendor/led.te", "vendor_public_prop(vendor_led)\nset_prop(shell, vendor_led)\n")
    done = tree.run("check", "--format", "gitlab", cwd=tree / "vendor")
    assert json.loads(done.stdout)[0]["location"] == {"path": "vendor/led.te",
                                                      "lines": {"begin": 2}}


def test_the_same_input_gives_the_same_bytes_and_fingerprints(violating, tmp_path):
    first = violating.run("check", ".", "--format", "json").stdout
    elsewhere = Folder.copy_of(violating.path, tmp_path / "else where/é")
    assert elsewhere.run("check", ".", "--format", "json").stdout == first
    elsewhere.write(VENDOR_CIL, "\n" + (violating / VENDOR_CIL).read_text())
    fingerprints = [finding["fingerprint"] for finding in json.loads(first)["findings"]]
    assert [f["fingerprint"] for f in violating.findings("check", elsewhere.path)] == fingerprints
    assert len(set(fingerprints)) == len(fingerprints)


@pytest.mark.parametrize("format", ["text", "github"])
def test_names_cannot_steer_a_terminal_or_a_runner(hostile, format):
    output = hostile.run("check", ".", "--format", format, "--verbose").stdout
    assert not re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", output)
    assert not re.search(r"^\s*::error::", output, re.M)
    if format == "github":
        for line in output.splitlines():
            assert re.match(r"treble-lint: |::\w+ file=[^,:]+,line=\d+,title=[\w-]+::", line)


def test_names_stay_text_in_json_and_in_a_baseline(hostile):
    names = {finding.get("property") for finding in hostile.findings("check", ".")}
    assert HOSTILE_NAME.decode(errors="replace") in names
    assert json.loads(hostile.run("check", ".", "--format", "gitlab").stdout)
    hostile.run("check", ".", "--write-baseline", "known")
    entries = yaml.safe_load((hostile / "known").read_text())["findings"]
    assert "x\n::error::y" in {entry.get("property") for entry in entries}
    assert hostile.findings("check", ".", "--baseline", "known") == []


def test_colour_only_on_request(violating):
    assert "\x1b" not in violating.run("check", ".").stdout
    assert "\x1b[1;31merror:" in violating.run("check", ".", "--color", "always").stdout
