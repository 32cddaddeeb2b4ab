"""Fixes in a repository that also holds what this build does not read."""
import pytest
from fixing import CONTEXTS, fix, label, refusal
from test_fix_kinds import LED, VIOLATORS, tell_story, text

OWNERLESS = "type vendor_led_prop, property_type;\n"


@pytest.mark.parametrize("name, rule, scope", [
    ("vendor/a.te", "userdebug_or_eng(`get_prop(shell, @)')", "restricted"),
    ("vendor/a.te", "ifdef(`board_has_led', `set_prop(shell, @)')", "public"),
    ("other/a.te", "allow { hal_fan shell } @:file r_file_perms;", "restricted"),
    ("other/a.te", "allow shell @:property_service set;", "public"),
    ("other/a.te", "get_prop(domain, @)", "restricted"),
    ("other/a.te", "type tool, domain, coredomain;\nget_prop(tool, @)", "restricted"),
    ("other/a.te", "type tool, domain;\nset_prop(tool, @)", "internal"),
    ("other/a.te", "get_prop({ domain -coredomain }, @)", "internal"),
    ("other/a.te", "allow shell { vendor_fan_prop -@ }:file read;", "internal"),
    ("other/a.te", "dontaudit shell @:file read;", "internal"),
    ("vendor/a.te", "recovery_only(`set_prop(shell, @)')", "internal")])
def test_an_owner_macro_leaves_room_for_rules_that_are_not_built(tree, name, rule, scope):
    tree.write("vendor/te_macros", "define(`recovery_only', `')\n")
    tree.write("vendor/led.te", OWNERLESS)
    tree.write(name, rule.replace("@", "vendor_led_prop") + "\n")
    assert fix(tree)["findings"] == []
    assert text(tree, "vendor/led.te") == f"vendor_{scope}_prop(vendor_led_prop)\n"


@pytest.mark.parametrize("fault, rule, safety", [
    (OWNERLESS, "get_prop(hal_fan, vendor_property_type)", "unsafe"),
    (f"typeattribute shell {VIOLATORS};\n", f"get_prop({VIOLATORS}, a_prop)", None)])
def test_a_fix_is_not_safe_if_only_userdebug_changes_access(tree, fault, rule, safety):
    tree.write("../platform/public/a.te", "system_public_prop(a_prop)\n")
    tree.write("vendor/led.te", f"{fault}userdebug_or_eng(`{rule}')\n")
    [finding] = tree.findings("check")
    assert finding.get("fix_safety") == safety
    assert safety or finding["no_edits"] == "it would change what shell may do"


@pytest.mark.parametrize("contexts, line, rule", [
    ("property_contexts", label("vendor.rpm", "vendor_fan_prop"), "contexts-duplicate"),
    ("file_contexts", label("/vendor/bin/rpm", "hal_fan_exec"), "file-contexts")])
def test_a_repeat_is_not_safe_to_drop_if_the_user_variant_needs_it(kite, contexts, line, rule):
    kite.write(f"debug/{contexts}", line)
    kite.append(f"sepolicy/vendor/{contexts}", line)
    kite.replace("BoardConfig.mk", "BOARD_VENDOR", "ifneq ($(TARGET_BUILD_VARIANT),user)\n"
                 "BOARD_VENDOR_SEPOLICY_DIRS += device/acme/kite/debug\nendif\nBOARD_VENDOR")
    [finding] = kite.findings("check", "--all", "--product", "acme_kite-userdebug", rule=rule)
    assert finding["fix_safety"] == "unsafe"


@pytest.mark.parametrize("name, rule, stays", [
    ("other/a.te", "set_prop(shell, vendor_fan_prop)", True),
    ("other/a.te", "vendor_public_prop(vendor_b_prop)\nset_prop(shell, vendor_b_prop)", True),
    ("vendor/a.te", "ifdef(`board_has_led', `set_prop(shell, vendor_fan_prop)')", True),
    ("other/a.te", "set_prop(shell, debug_prop)\nget_prop(shell, vendor_fan_prop)", False),
    ("other/a.te", "set_prop(system_app, vendor_fan_prop)", False)])
def test_a_violator_stays_for_a_rule_that_is_not_built(tree, name, rule, stays):
    tree.write("vendor/app.te", f"typeattribute shell {VIOLATORS};\n")
    tree.write(name, rule + "\n")
    notices = "\n".join(fix(tree)["notices"])
    assert (bool(text(tree, "vendor/app.te")), f"{name}:" in notices) == (stays, stays)


@pytest.mark.parametrize("name, content, cause", [
    ("other/a.te", "vendor_public_prop(@)\n", "declares"),
    ("other/a.te", "get_prop(hal_fan, @)\n", "vendor domain"),
    ("other/a.te", "type hal_led, domain;\nset_prop(hal_led, @)\n", "vendor domain"),
    ("vendor/a.te", "ifdef(`board_has_led', `get_prop(hal_fan, @)')\n", "vendor domain"),
    ("other/property_contexts", label("vendor.cal", "@"), "label")])
def test_no_move_that_would_break_another_product(tree, name, content, cause):
    tell_story(tree)
    tree.write(name, content.replace("@", "vendor_cal_prop"))
    reason = refusal(tree, "--unsafe-fixes")
    assert cause in reason and f"{name}:" in reason


def test_a_rename_reaches_every_products_files(tree):
    files = {"other/.treble-lint.yaml": "waivers:\n  - {rule: a, type: @}\n",
             "other/.treble-lint-baseline.yaml": "findings:\n  - {rule: a, type: @}\n",
             "other/property_contexts_debug": label("vendor.a", "@"),
             "other/property_contexts.in": label("vendor.a", "@"),
             "other/compat/30.0/30.0.ignore.cil": "(typeattributeset new_objects (@))\n"}
    for name, content in files.items():
        tree.write(name, content.replace("@", "led_prop"))
    tree.write("vendor/led.te", LED)
    tree.append(CONTEXTS, label("vendor.led", "led_prop"))
    fix(tree)
    assert {name: text(tree, name) for name in files} == {
        name: content.replace("@", "vendor_led_prop") for name, content in files.items()}


def test_no_rename_of_a_name_that_older_vendor_images_use(tree):
    tree.write("vendor/led.te", LED)
    tree.append(CONTEXTS, label("vendor.led", "led_prop"))
    tree.write("other/compat/30.0/30.0.cil",
               "(type led_prop)\n(typeattributeset led_prop_30_0 (led_prop))\n")
    assert "30.0.cil:2 maps the name for older vendor images" in refusal(tree)


def test_a_violator_stays_for_a_macro_that_only_userdebug_calls(tree):
    tree.write("vendor/te_macros", "define(`set_fan', `set_prop($1, vendor_fan_prop)')\n")
    tree.write("vendor/app.te",
               f"typeattribute shell {VIOLATORS};\nuserdebug_or_eng(`set_fan(shell)')\n")
    assert "in the userdebug variant, shell still needs the attribute" in refusal(tree)


def test_a_move_keeps_a_violator_that_another_product_needs(tree):
    tell_story(tree)
    tree.write("other/a.te", "set_prop(platform_app, vendor_fan_prop)\n")
    assert "fixed: move vendor_cal_prop to system_ext" in fix(tree, "--unsafe-fixes")["notices"]
    assert text(tree, "vendor/app.te") == f"typeattribute platform_app {VIOLATORS};\n"


def test_no_move_into_a_folder_that_only_userdebug_takes(kite):
    kite.write("debug/a.te", "get_prop(shell, debug_prop)\n")
    kite.append("BoardConfig.mk", "ifneq ($(TARGET_BUILD_VARIANT),user)\n"
                "SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS += device/acme/kite/debug\nendif\n")
    assert "in the user variant, vendor_dispcal_prop would be missing" in refusal(
        kite, "--unsafe-fixes", "--product", "acme_kite-userdebug",
        "--ignore", "vendor-prop-file-denied")
