"""--staged and --commit: a change is judged as git has it."""
import os
import random
import shutil

import pytest
from harness import BAD, CONFIG, GOOD, Folder, Repository

LED_USER = "define(`led_user', `{}')\n"


def test_only_what_the_change_brings_in_counts(repository):
    repository.stage("vendor/led.te", BAD)
    repository.commit()
    repository.stage("vendor/led.te", "\n\n" + BAD)
    report = repository.report("check", "--staged")
    assert (report["findings"], report["inherited"]) == ([], 1)
    repository.stage("vendor/led.te", BAD + "set_prop(system_app, vendor_led_prop)\n")
    assert [f["domain"] for f in repository.findings("check", "--staged")] == ["system_app"]


def test_the_staged_configuration_is_the_one_that_counts(repository):
    repository.stage("vendor/led.te", BAD)
    repository.append(CONFIG, "waivers: [{rule: core-writes-vendor-property, reason: later}]\n")
    assert repository.run("check", "--staged").returncode == 1
    repository.call("git", "add", CONFIG)
    assert repository.run("check", "--staged").returncode == 0


def test_an_unrelated_change_needs_no_platform(repository):
    shutil.rmtree(repository / "../platform")
    repository.stage("vendor/README.md", "Words.\n")
    repository.stage("docs/version", "A key of the configuration has this name too.\n")
    done = repository.run("check", "--staged")
    assert (done.returncode, done.stdout) == (0, "")


def test_a_commit_is_judged_against_its_parent(repository):
    repository.stage("vendor/led.te", BAD)
    repository.commit()
    repository.stage("vendor/led.te", GOOD)
    repository.commit()
    index = (repository / ".git/index").read_bytes()
    assert repository.run("check", "--commit", "HEAD^", cwd=repository / "vendor").returncode == 1
    assert repository.run("check", "--commit", "HEAD").returncode == 0
    assert repository.run("check", "--commit", "HEAD~2").returncode == 0
    assert "no commit" in repository.refusal("check", "--commit", "absent")
    assert (repository / ".git/index").read_bytes() == index


def test_a_first_commit_brings_in_everything(tree):
    tree.write("vendor/led.te", BAD)
    repository = Repository(tree.path)
    repository.call("git", "init", "-q")
    repository.call("git", "add", ".")
    assert len(repository.findings("check", "--staged")) == 1


def test_links_and_odd_names_in_the_index(repository):
    repository.stage("common/led.txt", GOOD)
    os.symlink("../common/led.txt", repository / "vendor/lé d.te")
    repository.call("git", "add", ".")
    repository.commit()
    repository.stage("common/led.txt", BAD)
    repository.write("common/led.txt", GOOD)
    done = repository.run("check", "--staged")
    assert done.returncode == 1 and done.stdout.startswith("vendor/lé d.te:2: error")


def test_a_link_to_a_folder_leads_where_the_snapshot_says(repository):
    repository.stage("one/led.te", GOOD)
    repository.stage("two/led.te", BAD)
    (repository / "chosen").symlink_to("one")
    repository.replace(CONFIG, "vendor: vendor", "vendor: [vendor, chosen]")
    repository.call("git", "add", ".")
    repository.commit()
    (repository / "chosen").unlink()
    (repository / "chosen").symlink_to("two")
    repository.call("git", "add", ".")
    assert len(repository.findings("check", "--staged")) == 1


def test_a_tracked_zip_is_read_from_the_snapshot(repository, device, violating):
    repository.stage(CONFIG, "device: device.zip\n")
    for source in (device, violating):
        repository.commit()
        shutil.make_archive(repository / "device", "zip", source.path)
        repository.call("git", "add", "device.zip")
    assert repository.run("check", "--staged").returncode == 1


def test_a_moved_submodule_is_judged(repository):
    inner = Repository(repository / "common")
    inner.write("led.te", GOOD)
    inner.start()
    repository.replace(CONFIG, "vendor: vendor", "vendor: [vendor, common]")
    repository.call("git", "add", ".")
    repository.commit()
    inner.stage("led.te", BAD)
    inner.commit()
    repository.call("git", "add", "common")
    assert repository.run("check", "--staged").returncode == 1


def test_a_shallow_clone_cannot_tell_what_is_new(repository, tmp_path):
    repository.stage("notes", "")
    repository.commit()
    repository.call("git", "clone", "-q", "--depth=1", repository.path.as_uri(), "../shallow")
    assert "shallow clone" in Folder(tmp_path / "shallow").refusal("check", "--commit", "HEAD")


def test_with_no_parent_to_compare_only_the_baseline_excuses(repository):
    repository.stage("vendor/led.te", GOOD + "set_prop(hal_fan, vendor_led_prop)\n")
    repository.add_commit("vendor/later.te", "oops\n")
    repository.stage("vendor/later.te", "typeattribute hal_fan coredomain;\n")
    report = repository.report("check", "--staged")
    assert "vendor_led_prop" in {finding["type"] for finding in report["findings"]}
    assert "counts as new" in report["notices"][-1]
    repository.run("check", "--write-baseline", "known.yaml")
    repository.call("git", "add", ".")
    assert repository.run("check", "--staged", "--baseline", "known.yaml").returncode == 0


@pytest.fixture
def tracked_device(device):
    device.write(CONFIG, "device: .\n")
    device.append("vendor/build.prop", "import /vendor/etc/first\nimport /vendor/etc/later\n")
    device.write("vendor/etc/first", "ro.product.first_api_level=28\n")
    device.append("vendor/etc/selinux/vendor_property_contexts", "fan. u:object_r:debug_prop:s0\n")
    return Repository(device.path).start()


@pytest.mark.parametrize("name", ["first", "later"])
def test_a_file_of_any_name_counts_if_the_run_reads_it(name, tracked_device):
    tracked_device.stage(f"vendor/etc/{name}", "ro.product.first_api_level=31\n")
    assert tracked_device.run("check", "--staged").returncode == 1


def test_so_does_its_removal(tracked_device):
    tracked_device.call("git", "rm", "-q", "vendor/etc/first")
    assert tracked_device.run("check", "--staged").returncode == 1


def test_a_configuration_of_any_name_counts(repository):
    repository.add_commit("phone.yml", (repository / CONFIG).read_text())
    repository.stage("phone.yml", (repository / CONFIG).read_text()
                     + "rules: [{id: none, empty-attribute: appdomain}]\n")
    assert repository.run("check", "--staged", "--config", "phone.yml").returncode == 1


@pytest.mark.parametrize("has_platform", [True, False])
def test_unrelated_files_pass_in_silence(has_platform, repository):
    repository.add_commit("vendor/old.txt", "Words.\n")
    if not has_platform:
        shutil.rmtree(repository / "../platform")
    repository.call("git", "rm", "-q", "vendor/old.txt")
    for name in ("vendor/README.md", "Android.mk", "app/Android.bp"):
        repository.stage(name, "Words.\n")
    done = repository.run("check", "--staged")
    assert (done.returncode, done.stdout) == (0, "")


def test_a_file_that_m4_includes_is_read_from_the_index(repository):
    repository.stage("common/led.inc", GOOD)
    repository.stage("common/all.inc", "define(`NAME', `led')include(`common/'NAME`.inc')\n")
    repository.add_commit("vendor/led.te", "include(`common/all.inc')\n")
    repository.stage("common/led.inc", BAD)
    repository.write("common/led.inc", GOOD)
    done = repository.run("check", "--staged")
    assert done.returncode == 1 and done.stdout.startswith("common/led.inc:2: error")


def test_an_included_file_does_not_pass_for_lack_of_the_platform(repository):
    repository.stage("common/led.inc", GOOD)
    repository.add_commit("vendor/led.te", "include(`common/led.inc')\n")
    shutil.rmtree(repository / "../platform")
    repository.stage("common/led.inc", BAD)
    assert "no such folder" in repository.refusal("check", "--staged")


def test_a_changed_file_outside_the_input_is_named(repository):
    for text in (GOOD, BAD):
        repository.stage("tablet/led.te", text)
        done = repository.run("check", "--staged")
        assert done.returncode == 0 and "not checked: tablet/led.te\n" in done.stdout
        repository.commit()


def test_a_passing_commit_prints_one_line_and_what_is_new(repository):
    repository.add_commit("vendor/old.txt", "Words.\n")
    repository.stage("vendor/led.te", GOOD)
    [line] = repository.run("check", "--all", "--staged").stdout.splitlines()
    assert line.startswith("checked: Android 12") and line.endswith("0 warnings, 0 notes")
    assert "old.txt" in repository.run("check", "--staged", "--verbose").stdout
    assert repository.report("check", "--staged")["notices"]
    repository.stage("vendor/fan_contexts", "")
    for _ in ("added", "changed"):
        shown = repository.run("check", "--staged").stdout
        assert shown.count("\n") == 2 and shown.count("vendor/fan_contexts") == 1
        repository.commit()
        repository.stage("vendor/fan_contexts", "# more\n")
        repository.stage("vendor/led.te", GOOD + "\n")


@pytest.mark.parametrize("seed", range(3))
def test_remembering_the_last_commit_changes_no_verdict(repository, seed):
    """The platform, which git does not see here, changes between commits too."""
    chance = random.Random(seed)
    repository.add_commit("vendor/types.te", GOOD)
    texts = ["", "set_prop(shell, vendor_led_prop)\n", "set_prop(led_user, vendor_led_prop)\n"]
    for step in range(8):
        if not step or chance.random() < 0.4:
            repository.write("../platform/vendor/a.te",
                             LED_USER.format(chance.choice(["hal_fan", "system_app"])))
        repository.stage(f"vendor/{chance.choice('ab')}.te", f"# {step}\n{chance.choice(texts)}")
        plain = repository.run("check", "--staged", "--no-cache")
        cached = repository.run("check", "--staged")
        assert (cached.returncode, cached.stdout) == (plain.returncode, plain.stdout) != (2, "")
        repository.commit()


def test_a_finding_that_the_platform_brought_is_not_blamed_on_the_next_commit(repository):
    repository.write("../platform/vendor/a.te", LED_USER.format("hal_fan"))
    repository.stage("vendor/led.te", GOOD + "set_prop(led_user, vendor_led_prop)\n")
    assert repository.run("check", "--staged").returncode == 0
    repository.commit()
    repository.write("../platform/vendor/a.te", LED_USER.format("shell"))
    repository.stage("vendor/more.te", "\n")
    done = repository.run("check", "--staged")
    assert done.returncode == 0 and "older than this change" in done.stdout


@pytest.mark.parametrize("hash_name", ["sha1", "sha256"])
def test_git_gives_only_the_files_that_differ_on_the_disk(tree, hash_name, tmp_path):
    repository = Repository(tree.path)
    repository.call("git", "init", "-q", f"--object-format={hash_name}")
    repository.write("vendor/led.te", BAD)
    repository.call("git", "add", ".")
    for text, needs_git in ((BAD, False), (BAD.replace("set_", "get_"), True)):
        repository.write("vendor/led.te", text)
        trace = tmp_path / f"trace-{needs_git}"
        assert repository.run("check", "--staged", env={"GIT_TRACE": str(trace)}).returncode == 1
        assert ("cat-file" in trace.read_text()) == needs_git
