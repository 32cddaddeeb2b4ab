"""Which of several targets a change reaches."""
import pytest
from grove import EVERY, targets_by_place
from harness import BAD, CONFIG, GOOD, Repository


def test_the_hook_checks_only_the_targets_that_read_a_changed_file(grove):
    grove.write("oak/broken.te", "oops\n")
    grove.call("git", "add", ".")
    grove.commit()
    grove.stage("pair/led.te", GOOD)
    done = grove.run("check", "--staged")
    assert (done.returncode, done.stdout) == (
        0, "checked: 4 of 6 targets (2 read no changed file); 0 errors, 0 warnings, 0 notes\n")
    grove.stage("pair/led.te", BAD)
    report = grove.report("check", "--staged")
    assert targets_by_place(report["findings"]) == {"pair/led.te:2": EVERY[:4]}
    assert [device["checked"] for device in report["devices"]] == [True] * 4 + [False] * 2


def test_a_file_that_one_target_includes_reaches_it(grove):
    grove.stage("oak/a.te", "include(`device/acme/grove/ash/shared.inc')\n")
    grove.add_commit("ash/shared.inc", GOOD)
    grove.stage("notes.txt", "Words.\n")
    assert grove.run("check", "--staged").stdout == ""
    grove.stage("ash/shared.inc", BAD)
    assert grove.findings("check", "--staged")[0]["targets"] == EVERY[4:]


@pytest.mark.parametrize("products", ["ash", "[ash, elm]"])
def test_a_file_that_no_target_reads_is_named_with_a_product_that_would(grove, products):
    grove.add_commit(CONFIG, f"product: {products}\n")
    grove.stage("oak/led.te", BAD)
    grove.stage("spare/led.te", BAD)
    done = grove.run("check", "--staged")
    assert done.returncode == 0
    assert "not checked: oak/led.te (oak-user would read it), spare/led.te\n" in done.stdout


@pytest.mark.parametrize("options", [[], ["--product=ash", "--variant=user"]])
def test_a_file_that_only_recoverys_policy_includes_reaches_its_target(grove, options):
    grove.stage("ash/a.te", "recovery_only(`include(`device/acme/grove/more.m4')')\n")
    grove.add_commit("more.m4", "\n")
    assert grove.run("check", *options).returncode == 0
    grove.stage("more.m4", "get_prop(shel, vendor_ash_prop)\n")
    done = grove.run("check", "--staged", *options)
    assert done.returncode == 1 and "unknown type shel" in done.stdout


def test_removing_a_frozen_file_reaches_the_targets_whatever_the_cache_knows(grove):
    platform = Repository(grove.path.parents[2] / "system/sepolicy")
    platform.write(CONFIG, "all: true\nproduct: ash\nvariant: [user, userdebug]\n")
    platform.write("Android.mk", "LOCAL_REQUIRED_MODULES += sepolicy_compat_test\n")
    for name in ("shell", "gone"):
        platform.write(f"prebuilts/api/30.0/public/{name}.te", f"type {name}, domain;\n")
    platform.write("private/compat/30.0/30.0.cil", "(typeattributeset shell_30_0 (gone))\n")
    platform.start().call("git", "rm", "-q", "prebuilts/api/30.0/public/gone.te")
    for options in ([], [], ["--no-cache"]):
        assert "[compat-mapping]" in platform.run("check", "--staged", *options).stdout


@pytest.mark.parametrize("options", [[], ["--product=ash", "--variant=user"]])
def test_a_file_that_only_changes_a_make_value_reaches_its_target(grove, options):
    grove.append("ash/BoardConfig.mk", "ifneq ($(wildcard device/acme/grove/flag),)\n"
                                       "BOARD_SEPOLICY_M4DEFS += wide=1\nendif\n")
    grove.call("git", "add", ".")
    grove.add_commit("ash/a.te", "ifdef(`wide', `set_prop(shell, vendor_ash_prop)')\n")
    grove.stage("other", "")
    assert grove.run("check", "--staged", *options).stdout == ""
    grove.stage("flag", "")
    assert grove.run("check", "--staged", *options).returncode == 1


def test_any_file_reaches_a_target_whose_m4_runs_a_command(grove):
    grove.write("who", "hal_fan")
    grove.add_commit("ash/a.te", "set_prop(esyscmd(`cat who'), vendor_ash_prop)\n")
    grove.stage("who", "shell")
    assert "checked: 2 of 6 targets" in grove.run("check", "--staged").stdout


@pytest.mark.parametrize("line", ["include {}", "$(call inherit-product, {})"])
def test_a_change_may_not_lose_a_makefile_that_the_build_needs(grove, line):
    def ask_for(*names):
        grove.append("oak.mk", "".join(line.format(f"device/{name}") + "\n" for name in names))
        grove.call("git", "add", "oak.mk")
        return grove.run("check", "--staged")

    grove.stage("shared.mk", "# shared\n")
    assert ask_for("acme/grove/shared.mk", "acme/grove/nested/a.mk", "other/a.mk").returncode == 0
    grove.commit()
    grove.call("git", "mv", "shared.mk", "moved.mk")
    assert ("oak.mk:4: the build needs the makefile shared.mk, which this change takes away"
            in grove.refusal("check", "--staged"))
    grove.commit()
    assert ask_for("other/b.mk").returncode == 0
    grove.write("oak/untracked.mk", "")
    done = ask_for("acme/grove/oak/untracked.mk")
    assert done.returncode == 2 and "oak/untracked.mk, which is not in this change" in done.stderr
