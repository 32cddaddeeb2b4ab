"""A checkout as input: the product and its board are evaluated."""
import pytest
from harness import CONFIG, Folder, Repository, place
from makefiles import HERE, PRODUCT, VENDOR_DIRS, add_policy, folders_read, notices, value_of


def discarded(folder, *arguments, rule="vendor-prop-file-denied"):
    return {f["property"]: place(f["location"])
            for f in folder.findings("check", *PRODUCT, *arguments, rule=rule)}


def test_the_example_from_the_device_the_top_and_elsewhere(kite, top, tmp_path):
    report = kite.report("check", *PRODUCT)
    assert report["device"]["launch_api"] == 31
    assert discarded(kite) == {"persist.sys.fan": "device.mk:5"}
    assert discarded(top) == {"persist.sys.fan": f"{HERE}/device.mk:5"}
    elsewhere = Folder(tmp_path).findings("check", *PRODUCT,
                                          env={"ANDROID_BUILD_TOP": str(top.path)})
    assert len(elsewhere) == len(report["findings"])
    assert all((tmp_path / f["location"]["path"]).is_file() for f in elsewhere)
    assert notices(kite) == []


def test_with_no_input_the_product_is_lunchs_or_the_error_lists_them(kite, top):
    top.write("device/acme/other/AndroidProducts.mk", "PRODUCT_MAKEFILES := a:x.mk y/b.mk\n")
    assert "the products here: acme_kite\n" in kite.refusal("check")
    assert "the products here: a, acme_kite, b\n" in top.refusal("check")
    assert kite.report("check", env={"TARGET_PRODUCT": "acme_kite"})["device"]["launch_api"] == 31


@pytest.mark.parametrize("arguments, config, expected", [
    (PRODUCT, "", "user"),
    (("--product", "acme_kite-eng"), "variant: userdebug", "eng"),
    (("--product", "acme_kite-next-userdebug"), "", "userdebug next"),
    (("--product", "acme_kite-eng", "--variant", "userdebug"), "", "userdebug"),
    (("--sdk", "31"), "product: acme_kite\nvariant: eng", "eng"),
    ((*PRODUCT, "--define", "target_build_variant=eng"), "", "eng"),
])
def test_the_variant_that_the_makefiles_see(kite, arguments, config, expected):
    kite.write(CONFIG, f"version: 1\n{config}\n")
    assert value_of(kite, "$(TARGET_BUILD_VARIANT) $(TARGET_RELEASE)", *arguments) == expected


@pytest.mark.parametrize("expression, expected", [
    ("$(call to-upper,sm8x-a) $(call to-lower,QCom)", "SM8X-A qcom"),
    ("$(call my-dir) $(TARGET_DEVICE_DIR) $(TARGET_DEVICE)", f"{HERE} {HERE} kite"),
    ("$(call math_gt_or_eq,100,99) $(call math_lt,9,10) $(call math_gt,31,31)", "true true"),
    ("$(call math_max,202404,35) $(call math_min, 30, 29)", "202404 29"),
    ("$(call soong_config_set,a,b,c)$(call soong_config_append,a,b,d)$(call soong_config_get,a,b)",
     "c d"),
    ("$(eval TARGET_BOARD_PLATFORM := k)$(call is-board-platform-in-list,j k)", "true"),
    ("$(PLATFORM_SDK_VERSION) $(PLATFORM_VERSION)", "31 12"),
    ("$(notdir ${wildcard device/*/kite/*.rc device/none}) $(wildcard dev*/)",
     "init.fan.rc device/"),
    (f"$(word 1,$(file <{HERE}/init.fan.rc))", "on"),
    (f"$(call find-copy-subdir-files,hal*,{HERE}/sepolicy,to)",
     f"{HERE}/sepolicy/vendor/hal_fan.te:to/vendor/hal_fan.te"),
    ("$(KATI_obsolete_var B,Use A: now)$(eval A :=$$= x)$(KATI_foreach_sep v,+,1 2,$A$v)", "x1+x2"),
    ("$(wildcard /* ../*)", ""),
])
def test_what_the_build_offers_to_a_makefile(kite, expression, expected):
    assert value_of(kite, expression) == expected


@pytest.fixture
def heirs(kite):
    kite.write("device.mk", "PRODUCT_PACKAGES := first\nORDER :=\n"
               "$(call inherit-product, $(LOCAL_PATH)/z.mk)\n"
               "$(call inherit-product-if-exists, $(LOCAL_PATH)/../kite/a.mk)\n"
               "$(call inherit-product-if-exists, $(LOCAL_PATH)/none.mk)\n"
               "PRODUCT_PACKAGES += last\nORDER += device\n")
    for name, level in (("z", 30), ("a", 29)):
        kite.write(f"{name}.mk", f"PRODUCT_PACKAGES += {name}\nORDER += {name}$(PRODUCT_NAME)\n"
                   f"PRODUCT_SHIPPING_API_LEVEL := {level}\nPRODUCT_BRAND := {name}\n"
                   "$(call inherit-product, $(LOCAL_PATH)/shared.mk)\n")
    kite.write("shared.mk", "PRODUCT_PACKAGES += shared\nORDER += shared\n")
    return kite


@pytest.mark.parametrize("expression, expected", [
    ("$(ORDER)", "device a shared z"),
    ("$(PRODUCT_PACKAGES)", "first z a shared last"),
    ("$(PRODUCT_SHIPPING_API_LEVEL) $(PRODUCT_BRAND)", "29 Acme"),
])
def test_inheritance_is_deferred_and_sorted(heirs, expression, expected):
    assert value_of(heirs, expression) == expected


def test_the_launch_level_with_and_without_the_builds_own_files(kite, top):
    launched = "$(SRC_TARGET_DIR)/product/product_launched_with_p.mk"
    kite.write("device.mk", f"$(call inherit-product, {launched})\n")
    assert kite.report("check", *PRODUCT)["device"]["launch_api"] == 28
    assert notices(kite) == []
    top.write("build/make/target/product/product_launched_with_p.mk",
              "PRODUCT_SHIPPING_API_LEVEL := 27\n")
    assert kite.report("check", *PRODUCT)["device"]["launch_api"] == 27
    assert kite.report("check", *PRODUCT, "--launch-api", "30")["device"]["launch_api"] == 30


@pytest.mark.parametrize("lines", [
    "include $(TARGET_DEVICE_DIR)/more.mk # comment",
    "-include none.mk \\\r\n   $(TARGET_DEVICE_DIR)/mo*.mk\r",
    "include \\\n  $(TARGET_DEVICE_DIR)/more.mk \\\n",
    "$(eval include $(call my-dir)/more.mk)",
    "$(foreach f,more,$(eval $(if $f,sinclude $(TARGET_DEVICE_DIR)/$f.mk)))",
    "define read\ninclude $$(TARGET_DEVICE_DIR)/$1\nendef\n$(eval $(call read,more.mk))",
    "ifeq (1,1)\n\tinclude $(abspath $(TARGET_DEVICE_DIR))/more.mk\nendif",
])
def test_ways_to_include(kite, top, lines):
    add_policy(top, "vendor/acme/led")
    kite.write("more.mk", f"{VENDOR_DIRS} += vendor/acme/led\r\n")
    kite.append("BoardConfig.mk", lines + "\n")
    assert folders_read(kite, *PRODUCT) == {"led"}
    assert notices(kite) == []


def test_a_variable_that_the_release_does_not_read_is_named(kite, top):
    add_policy(top, "vendor/acme/led")
    kite.append("BoardConfig.mk", "SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS := vendor/acme/led\n")
    assert notices(kite, "--sdk", "30", "--select", "contexts-syntax")[0] == (
        "BoardConfig.mk:4: the build of Android 11 does not read SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS, "
        "so it is left out")


def test_the_old_name_for_system_ext_folders_works_up_to_13_and_is_then_refused(kite, top):
    add_policy(top, "vendor/acme/led")
    kite.append("BoardConfig.mk", "BOARD_PLAT_PRIVATE_SEPOLICY_DIR := vendor/acme/led\n")
    arguments = ["check", "--product", "acme_kite", "--select", "refused-switch", "--sdk"]
    report = kite.report(*arguments, 33)
    assert report["device"]["sources"]["system-ext-private"] and not report["findings"]
    [finding] = kite.findings(*arguments, 34)
    assert (finding["severity"], finding["location"]["line"]) == ("error", 4)
    assert "SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS" in finding["fix"]


@pytest.mark.parametrize("option", [["--launch-api", "29"],
                                    ["--define", "PRODUCT_SHIPPING_API_LEVEL=29"]])
def test_the_board_sees_the_launch_level_that_the_user_gives(kite, top, option):
    add_policy(top, "vendor/acme/level29")
    kite.append("BoardConfig.mk",
                "BOARD_ODM_SEPOLICY_DIRS := vendor/acme/level$(PRODUCT_SHIPPING_API_LEVEL)\n")
    sources = kite.report("check", "--product", "acme_kite", *option)["device"]["sources"]
    assert sources["odm"][0].endswith("level29")


def test_only_the_board_can_set_a_build_broken_switch(kite):
    kite.append("device.mk", "BUILD_BROKEN_ENFORCE_SYSPROP_OWNER := true\n")
    assert "ignores BUILD_BROKEN_ENFORCE_SYSPROP_OWNER in a product" in notices(kite)[0]
    assert value_of(kite, "$(BUILD_BROKEN_ENFORCE_SYSPROP_OWNER)") == ""


def test_a_product_may_include_a_board_that_sets_a_build_broken_switch(kite):
    kite.append("device.mk", f"include {HERE}/BoardConfig.mk\n")
    kite.append("BoardConfig.mk", "BUILD_BROKEN_DUP_RULES := true\n")
    assert notices(kite) == []


@pytest.mark.parametrize("lines", [
    "X := true\nifeq (true,$(X)\nADD\nendif",
    "p := odm\n$(eval BOARD_USES_$(call to-upper, $(p))IMAGE := true)\nADD",
    "$(warning *** text)\ndefine text\nfirst\nmake: second\nendef\n$(warning $(text))\nADD",
    "PRODUCT_PACKAGES + = x\nX := $(shell grep '#' f)\nADD",
    "$(NONE): A := $(error no target has it)\nADD",
    "ifdef NONE\nstray words\nendif\nADD",
    "define outer\ndefine inner\nendef\nADD\nendef\n$(eval $(outer))",
])
def test_odd_lines_that_androids_make_reads(kite, top, lines):
    add_policy(top, "vendor/acme/led")
    kite.append("BoardConfig.mk", lines.replace("ADD", f"{VENDOR_DIRS} += vendor/acme/led") + "\n")
    assert folders_read(kite, *PRODUCT) == {"led"}
    assert notices(kite) == []


def test_the_build_verifies_only_the_copied_scripts_that_are_named_init(kite):
    for name in ("init.led", "lamp"):
        kite.write(f"{name}.rc", "on boot\n    no_such_command\n")
        kite.append("device.mk",
                    f"PRODUCT_COPY_FILES += {HERE}/{name}.rc:vendor/etc/init/{name}.rc\n")
    found = kite.findings("check", "--all", *PRODUCT, rule="init-script")
    assert [f["location"]["path"] for f in found if f["severity"] == "error"] == ["init.led.rc"]


def test_a_very_long_list(kite):
    kite.write("long.mk", "PRODUCT_COPY_FILES += \\\n" + "".join(
        f"  vendor/acme/lib{number}.so:vendor/lib/lib{number}.so \\\n" for number in range(30000)))
    kite.append("device.mk", "$(call inherit-product, $(LOCAL_PATH)/long.mk)\n")
    assert discarded(kite) == {"persist.sys.fan": "device.mk:5"}
    assert value_of(kite, "$(words $(filter vendor/%,$(PRODUCT_COPY_FILES)))") == "30000"


def test_a_products_own_single_value_outranks_an_inherited_one(kite):
    name = "PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE"
    kite.write("base.mk", f"{name} := false\n")
    kite.append("device.mk", f"{name} := true\n$(call inherit-product, $(LOCAL_PATH)/base.mk)\n")
    assert value_of(kite, f"$({name})") == "true"


def test_a_property_that_is_put_together_has_the_line_that_added_it(kite):
    kite.append("device.mk", "N := lamp\nPRODUCT_VENDOR_PROPERTIES += persist.sys.$(N)=1\n"
                "PRODUCT_VENDOR_PROPERTIES += vendor.fan.speed=1\n")
    line = (kite / "device.mk").read_text().count("\n") - 1
    assert discarded(kite)["persist.sys.lamp"] == f"device.mk:{line}"


@pytest.fixture
def rom(top):
    for name in ("board", "policy"):
        add_policy(top, f"vendor/sky/{name}")
    top.write("vendor/sky/config/BoardConfigSky.mk", f"{VENDOR_DIRS} += vendor/sky/board\n")
    top.write("vendor/sky/config/BoardConfigKernel.mk", "$(error not the entry)\n")
    top.write("vendor/sky/config/common.mk", "")
    top.write("device/sky/sepolicy/common/sepolicy.mk", f"{VENDOR_DIRS} += vendor/sky/policy\n")
    return top


def test_a_roms_hooks_are_read_for_its_own_products_only(kite, rom):
    assert folders_read(kite, *PRODUCT) == set()
    assert folders_read(kite, *PRODUCT, "--board-makefile",
                        "vendor/sky/config/BoardConfigSky.mk") == {"board"}
    assert folders_read(kite, "--product-makefile", "device.mk",
                        "--board-makefile", "BoardConfig.mk") == {"board", "policy"}
    kite.append("acme_kite.mk", "$(call inherit-product, vendor/sky/config/common.mk)\n")
    assert folders_read(kite, *PRODUCT) == {"board", "policy"}


def test_a_rom_whose_files_are_not_named_after_it(kite, rom):
    kite.append("acme_kite.mk", "$(call inherit-product, vendor/sky/config/common.mk)\n")
    rom.move("device/sky", "device/custom")
    rom.move("vendor/sky/config/BoardConfigSky.mk", "vendor/sky/config/BoardConfigMain.mk")
    rom.write("vendor/sky/config/BoardConfigKeys.mk", "")
    assert "name the right one with --board-makefile" in notices(kite)[0]
    rom.move("vendor/sky/config/BoardConfigMain.mk", "vendor/sky/config/BoardConfig.mk")
    assert folders_read(kite, *PRODUCT) == {"board", "policy"}


def test_the_checkouts_own_build_names_the_roms_hooks(kite, rom):
    kite.write("AndroidProducts.mk", "PRODUCT_MAKEFILES := sky_kite:$(LOCAL_DIR)/acme_kite.mk\n")
    rom.move("device/sky/sepolicy/common/sepolicy.mk", "device/odd/sepolicy/rules.mk")
    rom.write("build/make/core/config.mk", "$(eval include device/odd/sepolicy/rules.mk)\n")
    assert folders_read(kite, "--product", "sky_kite") == {"board", "policy"}


def test_options_add_to_the_configured_product(kite, top):
    add_policy(top, "vendor/acme/led")
    kite.write(CONFIG, "version: 1\nproduct: acme_kite\n")
    source = ("--source", "vendor=../../../vendor/acme/led")
    assert folders_read(kite, *source) == {"led"}
    assert kite.report("check", *source)["device"]["launch_api"] == 31


def test_properties_land_in_the_releases_partition(kite):
    kite.write("device.mk", "PRODUCT_SHIPPING_API_LEVEL := 31\n"
               "PRODUCT_PROPERTY_OVERRIDES += \\\n  persist.sys.a = 1 \\\n  persist.sys.b?=\n"
               "PRODUCT_ODM_PROPERTIES += persist.sys.c ?= 1\n"
               "LIST := persist.sys.d=1 persist.sys.gone=1\n"
               "PRODUCT_VENDOR_PROPERTIES += $(LIST) vendor.fan.speed?=fast vendor.fan.speed=1\n"
               "PRODUCT_VENDOR_PROPERTY_BLACKLIST += persist.sys.gone\n"
               "PRODUCT_SYSTEM_PROPERTIES += persist.sys.e=1\n")
    kite.write("vendor.prop", "persist.sys.f=1\n")
    in_files = {"persist.sys.c": "device.mk:5", "persist.sys.f": "vendor.prop:1"}
    assert discarded(kite) == {"persist.sys.a": "device.mk:3", "persist.sys.b": "device.mk:4",
                               "persist.sys.d": "device.mk:6", **in_files}
    assert discarded(kite, rule="prop-value-type") == {}
    kite.append("BoardConfig.mk", "BOARD_PROPERTY_OVERRIDES_SPLIT_ENABLED := false\n")
    assert discarded(kite) == in_files


def test_scripts_come_from_copies_and_from_modules(kite):
    names = "copied etc service required made ramdisk system unused".split()
    for name in names:
        kite.write(f"init/{name}.rc", f"on boot\n    setprop persist.sys.{name} 1\n")
    kite.write("init/Android.bp", """// prebuilt_etc { name: "comment" }
        prebuilt_etc { name: "etc", src: "etc.rc", sub_dir: "init/hw", vendor: true }
        cc_defaults { name: "base", proprietary: true, target: { host: { name: "no" } } }
        cc_binary { name: "service", defaults: ["base"], init_rc: ["service.rc"],
                    required: ["required"] }
        cc_binary { name: "required", device_specific: true, init_rc: ["required.rc"] }
        cc_binary { name: "system", init_rc: ["system.rc"] }
        cc_binary { name: "unused", vendor: true, init_rc: ["unused.rc"] }""")
    kite.write("Android.mk", "include $(CLEAR_VARS)\nLOCAL_MODULE := made.rc\n"
               "LOCAL_SRC_FILES := init/$(LOCAL_MODULE)\n"
               "LOCAL_MODULE_PATH := $(TARGET_OUT_VENDOR_ETC)/init\ninclude $(BUILD_PREBUILT)\n")
    kite.append("device.mk", "PRODUCT_PACKAGES += etc service made.rc system\n"
                "PRODUCT_COPY_FILES += $(LOCAL_PATH)/init/copied.rc:vendor/etc/init/a.rc \\\n"
                "  $(LOCAL_PATH)/init/unused.rc:vendor/etc/init/a.rc \\\n"
                "  $(LOCAL_PATH)/init/ramdisk.rc:root/init.rc\n")
    assert discarded(kite, rule="vendor-setprop-denied") == {
        f"persist.sys.{name}": f"init/{name}.rc:2" for name in names[:5]}


def test_a_change_to_a_makefile_is_judged_as_git_has_it(kite, top):
    for name in ("led", "lamp", "bell"):
        add_policy(top, f"vendor/acme/{name}")
    kite.write(CONFIG, "version: 1\nproduct: acme_kite\n")
    kite.append("BoardConfig.mk", f"include $(wildcard {HERE}/parts/*.mk)\n")
    repository = Repository(kite.path).start()
    repository.stage("parts/led.mk", f"{VENDOR_DIRS} += vendor/acme/led\n")
    (kite / "parts/led.mk").unlink()
    kite.write("parts/lamp.mk", f"{VENDOR_DIRS} += vendor/acme/lamp\n")
    kite.append("BoardConfig.mk", f"{VENDOR_DIRS} += vendor/acme/bell\n")
    assert folders_read(kite) == {"lamp", "bell"}
    assert folders_read(kite, "--staged") == {"led"}
    assert kite.run("check", "--staged").returncode == 1

    repository.commit()
    assert folders_read(kite, "--commit", "HEAD") == {"led"}
    kite.write("parts/led.mk", "$(error still on the disk)\n")
    repository.call("git", "rm", "-qf", "--cached", "parts/led.mk")
    assert kite.findings("check", "--staged") == []
