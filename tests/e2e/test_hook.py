"""The hook, in real git repositories."""
import os
import shutil
import subprocess

import pytest
from harness import BINARY, CONFIG, ROOT, Folder

BAD = "vendor_public_prop(vendor_led_prop)\nset_prop(shell, vendor_led_prop)\n"
GOOD = "vendor_public_prop(vendor_led_prop)\n"


class Repository(Folder):
    def call(self, *command, check=True):
        environment = {
            "PATH": f"{BINARY.parent}:/usr/bin:/bin", "HOME": str(self.path.parent),
            "GIT_CONFIG_NOSYSTEM": "1", "LC_ALL": "C.UTF-8",
            **{f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER")
               for what in ("NAME", "EMAIL")}}
        return subprocess.run(command, cwd=self.path, env=environment, check=check, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def stage(self, name, text):
        self.write(name, text)
        self.call("git", "add", name)

    def commit(self, *options):
        return self.call("git", "commit", "-m", "change", *options, check=False)

    def start(self):
        self.call("git", "init", "-q")
        self.call("git", "add", ".")
        assert self.commit().returncode == 0
        return self


@pytest.fixture
def repository(tree):
    return Repository(tree.path).start()


@pytest.fixture(params=["git", "pre-commit"])
def hooked(request, repository, tmp_path):
    if request.param == "git":
        shutil.copy(ROOT / "ci/pre-commit", repository / ".git/hooks/pre-commit")
        return repository
    hooks = Repository(tmp_path / "hooks")
    hooks.write(".pre-commit-hooks.yaml", (ROOT / ".pre-commit-hooks.yaml").read_text())
    revision = hooks.start().call("git", "rev-parse", "HEAD").stdout.strip()
    repository.stage(".pre-commit-config.yaml",
                     f"repos: [{{repo: {hooks.path}, rev: '{revision}', "
                     "hooks: [{id: treble-lint}, {id: treble-lint-neverallow}]}]\n")
    repository.commit()
    repository.call("pre-commit", "install")
    return repository


def test_a_bad_commit_is_refused_and_a_good_one_accepted(hooked):
    hooked.stage("vendor/led.te", BAD)
    done = hooked.commit()
    assert done.returncode == 1 and "vendor/led.te:2: error" in done.stdout
    hooked.stage("vendor/led.te", GOOD)
    assert hooked.commit().returncode == 0


def test_the_index_is_judged_and_nothing_is_altered(hooked):
    hooked.stage("vendor/led.te", BAD)
    hooked.write("vendor/led.te", GOOD)
    done = hooked.commit()
    assert done.returncode == 1 and "2 | set_prop(shell, vendor_led_prop)" in done.stdout
    assert (hooked / "vendor/led.te").read_text() == GOOD
    assert hooked.call("git", "show", ":vendor/led.te").stdout == BAD

    hooked.stage("vendor/led.te", GOOD)
    hooked.write("vendor/led.te", BAD)
    hooked.write("vendor/untracked.te", "not policy\n")
    assert hooked.commit().returncode == 0
    assert hooked.commit("--all").returncode == 1


def test_a_deleted_file_can_bring_in_a_finding(hooked):
    hooked.stage("vendor/led.te", BAD)
    hooked.stage("vendor/out.te", "typeattribute vendor_led_prop extended_core_property_type;\n")
    assert hooked.commit().returncode == 0
    hooked.call("git", "rm", "-q", "vendor/out.te")
    assert hooked.commit().returncode == 1


def test_only_what_the_change_brings_in_counts(repository):
    repository.stage("vendor/led.te", BAD)
    repository.commit()
    repository.stage("vendor/led.te", "\n\n" + BAD)
    report = repository.report("check", "--staged")
    assert (report["findings"], report["inherited"]) == ([], 1)
    repository.stage("vendor/led.te", BAD + "set_prop(system_app, vendor_led_prop)\n")
    assert [f["domain"] for f in repository.findings("check", "--staged")] == ["system_app"]


def test_mending_a_broken_tree_is_not_blamed_for_its_findings(repository):
    repository.stage("vendor/led.te", BAD + "oops\n")
    repository.commit()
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


def test_a_hook_that_changes_folder_in_a_linked_worktree(repository, tmp_path):
    repository.write(".git/hooks/pre-commit", "#!/bin/sh\ncd vendor && treble-lint check --staged")
    (repository / ".git/hooks/pre-commit").chmod(0o755)
    repository.call("git", "worktree", "add", "-q", "../linked")
    linked = Repository(tmp_path / "linked")
    linked.stage("vendor/led.te", BAD)
    linked.write("vendor/led.te", GOOD)
    assert "led.te:2: error" in linked.commit().stdout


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


def test_a_rename_brings_in_nothing_even_in_a_broken_tree(repository):
    repository.stage("vendor/led.te", BAD)
    repository.stage("vendor/broken.te", "oops\n")
    repository.commit()
    repository.call("git", "mv", "vendor/led.te", "vendor/lamp.te")
    repository.call("git", "rm", "-q", "vendor/broken.te")
    assert repository.findings("check", "--staged") == []


def test_a_shallow_clone_cannot_tell_what_is_new(repository, tmp_path):
    repository.stage("notes", "")
    repository.commit()
    repository.call("git", "clone", "-q", "--depth=1", repository.path.as_uri(), "../shallow")
    assert "shallow clone" in Folder(tmp_path / "shallow").refusal("check", "--commit", "HEAD")
