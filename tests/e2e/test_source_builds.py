"""Sources are built as each release builds them."""
import json

import pytest
from harness import CONFIG, Folder, place

LED = "vendor_public_prop(vendor_led_prop)\n"
BOARD_API_MACROS = """
define(`starting_at_board_api', `ifelse(eval(target_board_api_level >= $1), 1, `$2')')
"""
UNTIL_MACRO = "define(`until_board_api', `ifelse(eval(target_board_api_level < $1), 1, `$2')')\n"


def add_role(tree, role, folder):
    tree.replace(CONFIG, "  vendor:", f"  {role}: {folder}\n  vendor:")


def notices(tree, *arguments):
    return "\n".join(tree.report("check", *arguments)["notices"])


def variables(folder, *arguments):
    lines = folder.run("check", "--verbose", *arguments).stdout.splitlines()
    return dict(line.split(": ")[1].split("=") for line in lines if line.startswith("m4: "))


def errors(tree, *arguments):
    return [line.removeprefix("treble-lint: error: ")
            for line in tree.refusal("check", *arguments).splitlines()]


@pytest.fixture
def soong(tree, tmp_path):
    top = Folder(tmp_path)
    top.move("platform", "system/sepolicy")

    def write(**keys):
        top.write("out/soong/soong.variables", json.dumps(
            {"BoardVendorSepolicyDirs": ["tree/vendor"], "Platform_sdk_version": 33, **keys}))
        return top, "--soong-variables", "out/soong/soong.variables"
    return write


def test_a_platform_is_built_at_its_own_board_api_level(tree):
    tree.write("../platform/flagging/flagging_macros", BOARD_API_MACROS + UNTIL_MACRO)
    tree.append("../platform/public/domain.te", "starting_at_board_api(202504, `type later;')\n")
    tree.append("../platform/private/domain.te", "until_board_api(202504, `type later;')\n")
    tree.write("vendor/use.te", "allow hal_fan later:file read;\n")
    assert tree.findings("check", "--sdk", 36) == []
    assert "cannot see this system private declaration" in tree.refusal("check", "--sdk", 35)


@pytest.mark.parametrize("macros", ["te_macros", "flagging_macros"])
def test_android_15s_first_release_hides_later_names_from_the_vendor_alone(tree, macros):
    tree.write(f"../platform/flagging/{macros}", BOARD_API_MACROS)
    tree.append("../platform/public/domain.te", "starting_at_board_api(202504, `type later;')\n")
    tree.write("system_ext/use.te", "allow shell later:file read;\n")
    assert tree.findings("check", "--sdk", 35) == []
    tree.write("vendor/use.te", "allow hal_fan later:file read;\n")
    assert "vendor/use.te:1: unknown type later: vendor policy is built at an earlier API" in \
        tree.refusal("check", "--sdk", 35)


def test_up_to_13_the_next_contexts_file_runs_into_a_last_line(tree):
    tree.write("../platform/reqd_mask/property_contexts", "# empty\n")
    tree.append("vendor/property_contexts", "vendor.led. u:object_r:vendor_fan_prop:s0")
    [finding] = tree.findings("check", "--sdk", 33)
    assert (finding["rule"], place(finding["location"])) == (
        "contexts-syntax", "vendor/property_contexts:2")
    assert tree.findings("check", "--sdk", 34) == []
    tree.write("../platform/reqd_mask/property_contexts", "\n# starts with an empty line\n")
    assert tree.findings("check", "--sdk", 33) == []


@pytest.mark.parametrize("name, rule", [("file_contexts", "file-contexts"),
                                        ("hwservice_contexts", "service-contexts")])
def test_other_contexts_files_run_into_the_next_one_too(tree, name, rule):
    def joined(sdk):
        findings = tree.findings("check", "--all", "--sdk", sdk, rule=rule)
        return [place(f["location"]) for f in findings if "final newline" in f["message"]]
    tree.write(f"../platform/vendor/{name}", "/a u:object_r:system_file:s0")
    tree.write(f"vendor/{name}", "/b u:object_r:system_file:s0\n")
    assert (joined(33), joined(34)) == ([f"../platform/vendor/{name}:1"], [])
    assert tree.run("explain", "/vendor/bin/a", "--sdk", 33).returncode == 0
    tree.write(f"vendor/{name}", "# a comment\n/b u:object_r:system_file:s0\n")
    assert joined(33) == []


def test_a_word_runs_into_the_next_policy_file(tree):
    tree.write("system_ext/genfs_contexts", "genfscon sysfs /a u:object_r:system_file:s0")
    tree.write("vendor/genfs_contexts", "# a comment\ngenfscon sysfs /b u:object_r:system_file:s0")
    assert tree.findings("check") == []
    tree.replace("vendor/genfs_contexts", "# a comment\n", "")
    assert "system_ext/genfs_contexts:1: the file has no final newline" in tree.refusal("check")


def test_contexts_in_a_public_folder_are_not_built(tree):
    add_role(tree, "system-ext-public", "public")
    tree.write("public/property_contexts", "persist.acme.theme u:object_r:debug_prop:s0 exact\n"
               "acme.other u:object_r:debug_prop:s0\n")
    assert tree.findings("check") == []
    assert "public/property_contexts do not count" in notices(tree)
    assert tree.report("explain", "acme.other")["type"] == "default_prop"


def test_the_platforms_public_labels_depend_on_the_switch_up_to_10(tree):
    entry = "ro.radio.noril u:object_r:debug_prop:s0 exact string\n"
    tree.write("../platform/public/property_contexts", entry)
    tree.append("vendor/property_contexts", entry)
    for sdk, launch, count in [(29, 27, 0), (29, 28, 1), (30, 27, 1), (33, 28, 0)]:
        assert len(tree.findings("check", "--sdk", sdk, "--launch-api", launch,
                                 rule="contexts-duplicate")) == count


@pytest.mark.parametrize("text, line", [
    (LED.replace("\n", "\r\n") + "\r\n", 1), ("\ufeff" + LED, 1), ("\n" + LED[:-1] + "'\n", 2)])
def test_a_stray_character_is_refused_only_from_13(tree, text, line):
    tree.write("vendor/led.te", text + "set_prop(shell, vendor_led_prop)\n")
    found = {f["rule"]: f for f in tree.findings("check", "--sdk", 32)}
    assert set(found) == {"stray-character", "core-writes-vendor-property"}
    assert found["stray-character"]["severity"] == "warning"
    assert place(found["stray-character"]["location"]) == f"vendor/led.te:{line}"
    [error] = errors(tree, "--sdk", 33)
    assert error.startswith(f"vendor/led.te:{line}: ")


def test_a_vendors_macro_does_not_change_the_platforms_assertions(tree):
    tree.write("vendor/te_macros", "define(`any_read', `{ lock }')\n")
    tree.write("vendor/led.te", "allow hal_fan serialno_prop:file read;\n"
               "allow hal_fan_exec system_file:file any_read;\n")
    [finding] = tree.findings("neverallow")
    assert place(finding["location"]) == "vendor/led.te:1"


def test_private_macros_are_seen_only_by_private_policy(tree):
    tree.write("system_ext/te_macros", "define(`reads_debug', `get_prop($1, debug_prop)')\n"
               "define(`hal_fan', `shell')\n")
    tree.write("system_ext/use.te", "reads_debug(shell)\n")
    assert tree.findings("check") == []
    add_role(tree, "system-ext-public", "public")
    for folder in ("public", "vendor"):
        tree.write(f"{folder}/use.te", "\nreads_debug(shell)\n")
    found = errors(tree)
    assert sorted(error.split(": ")[0] for error in found) == ["public/use.te:2", "vendor/use.te:2"]
    assert all("unknown macro reads_debug" in error and "system_ext/te_macros:1" in error
               for error in found)


def test_a_macro_from_a_te_file_reaches_the_later_partitions(tree):
    add_role(tree, "odm", "odm")
    tree.write("vendor/a.te", LED + "define(`writer', `shell')\n")
    tree.write("odm/b.te", "set_prop(writer, vendor_led_prop)\n")
    assert [place(f["location"]) for f in tree.findings("check")] == ["odm/b.te:1"]


def test_up_to_10_system_ext_is_part_of_the_platform(tree):
    tree.append("../platform/private/domain.te", "get_prop(shell, theme_prop)\n")
    assert tree.findings("neverallow", "--sdk", 29) == []
    assert "unknown type theme_prop" in tree.refusal("check", "--sdk", 30)


@pytest.mark.parametrize("statement", [
    "type_transition init system_file:process shell;", "typealias shell alias sh;",
    "permissive shell;"])
def test_public_policy_cannot_hold_what_has_no_version(tree, statement):
    tree.write("system_ext/more.te", statement + "\n")
    assert tree.run("check").returncode == 0
    add_role(tree, "system-ext-public", "public")
    tree.move("system_ext/more.te", "public/more.te")
    assert f"public/more.te:1: public policy cannot hold a {statement.split()[0]}" in \
        tree.refusal("check")


def test_a_vendor_cannot_give_a_public_type_an_alias(tree):
    tree.write("vendor/names.te", "typealias hal_fan alias fan;\ntypealias shell alias sh;\n")
    [error] = errors(tree)
    assert error.startswith("vendor/names.te:2: vendor policy cannot give an alias")


def test_optional_assignments_are_resolved_from_12(tree):
    tree.append("vendor.prop", "vendor.fan.speed?=fast\nvendor.fan.mode ?= 1\nsys.led?=1\n")
    assert [(f["rule"], f["property"]) for f in tree.findings("check")] == [
        ("vendor-prop-file-denied", "sys.led")]
    assert len(tree.findings("check", "--sdk", 30, rule="prop-value-type")) == 3


@pytest.mark.parametrize("keys, name, value", [
    ({"Debuggable": True}, "target_build_variant", "userdebug"),
    ({"Debuggable": True, "Eng": True}, "target_build_variant", "eng"),
    ({"Debuggable": False, "BoardSepolicyM4Defs": ["target_build_variant=eng"]},
     "target_build_variant", "user"),
    ({"BuildBrokenEnforceSyspropOwner": True}, "target_enforce_sysprop_owner", "false"),
    ({"BuildBrokenTrebleSyspropNeverallow": True}, "target_treble_sysprop_neverallow", "false"),
    ({"BuildBrokenTrebleSyspropNeverallow": False}, "target_treble_sysprop_neverallow", "true"),
    ({"BuildDebugfsRestrictionsEnabled": False}, "target_enforce_debugfs_restriction", "false"),
    ({"BuildDebugfsRestrictionsEnabled": True, "ShippingApiLevel": "28"},
     "target_enforce_debugfs_restriction", "true"),
    ({"SanitizeDevice": ["address"]}, "target_with_asan", "true"),
    ({"SanitizeDevice": ["hwaddress"]}, "target_with_asan", "false"),
    ({"ClangCoverage": False, "GcovCoverage": True}, "target_with_native_coverage", "true"),
    ({"SepolicySplit": False}, "target_full_treble", "false"),
    ({"WithDexpreopt": False}, "target_with_dexpreopt", "false"),
    ({"BoardSepolicyM4Defs": ['QUOTED=\\"a\\"']}, "QUOTED", '"a"'),
])
def test_m4_variables_follow_from_soong_variables(soong, keys, name, value):
    assert variables(*soong(**keys))[name] == value


def test_soong_variables_of_android_10_lack_some_settings(soong):
    notice = notices(*soong(Platform_sdk_version=29))
    assert "product folders" in notice and "BOARD_SEPOLICY_M4DEFS" in notice
    assert "does not give" not in notices(*soong())


def test_switches_follow_the_launch_level_and_a_finding_names_the_one_that_lifts_it(tree):
    tree.append("../platform/public/te_macros", "define(`enforce_debugfs_restriction', "
                "`ifelse(target_enforce_debugfs_restriction, `true', `$1')')\n")
    tree.append("../platform/private/domain.te", "enforce_debugfs_restriction(`\n"
                "  neverallow domain system_file:file lock;\n')\n"
                "ifelse(target_requires_insecure_execmem_for_swiftshader, `true', `',\n"
                "  `neverallow domain system_file:file map;')\n")
    tree.write("vendor/led.te", "allow hal_fan system_file:file lock;\n"
               "allow hal_fan system_file:file map;\nallow hal_fan system_file:file write;\n")
    lock, execmem, write = [finding["message"] for finding in tree.findings("neverallow")]
    assert "PRODUCT_SET_DEBUGFS_RESTRICTIONS := false would lift" in lock
    assert "SWIFTSHADER := true would lift" in execmem and "lift" not in write
    assert len(tree.findings("neverallow", "--launch-api", 28)) == 2
    assert len(tree.findings("neverallow", "--define",
                             "PRODUCT_SET_DEBUGFS_RESTRICTIONS=false")) == 2
    tree.replace("vendor.prop", "level=31", "level=28")
    assert len(tree.findings("neverallow")) == 2


def test_one_run_lists_every_unknown_name_and_says_where_it_is_declared(tree, tmp_path):
    Folder(tmp_path).move("platform", "system/sepolicy")
    tree.replace(CONFIG, "../platform", "../system/sepolicy")
    tree.write("../hardware/acme/power/property.te", "\nvendor_internal_prop(vendor_power_prop)\n")
    tree.write("vendor/led.te", "userdebug_or_eng(`\n  type probe;\n')\n" + "".join(
        f"get_prop(hal_fan, {name})\n"
        for name in ("vendor_power_prop", "vendor_fan_prp", "vendor_toaster_prop", "probe")))
    power, typo, absent, guarded = errors(tree)
    assert power.startswith("vendor/led.te:4: unknown type vendor_power_prop: it is declared at "
                            "../hardware/acme/power/property.te:2")
    assert typo.endswith("did you mean 'vendor_fan_prop'?")
    assert absent.endswith("no folder of the checkout declares it")
    assert "leaves out its declaration at vendor/led.te:2" in guarded


def test_one_run_lists_every_double_declaration_with_both_places(tree):
    label = "genfscon sysfs /led u:object_r:system_file:s0\n"
    tree.write("system_ext/genfs_contexts", label)
    tree.write("vendor/genfs_contexts", "\n" + label)
    tree.write("vendor/led.te", "type hal_fan;\nattribute domain;\nget_prop(hal_fan, nothing)\n")
    assert errors(tree)[:3] == [
        "vendor/led.te:1: hal_fan is declared twice: here, and at vendor/hal_fan.te:1",
        "vendor/led.te:2: domain is declared twice: here, and at ../platform/public/attributes:1",
        "vendor/genfs_contexts:2: genfscon sysfs /led is declared twice: here, and at "
        "system_ext/genfs_contexts:1"]
    assert "unknown type nothing" in errors(tree)[3]


def test_without_the_neverallow_test_both_sides_may_declare_a_private_name(tree):
    label = "genfscon sysfs /led u:object_r:system_file:s0\n"
    tree.write("system_ext/genfs_contexts", label)
    tree.write("vendor/genfs_contexts", label)
    tree.write("system_ext/led.te", "type led;\n")
    tree.write("vendor/led.te", "type led,\n domain;\nallow led system_file:file write;\n")
    assert len(errors(tree)) == 2
    [finding] = tree.findings("neverallow", "--define", "SELINUX_IGNORE_NEVERALLOWS=true")
    assert (finding["domain"], place(finding["location"])) == ("led", "vendor/led.te:3")


def test_includes_start_at_the_top_of_the_checkout_and_may_nest(tree, tmp_path):
    Folder(tmp_path).move("platform", "system/sepolicy")
    tree.replace(CONFIG, "../platform", "../system/sepolicy")
    tree.write("vendor/a.te", LED + "include(FOLDER/one.inc)\nsinclude(`absent')\n# include\n")
    tree.write("vendor/one.inc", "include(`tree/two.inc')\n")
    tree.write("two.inc", "\nset_prop(shell, vendor_led_prop)\n")
    folder = ("--define", "FOLDER=tree/vendor")
    assert [place(f["location"]) for f in tree.findings("check", *folder)] == ["../tree/two.inc:2"]
    assert "one.inc" not in notices(tree, *folder)
    assert "vendor/a.te:2: m4: cannot include" in tree.refusal("check")


def test_json_and_verbose_say_what_was_built(tree):
    device = tree.report("check", "--variant", "eng")["device"]
    assert (device["variant"], device["sources"]) == ("eng", {
        "platform": ["../platform"], "system-ext-private": ["system_ext"], "vendor": ["vendor"]})
    shown = tree.run("check", "--verbose").stdout
    assert "folder: vendor=vendor\n" in shown
    assert "m4: target_enforce_debugfs_restriction=true: launch level 31\n" in shown


def test_the_user_variants_assertions_hold_for_every_variant(tree):
    tree.append("../platform/private/domain.te",
                "neverallow { domain userdebug_or_eng(`-shell') } system_file:file lock;\n")
    tree.write("vendor/a.te", "userdebug_or_eng(`allow shell system_file:file lock;')\n")
    assert tree.findings("neverallow", "--variant", "userdebug") == []
    tree.write("vendor/a.te", "allow shell system_file:file lock;\n")
    [finding] = tree.findings("neverallow", "--variant", "userdebug")
    assert "in the user variant" in finding["message"]
    assert tree.findings("neverallow", "--variant", "userdebug",
                         "--define", "SELINUX_IGNORE_NEVERALLOWS=true") == []
    tree.write("vendor/a.te", "userdebug_or_eng(`type probe;')\nallow probe self:file read;\n")
    message = tree.refusal("check", "--variant", "eng")
    assert "unknown type probe" in message and "in the user variant" in message


@pytest.mark.parametrize("files", [
    {"flag_declarations/RELEASE_LED.textproto":
     'name: "RELEASE_LED"\nvalue: {\n bool_value: false\n}',
     "flag_values/base/RELEASE_LED.textproto":
     'name: "RELEASE_LED"\nvalue: {\n bool_value: true\n}',
     "release_configs/old.textproto": 'name: "old"\n',
     "release_configs/next.textproto": 'name: "next"\ninherits: "base"\n',
     "release_config_map.textproto": 'aliases: {\n name: "new"\n target: "next"\n}\n'},
    {"build_flags.scl": 'flags = [\n  flag("RELEASE_LED", ALL, False),\n]\n',
     "build_config/old.scl": '# value("RELEASE_LED", True)\n',
     "build_config/new.scl": 'values = [\n  value(\n"RELEASE_LED",\nTrue,\n),\n]\n'}])
def test_release_flags_reach_m4_and_the_makefiles(tree, tmp_path, files):
    top = Folder(tmp_path)
    top.move("platform", "system/sepolicy")
    for name, text in files.items():
        top.write(f"build/release/{name}", text)
    top.write("system/sepolicy/flagging/flagging_macros",
              "define(`is_flag_enabled', `ifelse(target_flag_$1, `true', `$2')')\n")
    top.write("device/a/b/AndroidProducts.mk", "PRODUCT_MAKEFILES := $(LOCAL_DIR)/b.mk\n")
    top.write("device/a/b/b.mk", "PRODUCT_NAME := b\nPRODUCT_DEVICE := b\n")
    top.write("device/a/b/BoardConfig.mk", "BOARD_VENDOR_SEPOLICY_DIRS := tree/vendor\n"
              "ifeq ($(RELEASE_LED),true)\nBOARD_VENDOR_SEPOLICY_DIRS += led\nendif\n")
    top.write("led/led.te",
              LED + "is_flag_enabled(RELEASE_LED, `set_prop(shell, vendor_led_prop)')\n")
    new = top.report("check", "--product", "b-new-user")
    assert [place(f["location"]) for f in new["findings"]] == ["led/led.te:2"]
    assert not any("RELEASE_LED" in notice for notice in new["notices"])
    assert top.findings("check", "--product", "b-old-user") == []
    assert "no release named other" in notices(top, "--product", "b-other-user")


@pytest.fixture
def flagged(tree):
    """A platform that, as Android 16, names a type that only a flag declares."""
    tree.write("../platform/flagging/flagging_macros",
               "define(`is_flag_enabled', `ifelse(target_flag_$1, `true', `$2')')\n")
    tree.append("../platform/public/domain.te",
                "is_flag_enabled(RELEASE_A_USER, `allow shell early:file read;')\n"
                "is_flag_enabled(RELEASE_EARLY, `\n  type early, domain;\n')\n")
    tree.append("../platform/private/domain.te", "allow init early:file read;\n")
    return tree


def test_a_flag_that_the_policy_needs_is_assumed_if_no_release_is_known(flagged):
    said = notices(flagged)
    assert "RELEASE_EARLY is assumed to be on, as the policy needs early" in said
    assert "RELEASE_A_USER" not in said
    assert variables(flagged)["target_flag_RELEASE_A_USER"] == "false"


@pytest.mark.parametrize("name", ["RELEASE_EARLY", "target_flag_RELEASE_EARLY"])
def test_a_flag_can_be_given_by_hand(flagged, name):
    assert "RELEASE_EARLY" not in notices(flagged, "--define", f"{name}=True")
    assert "unknown type early" in flagged.refusal("check", "--define", f"{name}=false")


def test_a_known_release_leaves_a_needed_flag_off(flagged, soong):
    top, *arguments = soong(BuildFlags={})
    assert "unknown type early" in top.refusal("check", *arguments)


def test_a_link_into_a_missing_repository_is_named(tree):
    (tree / "vendor/led.te").symlink_to("../../common/led.te")
    assert "vendor/led.te: this is a link to ../common/led.te, which is not there" in \
        tree.refusal("check")


def test_android_16_qpr2_accepts_an_indented_vendor_entry(tree):
    tree.append("vendor/property_contexts", "  vendor.led. u:object_r:vendor_fan_prop:s0\n")
    assert len(tree.findings("check", "--sdk", 36, rule="contexts-syntax")) == 1
    tree.append("../platform/public/domain.te", "type udmabuf_device;\n")
    assert tree.findings("check", "--sdk", 36, rule="contexts-syntax") == []


def test_android_16_lets_isolated_apps_read_what_is_marked_for_them(tree):
    tree.append("../platform/public/domain.te",
                "attribute isolated_app_all; attribute isolated_compute_allowed_device;\n"
                "type isolated_app, domain, isolated_app_all;\n"
                "type isolated_compute_app, domain, isolated_app_all;\n")
    tree.write("vendor/npu.te", "type npu_file, isolated_compute_allowed_device;\n"
                                "allow isolated_compute_app npu_file:file read;\n")
    assert [len(tree.findings("check", "--all", "--sdk", sdk, rule="isolated-app-access"))
            for sdk in (35, 36)] == [1, 0]


@pytest.mark.parametrize("early, late", [("typeattribute led domain;", "type led;"),
                                         ("type bulb, led;", "attribute led;"),
                                         ("typealias led alias bulb;", "type led;")])
def test_a_name_that_is_declared_too_late_is_shown(tree, early, late):
    tree.write("vendor/a.te", early + "\n")
    tree.write("vendor/b.te", late + "\n")
    assert "vendor/a.te:1: led is declared only later, at vendor/b.te:1" in tree.refusal("check")
