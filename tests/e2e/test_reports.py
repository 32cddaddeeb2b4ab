"""Report formats, and text that must stay text."""
import json
import os
import re
import subprocess

import jsonschema
import pytest
import yaml
from harness import (CONFIG, ROOT, SHARED, SOURCES, VENDOR_CIL, VENDOR_CONTEXTS, Folder)

SCHEMA = SHARED / "sarif-schema-2.1.0.json"
MULTITOOL = ROOT / "build/tools/node_modules/@microsoft/sarif-multitool-linux/Sarif.Multitool"
HOSTILE_NAME = b'"\'\\\x1b[31m\x07\xff\xc2\x9b{0}[a](1),%0A::##[x]'


@pytest.fixture
def hostile(violating):
    with open(violating / VENDOR_CONTEXTS, "ab") as contexts:
        contexts.write(b'#line 1 "\x1b\xfe"\n' + HOSTILE_NAME + b" u:object_r:vendor_fan_prop:s0\n")
    violating.write("vendor/etc/init/a b,é%\n::error::.rc",
                    'on boot\n  setprop "x\n::error::y" 1\n')
    return violating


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
@pytest.mark.parametrize("kind", ["Gh", "Sarif"])
def test_sarif_passes_the_multitool(hostile, device, kind):
    logs = sarif_logs(hostile, device)
    for index, log in enumerate(logs):
        device.write(f"{index}.sarif", log)
    MULTITOOL.chmod(0o755)
    subprocess.run([MULTITOOL, "validate", *(f"{index}.sarif" for index in range(len(logs))),
                    "--rule-kind", kind, "--level", "Error", "-o", "verdict.json"],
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


def test_review_paths_start_at_the_repository(tree):
    (tree / ".git").mkdir()
    tree.write("vendor/led.te", "vendor_public_prop(vendor_led)\nset_prop(shell, vendor_led)\n")
    done = tree.run("check", "--format", "gitlab", cwd=tree / "vendor")
    assert json.loads(done.stdout)[0]["location"] == {"path": "vendor/led.te",
                                                      "lines": {"begin": 2}}


def test_sarif_stays_within_25000_results(device):
    device.append(VENDOR_CONTEXTS, "".join(
        f"fan{n} u:object_r:vendor_fan_prop:s0\n" for n in range(25001)))
    [run] = json.loads(device.run("check", ".", "--format", "sarif").stdout)["runs"]
    assert len(run["results"]) == 25000 and "of 25001" in json.dumps(run["invocations"])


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


SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "no-final-newline": lambda text: text.rstrip().encode(),
    "latin-1-comment": lambda text: ("# Größe\n" + text).encode("latin-1"),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_our_own_formats_read_the_same_however_saved(violating, save):
    violating.run("check", ".", "--write-baseline", "known", "--select", "contexts-syntax")
    texts = {CONFIG: "baseline: known\nlaunch-api: 30\n",
             "known": (violating / "known").read_text(),
             "rules": "neverallow hal_fan vendor_fan_prop:file read;\n"}
    log = 'E libc: Access denied finding property "vendor.fan.speed"\n'

    def results(encode):
        for name, text in texts.items():
            violating.write(name, encode(text))
        return [violating.run("check", ".").stdout,
                violating.run("why", ".", stdin=encode(log)).stdout,
                len(violating.findings("neverallow", ".", "--rules", "rules"))]

    assert results(save) == results(str.encode)


@pytest.mark.parametrize("name, rule", [
    (VENDOR_CONTEXTS, "contexts-syntax"), ("vendor/build.prop", "misread-file"),
    ("vendor/etc/init/init.fan.rc", "misread-file")])
def test_androids_files_are_read_as_android_reads_them(device, name, rule):
    text = (device / name).read_text()
    for harmless in ("crlf", "no-final-newline", "latin-1-comment"):
        device.write(name, SAVED_AS[harmless](text))
        assert device.findings("check", ".") == []
    for saved, cause in (("bom", "byte-order mark"), ("powershell", "UTF-16")):
        device.write(name, SAVED_AS[saved](text))
        [finding] = device.findings("check", ".", rule=rule)
        assert cause in finding["message"]


def test_lone_carriage_returns_and_no_break_spaces(device):
    device.replace("vendor/build.prop", "\n", "\r")
    [finding] = device.findings("check", ".", rule="misread-file")
    assert "CR alone" in finding["message"]
    log = 'Access denied finding property "debug.a"'.replace(" ", "\u00a0")
    assert len(device.report("why", ".", stdin=log)["denials"]) == 1


def test_a_version_file_with_crlf_stops_the_boot(device):
    device.write("vendor/etc/selinux/plat_sepolicy_vers.txt", "31.0\r\n")
    [finding] = device.findings("check", ".")
    assert finding["severity"] == "error" and "CRLF" in finding["message"]
