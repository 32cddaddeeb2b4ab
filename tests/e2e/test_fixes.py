"""What holds for every fix: its trial, its patch, its edits in reports, and its writing."""
import contextlib
import fcntl
import json
import os
import resource
import subprocess
import time

import pytest
from fixing import CONTEXTS, apply_edits, fix, git, label, refusal, snapshot
from harness import BINARY, CONFIG, Folder, subjects

VIOLATOR = "typeattribute system_app system_writes_vendor_properties_violators;"


def add_misnamed_type(tree, name="led_prop"):
    tree.append("vendor/led.te", f"vendor_internal_prop({name})\nset_prop(hal_fan, {name})\n")
    tree.append(CONTEXTS, label(f"vendor.{name}.", name))


def test_the_exit_code_is_that_of_what_is_left(tree):
    tree.write("vendor/app.te", VIOLATOR + "\n")
    assert tree.run("check", "--patch").returncode == 1
    done = tree.run("check", "--fix")
    assert done.returncode == 0 and "fixed: take system_app out of" in done.stdout
    tree.write("vendor/app.te", VIOLATOR + "\n")
    tree.append(CONTEXTS, label("debug.fan.", "vendor_fan_prop"))
    assert tree.run("check", "--fix").returncode == 1
    assert (tree / "vendor/app.te").read_text() == ""


def test_plain_text_only_hints(tree):
    assert "--fix" not in tree.run("check").stdout
    add_misnamed_type(tree)
    assert "--fix makes it" in tree.run("check").stdout


@pytest.mark.parametrize("name, before, after", [
    ("app.te", f"# a\n{VIOLATOR}", "# a\n"),
    ("app.te", f"{VIOLATOR}\nget_prop(shell, debug_prop)", "get_prop(shell, debug_prop)"),
    ("app.te", f"  {VIOLATOR}  # why\n", "  # why\n"),
    ("my app \"é\".te", f"{VIOLATOR}\n\n", "\n"),
    ("app.te", "#\n" * 9 + VIOLATOR + "\n" + "#\n" * 7 + VIOLATOR + "\n" + "#\n" * 6 + VIOLATOR,
     "#\n" * 22)])
def test_git_takes_the_patch(tree, name, before, after):
    tree.write(f"vendor/{name}", before)
    assert fix(tree)["findings"] == []
    assert (tree / f"vendor/{name}").read_text() == after


def test_line_endings_and_modes_are_kept(tree):
    tree.write("vendor/led.te", "# LED\r\ntype vendor_led_prop, property_type,"
               " system_and_vendor_property_type;\r\n")
    (tree / "vendor/led.te").chmod(0o755)
    fix(tree, "--ignore", "stray-character")
    assert (tree / "vendor/led.te").read_bytes() == (
        b"# LED\r\nvendor_internal_prop(vendor_led_prop)\r\n"
        b"typeattribute vendor_led_prop system_and_vendor_property_type;\r\n")
    assert (tree / "vendor/led.te").stat().st_mode & 0o777 == 0o755


def test_patch_paths_start_at_the_top_of_the_repository(tree):
    git(tree, "init")
    add_misnamed_type(tree)
    assert "--- a/vendor/led.te\n" in tree.run("check", "--patch", cwd=tree / "vendor").stdout


def test_each_findings_edits_work_alone(tree, tmp_path):
    tree.write("vendor/led.te", f"type led_prop, property_type;\n{VIOLATOR}")
    tree.append(CONTEXTS, label("vendor.led.", "led_prop"))
    tree.append("vendor/hal_fan.te", "vendor_internal_prop(vendor_rpm_prop)")
    tree.append(CONTEXTS, label("vendor.rpm", "vendor_rpm_prop"))
    tree.append("vendor.prop", "vendor.rpm=1\n")
    findings = tree.findings("check")
    assert {finding["rule"]: finding["fix_safety"] for finding in findings} == {
        "vendor-write-violator": "safe", "vendor-type-namespace": "safe",
        "property-without-owner": "safe", "vendor-prop-file-denied": "unsafe"}
    for finding in findings:
        copy = Folder.copy_of(tree.path, tmp_path / finding["rule"])
        apply_edits(copy, finding["edits"])
        assert sorted(left["rule"] for left in copy.findings("check")) == sorted(
            other["rule"] for other in findings if other is not finding)


def test_sarif_has_the_replacements(tree):
    tree.write("vendor/app.te", f"# a\n{VIOLATOR}")
    [result] = json.loads(tree.run("check", "--format", "sarif").stdout)["runs"][0]["results"]
    assert result["fixes"][0]["artifactChanges"] == [{
        "artifactLocation": {"uri": "vendor/app.te"},
        "replacements": [{"deletedRegion": {"startLine": 2, "startColumn": 1, "endLine": 2,
                                            "endColumn": len(VIOLATOR) + 1}}]}]


def test_a_fix_that_brings_a_new_error_is_left_out_and_the_others_are_made(tree):
    for name in ("a_prop", "b_prop", "c_prop"):
        add_misnamed_type(tree, name)
    tree.append(CONFIG, "rules:\n  - id: no-b\n    summary: s\n    severity: error\n"
                "    labels: {forbid-type: vendor_b_prop}\n")
    report = fix(tree)
    assert subjects(report["findings"]) == [("vendor-type-namespace", "", "b_prop")]
    assert "[no-b]" in report["findings"][0]["no_edits"] and "edits" not in report["findings"][0]


def test_a_fix_must_hold_in_userdebug_too(tree):
    tree.write("vendor/led.te", "type vendor_led_prop, property_type;\n"
               "define(`see_led', `get_prop($1, vendor_led_prop)')\n"
               "userdebug_or_eng(`see_led(shell)')\n")
    assert "new error in the userdebug variant" in refusal(tree)


def test_a_fix_that_changes_access_is_unsafe(tree):
    tree.write("vendor/led.te", "type vendor_led_prop, property_type;\n"
               "get_prop(hal_fan, vendor_property_type)\n")
    assert tree.findings("check")[0]["fix_safety"] == "unsafe"
    assert "--unsafe-fixes would try 1 more" in fix(tree)["notices"]
    assert fix(tree, "--unsafe-fixes")["findings"] == []


def test_only_reported_findings_are_fixed(tree):
    add_misnamed_type(tree, "old_prop")
    tree.run("check", "--write-baseline", "known.yaml")
    add_misnamed_type(tree, "new_prop")
    tree.write("vendor/app.te", VIOLATOR + "\n")
    fix(tree, "--baseline", "known.yaml", "--ignore", "vendor-write-violator")
    text = (tree / "vendor/led.te").read_text()
    assert "(old_prop)" in text and "(vendor_new_prop)" in text
    assert VIOLATOR in (tree / "vendor/app.te").read_text()


def test_a_patch_for_staged_changes_fixes_what_they_add(tree):
    add_misnamed_type(tree, "old_prop")
    git(tree, "init")
    git(tree, "add", ".")
    git(tree, "-c", "user.name=a", "-c", "user.email=a@example.com", "commit", "-m", "a")
    add_misnamed_type(tree, "new_prop")
    git(tree, "add", ".")
    patch = tree.run("check", "--staged", "--patch").stdout
    assert "vendor_new_prop" in patch and "vendor_old_prop" not in patch
    git(tree, "apply", "--index", input=patch.encode())
    assert tree.run("check", "--staged").returncode == 0


@pytest.mark.parametrize("place, cause", [
    ("../common", "outside this repository"), ("common", "in another repository")])
def test_edits_stay_in_the_repository(tree, place, cause):
    tree.write(f"{place}/app.te", VIOLATOR + "\n")
    tree.write(f"{place}/.git/HEAD", "")
    tree.replace(CONFIG, "vendor: vendor", f"vendor: [vendor, {place}]")
    assert cause in refusal(tree)
    assert (tree / place / "app.te").read_text() == VIOLATOR + "\n"


def test_a_link_does_not_lead_an_edit_out(tree):
    tree.write("../app.te", VIOLATOR + "\n")
    (tree / "vendor/app.te").symlink_to("../../app.te")
    assert "outside this repository" in refusal(tree)


@pytest.mark.parametrize("text, sdk",
                         [(VIOLATOR + "\n", 31), ("get_prop(init, debug_prop)\r\n", 33)])
def test_the_platform_is_never_changed(tree, text, sdk):
    top = Folder(tree.path.parent)
    top.write("platform/private/app.te", text)
    before = snapshot(top)
    assert top.run("check", "--fix", "--config", f"tree/{CONFIG}", "--sdk", sdk).returncode
    assert snapshot(top) == before


def test_a_full_disk_changes_nothing(tree):
    add_misnamed_type(tree)
    size = 1 << 20
    tree.write("vendor/z/unbuilt.te", "get_prop(hal_fan, led_prop)\n" + "#" * size + "\n")
    before = snapshot(tree)
    error = tree.refusal("check", "--fix", preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (size, size)))
    assert "unbuilt.te: cannot write" in error and snapshot(tree) == before


def test_a_signal_waits_until_every_file_is_written(tree):
    add_misnamed_type(tree)
    for number in range(200):
        tree.write(f"z/{number}.te", "get_prop(hal_fan, led_prop)\n")
    names = snapshot(tree).keys()
    with subprocess.Popen([BINARY, "check", "--fix"], cwd=tree.path,
                          stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not any((tree / "vendor").glob(".treble-lint-*")):
            pass
        process.terminate()
    after = snapshot(tree)
    assert after.keys() == names
    assert sum(b"vendor_led_prop" in content for content in after.values()) == 202


def test_a_link_stays_a_link(tree):
    tree.write("common/app.te", f"# a\n{VIOLATOR}\n")
    (tree / "vendor/app.te").symlink_to("../common/app.te")
    assert fix(tree)["findings"] == []
    assert (tree / "vendor/app.te").is_symlink() and (tree / "common/app.te").read_text() == "# a\n"


def open_files(process):
    """It may close any of them while we look."""
    paths = []
    for number in range(256):
        with contextlib.suppress(OSError):
            paths.append(os.readlink(f"/proc/{process}/fd/{number}"))
    return paths


def test_a_file_that_changes_meanwhile_is_left_alone(tree):
    add_misnamed_type(tree)
    policy = (tree / "vendor/led.te").read_text()
    # The run waits for this lock after it has read and tried everything.
    lock = os.open(tree.path, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    with subprocess.Popen([BINARY, "check", "--fix"], cwd=tree.path, text=True,
                          stderr=subprocess.PIPE) as run:
        waits = 0
        while waits < 10:
            time.sleep(0.02)
            held = open_files(run.pid)
            waits = waits + 1 if str(tree.path.resolve()) in held else 0
            assert run.poll() is None
        tree.append(CONTEXTS, "# typed\n")
        os.close(lock)
        assert "has changed since it was read" in run.stderr.read()
    assert run.returncode == 2
    assert (tree / "vendor/led.te").read_text() == policy
    assert "vendor_led_prop" not in (tree / CONTEXTS).read_text()
    assert not [name for name in snapshot(tree) if ".treble-lint-" in name]


@pytest.mark.parametrize("options, cause", [
    ("--fix --patch", "only one of"), ("--fix --write-baseline a", "only one of"),
    ("--patch --format json", "no --format"), ("--fix --staged", "use --patch")])
def test_options_that_do_not_go_together(tree, options, cause):
    assert cause in tree.refusal("check", *options.split())


def test_a_built_device_has_no_fixes(violating):
    assert "only on sources" in violating.refusal("check", ".", "--fix")
    assert not any("edits" in finding for finding in violating.findings("check", "."))
