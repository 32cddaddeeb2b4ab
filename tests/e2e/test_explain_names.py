"""The names that `explain` takes, beyond properties."""
import pytest
from harness import VENDOR_CIL
from labels import VENDOR_APPS, VENDOR_FILES, label


def test_explain_takes_names_as_people_write_them(device):
    device.append(VENDOR_CIL, "(type fan_service)\n")
    device.write("vendor/etc/selinux/vendor_service_contexts",
                 label("vendor.fan.IFan/front", "fan_service") + label("vendor.fan.IFan/rear"))
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=com.acme.fan:ui domain=shell\n")
    assert device.report("explain", "vendor/bin/hw/fan", ".")["domain"] == "hal_fan"
    interface = device.report("explain", "vendor.fan.IFan", ".")
    assert (interface["type"], len(interface["instances"])) == ("fan_service", 2)
    [entry] = device.report("explain", "com.acme.fan", ".")["apps"]
    assert (entry["domain"], entry["seinfo"]) == ("shell", "platform")


@pytest.mark.parametrize("path, labeller", [
    ("/proc/12/status", "process"), ("/apex/com.acme/bin/fan", "APEX"),
    ("/data/user/0/com.acme/files", "seapp_contexts")])
def test_explain_gives_no_type_where_file_contexts_does_not_decide(device, path, labeller):
    device.append(VENDOR_FILES, label("/(proc|apex|data)(/.*)?", "hal_fan_exec"))
    answer = device.report("explain", path, ".")
    assert labeller in answer["note"] and "type" not in answer
