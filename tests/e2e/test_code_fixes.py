"""The advice and the fixes for a call that the policy denies."""
from calls import CHECK, POLICY, PRODUCT, copied, install, reported
from harness import place


def test_the_story_of_the_example_app(kite):
    def core_write():
        return kite.run("check", *PRODUCT, "--select", "core-writes-vendor-property").stdout

    call = "DisplayCal/src/Calibration.java"
    assert f"DisplayCal sets persist.vendor.dispcal.mode here: {call}:9\n" in core_write()
    for name in ("persist.vendor.dispcal.mode", "vendor_dispcal_prop"):
        [use] = kite.report("explain", name, *PRODUCT)["uses"]
        assert [use[key] for key in ("path", "line", "access", "module", "domain")] == [
            call, 9, "set", "DisplayCal", "platform_app"]
    kite.replace(call, "set(MODE", "set(mode")
    assert "but 1 call may, whose name or domain is not certain" in core_write()
    kite.replace(call, "set(mode", "get(MODE")
    assert "no code in the device's own folders makes this write" in core_write()
    kite.replace(call, "get(MODE", "set(MODE")
    kite.write(POLICY + "app.te", "vendor_public_prop(vendor_dispcal_prop)\n")
    [finding] = kite.findings(*CHECK)
    assert [finding[key] for key in ("severity", "domain", "type", "property")] == [
        "warning", "platform_app", "vendor_dispcal_prop", "persist.vendor.dispcal.mode"]
    assert finding["fix"].startswith(
        "no grant is allowed, as it would break core-writes-vendor-property")
    assert place(finding["location"]) == f"{call}:9" and "edits" not in finding


def test_only_unsafe_fixes_write_the_grants_and_only_those_that_are_allowed(kite):
    install(kite, "", {
        "device.mk": copied("a"),
        "a.sh": "setprop persist.vendor.dispcal.a 1\nsetprop persist.vendor.dispcal.b 1\n"
                "setprop vendor.pump.a 1\nsetprop vendor.pump.b 1\nsetprop acme.a 1\n",
    }, ["/vendor/bin/a.sh"])
    before = (kite / POLICY / "hal_fan.te").read_text()
    assert "--unsafe-fixes would try 4 more" in kite.run(*CHECK, "--fix").stdout
    kite.run(*CHECK, "--fix", "--unsafe-fixes")
    assert (kite / POLICY / "hal_fan.te").read_text() == (
        before + "set_prop(hal_fan, vendor_dispcal_prop)\nset_prop(hal_fan, vendor_pump_prop)\n")
    assert reported(kite)[0] == [("a.sh:5", "acme.a")]


def test_a_new_type_goes_beside_the_domain_and_is_granted_to_the_readers_too(kite):
    install(kite, "", {
        "device.mk": copied("a", "b"),
        "BoardConfig.mk": "BOARD_VENDOR_SEPOLICY_DIRS += device/acme/kite/own\n",
        "own/pump.te": "type pump, domain;\n",
        POLICY + "hal_fan.te": "get_prop(hal_fan, vendor_default_prop)\n",
        "init.fan.rc": "on boot\n    exec u:r:pump:s0 -- /vendor/bin/a.sh\n",
        "a.sh": "setprop vendor.pump.on 1\n", "b.sh": "getprop vendor.pump.on\n",
    }, ["/vendor/bin/b.sh"])
    assert "0 errors, 0 warnings" in kite.run(*CHECK, "--fix", "--unsafe-fixes").stdout
    assert (kite / "own/hal_fan.te").read_text() == "get_prop(hal_fan, vendor_pump_prop)\n"
    assert not (kite / POLICY / "pump.te").exists()


def test_a_new_type_keeps_the_triggers_of_vendor_scripts_working(kite):
    install(kite, "", {
        "device.mk": copied("a"), "a.sh": "setprop ro.hardware.pump 1\n",
        "../../../system/sepolicy/private/property_contexts":
            "ro.hardware. u:object_r:vendor_default_prop:s0\n",
        POLICY + "vendor_init.te": "get_prop(vendor_init, vendor_default_prop)\n",
        "init.fan.rc": "on property:ro.hardware.pump=1\n    setprop vendor.fan.speed 1\n",
    }, ["/vendor/bin/a.sh"])
    [finding] = kite.findings(*CHECK)
    assert "`get_prop(vendor_init, vendor_" in finding["fix"] and finding["edits"]
