"""A checkout as input: the product and its board are evaluated."""
import shutil

import pytest
from harness import CONFIG, Folder, each, place
from test_hook import Repository

PRODUCT = ("--product", "acme_kite")
HERE = "device/acme/kite"
VENDOR_DIRS = "BOARD_VENDOR_SEPOLICY_DIRS"


@pytest.fixture
def top(kite):
    return Folder(kite.path.parents[2])


def add_policy(top, folder):
    """A folder whose one finding names it, and so shows that it was read."""
    name = folder.rpartition("/")[2]
    top.write(f"{folder}/{name}.te",
              f"vendor_public_prop(vendor_{name}_prop)\nset_prop(shell, vendor_{name}_prop)\n")


def folders_read(folder, *arguments, **options):
    found = folder.findings("check", *arguments, rule="core-writes-vendor-property", **options)
    return {f["type"][len("vendor_"):-len("_prop")] for f in found if f["domain"] == "shell"}


def notices(folder, *arguments):
    return [notice for notice in folder.report("check", *PRODUCT, *arguments)["notices"]
            if not notice.startswith("SDK ")]


def discarded(folder, *arguments, rule="vendor-prop-file-denied"):
    return {f["property"]: place(f["location"])
            for f in folder.findings("check", *PRODUCT, *arguments, rule=rule)}


def value_of(kite, expression, *arguments):
    kite.append("BoardConfig.mk", f"$(error <$(strip {expression})>)\n")
    return kite.refusal("check", *(arguments or PRODUCT)).partition("<")[2].partition(">")[0]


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


def test_what_is_missing_is_one_notice_for_each_kind(kite):
    kite.append("BoardConfig.mk", f"include vendor/a.mk\n-include vendor/b.mk\n"
                f"{VENDOR_DIRS} += vendor/c vendor/d\nTARGET_VENDOR_PROP := vendor/e.prop\n")
    kite.append("device.mk", "$(call inherit-product, vendor/f.mk)\nPRODUCT_PACKAGES += g.rc h\n")
    assert [notice.rpartition(": ")[2] for notice in notices(kite)] == [
        "vendor/c, vendor/d", "vendor/f.mk, vendor/a.mk", "vendor/e.prop, g.rc"]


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


def test_an_error_that_comes_from_a_gap_is_a_notice(kite):
    kite.append("BoardConfig.mk", "N := $(shell nproc)\nX := $(wordlist 1,$(N),a b)\n")
    [notice] = notices(kite)
    assert notice.startswith("BoardConfig.mk:5: went on after an error (the second argument of")
    assert notice.endswith("since $(shell nproc) is not run")


def test_a_missing_makefile_may_define_what_is_made_read_only(kite):
    kite.append("BoardConfig.mk", ".KATI_READONLY := CHIP\n")
    assert "BoardConfig.mk:4: unknown variable: CHIP" in kite.refusal("check", *PRODUCT)
    kite.append("device.mk", "include vendor/chip.mk\n")
    assert notices(kite)[0].endswith("vendor/chip.mk")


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


@pytest.mark.parametrize("line, named", [
    (f"{VENDOR_DIRS}\u3000+= a", "a full-width space (U+3000)"),
    (f"{VENDOR_DIRS}\u3000+= a".encode("gbk"), "a full-width space (U+3000)"),
    (f"{VENDOR_DIRS} += \u00a0a", "a no-break space (U+00A0)"),
    (f"{VENDOR_DIRS} \uff0b= a", "a full-width '+' (U+FF0B)"),
    (f"{VENDOR_DIRS} \uff1a\uff1d a", "a full-width ':' (U+FF1A)"),
    ("$(call inherit-product\uff0c a.mk)", "a full-width ',' (U+FF0C)"),
    ("ifeq (a\uff0cb)\nendif", "a full-width ',' (U+FF0C)"),
])
def test_a_character_that_only_looks_like_makes_own_is_named(kite, line, named):
    kite.write("odd.mk", b"\n" + (line if isinstance(line, bytes) else line.encode()))
    kite.append("BoardConfig.mk", f"include {HERE}/odd.mk\n")
    done = kite.run("check", *PRODUCT)
    assert f"odd.mk:2: make takes {named} as a part of a word" in done.stdout + done.stderr


def test_such_characters_are_fine_in_prose_but_a_byte_order_mark_is_not(kite):
    kite.append("BoardConfig.mk", "# a\uff0cb\n$(info a\uff1ab)\nMODEL := \u98ce\uff0c\u7b5d\n")
    assert notices(kite) == []
    kite.write("device.mk", "\ufeffA := 1\n")
    assert notices(kite)[0].startswith("device.mk:1: Android's make takes the byte-order mark")


def test_lines_that_end_with_cr_alone_are_named(kite):
    kite.write("device.mk", "# Kite\rPRODUCT_SHIPPING_API_LEVEL := 31\r")
    assert notices(kite)[0].startswith("device.mk:1: to make, this file is one line")


def test_a_property_that_is_put_together_has_the_line_that_added_it(kite):
    kite.append("device.mk", "N := lamp\nPRODUCT_VENDOR_PROPERTIES += persist.sys.$(N)=1\n"
                "PRODUCT_VENDOR_PROPERTIES += vendor.fan.speed=1\n")
    line = (kite / "device.mk").read_text().count("\n") - 1
    assert discarded(kite)["persist.sys.lamp"] == f"device.mk:{line}"


def test_a_list_of_products_that_cannot_be_read_is_the_error(kite):
    kite.append("AndroidProducts.mk", "stray words\n")
    assert "missing separator" in kite.refusal("check")
    assert "missing separator" in kite.refusal("init")


def test_a_link_does_not_let_a_makefile_quote_a_file_outside_the_checkout(kite, tmp_path_factory):
    outside = Folder(tmp_path_factory.mktemp("outside"))
    outside.write("secret", "word\n")
    (kite / "link").symlink_to(outside / "secret")
    assert value_of(kite, f"$(file <{HERE}/link) $(shell cat {HERE}/link {outside}/secret)") == ""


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


@pytest.mark.parametrize("lines, cause", [
    (f"{VENDOR_DIRS} += $(shell id)", "$(shell id) is not run"),
    (f"X := $(shell id)\nY = $(X)\n{VENDOR_DIRS} += $(Y)", "$(shell id) is not run"),
    (f"ifeq ($(shell id),1)\nX := 1\nendif\nifdef X\n{VENDOR_DIRS} += a\nendif", "$(shell id)"),
    (f"$(if $(shell id),$(eval {VENDOR_DIRS} += a))", "$(shell id)"),
    (f"{VENDOR_DIRS} += $(shell cat none)", "none is missing"),
    (f"{VENDOR_DIRS} += $(call chip-folder,a)", "the function 'chip-folder' is not known"),
    (f"ifeq ($(RELEASE_LED),true)\n{VENDOR_DIRS} += a\nendif", "the release flag RELEASE_LED"),
])
def test_what_is_not_evaluated_is_named_if_it_feeds_a_value(kite, lines, cause):
    kite.append("BoardConfig.mk", lines + "\n")
    [notice] = notices(kite)
    assert notice.startswith(f"BoardConfig.mk:4: {cause}") and notice.endswith(VENDOR_DIRS)


def test_what_feeds_nothing_makes_no_noise(kite):
    kite.append("BoardConfig.mk", "MODULES := $(shell cat modules.load) $(call unknown)\n"
                "ifndef MODULES\n$(error no modules)\nendif\n$(shell sepolicy/append.sh)\n"
                "$(call note-kernel,a)\n$(warning hello)\n$(info hello)\n")
    assert notices(kite) == []


def test_what_the_build_takes_from_outside_can_be_given(kite):
    given = each("--define", ["target_flag_RELEASE_LED=true", "WITH_APPS=a$b", "lower=x"])
    assert value_of(kite, "$(RELEASE_LED) $(WITH_APPS) $(lower)", *PRODUCT, *given) == "true a$b"


def test_a_flag_that_is_off_is_empty_and_a_define_outranks_the_release(kite, top):
    top.write("build/release/release_configs/next.textproto", 'name: "next"\n')
    for name in ("LED", "LAMP"):
        top.write(f"build/release/flag_declarations/RELEASE_{name}.textproto",
                  f'name: "RELEASE_{name}"\nvalue: {{\n bool_value: false\n}}\n')
    assert value_of(kite, "$(RELEASE_LED) $(RELEASE_LAMP)", "--product", "acme_kite-next-user",
                    "--define", "RELEASE_LAMP=true") == "true"


def test_a_policy_that_does_not_compile_names_what_the_checkout_lacks(kite):
    kite.append("BoardConfig.mk", "include vendor/chip/policy.mk\n")
    kite.write("sepolicy/vendor/chip.te", "set_prop(hal_fan, vendor_chip_prop)\n")
    message = kite.refusal("check", *PRODUCT)
    assert "vendor_chip_prop" in message and "vendor/chip/policy.mk" in message


def test_the_platforms_own_errors_guard_what_we_do_not_set(kite, top):
    top.write("build/make/target/product/base.mk", "ifndef CORE_JARS\n$(error no jars)\nendif\n")
    kite.append("device.mk", "$(call inherit-product, $(SRC_TARGET_DIR)/product/base.mk)\n")
    assert notices(kite) == []


def test_an_error_about_a_file_outside_a_partial_checkout_is_a_notice(kite):
    kite.append("BoardConfig.mk", "ifeq ($(wildcard kernel/acme),)\n$(error no kernel)\nendif\n")
    assert notices(kite) == [
        "BoardConfig.mk:5: went on after $(error no kernel), since kernel/acme is missing"]


@pytest.mark.parametrize("lines, status", [
    ("$(shell touch MARK)", 1),
    ("override SHELL := /bin/sh\nX != touch MARK", 1),
    ("$(call shell,touch MARK)", 1),
    ("$(file >MARK,text)", 1),
    (f"{HERE}/BoardConfig.mk: FORCE\n\t+touch MARK\nFORCE:", 1),
    ("-include made.mk\nmade.mk:\n\ttouch MARK", 1),
    ("load MARK.so", 2),
    ("override SHELL := /bin/sh\nF := shell\n$(call $F,touch MARK)", 1),
    ("F := file\n$(call $F,>MARK,text)", 1),
])
def test_no_command_runs_and_nothing_is_written(kite, cache, tmp_path, lines, status):
    kite.append("BoardConfig.mk", lines.replace("MARK", str(tmp_path / "mark")) + "\n")
    (tmp_path / "temporary").mkdir()
    before = sorted(tmp_path.rglob("*"))
    done = kite.run("check", *PRODUCT, env={"TMPDIR": str(tmp_path / "temporary")})
    assert done.returncode == status, done.stderr
    assert sorted(tmp_path.rglob("*")) == before


def test_the_environment_does_not_reach_make(kite, top):
    add_policy(top, "vendor/acme/led")
    kite.write("stray.mk", "$(error stray)\n")
    assert folders_read(kite, *PRODUCT, env={
        "MAKEFILES": str(kite / "stray.mk"), "MAKEFLAGS": "--eval=$(error flags)",
        VENDOR_DIRS: "vendor/acme/led", "TARGET_DEVICE_DIR": "none"}) == set()


@pytest.mark.parametrize("lines, message", [
    ("$(error no such chip, sorry)", "BoardConfig.mk:4: no such chip, sorry"),
    ("stray words", "BoardConfig.mk:4: missing separator"),
    ("ifdef A", "BoardConfig.mk:4: missing 'endif'"),
    ("A = $(A)\nB := $(A)", "BoardConfig.mk:4: Recursive variable 'A' references itself"),
    (f"include {HERE}/BoardConfig.mk", "BoardConfig.mk:4: BoardConfig.mk is included more than"),
    ("f = $(call f)\n$(call f)", "BoardConfig.mk:5: make is more than 3000 levels deep"),
    ("f = $(call f,$1$1)\n$(call f,x)", "BoardConfig.mk:5: the makefiles need more than 512 MiB"),
    ("L := 0 1 2 3 4 5 6 7 8 9\n" + "L := $(foreach a,$L,$L)\n" * 2
     + "$(foreach a,$L,$(filter $(L:%=a%),$L))",
     "BoardConfig.mk:7: the makefiles take more than"),
    ("X := " + "$(" * 300 + ")" * 300, "BoardConfig.mk:4: references are nested more than 256"),
    ("ifeq(a,a)\nendif", "BoardConfig.mk:4: missing separator; Android's make needs a space"),
    ("$(info)\n\tifdef A\nendif", "BoardConfig.mk:5: missing 'endif': after a call or a rule"),
    ("$(word x,a)", "BoardConfig.mk:4: the first argument of $(word) must be a number above 0"),
    ("PRODUCT_SHIPPING_API_LEVEL := S", "BoardConfig.mk:4: PRODUCT_SHIPPING_API_LEVEL is 'S'"),
    ("\0", "BoardConfig.mk: not a makefile"),
])
def test_a_faulty_makefile_is_named_with_its_line(kite, lines, message):
    kite.append("BoardConfig.mk", lines + "\n")
    assert f"error: {message}" in kite.refusal("check", *PRODUCT)


@pytest.mark.parametrize("arguments, message", [
    (("--product", "acme_kit"), "did you mean 'acme_kite'"),
    (("--product", "acme_kite-debug"), "is no lunch target"),
    (("--product", "$(x)"), "is no product's name"),
    (("--board-makefile", "none.mk"), "none.mk: no such makefile"),
    (("--product-makefile", "device.mk"), "sets no PRODUCT_DEVICE"),
    ((*PRODUCT, "--variant", "debug"), "one of user, userdebug, eng"),
    ((*PRODUCT, "--soong-variables", "x"), "either makefiles or --soong-variables"),
    ((".", "--variant", "eng"), "applies only to sources"),
])
def test_bad_requests(kite, arguments, message):
    assert message in kite.refusal("check", *arguments)


def test_a_checkout_that_the_build_would_refuse(kite, top, tmp_path):
    assert "no Android checkout here" in Folder(tmp_path).refusal("check", *PRODUCT)
    top.write("vendor/acme/kite/BoardConfig.mk", "")
    assert "more than one board" in kite.refusal("check", *PRODUCT)
    shutil.rmtree(top / "vendor")
    (kite / "BoardConfig.mk").unlink()
    assert "holds a BoardConfig.mk" in kite.refusal("check", *PRODUCT)
    kite.append("device.mk", f"$(call inherit-product, {HERE}/acme_kite.mk)\n")
    assert "inherits from itself" in kite.refusal("check", *PRODUCT)
    (kite / "acme_kite.mk").unlink()
    assert "acme_kite.mk: no such file" in kite.refusal("check", *PRODUCT)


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
