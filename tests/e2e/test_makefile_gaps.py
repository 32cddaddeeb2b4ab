"""What the makefiles hold that we cannot know, and what they must not reach."""
import pytest
from harness import Folder, each
from makefiles import HERE, PRODUCT, VENDOR_DIRS, add_policy, folders_read, notices, value_of


def test_what_is_missing_is_one_notice_for_each_kind(kite):
    kite.append("BoardConfig.mk", f"include vendor/a.mk\n-include vendor/b.mk\n"
                f"{VENDOR_DIRS} += vendor/c vendor/d\nTARGET_VENDOR_PROP := vendor/e.prop\n")
    kite.append("device.mk", "$(call inherit-product, vendor/f.mk)\nPRODUCT_PACKAGES += g.rc h\n")
    assert [notice.rpartition(": ")[2] for notice in notices(kite)] == [
        "vendor/c, vendor/d", "vendor/f.mk, vendor/a.mk", "vendor/e.prop, g.rc"]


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


def test_a_link_does_not_let_a_makefile_quote_a_file_outside_the_checkout(kite, tmp_path_factory):
    outside = Folder(tmp_path_factory.mktemp("outside"))
    outside.write("secret", "word\n")
    (kite / "link").symlink_to(outside / "secret")
    assert value_of(kite, f"$(file <{HERE}/link) $(shell cat {HERE}/link {outside}/secret)") == ""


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
