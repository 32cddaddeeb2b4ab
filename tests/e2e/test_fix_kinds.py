"""Each kind of fix: what it writes, and when it holds back."""
import pytest
from fixing import CONTEXTS, apply_edits, fix, label, refusal, snapshot
from harness import CONFIG, subjects

VIOLATORS = "system_writes_vendor_properties_violators"
LED = "vendor_internal_prop(led_prop)\nset_prop(hal_fan, led_prop)\n"
STORY = (f"vendor_public_prop(vendor_cal_prop)\ntypeattribute platform_app {VIOLATORS};\n"
         "set_prop(platform_app, vendor_cal_prop)  # Settings\n")


def text(folder, name):
    return (folder / name).read_text()


@pytest.mark.parametrize("before, after", [
    (f"typeattribute shell {VIOLATORS}, domain;\n", "typeattribute shell domain;\n"),
    (f"typeattribute shell domain, {VIOLATORS};\n", "typeattribute shell domain;\n"),
    (f"type tool, {VIOLATORS}, domain;\n", "type tool, domain;\n")])
def test_an_unused_membership_goes_and_the_others_stay(tree, before, after):
    tree.write("vendor/app.te", before)
    assert fix(tree)["findings"] == [] and text(tree, "vendor/app.te") == after


def test_a_membership_that_gives_access_is_not_unused(tree):
    tree.write("vendor/led.te", "attribute binder_in_vendor_violators;\n"
               "get_prop(binder_in_vendor_violators, serialno_prop)\n"
               "typeattribute hal_fan binder_in_vendor_violators;\n")
    assert "would change what hal_fan may do" in refusal(tree, "--all", "--unsafe-fixes")


@pytest.mark.parametrize("rule, macro", [
    ("", "vendor_internal_prop"), ("get_prop(shell, vendor_led_prop)\n", "vendor_restricted_prop")])
def test_an_ownerless_type_gets_the_narrowest_macro(tree, rule, macro):
    tree.write("vendor/led.te", f"type vendor_led_prop, property_type; # LED\n{rule}")
    assert fix(tree)["findings"] == []
    assert text(tree, "vendor/led.te") == f"{macro}(vendor_led_prop) # LED\n{rule}"


def test_a_rename_reaches_what_is_not_built_but_no_name_of_a_property(tree):
    files = {
        "vendor/led.te": LED.replace("led_prop", "@") +
        "# led_prop\nallow hal_fan { vendor_fan_prop -@ }:file read;\n",
        "vendor/te_macros": "define(`use_led', `get_prop($1, @)')\n",
        "other_board/app.te": "get_prop(hal_fan, @)\nget_prop(hal_fan, my_led_prop)\n",
        "other_board/property_contexts": "led_prop u:object_r:@:s0\n",
        "BoardConfig.mk": "BOARD_SEPOLICY_M4DEFS += \\\n    board_led=@\n"}
    for name, content in files.items():
        tree.write(name, content.replace("@", "led_prop"))
    tree.append(CONTEXTS, label("vendor.led_prop", "led_prop"))
    assert fix(tree)["findings"] == []
    for name, content in files.items():
        assert text(tree, name) == content.replace("@", "vendor_led_prop")
    assert text(tree, CONTEXTS).endswith(label("vendor.led_prop", "vendor_led_prop"))


def test_a_rename_keeps_two_types_apart_and_the_baseline_in_use(tree):
    tree.write("vendor/led.te", LED + "vendor_internal_prop(vendor_led_prop)\n")
    tree.append(CONTEXTS, label("led.", "led_prop"))
    tree.run("check", "--select", "vendor-name-namespace", "--write-baseline", "known.yaml")
    assert fix(tree, "--baseline", "known.yaml")["findings"] == []
    assert "vendor_legacy_led_prop" in text(tree, "known.yaml")


@pytest.mark.parametrize("name, content, cause", [
    ("../common/a.te", "userdebug_or_eng(`get_prop(hal_fan, led_prop)')\n", "outside this"),
    ("other/te_macros", "define(`use', `get_prop(hal_fan, $1_prop)')\nuse(led)\n", "put the name"),
    ("BoardConfig.mk", "LED_TYPE := led_prop\n", "not in BOARD_SEPOLICY_M4DEFS")])
def test_a_rename_that_cannot_reach_every_use_is_not_made(tree, name, content, cause):
    tree.write("vendor/led.te", LED)
    tree.append(CONTEXTS, label("vendor.led", "led_prop"))
    tree.write("../common/b.te", "get_prop(hal_fan, debug_prop)\n")
    tree.replace(CONFIG, "vendor: vendor", "vendor: [vendor, ../common]")
    tree.write(name, content)
    assert cause in refusal(tree)


def test_only_an_exact_repeat_is_dropped(tree):
    first = text(tree, CONTEXTS)
    tree.append(CONTEXTS, first * 2 + label("vendor.fan.", "vendor_fan_prop"))
    assert len(fix(tree)["findings"]) == 1
    assert text(tree, CONTEXTS) == first + label("vendor.fan.", "vendor_fan_prop")


@pytest.mark.parametrize("between, safety",
                         [("/vendor/b(/.*)?", "safe"), ("/vendor/a/b.*", "unsafe")])
def test_a_repeated_path_may_outrank_a_line(tree, between, safety):
    repeated = label("/vendor/a(/.*)?", "hal_fan_exec")
    tree.append("vendor/hal_fan.te", "type other_exec, file_type, vendor_file_type;\n")
    tree.append("vendor/file_contexts", repeated + label(between, "other_exec"))
    tree.write("odm/file_contexts", repeated)
    tree.replace(CONFIG, "vendor: vendor", "vendor: vendor\n  odm: odm")
    [finding] = tree.findings("check", "--all", rule="file-contexts")
    assert finding["fix_safety"] == safety


def test_a_contexts_file_gets_its_final_newline(tree):
    whole = text(tree, CONTEXTS)
    tree.write(CONTEXTS, whole.rstrip())
    tree.write("more/property_contexts", label("vendor.rpm", "vendor_fan_prop"))
    tree.replace(CONFIG, "vendor: vendor", "vendor: [vendor, more]")
    assert fix(tree)["findings"] == [] and text(tree, CONTEXTS) == whole


@pytest.mark.parametrize("sdk", [31, 33])
def test_line_endings_are_fixed_even_where_they_stop_the_build(tree, sdk):
    rule = "get_prop(hal_fan, debug_prop)\n"
    tree.write("vendor/a.te", (rule * 2).replace("\n", "\r\n"))
    tree.write("vendor/b.te", "\ufeff" + rule)
    tree.write("vendor/c.te", rule + "# end")
    tree.write("vendor/d.te", "# end")
    assert fix(tree, "--sdk", sdk)["findings"] == []
    assert [snapshot(tree)[f"vendor/{name}.te"].decode() for name in "abcd"] == [
        rule * 2, rule, rule + "# end\n", "# end\n"]


def test_line_endings_that_spoil_seapp_contexts_are_fixed_once(tree):
    lines = "".join(f"user=_app seinfo=platform name=com.acme.{name} domain=platform_app\n"
                    for name in "ab")
    tree.write("vendor/seapp_contexts", lines.replace("\n", "\r\n"))
    report = fix(tree, "--all")
    assert sum(notice.startswith("fixed: ") for notice in report["notices"]) == 1
    assert snapshot(tree)["vendor/seapp_contexts"] == lines.encode()


def test_nothing_is_written_if_the_policy_would_still_not_compile(tree):
    tree.write("vendor/a.te", "get_prop(hal_fan, no_such_prop)\n# end")
    before = snapshot(tree)
    assert "final newline" in tree.refusal("check", "--fix") and snapshot(tree) == before


def test_vendor_init_is_granted_what_a_block_needs_once_an_owner_allows_it(tree):
    tree.write("vendor/led.te",
               "vendor_internal_prop(vendor_b_prop)\ntype vendor_c_prop, property_type;\n")
    tree.append(CONTEXTS, "".join(label(f"vendor.{name}", f"vendor_{name}_prop") for name in "bc"))
    tree.append("system_ext/property_contexts", label("sys.a", "a_prop"))
    tree.write("../platform/public/a.te", "system_restricted_prop(a_prop)\n")
    tree.append("init.fan.rc", "on property:sys.a=1\n    setprop vendor.b 1\n")
    tree.append("vendor.prop", "vendor.c=1\npersist.sys.led=1\n")
    before = snapshot(tree)
    fix(tree, "--select", "vendor-trigger-dropped")
    assert snapshot(tree) == before
    assert [left["property"] for left in fix(tree, "--unsafe-fixes")["findings"]] == [
        "persist.sys.led"]
    assert text(tree, "vendor/vendor_init.te") == (
        "get_prop(vendor_init, a_prop)\nset_prop(vendor_init, vendor_b_prop)\n"
        "set_prop(vendor_init, vendor_c_prop)\n")


def test_a_label_gets_the_attribute_that_it_lacks(tree):
    tree.append("vendor/hal_fan.te", "type led_file, file_type;\n")
    tree.append("vendor/file_contexts", label("/vendor/etc/led", "led_file"))
    assert [left["rule"] for left in fix(tree, "--all")["findings"]] == ["label-lacks-attribute"]
    assert fix(tree, "--all", "--unsafe-fixes")["findings"] == []
    assert "type led_file, file_type, vendor_file_type;\n" in text(tree, "vendor/hal_fan.te")


def tell_story(tree, more=""):
    tree.write("vendor/app.te", STORY + more)
    tree.append(CONTEXTS, label("persist.vendor.cal.", "vendor_cal_prop"))


def errors(report):
    return subjects(finding for finding in report["findings"] if finding["severity"] != "note")


def test_the_type_its_labels_and_its_rules_move_to_system_ext(tree):
    tell_story(tree, "userdebug_or_eng(`\n  get_prop(shell, vendor_cal_prop)\n')\n")
    assert "--unsafe-fixes would try 1 more" in fix(tree)["notices"]
    assert errors(fix(tree, "--unsafe-fixes")) == []
    assert text(tree, "vendor/app.te") == ""
    assert text(tree, "system_ext/property.te") == (
        "system_internal_prop(vendor_cal_prop)\n"
        "typeattribute vendor_cal_prop extended_core_property_type;\n")
    assert text(tree, "system_ext/app.te") == (
        "set_prop(platform_app, vendor_cal_prop)  # Settings\n"
        "userdebug_or_eng(`get_prop(shell, vendor_cal_prop)')\n")
    assert "cal" in text(tree, "system_ext/property_contexts") and "cal" not in text(tree, CONTEXTS)


def test_a_type_that_the_vendor_still_names_is_public_and_the_configuration_gains_a_folder(tree):
    tell_story(tree, "type cal_app, domain, coredomain;\nget_prop(cal_app, vendor_cal_prop)\n"
               "set_prop(vendor_init, vendor_cal_prop)\n")
    report = fix(tree, "--unsafe-fixes")
    assert errors(report) == [] and "SYSTEM_EXT_PUBLIC_SEPOLICY_DIRS" in " ".join(report["notices"])
    assert "  system-ext-public: system_ext/public\n  vendor:" in text(tree, CONFIG)
    assert text(tree, "system_ext/public/property.te").startswith("system_public_prop(")
    assert "get_prop(cal_app, vendor_cal_prop)" in text(tree, "vendor/app.te")


@pytest.mark.parametrize("home", ["device/acme/kite", "$(DEVICE_PATH)"])
def test_a_move_names_its_folder_in_the_boards_makefile(kite, home):
    line = f"BOARD_VENDOR_SEPOLICY_DIRS += \\\n    {home}/sepolicy/vendor\n"
    kite.write("BoardConfig.mk", f"DEVICE_PATH := device/acme/kite\n{line}# end\n")
    check = ["check", "--product", "acme_kite", "--ignore", "vendor-prop-file-denied"]
    findings = kite.findings(*check)
    assert len(findings) == 2 and findings[0]["edits"] == findings[1]["edits"]
    apply_edits(kite, findings[0]["edits"])
    assert errors(kite.report(*check)) == []
    assert text(kite, "BoardConfig.mk").endswith(
        f"{line}SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS += {home}/sepolicy/system_ext/private\n# end\n")


def test_no_move_with_a_vendor_user(tree):
    tell_story(tree, "get_prop(hal_fan, vendor_cal_prop)\n")
    assert refusal(tree, "--unsafe-fixes") == ""


def test_no_move_without_a_folder(tree):
    tell_story(tree)
    (tree / CONFIG).unlink()
    assert "the build takes no system-ext-private folder" in refusal(
        tree, "--unsafe-fixes", "--source", "platform=../platform", "--source", "vendor=vendor")


def test_a_move_takes_attributes_along(tree):
    tell_story(tree, "typeattribute vendor_cal_prop system_and_vendor_property_type;\n")
    assert errors(fix(tree, "--unsafe-fixes")) == []


def test_a_rename_leaves_a_longer_name_with_a_hyphen(tree):
    tree.write("vendor/led.te", LED + "type led_prop-helper, domain;\n")
    tree.append(CONTEXTS, label("vendor.led", "led_prop"))
    assert fix(tree)["findings"] == [] and "type led_prop-helper," in text(tree, "vendor/led.te")


@pytest.mark.parametrize("rules, left, moved", [
    ("\n# Why\n# so\n@\n\n# Next\n", "\n# Next\n", "\n# Why\n# so\n@\n"),
    ("\n# Both\n@\nget_prop(shell, debug_prop)\n",
     "\n# Both\nget_prop(shell, debug_prop)\n", "@\n"),
    ("userdebug_or_eng(`\n  @\n  get_prop(shell, debug_prop)\n')\n",
     "userdebug_or_eng(`\n  get_prop(shell, debug_prop)\n')\n", "userdebug_or_eng(`@')\n")])
def test_a_comment_moves_with_the_one_rule_that_it_is_about(tree, rules, left, moved):
    rule = "get_prop(shell, vendor_cal_prop)"
    tell_story(tree)
    tree.write("vendor/shell.te", "# Licence\n" + rules.replace("@", rule))
    tree.write("system_ext/shell.te", "# Shell\n")
    assert errors(fix(tree, "--unsafe-fixes")) == []
    assert text(tree, "vendor/shell.te") == "# Licence\n" + left
    assert text(tree, "system_ext/shell.te") == "# Shell\n" + moved.replace("@", rule)
