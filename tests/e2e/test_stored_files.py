"""A configuration of the first release, with the baseline and the fingerprints that it wrote."""
import pytest
from harness import ROOT, Folder

STORED = Folder(ROOT / "tests/stored")
COMMANDS = ["check", "neverallow"]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_stored_baseline_still_accepts_everything(command):
    report = STORED.report(command, "--config", "config.yaml")
    assert report["findings"] == [] and report["waived"] > 0


def test_fingerprints_stay_the_same(tmp_path):
    (tmp_path / "empty.yaml").write_text("version: 1\n")
    found = [f"{finding['rule']} {finding['fingerprint']}" for command in COMMANDS
             for finding in STORED.findings(command, "--config", "config.yaml",
                                            "--baseline", tmp_path / "empty.yaml")]
    assert sorted(found) == sorted((STORED / "fingerprints.txt").read_text().splitlines())
