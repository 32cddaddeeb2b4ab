"""Working in the system/sepolicy repository: the hook, the fixes and edited assertions."""
import shutil

import pytest
from harness import Repository, place
from platforms import KITE, PLATFORM, Release

ASSERTION = "neverallow { domain -init } system_file:file write;"


def platform_of(top):
    repository = Repository(top / PLATFORM).start()
    assert repository.run("init", "acme_kite", "--hook").returncode == 0
    repository.call("git", "add", ".")
    assert repository.commit().returncode == 0
    return repository


@pytest.mark.parametrize("sdk", [31, 35, 36])
def test_the_hook_refuses_a_new_public_type_until_the_unsafe_fixes_are_made(tmp_path, sdk):
    top = Release(tmp_path / "top", sdk)
    repository = platform_of(top)
    repository.stage("public/led.te", "type led_device;\n")
    refused = repository.commit()
    assert refused.returncode and "[frozen-policy]" in refused.stdout
    assert repository.run("check", "--fix").returncode == 1
    assert repository.run("check", "--fix", "--unsafe-fixes").returncode == 0
    assert (repository / f"prebuilts/api/{top.version}/public/led.te").read_text() == (
        "type led_device;\n")
    old = top.older[0]
    assert "    led_device\n" in (repository / f"private/compat/{old}/{old}.ignore.cil").read_text()
    assert repository.commit().returncode, "the fixes are not staged yet"
    repository.call("git", "add", ".")
    assert repository.commit().returncode == 0


def test_another_repository_never_changes_the_platform(tmp_path):
    top = Release(tmp_path / "top", 31)
    top.platform.append("private/domain.te", "# led\n")
    frozen = top.platform / "prebuilts/api/31.0/private/domain.te"
    for folder in (top / KITE, top.path):
        done = Repository(folder).run("check", "--all", "--product", "acme_kite", "--select",
                                      "frozen-policy", "--fix", "--unsafe-fixes")
        assert done.returncode == 1 and "part of the platform's policy" in done.stdout
        assert "# led" not in frozen.read_text()


def test_a_commit_that_only_takes_a_fuzzer_entry_away_is_checked(tmp_path):
    top = Release(tmp_path / "top", 35)
    top.platform.append("private/domain.te", "type activity_service, service_manager_type;\n")
    top.platform.write("private/service_contexts", "activity u:object_r:activity_service:s0\n")
    repository = platform_of(top)
    repository.stage("build/soong/service_fuzzer_bindings.go", '\t// "activity": nil,\n')
    assert "[service-without-fuzzer]" in repository.commit().stdout


@pytest.fixture
def top(tmp_path):
    """A device that breaks one of the platform's assertions."""
    top = Release(tmp_path / "top", 35)
    top.write(f"{KITE}/sepolicy/vendor/write.te", "allow hal_fan system_file:file write;\n")
    return top


def test_a_broken_assertion_does_not_invite_its_editing(top):
    [finding] = top.check("neverallow")
    assert "do not edit the assertion, as CTS has its own copy" in finding["message"]


@pytest.mark.parametrize("variant", ["user", "userdebug"])
@pytest.mark.parametrize("edited", [
    "neverallow { coredomain -init } system_file:file write;", "",
    f"userdebug_or_eng(`{ASSERTION}')"])
def test_a_change_that_lets_an_access_through_is_refused(top, edited, variant):
    repository = Repository(top / PLATFORM).start()
    repository.replace("private/domain.te", ASSERTION, edited)
    repository.call("git", "add", ".")
    arguments = ["check", "--all", "--product", "acme_kite", "--variant", variant]
    [finding] = repository.findings(*arguments, "--staged", rule="weakened-assertion")
    assert (finding["domain"], finding["type"]) == ("hal_fan", "system_file")
    assert place(finding["assertion"]) == "private/domain.te:6"
    assert repository.commit().returncode == 0
    assert repository.findings(*arguments, "--commit", "HEAD", rule="weakened-assertion")


def test_an_assertion_that_only_moves_is_not_weakened(top):
    repository = Repository(top / PLATFORM).start()
    repository.replace("private/domain.te", ASSERTION, "")
    repository.stage("private/more.te", ASSERTION + "\n")
    repository.call("git", "add", ".")
    report = repository.report("check", "--all", "--product", "acme_kite", "--staged")
    assert report["findings"] == []
    assert "weakened-assertion" not in [skip["rule"] for skip in report["skipped"]]


@pytest.mark.parametrize("given", ["aosp", "aosp/system/sepolicy"])
def test_rules_takes_an_unchanged_platform(top, given):
    shutil.copytree(top.platform.path, top / "aosp/system/sepolicy")
    top.platform.replace("private/domain.te", ASSERTION, "")
    assert top.check("neverallow") == []
    [finding] = top.check("rules-neverallow", "--rules", given)
    assert place(finding["assertion"]) == "aosp/system/sepolicy/private/domain.te:6"


def test_a_platforms_assertions_are_tried_on_the_user_variant(top):
    top.append(f"{KITE}/sepolicy/vendor/write.te",
               "userdebug_or_eng(`allow shell system_file:file write;')\n")
    found = top.check("rules-neverallow", "--rules", PLATFORM, "--variant", "userdebug")
    assert [finding["domain"] for finding in found] == ["hal_fan"]


def test_rules_takes_no_other_folder(top):
    assert "must be system/sepolicy, or hold it" in top.refusal(
        "neverallow", "--product", "acme_kite", "--rules", "device")


def test_init_in_a_clone_of_the_platform_alone(top, tmp_path):
    repository = Repository.copy_of(top.platform.path, tmp_path / "clone").start()
    assert repository.run("init", "--hook").returncode == 0
    repository.write("public/led.te", "type led_device;\n")
    repository.call("git", "add", ".")
    assert "[frozen-policy]" in repository.commit().stdout
