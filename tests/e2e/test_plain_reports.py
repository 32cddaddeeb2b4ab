"""A finding is as loud as its consequence, and its words point at the real mistake."""
import pytest
from harness import CONFIG, CORE_WRITE, PLAT_CIL, VENDOR_CIL, VENDOR_CONTEXTS

SCRIPT = "vendor/etc/init/test.rc"


@pytest.mark.parametrize("file, severity", [("system/build.prop", "warning"),
                                            ("vendor/build.prop", "error")])
def test_vts_sees_only_the_vendor_side(file, severity, device):
    device.append(VENDOR_CIL, "(allow vendor_init_31_0 default_prop (property_service (set)))\n")
    device.append(file, "ro.actionable_compatible_property.enabled=false\n")
    [finding] = device.findings("check", ".", rule="actionable-property-disabled")
    assert finding["severity"] == severity


@pytest.mark.parametrize("file, severity", [(PLAT_CIL, "warning"), (VENDOR_CIL, "error")])
def test_cts_on_a_gsi_sees_only_the_vendors_grants(file, severity, device):
    device.append("system/build.prop", "ro.actionable_compatible_property.enabled=false\n")
    for name in device.cil_files():
        lines = (device / name).read_text().splitlines(keepends=True)
        device.write(name, "".join(line for line in lines if not line.startswith("(neverallow")))
    device.append(file, CORE_WRITE)
    [finding] = device.findings("check", ".", "--sdk", 30, rule="core-writes-vendor-property")
    assert finding["severity"] == severity


def test_a_stray_property_prefix_is_named(device):
    device.write(SCRIPT, "on property:property:persist.vendor.x=0\n"
                         "on boot\n    setprop property:vendor.x 1\n")
    trigger, setprop = device.findings("check", ".")
    assert "'property:' is doubled" in trigger["message"] and "only once" in trigger["fix"]
    assert setprop["fix"].startswith("remove 'property:'")


@pytest.mark.parametrize("name", ["::error::x", "\u00a0::x", "a##[error]x", "##vso[task.x]"])
def test_a_name_never_becomes_a_runners_command(name, device):
    device.append(VENDOR_CIL, CORE_WRITE)
    device.append(VENDOR_CONTEXTS, "".join(f"{label} u:object_r:vendor_led_prop:s0\n"
                                           for label in ("0", name, f"a{name}")))
    device.write(f"{name}.prop", "a=1\n")
    shown = "".join(done.stdout + done.stderr for done in (
        device.run("check", ".", "--verbose", f"--prop={name}.prop"),
        device.run("explain", "vendor_led_prop", "."), device.run("check", name)))
    assert shown.count(name[-2:]) > 3 and "##[" not in shown and "##vso[" not in shown
    assert not any(line.strip().startswith("::") for line in shown.splitlines())


@pytest.mark.parametrize("line", ["sdk: 11", "launch-api: 9", "baseline: absent.yaml",
                                  "prop-files: absent.prop", "partitions: {odm: absent}"])
def test_a_wrong_value_in_the_configuration_has_its_line(line, device):
    device.write(CONFIG, f"device: .\n{line}\n")
    assert f"{CONFIG}:2" in device.refusal("check")
