"""--format sarif, against the schema, the SARIF multitool and the limits of GitHub."""
import json
import os
import re
import subprocess

import jsonschema
import pytest
from harness import ROOT, SHARED, SOURCES, VENDOR_CONTEXTS, Folder

SCHEMA = SHARED / "sarif-schema-2.1.0.json"
MULTITOOL = ROOT / "build/tools/node_modules/@microsoft/sarif-multitool-linux/Sarif.Multitool"


def sarif_logs(hostile, device):
    hostile.precompile("policy")
    runs = [hostile.run("check", ".", "--format", "sarif"),
            hostile.run("neverallow", ".", "--format", "sarif"),
            hostile.run("check", "--policy", "policy", "--format", "sarif"),
            device.run("check", ".", "--format", "sarif"),
            Folder(SOURCES / "violating").run("check", "--format", "sarif", "--source-root", "..")]
    return [run.stdout for run in runs]


@pytest.mark.skipif(not SCHEMA.exists(), reason="../shared, with the SARIF schema, is absent")
def test_sarif_passes_the_schema(hostile, device):
    validator = jsonschema.Draft7Validator(json.loads(SCHEMA.read_text()))
    for log in sarif_logs(hostile, device):
        assert [error.message for error in validator.iter_errors(json.loads(log))] == []


@pytest.mark.skipif(not MULTITOOL.exists(), reason="the SARIF multitool is not installed")
def test_sarif_passes_the_multitool(hostile, device):
    logs = sarif_logs(hostile, device)
    for index, log in enumerate(logs):
        device.write(f"{index}.sarif", log)
    MULTITOOL.chmod(0o755)
    subprocess.run([MULTITOOL, "validate", *(f"{index}.sarif" for index in range(len(logs))),
                    "--rule-kind", "Gh;Sarif", "--level", "Error", "-o", "verdict.json"],
                   cwd=device.path, check=True, capture_output=True,
                   env={**os.environ, "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1"})
    [verdict] = json.loads((device / "verdict.json").read_text(encoding="utf-8-sig"))["runs"]
    assert verdict["invocations"][0]["executionSuccessful"]
    assert verdict.get("results", []) == []


def test_sarif_has_what_github_needs(hostile, device):
    runs = [json.loads(log)["runs"][0] for log in sarif_logs(hostile, device)]
    assert len({run["automationDetails"]["id"] for run in runs}) == len(runs)
    for run in runs:
        rules = run["tool"]["driver"]["rules"]
        for rule in rules:
            assert rule["help"]["text"] and len(rule["fullDescription"]["text"]) <= 1024
        for result in run["results"]:
            assert rules[result["ruleIndex"]]["id"] == result["ruleId"]
            assert list(result["partialFingerprints"]) == ["trebleLint/v1"]
            physical = result["locations"][0]["physicalLocation"]
            assert re.fullmatch(r"\w[\w./%-]*", physical["artifactLocation"]["uri"], re.ASCII)
            assert len(physical["region"]) == 4


def test_sarif_stays_within_25000_results(device):
    device.append(VENDOR_CONTEXTS, "".join(
        f"fan{n} u:object_r:vendor_fan_prop:s0\n" for n in range(25001)))
    [run] = json.loads(device.run("check", ".", "--format", "sarif").stdout)["runs"]
    assert len(run["results"]) == 25000 and "of 25001" in json.dumps(run["invocations"])
