"""Exit 0 means that the input was checked, and what was not checked is named."""
import json
import os
import subprocess

import pytest
import yaml
from harness import (BINARY, CONFIG, CORE_WRITE, PRECOMPILED, SOURCES, VENDOR_CIL, VENDOR_CONTEXTS,
                     Folder, each, skipped)

VIOLATING = SOURCES / "violating" / CONFIG

NO_INPUT = ["product-name-namespace", "code-property-denied"]  # in the example device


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
    assert lines[1].startswith(f"skipped: {len(rules) - 1} rules")
    assert "no vendor script" in lines[1]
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


LFS_POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12\n"
SYSTEM_EXT = "system_ext/etc/selinux/system_ext_"
DENIED = "on boot\n    setprop persist.sys.a 1\n"


@pytest.mark.parametrize("name", ["system/build.prop", "vendor/build.prop", VENDOR_CONTEXTS,
                                  "vendor/etc/init/init.fan.rc",
                                  "vendor/etc/selinux/plat_sepolicy_vers.txt"])
def test_a_pointer_is_not_the_file(name, device):
    device.write(name, LFS_POINTER)
    assert f"{name}: a Git LFS pointer" in device.refusal("check", ".")


@pytest.mark.parametrize("name", ["vendor.prop", "init.fan.rc", "vendor/property_contexts"])
def test_nor_is_it_among_sources(name, tree):
    tree.write(name, "/annex/objects/SHA256E-s12--00\n")
    assert f"{name}: a git-annex pointer" in tree.refusal("check")


def test_a_pointer_for_the_precompiled_policy_gives_way_to_the_cil(device):
    device.precompile()
    device.write(PRECOMPILED, LFS_POINTER)
    assert "precompiled policy" in skipped(device.report("check", "."))


@pytest.mark.parametrize("name", [SYSTEM_EXT + "sepolicy.cil", SYSTEM_EXT + "property_contexts",
                                  VENDOR_CONTEXTS, "system/build.prop", "vendor/build.prop"])
def test_a_missing_file_is_named(name, device):
    (device / name).unlink()
    assert "missing" in skipped(device.report("check", "."))[name]
    assert f"skipped: {name}: missing" in device.run("check", ".").stdout


def test_a_hash_shows_what_a_partition_should_hold(device):
    device.precompile()
    device.write(PRECOMPILED + ".product_sepolicy_and_mapping.sha256", "abc\n")
    device.write("product/etc/selinux/mapping/30.0.cil", "")
    assert {f"product/etc/selinux/{name}" for name in (
        "product_sepolicy.cil", "product_property_contexts", "mapping/31.0.cil")} <= set(
        skipped(device.report("check", ".")))


@pytest.mark.parametrize("name", [
    "vendor/etc/selinux/property_contexts", "vendor/etc/selinux/extra.cil",
    "system/etc/selinux/plat_sepolicy.cil.new", "vendor/etc/build.prop",
    "vendor/etc/init/hw/fan.rc", "vendor/etc/init/extra/fan.rc"])
def test_a_file_that_init_does_not_read_is_named(name, device):
    device.write(name, DENIED)
    report = device.report("check", ".")
    assert report["findings"] == [] and set(skipped(report)) == {name, *NO_INPUT}


def test_an_import_is_read_or_named(device):
    device.write("vendor/etc/init/hw/fan.rc", DENIED)
    device.write("vendor/etc/init/a.rc", "import /vendor/etc/init/hw/fan.rc\nimport /vendor/b.rc\n")
    report = device.report("check", ".")
    assert len(report["findings"]) == 1
    assert set(skipped(report)) == {"vendor/b.rc", *NO_INPUT}


@pytest.mark.parametrize("link, content", [("vendor/etc/init/fan.rc", DENIED),
                                           ("vendor/etc/more.prop", "persist.sys.a=1\n")])
def test_init_opens_no_link(link, content, device):
    device.append("vendor/build.prop", "import /vendor/etc/more.prop\n")
    device.write(link, content)
    assert len(device.findings("check", ".")) == 1
    device.move(link, "vendor/target")
    (device / link).symlink_to("/vendor/target")
    report = device.report("check", ".")
    assert report["findings"] == [] and "link" in skipped(report)[link]


@pytest.mark.parametrize("partition, sdk, aborts", [
    ("product", 31, True), ("product", 30, False), ("product", "S", True), ("system_ext", 31, True),
    ("odm", 29, True), ("odm", 28, False)])
def test_a_new_partition_needs_its_properties_in_etc(partition, sdk, aborts, device):
    def errors():
        return [f["severity"] for f in device.findings("check", ".", rule="misread-file")]

    device.write(f"{partition}/build.prop", f"ro.{partition}.build.version.sdk={sdk}\n")
    assert errors() == ["error"] * aborts
    device.write(f"{partition}/etc/build.prop", "")
    assert errors() == []
