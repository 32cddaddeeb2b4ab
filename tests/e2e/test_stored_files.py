"""Configurations of earlier releases, with the baselines and the fingerprints that those wrote."""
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


def test_what_init_wrote_for_one_product_still_accepts_everything(kite):
    kite.write(".treble-lint.yaml", (STORED / "init/config.yaml").read_text())
    kite.write(".treble-lint-baseline.yaml", (STORED / "init/baseline.yaml").read_text())
    report = kite.report("check")
    assert (report["findings"], report["waived"], "devices" in report) == ([], 3, False)
    (kite / ".treble-lint.yaml").unlink()
    found = kite.findings("check", "--product", "acme_kite", "--variant", "user,userdebug")
    assert [finding["fingerprint"] for finding in found] == [
        "ca7e5a64c51d196e", "29357825b4a959a4", "1260ac79ecc526fd"]
