"""Exit 0 means that the input was checked, and what was not checked is named."""
import json
import os
import subprocess

import pytest
import yaml
from harness import BINARY, CONFIG, CORE_WRITE, SOURCES, VENDOR_CIL, Folder, each, skipped

VIOLATING = SOURCES / "violating" / CONFIG


@pytest.mark.parametrize("closed", [[0], [1], [2], [0, 1, 2]])
def test_a_closed_standard_stream_changes_nothing(closed, tmp_path):
    folder = Folder(tmp_path)
    command = ["neverallow", "--config", VIOLATING]
    done = folder.run(*command, "--format", "json", "--output", "report",
                      preexec_fn=lambda: [os.close(stream) for stream in closed])
    assert done.returncode == 1
    assert json.loads((folder / "report").read_text()) == folder.report(*command)


def test_a_closed_log_is_not_an_empty_one(device):
    assert "standard input" in device.refusal("why", ".", preexec_fn=lambda: os.close(0))


@pytest.mark.parametrize("arguments, reason", [
    ("check --select product-name-namespace", "no property_contexts of product"),
    ("check --select contexts-syntax --ignore contexts-syntax", "left out by --ignore"),
    ("check --select property-without-owner --sdk 30", "applies from SDK 31"),
    ("check --select unused-waiver", "only for rules that ran"),
    ("neverallow --select rules-neverallow", "no --rules file"),
    ("neverallow --ignore neverallow", "left out by --ignore")])
def test_a_run_in_which_no_rule_ran_is_no_pass(arguments, reason, device):
    message = device.refusal(*arguments.split(), ".")
    assert "no rule ran" in message and reason in message


def test_turning_every_rule_off_is_no_pass(device):
    rules = [rule["id"] for rule in device.report("rules")["rules"]]
    device.write(CONFIG, yaml.safe_dump({"severity": dict.fromkeys(rules, "off")}))
    assert "turned off" in device.refusal("check", ".")


def test_a_device_from_before_the_rules_passes(device):
    done = device.run("check", ".", "--sdk", 27, "--select", "core-writes-vendor-property")
    assert done.returncode == 0


def test_rules_with_nothing_to_check_share_one_line(tree):
    command = ["check", *each("--source", ["vendor=vendor"]), "--launch-api", 31,
               "--ignore", "contexts-syntax"]
    lines = [line for line in tree.run(*command).stdout.splitlines() if "skipped" in line]
    rules = skipped(tree.report(*command))
    assert lines[0] == "skipped: contexts-syntax: left out by --ignore" and len(lines) == 2
    assert lines[1].startswith(f"skipped: {len(rules) - 1} rules") and "no vendor script" in lines[1]
    for full in (["--verbose"], ["--format", "sarif"]):
        shown = tree.run(*command, *full).stdout
        assert all(reason in shown for reason in rules.values())


def test_two_commands_write_one_baseline_at_once(device):
    device.append(VENDOR_CIL, CORE_WRITE + "(allow hal_fan system_file (file (write)))\n")
    for _ in range(25):
        (device / "known.yaml").unlink(missing_ok=True)
        runs = [subprocess.Popen([BINARY, command, ".", "--write-baseline", "known.yaml"],
                                 cwd=device.path, stdout=subprocess.DEVNULL)
                for command in ("check", "neverallow")]
        assert [run.wait() for run in runs] == [0, 0]
        entries = yaml.safe_load((device / "known.yaml").read_text())["findings"]
        assert {entry["rule"] for entry in entries} == {"core-writes-vendor-property", "neverallow"}
