"""The tests that a build runs beside the compile."""
import os
import shutil
import time

import pytest
from harness import place
from platforms import KITE, PLATFORM, Release

NEW_TYPE = "type led_device;\n"
PEM = "-----BEGIN CERTIFICATE-----\nQUI=\n-----END CERTIFICATE-----\n"
KEYS = f"{KITE}/sepolicy/vendor/keys.conf"


@pytest.fixture
def release(tmp_path):
    return lambda sdk: Release(tmp_path / "top", sdk)


def only(findings):
    [finding] = findings
    assert finding["severity"] == "error"
    return finding


def test_a_changed_file_names_the_better_way_and_then_its_frozen_copy(release):
    top = release(31)
    top.platform.append("private/bug_map", "shell system_file file b/1\n")
    assert top.check("frozen-policy") == top.check("compat-mapping") == []
    top.platform.replace("private/domain.te", "set_prop(system_app", "# a\nset_prop(system_app")
    finding = only(top.check("frozen-policy"))
    assert place(finding["location"]) == f"{PLATFORM}/private/domain.te:2"
    assert finding["fix"].index("SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS") < finding["fix"].index(
        "prebuilts/api/31.0/private/domain.te")


@pytest.mark.parametrize("name, said", [
    ("private/led.te", "has no frozen copy"), ("private/compat/30.0/a", "has no frozen copy"),
    ("prebuilts/api/31.0/public/led.te", "is gone")])
def test_a_file_on_one_side_only_differs_too(release, name, said):
    top = release(31)
    top.platform.write(name, "# led\n")
    assert said in only(top.check("frozen-policy"))["message"]


@pytest.mark.parametrize("makefile", [
    "# sepolicy_freeze_test\nLOCAL_MODULE := sepolicy_freeze_test\n",
    "ifeq ($(WANTS_TESTS),true)\nLOCAL_REQUIRED_MODULES += \\\n  sepolicy_freeze_test\nendif\n"])
def test_a_test_that_the_platform_does_not_ask_for_is_not_run(release, makefile):
    top = release(31)
    top.platform.write("Android.mk", makefile)
    top.platform.append("public/domain.te", NEW_TYPE)
    assert top.check("frozen-policy") == top.check("compat-mapping") == []
    assert "does not run this test" in top.skips("frozen-policy")


@pytest.mark.parametrize("sdk", [31, 36])
def test_frozen_policies_that_the_checkout_lacks_are_named(release, sdk):
    top = release(sdk)
    shutil.rmtree(top.platform / "prebuilts")
    top.platform.append("public/domain.te", NEW_TYPE)
    for rule, version in (("frozen-policy", top.version), ("compat-mapping", top.older[0])):
        assert top.check(rule) == []
        assert f"lacks {PLATFORM}/prebuilts/api/{version}" in top.skips(rule)


def test_from_15_only_public_declarations_are_frozen(release):
    top = release(35)
    top.platform.append("private/domain.te", "type own_device;\n")
    top.platform.append("public/domain.te", "# type a;\nuserdebug_or_eng(`type debug_device;')\n")
    assert top.check("frozen-policy", "--variant", "userdebug") == []
    top.platform.append("public/property.te", "system_public_prop(led_prop)\n")
    finding = only(top.check("frozen-policy"))
    last = len((top.platform / "public/property.te").read_text().splitlines())
    assert (finding["type"], finding["location"]["line"]) == ("led_prop", last)
    assert "34.0.ignore.cil" in finding["fix"]
    assert top.check("frozen-policy", "--define", "RELEASE_BOARD_API_LEVEL_FROZEN=false") == []


def test_a_frozen_type_must_stay_public(release):
    top = release(35)
    top.platform.append("prebuilts/api/202404/public/domain.te", NEW_TYPE)
    top.platform.append("private/domain.te", NEW_TYPE)
    assert "led_device is no longer public" in only(top.check("frozen-policy"))["message"]


@pytest.mark.parametrize("sdk", [31, 35, 36])
@pytest.mark.parametrize("is_mapped", [False, True])
def test_a_new_public_type_is_mapped_or_listed_once_for_all_versions(release, sdk, is_mapped):
    top = release(sdk)
    top.platform.append("public/domain.te", NEW_TYPE)
    top.platform.append("private/domain.te", "type own_device;\n")
    top.freeze()
    old = top.older[0]
    finding = only(top.check("compat-mapping"))
    assert finding["type"] == "led_device" and f"{old}.ignore.cil" in finding["fix"]
    assert ("prebuilts/api" in finding["fix"]) == (sdk == 31)
    if is_mapped:
        top.platform.replace(f"private/compat/{old}/{old}.cil", "(shell)", "(shell led_device)")
    else:
        top.platform.replace(f"private/compat/{old}/{old}.ignore.cil", "))", "led_device))")
    assert top.check("compat-mapping") == []


@pytest.mark.parametrize("sdk, version", [(31, "31.0"), (33, "33.0")])
def test_a_list_of_new_types_from_a_later_branch_does_not_end_the_freeze(release, sdk, version):
    top = release(sdk)
    top.platform.write(f"private/compat/{version}/{version}.ignore.cil", "\n")
    assert "has no frozen copy" in only(top.check("frozen-policy"))["message"]


def test_a_removed_type_is_declared_in_the_mapping(release):
    top = release(31)
    top.platform.append("prebuilts/api/30.0/public/domain.te", NEW_TYPE)
    mapping = "private/compat/30.0/30.0.cil"
    top.platform.append(mapping, "(typeattributeset led_device_30_0 (led_device))\n")
    assert "(type led_device)" in only(top.check("compat-mapping"))["fix"]
    top.platform.append(mapping, "(type led_device)\n")
    assert top.check("compat-mapping") == []


@pytest.mark.parametrize("name, text, said", [
    ("32.0.cil", "(typeattributeset shell_32_0 (shel))", "shel does not resolve"),
    ("32.0.cil", "(typeattributeset shell_32_0 (hal_fan))", "hal_fan does not resolve"),
    ("32.0.cil", "(typeattributeset led_32_0 (shell))", "has no public type led"),
    ("32.0.cil", "(typeattributeset shell_32_0 (shell)", "ends inside a statement"),
    ("32.0.cil", "(typeattributeset shell (shell))", "shell is a type"),
    ("32.0.cil", "; (a\n(typeatributeset shell_32_0 (shell))", "'typeatributeset' is no statement"),
    ("32.0.cil", "(type domain)", "as another kind of name"),
    ("32.0.compat.cil", "(allow shell shell (file (reed)))", "permission reed"),
])
@pytest.mark.parametrize("folder", [f"{PLATFORM}/private", f"{KITE}/ext"])
def test_each_name_in_a_mapping_resolves(release, folder, name, text, said):
    top = release(33)
    top.append(f"{KITE}/BoardConfig.mk", f"SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS += {KITE}/ext\n")
    top.append(f"{folder}/compat/32.0/{name}", text)
    finding = only(top.check("compat-mapping"))
    assert finding["location"]["path"] == f"{folder}/compat/32.0/{name}"
    assert said in finding["message"]


def test_each_line_of_the_platforms_file_contexts_needs_a_test_path(release):
    top = release(36)
    top.platform.append("Android.bp", '"plat_file_contexts_data_test",\n')
    top.platform.write("contexts/file_contexts_test_data", "# paths\n/system/a  system_file\n")
    assert top.check("file-contexts-test-data") == []
    top.platform.append("private/file_contexts", "/system/led  u:object_r:system_file:s0\n")
    assert only(top.check("file-contexts-test-data"))["location"]["line"] == 2
    top.platform.append("contexts/file_contexts_test_data", "/system//led  system_file\n")
    assert top.check("file-contexts-test-data") == []


def with_keys(top, text):
    top.write("certs/fan.pem", PEM)
    top.write("certs/two.pem", PEM + PEM)
    top.write("certs/dump.pem", "Certificate:\n" + PEM)
    top.write(KEYS, text)
    return top


GOOD = "[@FAN]\nALL : certs/fan.pem\n"


@pytest.mark.parametrize("text, line, said", [
    ("[@FAN]\nALL : certs/led.pem\n", 2, "does not exist"),
    ('[@FAN]\nALL : "certs/fan.pem"\n', 2, "does not exist"),
    ("[@FAN]\nALL : certs/two.pem\n", 2, "holds 2 whole"),
    ("[@FAN]\nALL : certs/dump.pem\n", 2, "text outside a PEM certificate, on line 1"),
    ("[@FAN]\nALL certs/fan.pem\n", 2, "neither"),
    ("[@FAN]\nALL\uff1acerts/fan.pem\n", 2, "U+FF1A"),
    ("ALL : certs/fan.pem\n", 1, "in no section"),
    (GOOD + GOOD, 3, "has a section already"),
    (GOOD + "USER : certs/fan.pem\n", 3, "a line for ALL and one"),
    (GOOD + "# end", 3, "final newline"),
    ("\ufeff" + GOOD, 1, "byte-order mark"),
    (GOOD.encode("utf-16"), 1, "UTF-16"),
    ((GOOD + "# \u98ce\u6247\n").encode("gbk"), 3, "not in UTF-8"),
])
def test_a_line_of_keys_conf_that_the_build_refuses(release, text, line, said):
    finding = only(with_keys(release(33), text).check("signing-keys"))
    assert place(finding["location"]) == f"{KEYS}:{line}" and said in finding["message"]


def test_a_tag_may_be_repeated_up_to_android_12(release):
    top = with_keys(release(31), (GOOD + GOOD + "ENG : certs/led.pem\n").replace("\n", "\r\n"))
    assert top.check("signing-keys") == []


def test_keys_conf_without_a_final_newline_runs_into_the_next(release):
    top = with_keys(release(33), GOOD.strip())
    assert top.check("signing-keys") == []
    top.append(f"{KITE}/BoardConfig.mk", "BOARD_VENDOR_SEPOLICY_DIRS += more\n")
    top.write("more/keys.conf", GOOD.replace("FAN", "LED"))
    assert "first line of more/keys.conf" in only(top.check("signing-keys"))["message"]


def test_a_certificates_absent_folder_is_named_and_no_error(release):
    top = with_keys(release(33), "[@FAN]\nALL : vendor/secret/fan.pem\n")
    assert top.check("signing-keys") == []
    assert "vendor/secret" in top.skips("signing-keys")


def test_an_encoding_is_named_and_hides_no_tag(release):
    top = with_keys(release(33), GOOD.encode("utf-16"))
    top.platform.write("private/keys.conf", "[@PLATFORM]\n")
    signers = '<policy>\n<signer signature="@FAN"><seinfo value="fan"/></signer>\n</policy>\n'
    name = f"{KITE}/sepolicy/vendor/mac_permissions.xml"
    top.write(name, signers)
    assert top.check("seapp-contexts") == []
    top.write(name, (signers + "<!-- \u98ce -->").encode("gbk"))
    finding = only(top.check("seapp-contexts"))
    assert "not in UTF-8" in finding["message"] and finding["location"]["line"] == 4


@pytest.mark.parametrize("product, board, said", [
    ("PRODUCT_VENDOR_PROPERTIES += ro.vendor.fan.mode=2", "", "'1' and '2'"),
    ("PRODUCT_PROPERTY_OVERRIDES += ro.vendor.fan.mode = 2", "", "'1' and '2'"),
    ("PRODUCT_VENDOR_PROPERTIES += ro.hwui.use_vulkan=true", "", "TARGET_USES_VULKAN"),
    ("PRODUCT_VENDOR_PROPERTIES += ro.product.first_api_level=27", "", "SHIPPING_API_LEVEL"),
    ("PRODUCT_VENDOR_PROPERTIES += ro.vendor.fan.mode=1 ro.vendor.fan.mode?=2", "", None),
    ("PRODUCT_VENDOR_PROPERTIES += ro.vendor.a?=1 ro.vendor.a?=2", "", None),
    ("PRODUCT_ODM_PROPERTIES += ro.vendor.fan.mode=2", "", None),
    ("PRODUCT_VENDOR_PROPERTIES += ro.hwui.use_vulkan=true", "TARGET_USES_VULKAN := true", None),
    ("PRODUCT_VENDOR_PROPERTIES += ro.vendor.fan.mode=2", "BUILD_BROKEN_DUP_SYSPROP := true", None),
])
def test_two_values_for_one_property(kite, product, board, said):
    kite.write("vendor.prop", "ro.vendor.fan.mode=1\n")
    kite.append("device.mk", product + "\n")
    kite.append("BoardConfig.mk", board + "\n")
    found = kite.findings("check", "--product", "acme_kite", rule="duplicate-property")
    assert said in only(found)["message"] if said else found == []


SERVICE = "service fan /vendor/bin/fan\n"


@pytest.mark.parametrize("text, level, line, said", [
    (SERVICE + "  class hal\n", 36, 1, "no 'user' line"),
    (SERVICE + "  class hal\n", 35, 0, None),
    (SERVICE + "  user root\n  socket a stream+passcred 0660\n  priority -20\n", 36, 0, None),
    (SERVICE + "  gentle_kill\n", 33, 2, "no service option 'gentle_kill'"),
    (SERVICE + "  gentle_kill\n", 34, 0, None),
    (SERVICE + "  capabilities CAP_KILL\n", 33, 2, "'CAP_KILL' is no argument"),
    (SERVICE + "  priority 20\n", 33, 2, "'20' is no argument"),
    (SERVICE + "  onrestart restrat a\n", 33, 2, "no command 'restrat'"),
    (SERVICE + "  critical\n  oneshot\n", 33, 1, "both critical and oneshot"),
    (SERVICE + SERVICE, 33, 2, "already"),
    (SERVICE + SERVICE + "  override\n", 33, 0, None),
    ("on boot\n  write /sys/a b c\n", 33, 2, "takes 2 arguments, and has 3"),
    ("on boot\n  setprop ctl.start fan\n", 33, 2, "must not set"),
    ("on boot init\n  nonsense\n", 33, 1, "only '&&'"),
    ("on vendor.fan=1\n", 33, 1, "no event's name"),
    ("import /a.rc\n  start fan\n", 33, 2, "in no 'on' or 'service' section"),
])
def test_a_script_line_that_the_verifier_refuses(kite, text, level, line, said):
    kite.write("init.fan.rc", text)
    found = kite.findings("check", "--all", "--select", "init-script", "--product", "acme_kite",
                          "--sdk", level, "--launch-api", level)
    assert [finding["location"]["line"] for finding in found] == ([line] if said else [])
    assert not said or said in only(found)["message"]


SYSPROP = """owner: Vendor
module: "vendor.Fan"
prop { api_name: "speed" type: Integer access: ReadWrite scope: Public prop_name: "vendor.speed" }
prop { api_name: "own" scope: Internal }
prop { api_name: "quiet" }
"""
API = """props {
  owner: Vendor
  module: "vendor.Fan"
  prop {
    api_name: "quiet"
    prop_name: "ro.vendor.quiet"
  }
  prop {
    api_name: "speed"
    type: Integer
    access: ReadWrite
    prop_name: "vendor.speed"
  }
}
"""


@pytest.mark.parametrize("old, new, said", [
    ('"own"', '"other"', None), ("Integer", "Long", "vendor.speed is not in"),
    ('prop { api_name: "quiet" }', "", "a removed property")])
def test_a_sysprop_file_and_its_api_file(kite, old, new, said):
    kite.write("fan/Android.bp", 'sysprop_library { name: "fan", srcs: ["*.sysprop"] }\n')
    kite.write("fan/api/fan-current.txt", API)
    kite.write("fan/Fan.sysprop", SYSPROP.replace(old, new))
    found = kite.findings("check", "--all", "--product", "acme_kite", rule="sysprop-api")
    assert said in only(found)["message"] if said else found == []


def test_a_remembered_pass_does_not_hide_a_change_of_the_same_size_and_date(release):
    top = release(31)
    top.platform.append("prebuilts/api/30.0/public/domain.te", NEW_TYPE)
    top.platform.append("private/compat/30.0/30.0.cil",
                        "(type led_device) (typeattributeset led_device_30_0 (led_device))")
    top.freeze()
    time.sleep(3.1)  # newer files are always read
    for _ in range(2):
        assert top.check("frozen-policy") == top.check("compat-mapping") == []
    for version in ("30.0", "31.0"):
        path = top.platform / f"prebuilts/api/{version}/public/domain.te"
        dates = path.stat()
        path.write_text(path.read_text().replace("led_device", "led_devise").replace("ini", "ino"))
        os.utime(path, ns=(dates.st_atime_ns, dates.st_mtime_ns))
    time.sleep(3.1)
    assert top.check("frozen-policy") and top.check("compat-mapping")
