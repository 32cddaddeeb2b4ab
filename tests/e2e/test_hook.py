"""The hooks, as git and pre-commit run them, and the ranges of commits that they give."""
import functools
import os
import re
import shutil
from pathlib import Path

import pytest
import yaml
from harness import BAD, CONFIG, GOOD, ROOT, Folder, Repository

MANUAL = (ROOT / "docs/ci.md").read_text()


@functools.cache
def published_hooks():
    """One for all tests, so that pre-commit clones it once into the cache that they share."""
    hooks = Repository(Path(os.environ["XDG_CACHE_HOME"], "hooks"))
    hooks.write(".pre-commit-hooks.yaml", (ROOT / ".pre-commit-hooks.yaml").read_text())
    return hooks, hooks.start().call("git", "rev-parse", "HEAD").stdout.strip()


def install_hooks(tool, repository, *stages):
    """As the manual says to."""
    if tool == "git":
        for stage in stages:
            script = ROOT / "ci" / stage.replace("merge-", "")
            shutil.copy(script, repository / ".git/hooks" / stage)
        return
    hooks, revision = published_hooks()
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


def test_a_hook_that_changes_folder_in_a_linked_worktree(repository, tmp_path):
    repository.write(".git/hooks/pre-commit", "#!/bin/sh\ncd vendor && treble-lint check --staged")
    (repository / ".git/hooks/pre-commit").chmod(0o755)
    repository.call("git", "worktree", "add", "-q", "../linked")
    linked = Repository(tmp_path / "linked")
    linked.stage("vendor/led.te", BAD)
    linked.write("vendor/led.te", GOOD)
    assert "led.te:2: error" in linked.commit().stdout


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
