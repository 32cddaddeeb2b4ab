"""The labels of files, services and apps: which release tests them, and who refuses."""
import pytest
from harness import PLAT_CIL, VENDOR_CIL, place
from labels import BARE_TYPE, SYSTEM_EXT, VENDOR_APPS, VENDOR_FILES, label, verdicts


@pytest.mark.parametrize("path, sdk, attributes", [
    ("/odm/fan", 30, []), ("/odm/fan", 31, ["vendor_file_type"]),
    ("/vendor/etc/selinux/fan", 30, ["vendor_file_type"]), ("/vendor/etc/selinux/fan", 31, []),
    ("/system/fan", 28, []), ("/system/fan", 29, ["system_file_type"]),
    ("/product/fan", 30, []), ("/(product|system/product)/fan", 31, ["system_file_type"]),
    ("/data/fan", 31, ["core_data_file_type", "data_file_type"]),
    ("/data/(vendor|misc)/fan", 31, ["data_file_type"]),
    ("/d[a-z]ta/vendor/fan", 31, ["data_file_type"]), ("/sys/fan", 31, ["sysfs_type"]),
    ("/sysfan", 31, []), ("/mnt/fan|/sys/fan", 31, ["sysfs_type"]), ("/mnt/fan|/sys/fan", 35, [])])
def test_which_paths_each_release_tests(device, path, sdk, attributes):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label(path))
    found = device.findings("check", "--all", ".", "--sdk", sdk, "--select=label-lacks-attribute")
    assert sorted(finding["attribute"] for finding in found) == attributes


def test_a_wider_entry_hides_those_that_sort_before_it(device):
    device.append(VENDOR_CIL, BARE_TYPE + "(type sysfs) (typeattributeset sysfs_type (sysfs))\n"
                  "(typeattributeset fs_type (sysfs))\n")
    device.append(VENDOR_FILES, label("/s[y]s/fan"))
    assert verdicts(device, "label-lacks-attribute")
    device.append(VENDOR_FILES, label("/sys(/.*)?", "sysfs"))
    assert verdicts(device, "label-lacks-attribute") == []


def test_a_pattern_that_covers_both_sides_is_a_system_path_too(device):
    device.append(VENDOR_FILES, label("/sys.*/fan", "hal_fan_exec"))
    assert verdicts(device, "system-domain-not-core")


def newer_system(device, sdk):
    device.replace("system/build.prop", "sdk=31", f"sdk={sdk}")
    device.write(f"system/etc/selinux/mapping/{sdk}.0.cil", "")
    device.append(PLAT_CIL, "(typeattribute dev_type) (typeattribute bpffs_type)\n")


def test_an_older_vendor_is_held_only_to_the_tests_that_see_it(device):
    newer_system(device, 34)
    device.append(VENDOR_CIL, BARE_TYPE + "(role object_r) (userrole u object_r)\n"
                  "(roletype object_r fan_file)\n"
                  "(genfscon bpf /fan (u object_r fan_file ((s0) (s0))))\n")
    assert [severity for severity, _ in verdicts(device, "label-lacks-attribute")] == ["warning"]
    device.append(VENDOR_FILES, label("/vendor/fan"))
    assert verdicts(device, "label-lacks-attribute")[0] == (
        "error", "the build and CTS refuse this")


def test_a_duplicate_across_two_builds_is_no_error(device):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.write(SYSTEM_EXT + "file_contexts", label("/mnt/fan", "system_file"))
    device.append(VENDOR_FILES, label("/mnt/fan"))
    assert verdicts(device, "file-contexts") == [("error", "the build refuses this")]
    device.append("system/build.prop", "ro.system.build.date.utc=1\n")
    device.append("vendor/build.prop", "ro.vendor.build.date.utc=2\n")
    assert [severity for severity, _ in verdicts(device, "file-contexts")] == ["warning"]


@pytest.mark.parametrize("level, dev_findings, app_severity", [
    (34, 0, "note"), (35, 0, "error"), (36, 1, "error")])
def test_two_gates_go_by_the_vendor_api_level(device, level, dev_findings, app_severity):
    newer_system(device, 36)
    device.move("system/etc/selinux/mapping/31.0.cil", "system/etc/selinux/mapping/202504.cil")
    device.write("vendor/etc/selinux/plat_sepolicy_vers.txt", "202504\n")
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label("/dev/fan"))
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=platform_app\n")
    assert len(verdicts(device, "label-lacks-attribute", "--launch-api", level)) == dev_findings
    assert verdicts(device, "seapp-contexts", "--launch-api", level)[0][0] == app_severity


def test_selectors_in_another_order_stop_the_boot_only_on_new_releases(device):
    device.append(VENDOR_CIL, "(type fan_app) (typeattributeset domain (fan_app))\n")
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=fan_app\n"
                  "name=fan seinfo=platform user=_app domain=hal_fan\n")
    assert [severity for severity, _ in verdicts(device, "seapp-contexts")] == ["warning"]
    newer_system(device, 35)
    assert "loads no entry" in verdicts(device, "seapp-contexts")[0][1]


def test_crlf_is_fine_in_file_contexts_but_not_in_seapp_contexts(device):
    device.replace(VENDOR_FILES, "\n", "\r\n")
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=platform_app\r\n")
    assert [(finding["rule"], finding["cause"]) for finding in
            device.findings("check", "--all", ".")] == [("seapp-contexts", "encoding")]


def test_a_service_is_judged_by_the_file_that_its_link_leads_to(device):
    device.write("vendor/bin/hw/fan", "")
    device.write("vendor/bin/led", "")
    (device / "vendor/bin/fan").symlink_to("/vendor/bin/hw/fan")
    device.append("vendor/etc/init/init.fan.rc", "".join(
        f"service {name} /vendor/bin/{name}\n" for name in ("fan", "led", "absent")))
    assert [finding["entry"] for finding in device.findings("check", "--all", ".")] == ["led"]


def test_sources_use_their_own_seapp_neverallows(tree):
    tree.append("../platform/private/seapp_contexts", "neverallow name=.*fan domain=platform_app\n")
    tree.write("vendor/seapp_contexts", "user=_app seinfo=platform name=a.fan domain=platform_app")
    finding, = tree.findings("check", "--all")
    assert place(finding["location"]) == "vendor/seapp_contexts:1"
    assert place(finding["related"][0]["location"]) == "../platform/private/seapp_contexts:3"


@pytest.mark.parametrize("sdk, severity", [(30, "warning"), (31, "error")])
def test_an_attribute_as_an_apps_domain_is_refused_from_12(device, sdk, severity):
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=appdomain\n")
    assert verdicts(device, "seapp-contexts", "--sdk", sdk)[0][0] == severity


@pytest.mark.parametrize("line, on_12", [
    (label("fan", "hal_fan_exec"), "warning"), (label("fan", "unknown_service"), "error"),
    ("fan\n", "error")])
def test_the_build_tests_the_vendors_service_contexts_from_13(tree, line, on_12):
    tree.write("vendor/service_contexts", line)
    for sdk, severity in ((31, on_12), (33, "error")):
        [finding] = tree.findings("check", "--all", "--sdk", sdk, "--select", "service-contexts")
        assert finding["severity"] == severity
        assert finding["gate"].startswith("the build refuses") == (sdk == 33)


@pytest.mark.parametrize("encode", [lambda text: text.encode("utf-16"),
                                    lambda text: text.replace("\n", "\r").encode()])
@pytest.mark.parametrize("name", ["file_contexts", "service_contexts", "seapp_contexts"])
def test_a_label_file_that_android_cannot_read_is_an_error(tree, device, name, encode):
    content = encode("# Labels\n" + label("/vendor/fan", "unknown_file"))
    for folder, path, inputs in ((tree, f"vendor/{name}", []),
                                 (device, f"vendor/etc/selinux/vendor_{name}", ["."])):
        folder.write(path, content)
        [finding] = folder.findings("check", "--all", *inputs, rule=name.replace("_", "-"))
        assert (finding["severity"], finding["location"]["path"]) == ("error", path)
        assert "LF line endings" in finding["fix"]


def test_a_line_that_runs_into_the_next_file_does_not_stop_a_lookup(kite):
    kite.append("BoardConfig.mk", "BOARD_VENDOR_SEPOLICY_DIRS += device/acme/kite/more\n")
    kite.append("sepolicy/vendor/file_contexts", label("/vendor/a", "hal_fan_exec").strip())
    kite.write("more/file_contexts", label("/vendor/b", "hal_fan_exec"))
    assert kite.report("explain", "/vendor/b", "--product", "acme_kite")["type"] == "hal_fan_exec"


@pytest.mark.parametrize("signature, body, fault", [
    ('signature="@FAN"', '<seinfo value="fan"/>', None),
    ("", '<cert signature="@FAN"/><package name="a"><seinfo value="fan"/></package>', None),
    ('signature="@FANS"', '<seinfo value="fan"/>', "gives @FANS a certificate"),
    ('signature="@PLATFORM"', '<seinfo value="fan"/>', "no keys.conf of the vendor side"),
    ("", '<seinfo value="fan"/>', "no certificate"),
    ('signature="@FAN"', "", "neither"),
    ('signature="@FAN"', '<seinfo value="a"/><package name="a"><seinfo value="b"/></package>',
     "both"),
    ('signature="@FAN"', '<seinfo value="fan-app"/>', "not a valid seinfo")])
def test_a_signer_that_the_package_manager_refuses(kite, signature, body, fault):
    kite.write("../../../system/sepolicy/private/keys.conf",
               "".join(f"[@{tag}]\nALL : a.pem\n" for tag in ("PLATFORM", "MEDIA")))
    kite.write("sepolicy/vendor/keys.conf", "# [@FANS]\n[@FAN]\nALL : fan.pem\n")
    kite.write("sepolicy/vendor/mac_permissions.xml",
               f"<policy>\n<signer {signature}>{body}</signer></policy>\n")
    found = kite.findings("check", "--all", "--product", "acme_kite", rule="seapp-contexts")
    assert [(finding["severity"], finding["location"]["line"], fault in finding["message"])
            for finding in found] == ([("error", 2, True)] if fault else [])


def test_a_service_line_with_a_warning_can_still_stop_the_boot(device):
    device.write("vendor/etc/selinux/vendor_service_contexts",
                 label("fan", "hal_fan_exec") + label("fan", "system_file"))
    assert [severity for severity, _ in verdicts(device, "service-contexts")] == [
        "error", "warning", "warning"]
