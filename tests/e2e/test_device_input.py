"""Layouts, init's choice of policy, facts and links."""
import shutil

import pytest
from harness import (CORE_WRITE, PLAT_CIL, PLAT_CONTEXTS, PRECOMPILED, VENDOR_CIL, VENDOR_CONTEXTS,
                     Folder, each, place, skipped, subjects)

ODM_FAULT = "debug.odm. u:object_r:vendor_fan_prop:s0\n"


@pytest.mark.parametrize("moves", [
    [("system", "root"), ("root", "system/system")],
    [("system_ext", "system/system_ext"), ("odm", "vendor/odm")],
    [("system", "SYSTEM"), ("vendor", "VENDOR"), ("system_ext", "SYSTEM_EXT"), ("odm", "ODM")],
])
def test_layouts_give_the_same_findings(device, moves):
    device.append(VENDOR_CIL, CORE_WRITE)
    device.write("odm/etc/selinux/odm_property_contexts", ODM_FAULT)
    device.write("recovery/ramdisk/plat_property_contexts", "broken\n")
    before = device.findings("check", ".")
    for old, new in moves:
        device.move(old, new)
    after = device.findings("check", ".")
    assert len(before) == 2
    assert [f["fingerprint"] for f in sorted(after, key=lambda f: f["rule"])] == \
        [f["fingerprint"] for f in sorted(before, key=lambda f: f["rule"])]
    assert all((device / f["location"]["path"]).is_file() for f in after)


def test_a_gsi_brings_its_own_system_ext(device, tmp_path):
    gsi = Folder.copy_of(device / "system", tmp_path / "gsi/system")
    gsi.write("system_ext/etc/selinux/system_ext_property_contexts",
              "vendor.fan. u:object_r:debug_prop:s0\n")
    [finding] = device.findings("check", ".", "--partition", "system=../gsi")
    assert finding["rule"] == "contexts-duplicate"
    assert finding["location"]["path"].startswith("../gsi/system/system_ext/")


def test_the_precompiled_policy_wins_while_its_hashes_match(device):
    device.precompile()
    device.append(VENDOR_CIL, CORE_WRITE)
    report = device.report("check", ".")
    assert (report["device"]["policy"], report["findings"]) == ("precompiled", [])
    assert "was not built from this CIL" in report["notices"][0]
    assert len(device.findings("check", ".", "--from", "cil")) == 1
    device.write("system_ext/etc/selinux/system_ext_sepolicy_and_mapping.sha256", "one side only\n")
    assert device.report("check", ".")["device"]["policy"] == "cil"
    assert device.report("check", ".", "--from", "precompiled")["device"]["policy"] == "precompiled"


def test_a_stale_odm_policy_does_not_fall_back_to_vendors(device):
    device.precompile()
    device.precompile("odm/etc/selinux/precompiled_sepolicy")
    device.write("odm/etc/selinux/precompiled_sepolicy.plat_sepolicy_and_mapping.sha256", "old\n")
    assert device.report("check", ".")["device"]["policy"] == "cil"


def test_android_11_needs_every_pair_of_hashes(device):
    device.precompile()
    device.replace("system/build.prop", "sdk=31", "sdk=30")
    [note] = device.findings("check", ".", rule="stale-precompiled-policy")
    assert "system_ext_sepolicy_and_mapping.sha256 is missing" in note["message"]


@pytest.mark.parametrize("sdk, launch", [(28, 28), (31, 29)])
def test_the_first_launch_level_wins_on_9_and_the_last_later(device, sdk, launch):
    shutil.rmtree(device / "system_ext")
    device.replace("system/build.prop", "sdk=31", f"sdk={sdk}")
    device.write("vendor/build.prop",
                 "ro.product.first_api_level=28\nro.product.first_api_level=29\n")
    assert device.report("check", ".")["device"]["launch_api"] == launch


def test_a_line_that_init_discards_sets_no_fact(device):
    device.append("vendor/build.prop", "ro.actionable_compatible_property.enabled=false\n")
    assert [f["rule"] for f in device.findings("check", ".")] == ["vendor-prop-file-denied"]


@pytest.mark.parametrize("switch, launch, severity", [
    ("true", 27, "error"), ("false", 27, "warning"), ("false", 29, "error")])
def test_android_10_goes_by_its_list_and_the_switch(device, switch, launch, severity):
    device.replace("system/build.prop", "enabled=true", f"enabled={switch}")
    device.replace(PLAT_CIL, "(neverallow base_typeattr_4", "; (neverallow base_typeattr_4")
    device.append(VENDOR_CIL, CORE_WRITE + "(allow shell debug_prop (property_service (set)))"
                                           "(allow shell build_prop (property_service (set)))")
    found = device.findings("check", ".", "--sdk", 29, "--launch-api", launch,
                            rule="core-writes-vendor-property")
    assert {(f["type"], f["severity"]) for f in found} == {
        ("vendor_led_prop", severity), ("build_prop", severity)}


def test_an_exemption_that_compiling_drops_still_holds(device):
    device.replace("system/build.prop", "enabled=true", "enabled=false")
    device.replace(PLAT_CIL, "(appdomain extended_core_property_type", "(appdomain")
    device.replace(PLAT_CIL, "\n(neverallow base_typeattr_4", "\n; ")
    device.replace(PLAT_CIL, "\n(neverallow base_typeattr_6", "\n; ")
    device.append(VENDOR_CIL, CORE_WRITE +
                  "(typeattributeset extended_core_property_type (vendor_led_prop))")
    old = ("--sdk", 29, "--launch-api", 27)
    assert device.findings("check", ".", *old) == []
    device.precompile("policy")
    report = device.report("check", "--policy", "policy", *old)
    assert "switch off" in skipped(report)["core-writes-vendor-property"]
    assert "lacks the attribute extended_core" in device.refusal("check", "--policy", "policy")


def test_the_nearest_statement_is_the_location(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    device.append(PLAT_CIL, "(allow shell vendor_public_property_type (property_service (set)))\n")
    [finding] = device.findings("check", ".")
    assert place(finding["location"]) == f"{VENDOR_CIL}:16"
    assert finding["related"][0]["location"]["path"] == PLAT_CIL


def test_loose_cil_and_a_binary_agree_with_the_device(violating):
    violating.precompile("policy")
    rest = [*each("--contexts", [PLAT_CONTEXTS, VENDOR_CONTEXTS]), "--prop", "vendor/build.prop",
            "--rc", "vendor/etc/init/init.fan.rc"]
    whole = subjects(violating.findings("check", "."))
    as_cil = violating.report("check", *each("--policy", violating.cil_files()), *rest)
    assert subjects(as_cil["findings"]) == whole
    assert as_cil["device"] == {"sdk": 31, "launch_api": 31, "vendor_policy": "31.0",
                                "policy": "cil"}
    as_binary = violating.report("check", "--policy", "policy", *rest)
    assert subjects(as_binary["findings"]) == [s for s in whole if s[0] != "property-neverallow"]
    assert "no assertions" in skipped(as_binary)["property-neverallow"]


def test_a_binary_alone_says_what_it_assumed(violating):
    violating.precompile("policy")
    report = violating.report("check", "--policy", "policy")
    assert report["device"]["launch_api"] is None
    assert "inferred" in report["notices"][0] and "strictest" in report["notices"][1]
    assert skipped(report)["contexts-syntax"] == "no property_contexts given"
    assert {f["location"]["path"] for f in report["findings"]} == {"policy"}


def test_links_resolve_inside_the_dump(device, tmp_path):
    device.write("vendor/odm/etc/selinux/odm_property_contexts", ODM_FAULT)
    (device / "odm").mkdir()
    (device / "odm/etc").symlink_to("/vendor/odm/etc")
    (device / "product").symlink_to("/product")
    (tmp_path / "host.rc").write_text("on boot\n    setprop persist.sys.a 1\n")
    (device / "vendor/etc/init/absolute.rc").symlink_to(tmp_path / "host.rc")
    (device / "vendor/etc/init/relative.rc").symlink_to("../../../../host.rc")
    device.append("vendor/etc/init/init.fan.rc", f"import {tmp_path}/host.rc\nimport /../host.rc\n")
    report = device.report("check", ".")
    [finding] = report["findings"]
    assert finding["location"]["path"] == "vendor/odm/etc/selinux/odm_property_contexts"
    assert sum("outside the device" in notice for notice in report["notices"]) == 3


def test_what_this_libsepol_does_not_know_is_set_aside(device):
    device.replace(PLAT_CIL, "(create ioctl)", "(create ioctl nlmsg)")
    device.append(PLAT_CIL, "(policycap not_invented_yet)\n")
    device.append(VENDOR_CIL, CORE_WRITE + "(allowx hal_fan self (nlmsg udp_socket (1)))\n"
                  "(allow hal_fan self (udp_socket (nlmsg)))\n"
                  "(neverallowx domain self (nlmsg udp_socket (1)))\n")
    report = device.report("check", ".")
    assert len(report["findings"]) == 1
    assert "policycap not_invented_yet" in skipped(report)
    report = device.report("neverallow", ".")
    is_checked = any(f["class"] == "udp_socket" for f in report["findings"])
    assert is_checked != ("nlmsg rules" in skipped(report))


def test_deny_is_honoured_or_refused_but_never_dropped(device):
    device.append(VENDOR_CIL, CORE_WRITE + "(deny shell vendor_led_prop (property_service (set)))")
    done = device.run("check", ".")
    assert done.returncode == 0 or "deny" in done.stderr and done.returncode == 2


def test_a_policy_that_libsepol_refuses_gives_way_to_the_cil(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    device.precompile()
    data = bytearray((device / PRECOMPILED).read_bytes())
    data[16] = 99  # the policy's version
    device.write(PRECOMPILED, data)
    report = device.report("check", ".")
    assert (report["device"]["policy"], len(report["findings"])) == ("cil", 1)
    assert "version 99" in skipped(report)["precompiled policy"]
    for arguments in (["--policy", PRECOMPILED], [".", "--from", "precompiled"]):
        message = device.refusal("check", *arguments)
        assert "version 99" in message and "CIL files instead" in message


def test_a_partition_that_the_dump_leaves_out_is_listed(device):
    device.precompile()
    device.write(PRECOMPILED + ".system_ext_sepolicy_and_mapping.sha256", "abc\n")
    shutil.rmtree(device / "system_ext")
    report = device.report("check", ".")
    assert report["findings"] == [] and "incomplete" in skipped(report)["the system_ext partition"]


def test_labels_are_not_judged_by_a_binary_from_other_cil(device):
    device.precompile()
    device.append(VENDOR_CIL, CORE_WRITE)
    device.append(VENDOR_CONTEXTS, "vendor.led u:object_r:vendor_led_prop:s0\n")
    assert device.findings("check", ".", "--from", "precompiled") == []


def test_a_partition_that_links_out_of_the_dump_is_noticed(device, tmp_path):
    Folder(tmp_path).write("elsewhere/etc/selinux/odm_property_contexts", ODM_FAULT)
    (device / "odm").symlink_to(tmp_path / "elsewhere")
    report = device.report("check", ".")
    assert report["findings"] == [] and report["notices"][0].startswith("odm is a link")
