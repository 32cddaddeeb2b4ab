"""The hook, in real git repositories."""
import os
import random
import re
import shutil

import pytest
import yaml
from harness import CONFIG, ROOT, Folder, Repository

BAD = "vendor_public_prop(vendor_led_prop)\nset_prop(shell, vendor_led_prop)\n"
GOOD = "vendor_public_prop(vendor_led_prop)\n"
LED_USER = "define(`led_user', `{}')\n"
MANUAL = (ROOT / "docs/ci.md").read_text()


@pytest.fixture
def repository(tree):
    return Repository(tree.path).start()


def install_hooks(tool, repository, *stages):
    """As the manual says to."""
    if tool == "git":
        for stage in stages:
            script = ROOT / "ci" / stage.replace("merge-", "")
            shutil.copy(script, repository / ".git/hooks" / stage)
        return
    hooks = Repository(repository / "../hooks")
    hooks.write(".pre-commit-hooks.yaml", (ROOT / ".pre-commit-hooks.yaml").read_text())
    revision = hooks.start().call("git", "rev-parse", "HEAD").stdout.strip()
    [settings] = re.findall(r"```yaml\n(repos:.*?)```", MANUAL, flags=re.S)
    repository.stage(".pre-commit-config.yaml", settings.replace("COMMIT", f"'{revision}'")
                     .replace("URL_OF_TREBLE_LINT", str(hooks.path)))
    repository.commit()
    for stage in stages:
        repository.call("pre-commit", "install", "--hook-type", stage)


@pytest.fixture(params=["git", "pre-commit"])
def tool(request):
    return request.param


@pytest.fixture
def hooked(tool, repository):
    install_hooks(tool, repository, "pre-commit")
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


@pytest.fixture
def absolute(repository):
    """Its configuration names its folders as $ANDROID_BUILD_TOP would."""
    repository.add_commit(CONFIG, f"sources: {{platform: {repository / '../platform'}, "
                                  f"vendor: {repository / 'vendor'}}}\n")
    return repository


def test_a_worktree_is_checked_although_its_paths_lead_to_the_other(absolute, tmp_path):
    absolute.call("git", "worktree", "add", "-q", "../linked")
    install_hooks("git", absolute, "pre-commit")
    linked = Repository(tmp_path / "linked")
    linked.stage("vendor/led.te", BAD)
    assert "led.te:2: error" in linked.commit().stdout
    linked.stage("vendor/led.te", GOOD)
    assert linked.commit().returncode == 0


def test_a_clone_whose_paths_lead_to_the_original_is_no_pass(absolute, tmp_path):
    absolute.call("git", "clone", "-q", ".", "../clone")
    clone = Repository(tmp_path / "clone")
    clone.stage("vendor/led.te", BAD)
    assert "vendor/led.te changed, but" in clone.refusal("check", "--staged")


@pytest.fixture
def branch(repository):
    """The fault is in the first of two commits, and main has moved on."""
    repository.add_commit("vendor/old.te", BAD.replace("led", "old"))
    repository.call("git", "branch", "topic")
    repository.add_commit("vendor/old.te", "")
    repository.call("git", "checkout", "-q", "topic")
    repository.add_commit("vendor/led.te", BAD)
    repository.add_commit("notes", "")
    return repository


@pytest.mark.parametrize("commits", ["main..topic", "main...topic", "main..", "HEAD~2..HEAD"])
def test_a_range_covers_a_whole_pull_request(commits, branch):
    assert [f["type"] for f in branch.findings("check", "--commit", commits)] == ["vendor_led_prop"]
    assert branch.run("check", "--commit", commits).returncode == 1


def test_odd_ranges(branch, tmp_path):
    assert "older end comes first" in branch.refusal("check", "--commit", "HEAD..HEAD~2")
    assert "no commit 'absent'" in branch.refusal("check", "--commit", "absent..HEAD")
    assert "holds no commit" in branch.run("check", "--commit", "HEAD..HEAD").stdout
    assert len(branch.findings("check", "--commit", "0" * 40 + "..HEAD")) == 2
    branch.call("git", "clone", "-q", "--depth=1", "--no-single-branch", branch.path.as_uri(),
                "../shallow")
    assert "shallow" in Folder(tmp_path / "shallow").refusal("check", "--commit", "origin/main..")


@pytest.mark.parametrize("earlier, target", [(True, "main"), (True, "new"), (False, "main")])
def test_a_push_is_checked_as_a_whole(tool, earlier, target, repository):
    def push(name):
        return repository.call("git", "push", "origin", f"HEAD:refs/heads/{name}", check=False)

    repository.call("git", "init", "-q", "--bare", "../remote")
    repository.call("git", "remote", "add", "origin", "../remote")
    if earlier:
        repository.add_commit("vendor/old.te", BAD.replace("led", "old"))
        push("main")
    install_hooks(tool, repository, "pre-push")
    repository.add_commit("vendor/led.te", BAD)
    repository.add_commit("notes", "")
    repository.write("vendor/led.te", GOOD)
    done = push(target)
    assert done.returncode == 1 and "vendor/led.te:2: error" in done.stdout
    assert "Passed" not in done.stdout and "old.te" not in done.stdout
    repository.add_commit("vendor/led.te", GOOD)
    assert push(target).returncode == 0
    assert push("spare").returncode == 0
    repository.call("git", "push", "origin", ":spare")


def test_a_merge_is_checked(tool, branch):
    branch.call("git", "checkout", "-q", "main")
    install_hooks(tool, branch, "pre-merge-commit")
    done = branch.call("git", "merge", "--no-edit", "topic", check=False)
    assert done.returncode == 1 and "vendor/led.te:2: error" in done.stdout


@pytest.mark.parametrize("command, finds_old", [
    ("pre-commit run --from-ref origin/main --to-ref HEAD", False), ("--all-files", True),
    ("pre-commit run --all-files --hook-stage manual treble-lint-tree", True)])
def test_pre_commit_by_hand(command, finds_old, branch):
    assert f"`{command}`" in MANUAL
    branch.call("git", "update-ref", "refs/remotes/origin/main", "main")
    install_hooks("pre-commit", branch)
    done = branch.call("pre-commit", "run", *command.removeprefix("pre-commit run").split(),
                       check=False)
    assert done.returncode == 1 and "vendor/led.te:2: error" in done.stdout
    assert ("old.te" in done.stdout) == finds_old and done.stdout.count("led.te:2: error") == 1


def test_rewording_a_commit_is_not_blamed_for_older_findings(hooked):
    hooked.add_commit("vendor/led.te", BAD)
    assert hooked.commit("--amend").returncode == 0


@pytest.mark.parametrize("options", [
    "--literal-pathspecs", "--glob-pathspecs", "--noglob-pathspecs", "--icase-pathspecs",
    "--git-dir=.git --work-tree=.", "--work-tree=.", "--no-optional-locks --no-replace-objects",
    "--namespace=other", "-c core.quotePath=true -c color.ui=always -c core.abbrev=4"])
@pytest.mark.parametrize("paths", [[], ["vendor/led.te"]])
def test_gits_own_options_change_nothing(repository, options, paths):
    repository.write(".git/hooks/pre-commit", "#!/bin/sh\ncd vendor && treble-lint check --staged")
    (repository / ".git/hooks/pre-commit").chmod(0o755)
    for text, code in ((BAD, 1), (GOOD, 0)):
        repository.stage("vendor/led.te", text)
        done = repository.call("git", *options.split(), "commit", "-m", "a", *paths, check=False)
        assert (done.returncode, "led.te:2: error" in done.stdout) == (code, bool(code))


@pytest.mark.parametrize("count", [10, 11])
def test_annotations_say_when_github_hides_some(tree, count):
    tree.write("vendor/led.te", "".join(BAD.replace("led", f"led{n}") for n in range(count)))
    shown = tree.run("check", "--format", "github").stdout
    assert shown.count("::error ") == count
    assert ("GitHub shows only 10 of these 11 errors" in shown) == (count == 11)


def test_pre_commit_hooks_name_no_stage_that_a_version_refuses_or_warns_of(repository):
    hooks = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert {stage for hook in hooks for stage in hook.get("stages", [])} == {"manual"}
    install_hooks("pre-commit", repository, "pre-commit", "post-checkout")
    repository.append(".pre-commit-config.yaml", "      - id: treble-lint-push\n")
    repository.call("git", "add", ".")
    repository.call("git", "branch", "clean")
    repository.stage("vendor/led.te", BAD)
    assert repository.commit().stdout.count("led.te:2: error") == 1
    repository.commit("--no-verify")
    repository.call("git", "checkout", "-q", "--detach", "clean")
    assert "error" not in repository.call("git", "checkout", "-q", "main").stdout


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
