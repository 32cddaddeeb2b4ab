"""The build's tests of labels, properties, scripts and .sysprop files."""
import pytest
from platforms import only


def test_each_line_of_the_platforms_file_contexts_needs_a_test_path(release):
    top = release(36)
    top.platform.append("Android.bp", '"plat_file_contexts_data_test",\n')
    top.platform.write("contexts/file_contexts_test_data", "# paths\n/system/a  system_file\n")
    assert top.check("file-contexts-test-data") == []
    top.platform.append("private/file_contexts", "/system/led  u:object_r:system_file:s0\n")
    assert only(top.check("file-contexts-test-data"))["location"]["line"] == 2
    top.platform.append("contexts/file_contexts_test_data", "/system//led  system_file\n")
    assert top.check("file-contexts-test-data") == []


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
