"""Several products and variants in one run."""
import json
import os
import pty
import random
import subprocess

import pytest
import yaml
from grove import BASELINE, EVERY, PRODUCTS, VIOLATOR, targets_by_place
from harness import BAD, BINARY, CONFIG, GOOD, Folder, Repository, place


def test_a_finding_is_reported_once_with_its_targets(grove):
    grove.write("common/led.te", BAD)
    grove.write("pair/fan.te", GOOD.replace("led", "fan") +
                "userdebug_or_eng(`set_prop(shell, vendor_fan_prop)')\n")
    report = grove.report("check")
    assert targets_by_place(report["findings"]) == {
        "common/led.te:2": EVERY, "pair/fan.te:2": ["ash-userdebug", "elm-userdebug"]}
    assert [f"{d['product']}-{d['variant']}" for d in report["devices"]] == EVERY
    assert report["device"] == report["devices"][0]
    assert report["devices"][4]["sources"]["vendor"] == ["common", "oak"]
    for name in ("text", "sarif", "gitlab", "github", "markdown", "html"):
        done = grove.run("check", "--format", name)
        assert done.returncode == 1 and done.stdout.count("ash-userdebug, elm-userdebug") >= 1, name
    assert grove.run("neverallow").stdout.count("  targets: ") == 2


def test_with_one_target_a_report_names_none(grove):
    grove.write("common/led.te", BAD)
    report = grove.report("check", "--product", "oak,oak", "--variant", "user")
    assert "devices" not in report and "targets" not in report["findings"][0]


@pytest.mark.parametrize("options, wanted", [
    ("--product elm,oak", EVERY[2:]), ("--variant eng", ["ash-eng", "elm-eng", "oak-eng"]),
    ("--product ash-eng,oak-user", ["ash-eng", "oak-user"]), ("--all-products", EVERY),
    ("--product acme_kite,ash --variant user", ["acme_kite-user", "ash-user"])])
def test_options_outrank_the_configuration(grove, options, wanted):
    assert [d["target"] for d in grove.report("check", *options.split())["devices"]] == wanted


def test_sources_without_a_product_have_variants_too(tree):
    tree.write("vendor/led.te", GOOD + "userdebug_or_eng(`set_prop(shell, vendor_led_prop)')\n")
    assert [f["targets"] for f in tree.findings("check", "--variant", "user,eng")] == [["eng"]]


@pytest.mark.parametrize("text, words", [
    ("product: []", ":1: 'product' is an empty list"), ("variant:\n- user\n- usr", ":3: "),
    ("all-products: some", ":1: ")])
def test_bad_lists(grove, text, words):
    grove.write(CONFIG, text + "\n")
    assert CONFIG + words in grove.refusal("check")
    assert "not 'usr'" in grove.refusal("check", "--variant", "user,usr")
    assert "--product takes" in grove.refusal("check", "--product", ",")


def test_an_option_given_twice_takes_its_last_value_and_says_so(grove):
    report = grove.report("check", "--product", "ash", "--product", "oak", "--variant", "user")
    assert report["device"]["sources"]["vendor"] == ["common", "oak"]
    assert report["notices"][0].startswith("--product was given twice, so 'oak' counts and 'ash'")


def test_a_target_that_cannot_be_checked_does_not_hide_the_others(grove):
    grove.write("common/led.te", BAD)
    grove.write("pair/typo.te", "userdebug_or_eng(`get_prop(shel, vendor_pair_prop)')\n")
    done = grove.run("check", "--format", "json", "--fail-on", "never")
    report = json.loads(done.stdout)
    assert done.returncode == 2 and done.stderr.count("pair/typo.te:1") == 1
    assert done.stderr.endswith("  | in ash-userdebug, elm-userdebug\n")
    assert [d["target"] for d in report["devices"] if "errors" in d] == EVERY[1:4:2]
    assert report["findings"][0]["targets"] == ["ash-user", "elm-user", *EVERY[4:]]
    assert "not checked: ash-userdebug, elm-userdebug: pair/typo.te:1" in grove.run("check").stdout
    run = json.loads(grove.run("check", "--format", "sarif").stdout)["runs"][0]
    assert not run["invocations"][0]["executionSuccessful"]
    assert "policy-does-not-compile" in [result["ruleId"] for result in run["results"]]
    assert "not written" in grove.refusal("check", "--write-baseline", BASELINE)
    assert "typo.te:1" in grove.refusal("check", "--product", "ash,elm", "--variant", "eng")


def test_one_baseline_and_one_waiver_serve_all_targets(grove):
    grove.write("oak/led.te", BAD)
    grove.write("pair/app.te", VIOLATOR)
    grove.append(CONFIG, "waivers: [{rule: vendor-write-violator, reason: later}]\n")
    assert grove.report("check", "--write-baseline", BASELINE)["waived"] == 2
    grove.append(CONFIG, f"baseline: {BASELINE}\n")
    report = grove.report("check")
    assert (report["findings"], report["waived"]) == ([], 2)
    grove.write("oak/led.te", GOOD)
    assert [f["rule"] for f in grove.findings("check")] == ["unused-waiver"]


def test_a_report_does_not_replace_what_a_target_read(grove):
    assert "would replace this input" in grove.refusal("check", "--output", "oak/base.te")


def test_other_commands_answer_for_the_first_target_and_say_so(grove):
    words = "this answer is for ash-user, the first of 6 targets"
    grove.stage("ash/led.te", BAD)
    denial = ("avc: denied { read } for scontext=u:r:shell:s0 "
              "tcontext=u:object_r:vendor_ash_prop:s0 tclass=file\n")
    for command in (["explain", "vendor_ash_prop"], ["diff", "--staged"], ["why"]):
        assert words in grove.run(*command, stdin=denial).stdout
        assert words in grove.report(*command, stdin=denial)["notices"][0]


def random_policy(chance, name):
    line = chance.choice([
        f"set_prop({chance.choice(['shell', 'system_app'])}, vendor_common_prop)", VIOLATOR,
        "get_prop(platform_app, vendor_common_prop)", f"type {name}_prop, property_type;", ""])
    return chance.choice(["{}\n", "userdebug_or_eng(`{}')\n"]).format(line)


def essence(finding):
    return (finding["rule"], finding["severity"], place(finding["location"]),
            finding.get("domain"), finding.get("type"), finding.get("fix"),
            json.dumps([finding["related"], finding.get("labels"), finding.get("assertion")]))


@pytest.mark.parametrize("seed", range(2))
def test_a_run_on_many_finds_what_the_single_runs_find_together(grove, seed):
    chance = random.Random(seed)
    grove.write("common/property_contexts", "vendor.common. u:object_r:vendor_common_prop:s0\n")
    for name in ("common", "pair", *PRODUCTS):
        grove.write(f"{name}/a.te", random_policy(chance, name))
    grove.call("git", "add", ".")
    grove.commit()
    grove.stage("pair/b.te", random_policy(chance, "new") + "set_prop(shell, vendor_pair_prop)\n")
    for call in (["check"], ["neverallow", "--staged"]):
        single = {(essence(finding), target) for target in EVERY for finding in
                  grove.findings(*call, "--product", target)}
        for cache in (["--no-cache"], []):
            many = grove.findings(*call, *cache)
            assert {(essence(f), target) for f in many for target in f["targets"]} == single
        assert single


def test_init_lists_every_product_that_reads_the_repository_and_loads(grove):
    (grove / CONFIG).unlink()
    grove.write("elm/typo.te", "userdebug_or_eng(`get_prop(shel, vendor_elm_prop)')\n")
    grove.write("oak/led.te", BAD)
    done = grove.run("init")
    assert "Left out elm, as elm-userdebug cannot be checked: elm/typo.te:1: " in done.stdout
    settings = yaml.safe_load((grove / CONFIG).read_text())
    assert (settings["product"], settings["variant"]) == (["ash", "oak"], ["user", "userdebug"])
    assert grove.findings("check") == []
    (grove / CONFIG).unlink()
    assert "elm/typo.te:1" in grove.refusal("init", "ash,elm")


def test_init_in_a_repository_that_only_other_products_use(grove, kite):
    shared = Repository(kite / "../../chips/sepolicy")
    shared.write("vendor/chip.te", GOOD)
    shared.start()
    assert "none of the checkout's 4 products reads a file" in shared.refusal("init")
    for board in (kite / "BoardConfig.mk", grove / "oak/BoardConfig.mk"):
        Folder(board.parent).append(
            board.name, "BOARD_VENDOR_SEPOLICY_DIRS += device/chips/sepolicy/vendor\n")
    assert "for acme_kite, oak." in shared.run("init", "--variant", "eng").stdout
    assert yaml.safe_load((shared / CONFIG).read_text())["variant"] == "eng"


def test_a_long_run_shows_progress_on_a_terminal_only(grove):
    grove.write("slow", '#!/bin/sh\nsleep 1.2\nexec checkpolicy "$@"\n')
    (grove / "slow").chmod(0o755)
    grove.write(CONFIG, "product: [ash, oak]\ncheckpolicy: ./slow\n")
    screen, terminal = pty.openpty()
    subprocess.run([BINARY, "check"], cwd=grove.path, stderr=terminal, stdout=subprocess.DEVNULL,
                   env={**os.environ, "TERM": "xterm"}, check=True)
    os.write(terminal, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(screen, 4096)
    assert b"checking targets: 0 of 2 done" in shown and shown.endswith(b"\r\x1b[K$")
    assert grove.run("check").stderr == ""


def test_a_product_whose_makefiles_fail_before_they_tell_is_named(grove, kite):
    kite.append("acme_kite.mk", "$(error blobs are missing)\n")
    words = "out acme_kite, whose makefiles cannot be read: ../kite/acme_kite.mk:"
    assert f"notice: left {words}" in grove.run("check", "--all-products", "--variant=user").stdout
    (grove / CONFIG).unlink()
    assert f"Left {words}" in grove.run("init", "--variant=user").stdout


def test_products_that_are_left_out_for_one_reason_share_a_line(grove):
    for name in ("fir", "yew"):
        grove.append("../kite/AndroidProducts.mk", f"PRODUCT_MAKEFILES += $(LOCAL_DIR)/{name}.mk\n")
        grove.write(f"../kite/{name}.mk", f"PRODUCT_NAME := {name}\n")
    (grove / CONFIG).unlink()
    assert "Left out fir, yew, whose makefiles" in grove.run("init", "--variant=user").stdout
