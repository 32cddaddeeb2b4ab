"""What `check --all` does beyond its single rules: what runs, waivers, and own rules."""
import pytest
from harness import CONFIG, CORE_WRITE, PLAT_CIL, VENDOR_CIL, skipped
from labels import BARE_TYPE, FILE_WRITE, VENDOR_FILES, label


def test_the_examples_pass(device, tree):
    assert device.findings("check", "--all", ".") == []
    assert tree.findings("check", "--all") == []


def test_plain_check_leaves_the_rest_to_all_and_says_so(device):
    device.append(VENDOR_CIL, BARE_TYPE + FILE_WRITE)
    device.append(VENDOR_FILES, label("/vendor/fan"))
    plain = device.run("check", ".")
    assert plain.returncode == 0 and "check --all" in plain.stdout
    assert "check --all does" in device.refusal("check", ".", "--select", "file-contexts")
    device.write(CONFIG, "all: true\n")
    assert {finding["rule"] for finding in device.findings("check", ".")} == {
        "neverallow", "label-lacks-attribute"}
    assert "check --all" not in device.run("check", ".").stdout


def test_a_property_access_is_reported_once_and_stored_baselines_still_fit(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    assert device.findings("neverallow", ".")
    assert device.findings("check", "--all", ".") == device.findings("check", ".")
    for command in (["check"], ["neverallow"], ["check", "--all"]):
        device.run(*command, ".", "--write-baseline", "known.yaml")
        assert device.findings("check", "--all", ".", "--baseline", "known.yaml") == []
    assert device.findings("neverallow", ".", "--baseline", "known.yaml") == []


def test_rule_files_need_all(device):
    device.write("more.conf", "neverallow hal_fan hal_fan_exec:file entrypoint;\n")
    assert device.findings("check", "--all", ".", "--rules", "more.conf", rule="rules-neverallow")
    assert "--rules needs" in device.refusal("check", ".", "--rules", "more.conf")


def test_a_binary_policy_gets_the_rules_that_need_no_other_file(device):
    device.append(VENDOR_CIL, "(typepermissive hal_fan)\n")
    device.precompile("policy")
    report = device.report("check", "--all", "--policy", "policy", "--sdk", "31")
    assert [finding["rule"] for finding in report["findings"]] == ["permissive-domain"]
    assert {"neverallow", "file-contexts", "seapp-contexts", "service-contexts", "unknown-seinfo",
            "vendor-domain-is-core", "part of label-lacks-attribute"} <= set(skipped(report))


def test_missing_and_damaged_files_are_named(device):
    (device / VENDOR_FILES).unlink()
    device.write("vendor/etc/selinux/vendor_mac_permissions.xml", "<policy>\n<signer></policy>")
    report = device.report("check", "--all", ".")
    skips = skipped(report)
    finding, = report["findings"]
    assert (finding["severity"], finding["location"]["line"]) == ("error", 2)
    assert "missing" in skips[VENDOR_FILES]
    assert "not valid XML" in skips["unknown-seinfo"]


def test_an_accepted_finding_hides_no_other(device):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label("/vendor/fan") + label("/vendor/a", "gone"))
    before = device.findings("check", "--all", ".")
    device.run("check", "--all", ".", "--write-baseline", "known.yaml")
    device.write(VENDOR_FILES, "# moved\n" + (device / VENDOR_FILES).read_text())
    assert {finding["fingerprint"] for finding in before} == {
        finding["fingerprint"] for finding in device.findings("check", "--all", ".")}
    device.append(VENDOR_FILES, label("/sys/fan") + label("/vendor/b", "gone"))
    new = device.findings("check", "--all", ".", "--baseline", "known.yaml")
    assert {finding.get("attribute", finding.get("entry")) for finding in new} == {
        "sysfs_type", "/vendor/b"}


def test_waivers_can_name_an_attribute_or_an_entry(device):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label("/vendor/fan") + label("/sys/fan") + label("/a", "gone")
                  + label("/b", "gone"))
    device.write(CONFIG, "all: true\nwaivers:\n"
                 "- {rule: label-lacks-attribute, attribute: sysfs_type, reason: later}\n"
                 "- {rule: file-contexts, entry: /a, reason: later}\n")
    assert {finding.get("attribute", finding.get("entry")) for finding in
            device.findings("check", ".")} == {"vendor_file_type", "/b"}


def test_own_rules_about_paths_run_without_all(device):
    device.write(CONFIG, "rules:\n"
                 "- {id: files, path-labels: {paths: /vendor/bin/, require: data_file_type}}\n"
                 "- {id: hals, executables: [{paths: /vendor/bin/hw/, require: appdomain}]}\n")
    assert {(finding["rule"], finding.get("type", finding.get("domain"))) for finding in
            device.findings("check", ".")} == {("files", "hal_fan_exec"), ("hals", "hal_fan")}


@pytest.mark.parametrize("row, message", [
    ("{paths: /data/, require: data_file_typ}", "did you mean 'data_file_type'"),
    ("{paths: /data/, require: hal_fan}", "is a type, not an attribute"),
    ("{paths: '/data/.*', require: file_type}", "takes the start of a path"),
    ("{paths: /data/}", "either 'require' or 'forbid'"), ("{forbid: file_type}", "'paths'"),
    ("[]", "is empty")])
def test_a_mistake_in_an_own_rule_is_refused(device, row, message):
    device.write(CONFIG, f"rules:\n- id: files\n  path-labels: {row}\n")
    refusal = device.refusal("check", ".")
    assert f"{CONFIG}:3" in refusal and message in refusal


def test_the_search_for_sysprop_files_covers_the_device_tree(kite):
    kite.append("sepolicy/vendor/property_contexts",
                "vendor.fan.rpm u:object_r:vendor_fan_prop:s0 exact string\n")
    declaration = 'prop { type: Long prop_name: "vendor.fan.rpm" }\n'
    kite.write("../other/Fan.sysprop", declaration)
    arguments = ["check", "--all", "--product", "acme_kite"]
    assert kite.findings(*arguments, rule="sysprop-type") == []
    kite.write("hal/fan/1.0/Fan.sysprop", declaration)
    kite.write("hal/Broken.sysprop", "prop {\n")
    assert len(kite.findings(*arguments, rule="sysprop-type")) == 1
    assert "Broken.sysprop:2" in skipped(kite.report(*arguments))["part of sysprop-type"]


def test_a_build_that_ignores_neverallows_leaves_only_cts(kite):
    kite.append("BoardConfig.mk", "SELINUX_IGNORE_NEVERALLOWS := true\n")
    kite.write("sepolicy/vendor/file.te", "type fan_file, file_type;\n")
    kite.append("sepolicy/vendor/file_contexts", label("/vendor/fan") + label("/system/fan"))
    found = kite.findings("check", "--all", "--product", "acme_kite-userdebug",
                          rule="label-lacks-attribute")
    assert [(finding["severity"], finding["attribute"]) for finding in found] == [
        ("error", "vendor_file_type"), ("warning", "system_file_type")]
    assert found[0]["gate"] == "CTS refuses this" and "SELINUX_IGNORE" in found[1]["gate"]


@pytest.mark.parametrize("launch_level, vendor_date, severity", [
    (30, 2, "note"), (31, 2, "error"), (30, 1, "error")])
def test_a_shared_system_image_has_debugfs_assertions_that_an_older_device_escapes(
        device, launch_level, vendor_date, severity):
    device.append(PLAT_CIL, "(type debugfs) (typeattribute debugfs_type)\n"
                  "(typeattributeset debugfs_type (debugfs))\n"
                  "(neverallow domain debugfs_type (file (read)))\n")
    device.append(VENDOR_CIL, "(allow hal_fan debugfs (file (read)))\n" + FILE_WRITE)
    device.append("system/build.prop", "ro.system.build.date.utc=1\n")
    device.append("vendor/build.prop", f"ro.vendor.build.date.utc={vendor_date}\n")
    found = device.findings("check", "--all", ".", "--launch-api", launch_level, rule="neverallow")
    assert {finding["type"]: finding["severity"] for finding in found} == {
        "debugfs": severity, "system_file": "error"}


def test_a_domain_that_only_debug_builds_make_permissive_is_a_note(tree):
    tree.write("vendor/led.te", "type led, domain;\nuserdebug_or_eng(`permissive led;')\n"
               "permissive hal_fan;\n")
    found = tree.findings("check", "--all", "--variant", "userdebug", rule="permissive-domain")
    assert {finding["domain"]: finding["severity"] for finding in found} == {
        "led": "note", "hal_fan": "warning"}


@pytest.mark.parametrize("body, notice", [
    ("path-labels: {paths: /vendor/bin/hw/, require: file_type}", None),
    ("path-labels: {paths: /vendor/, require: file_type}", None),
    ("path-labels: {paths: /vendor/bn/, require: file_type}", "under /vendor/bn/"),
    ("executables: {paths: /vendor/bn/, require: domain}", "under /vendor/bn/"),
    ("path-labels: {genfs: sysf, require: file_type}", "file system sysf")])
def test_an_own_rule_that_selects_nothing_gets_a_notice(device, body, notice):
    device.write(CONFIG, f"rules:\n  - id: own\n    {body}\n")
    notices = device.report("check", ".")["notices"]
    assert [notice in text for text in notices] == ([True] if notice else [])
