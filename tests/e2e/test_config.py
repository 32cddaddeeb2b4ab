"""The configuration, waivers and baselines."""
import contextlib
import json
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest
import yaml
from harness import BINARY, CONFIG, CORE_WRITE, VENDOR_CIL, VENDOR_CONTEXTS, skipped

RULE = "rules:\n  - id: mine\n"
WAIVER = "waivers:\n  - rule: core-writes-vendor-property\n"


@pytest.mark.parametrize("text, line, cause", [
    ("version: 2\n", 1, "version 2 is not known"),
    ("version: 1\nlaunch_api: 30\n", 2, "did you mean 'launch-api'"),
    ("sdk: 30\nsdk: 31\n", 2, "given twice"),
    ("sdk: eleven\n", 1, "API level"),
    ("fail-on: fatal\n", 1, "must be one of"),
    ("severity:\n\ta: b\n", 2, "not tabs"),
    ("- a\n", 1, "must be a map"),
    ("sdk: 31\n---\nsdk: 30\n", 3, "second YAML document"),
    ("severity:\n  contexts-sintax: off\n", 2, "did you mean 'contexts-syntax'"),
    ("sources:\n  vendr: a\n", 2, "did you mean 'vendor'"),
    (RULE, 2, "exactly one of"),
    ("rules:\n  - id: neverallow\n", 2, "built-in rule"),
    (RULE + "    check: triggers\n", 3, "unknown key 'check'"),
    (RULE + "    neverallow: shell debug_prop set\n", 3, "expected ':'"),
    (RULE + "    neverallow: shell debug_prop:file read open\n", 3, "go in braces"),
    (RULE + "    neverallow: shel debug_prop:file read\n", 3, "did you mean 'shell'"),
    (RULE + "    neverallow: '{ domain -iniit } self:file read'\n", 3, "did you mean 'init'"),
    (RULE + "    neverallow: shell debug_prop:fiel read\n", 3, "did you mean 'file'"),
    (RULE + "    neverallow: shell debug_prop:file set\n", 3, "no permission 'set'"),
    (RULE + "    empty-attribute: appdomian\n", 3, "did you mean 'appdomain'"),
    (RULE + "    empty-attribute: shell\n", 3, "not an attribute"),
    (RULE + "    labels: {name: a}\n", 3, "needs one of"),
    (RULE + "    labels: {require-type: '('}\n", 3, "bad pattern"),
    (WAIVER, 2, "'reason' is required"),
    (WAIVER + "    reason: ' '\n", 3, "has no value"),
    (WAIVER + "    reason: a\n    expires: 2027-02-30\n", 4, "YYYY-MM-DD"),
])
def test_a_mistake_is_named_with_its_line(device, text, line, cause):
    device.write(CONFIG, text)
    message = device.refusal("check", ".")
    assert f"{CONFIG}:{line}: " in message and cause in message, message


@pytest.mark.parametrize("text", ["", "\n", "\ufeff", "# rules:\n", "---\n"])
def test_an_emptied_configuration_is_no_pass(device, text):
    device.write(CONFIG, text)
    assert f"{CONFIG}: the configuration is empty" in device.refusal("check", ".")


def test_the_nearest_file_is_used_and_its_paths_start_there(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    device.write(CONFIG, "device: .\nlaunch-api: 30\nfail-on: never\n")
    options = {"cwd": device / "vendor/etc"}
    report = device.report("check", **options)
    assert report["device"]["launch_api"] == 30
    assert (device / "vendor/etc" / report["findings"][0]["location"]["path"]).is_file()
    assert device.run("check", **options).returncode == 0
    assert device.run("check", "--fail-on", "error", **options).returncode == 1


def test_a_silenced_rule_does_not_come_back_as_another(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    report = device.report("check", ".", "--ignore", "core-writes-vendor-property")
    assert report["findings"] == []
    assert "--ignore" in skipped(report)["core-writes-vendor-property"]
    assert len(device.findings("check", ".", "--select", "property-neverallow")) == 1
    device.write(CONFIG, "severity: {core-writes-vendor-property: warning}\n")
    assert [f["severity"] for f in device.findings("check", ".")] == ["warning"]
    assert device.run("check", ".", "--fail-on", "warning").returncode == 1


def test_a_warning_does_not_hide_a_broken_assertion(device):
    device.append(VENDOR_CIL, CORE_WRITE + """
        (typeattributeset system_writes_vendor_properties_violators (shell))
        (neverallow appdomain vendor_led_prop (property_service (set)))""")
    found = device.findings("check", ".", "--launch-api", 28)
    assert [f["rule"] for f in found if f["severity"] == "error"] == ["property-neverallow"]


def test_a_property_waiver_must_cover_every_label(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    device.append(VENDOR_CONTEXTS, "vendor.led.a u:object_r:vendor_led_prop:s0\n")
    device.write(CONFIG, WAIVER + "    property: vendor.led.*\n    reason: a\n")
    assert device.report("check", ".")["waived"] == 1
    device.append(VENDOR_CONTEXTS, "vendor.lamp u:object_r:vendor_led_prop:s0\n")
    assert device.report("check", ".")["waived"] == 0


def test_a_baseline_survives_moved_lines_and_reports_mended_ones(violating):
    assert violating.run("check", ".", "--write-baseline", "known").returncode == 0
    entries = yaml.safe_load((violating / "known").read_text())["findings"]
    assert [e["rule"] for e in entries] == sorted(e["rule"] for e in entries)
    assert not any("line" in entry for entry in entries)
    violating.write(VENDOR_CIL, "\n\n" + (violating / VENDOR_CIL).read_text())
    assert violating.findings("check", ".", "--baseline", "known") == []
    violating.replace(VENDOR_CONTEXTS, "debug.fan.", "#")
    [finding] = violating.findings("check", ".", "--baseline", "known")
    assert finding["rule"] == "unused-waiver" and "debug.fan." in finding["message"]


def test_both_commands_share_a_baseline(violating):
    violating.append(VENDOR_CIL, "(allow hal_fan serialno_prop (file (lock)))\n")
    for command in ("check", "neverallow"):
        violating.run(command, ".", "--write-baseline", "known")
    for command in ("check", "neverallow"):
        assert violating.findings(command, ".", "--baseline", "known") == []
    violating.append(VENDOR_CIL, "(allow hal_fan serialno_prop (file (write)))\n")
    [finding] = violating.findings("neverallow", ".", "--baseline", "known")
    assert "write" in finding["permissions"]


def test_a_stored_version_1_baseline_still_opens(violating):
    violating.write("known", """version: 1
findings:
- {rule: vendor-write-violator, domain: platform_app}
- {rule: contexts-duplicate, type: vendor_fan_prop, property: vendor.fan.}
- {rule: property-neverallow, domain: hal_fan, type: serialno_prop, class: file,
   permissions: [open, read]}
""")
    assert violating.report("check", ".", "--baseline", "known")["waived"] == 3


def test_what_is_no_baseline_is_not_overwritten(violating):
    before = (violating / VENDOR_CONTEXTS).read_bytes()
    assert "left as it is" in violating.refusal("check", ".", "--write-baseline", VENDOR_CONTEXTS)
    assert (violating / VENDOR_CONTEXTS).read_bytes() == before


def test_a_failed_write_leaves_earlier_files_and_nothing_else(violating):
    # Large enough for libsepol's answer, and too small for the report.
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    earlier = {"report": "earlier", "known": "version: 1\nfindings: []\n"}
    for name, text in earlier.items():
        violating.write(f"out/{name}", text)
    message = violating.refusal("check", ".", "--format", "sarif", "--output", "out/report",
                                "--write-baseline", "out/known", preexec_fn=small_files)
    assert "out/report: cannot write" in message
    assert {name: (violating / "out" / name).read_text()
            for name in os.listdir(violating / "out")} == earlier


def test_a_full_standard_output_is_exit_2(device):
    with open("/dev/full", "wb") as full:
        assert "cannot write" in device.refusal("check", ".", stdout=full)


def test_output_keeps_a_link_and_its_mode(device):
    device.write("real", "")
    (device / "real").chmod(0o600)
    (device / "link").symlink_to("real")
    assert device.run("check", ".", "--output", "link").stdout == ""
    assert (device / "link").is_symlink() and "0 errors" in (device / "real").read_text()
    assert (device / "real").stat().st_mode & 0o777 == 0o600


def test_a_finding_about_a_type_does_not_stand_for_access_to_it(device):
    device.append(VENDOR_CIL, """(type vendor_key) (typeattributeset property_type (vendor_key))
        (neverallow domain vendor_key (file (open)))
        (neverallow shell vendor_key (file (read))) (allow shell vendor_key (file (read)))""")
    assert [(f["rule"], f.get("domain")) for f in device.findings("check", ".")] == [
        ("property-without-owner", None), ("property-neverallow", "shell")]


def test_a_baseline_of_a_users_rule_hides_no_new_permission(device):
    device.write(CONFIG, RULE + "    neverallow: hal_fan debug_prop:file *\n")
    device.run("check", ".", "--write-baseline", "known")
    device.append(VENDOR_CIL, "(allow hal_fan debug_prop (file (write)))")
    assert len(device.findings("check", ".", "--baseline", "known")) == 1
    device.write("known", "version: 1\nfindings: [{rule: mine, domain: hal_fan, type: debug_prop}]")
    assert device.findings("check", ".", "--baseline", "known") == []


def test_a_report_replaces_no_input(device):
    device.run("check", ".", "--write-baseline", "known")
    for name in ("known", VENDOR_CIL):
        assert "would replace" in device.refusal("check", ".", "--baseline", "known",
                                                 "--output", name)
    assert "cannot write" in device.refusal("check", ".", "--output", "folder/")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_the_earlier_report_or_the_new_one(device, how):
    device.append(VENDOR_CONTEXTS, "".join(
        f"fan{n} u:object_r:vendor_fan_prop:s0\n" for n in range(20000)))
    device.write("out/report", "earlier")
    command = [BINARY, "check", ".", "--format", "json", "--output", "out/report"]
    with subprocess.Popen(command, cwd=device.path) as process:
        descriptors = Path(f"/proc/{process.pid}/fd")
        # Strike once it has a file open in the folder, which is while it writes.
        while process.poll() is None:
            with contextlib.suppress(OSError):
                if any("/out/" in os.readlink(entry) for entry in descriptors.iterdir()):
                    process.send_signal(how)
    text = (device / "out/report").read_text()
    assert text == "earlier" or len(json.loads(text)["findings"]) == 20000
    assert how == signal.SIGKILL or os.listdir(device / "out") == ["report"]
