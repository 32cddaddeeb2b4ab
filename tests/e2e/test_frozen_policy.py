"""The build's tests of the frozen policy and of the mappings."""
import os
import shutil
import time

import pytest
from harness import place
from platforms import KITE, PLATFORM, only

NEW_TYPE = "type led_device;\n"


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
