"""Makefiles and requests that are refused, with the line and the cause."""
import shutil

import pytest
from harness import Folder
from makefiles import HERE, PRODUCT, VENDOR_DIRS, notices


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


def test_a_list_of_products_that_cannot_be_read_is_the_error(kite):
    kite.append("AndroidProducts.mk", "stray words\n")
    assert "missing separator" in kite.refusal("check")
    assert "missing separator" in kite.refusal("init")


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
