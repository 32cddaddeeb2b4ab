"""Setting up: `treble-lint init`, its hook, and a CI job's checkout."""
import json
import resource

import pytest
import yaml
from harness import BAD, CONFIG, ROOT, Folder, Repository

BASELINE = ".treble-lint-baseline.yaml"


def settings(folder):
    return yaml.safe_load((folder / CONFIG).read_text())


def test_after_init_only_new_findings_count(kite):
    done = kite.run("init")
    assert done.returncode == 0 and "for acme_kite." in done.stdout
    assert settings(kite)["product"] == "acme_kite"
    assert kite.findings("check") == []
    kite.write("sepolicy/vendor/led.te", BAD)
    assert {finding["type"] for finding in kite.findings("check")} == {"vendor_led_prop"}


def test_the_shell_gives_the_release_and_does_not_pick_the_product(kite):
    kite.append("AndroidProducts.mk", "PRODUCT_MAKEFILES += kite_go:$(LOCAL_DIR)/acme_kite.mk\n")
    kite.run("init", env={"TARGET_PRODUCT": "kite_go", "TARGET_RELEASE": "next"})
    assert settings(kite)["product"] == ["acme_kite-next-user", "kite_go-next-user"]
    (kite / CONFIG).unlink()
    kite.run("init", "kite_go-eng")
    assert settings(kite)["product"] == "kite_go-eng" and "variant" not in settings(kite)


def test_notes_stay_out_of_the_baseline(kite):
    kite.append("sepolicy/vendor/property_contexts", "vendor.led. u:object_r:debug_prop:s0\n")
    kite.append("sepolicy/vendor/app.te", "set_prop(shell, debug_prop)\n")
    kite.run("init")
    notes = kite.findings("check")
    assert notes and {finding["severity"] for finding in notes} == {"note"}


def test_a_list_of_products_that_cannot_be_read_is_the_cause(kite):
    kite.append("AndroidProducts.mk", "ifeq (a,a)\n")
    assert "AndroidProducts.mk:" in kite.refusal("init")


def test_a_common_tree_is_set_up_by_its_makefiles(kite):
    (kite / "AndroidProducts.mk").unlink()
    assert "--product-makefile" in kite.refusal("init")
    kite.run("init", "--product-makefile", kite / "device.mk", "--variant", "eng",
             "--board-makefile", "device/acme/kite/BoardConfig.mk")
    assert {"product-makefiles": ["device.mk"], "board-makefiles": ["BoardConfig.mk"],
            "variant": "eng"}.items() <= settings(kite).items()
    assert kite.run("check").returncode == 0


def test_nothing_is_replaced(kite):
    kite.write(CONFIG, "version: 1\n")
    assert "init replaces nothing" in kite.refusal("init", "acme_kite")
    assert settings(kite) == {"version": 1} and not (kite / BASELINE).exists()
    (kite / CONFIG).unlink()
    kite.write(BASELINE, "mine")
    assert f"Kept {BASELINE}" in kite.run("init").stdout
    assert (kite / BASELINE).read_text() == "mine"


@pytest.mark.parametrize("arguments, message", [
    (["acme_none"], "names the product 'acme_none'"), (["--hook"], "needs a git repository")])
def test_nothing_is_written_on_failure(kite, arguments, message):
    assert message in kite.refusal("init", *arguments)
    assert not list(kite.path.glob(".treble-lint*"))


@pytest.mark.parametrize("levels_up", [0, 4])
def test_the_hook_refuses_a_new_finding(kite, levels_up):
    repository = Repository([kite.path, *kite.path.parents][levels_up]).start()
    assert "Installed the git hook" in kite.run("init", "--hook").stdout
    repository.call("git", "add", ".")
    assert repository.commit().returncode == 0
    repository.stage(kite / "sepolicy/vendor/led.te", BAD)
    refused = repository.commit()
    assert refused.returncode == 1 and "vendor_led_prop" in refused.stdout
    assert "runs treble-lint already" in kite.run("init", "--hook").stdout


def test_somebody_elses_hook_is_kept(kite):
    Repository(kite.path).start()
    hooks = Folder(kite / ".git/hooks")
    hooks.write("pre-commit", "#!/bin/sh\n")
    done = kite.run("init", "--hook")
    assert done.returncode == 2 and "end it with this line" in done.stderr
    assert (hooks / "pre-commit").read_text() == "#!/bin/sh\n"


@pytest.mark.parametrize("text, mode, words", [
    ("treble-lint check --staged", 0o644, "chmod +x"),
    ("# treble-lint check --staged", 0o755, "end it with this line"),
    ("true  # later: treble-lint check", 0o755, "end it with this line")])
def test_a_hook_that_does_not_run_us_is_not_said_to(kite, text, mode, words):
    Repository(kite.path).start()
    kite.write(".git/hooks/pre-commit", f"#!/bin/sh\n{text}\n")
    (kite / ".git/hooks/pre-commit").chmod(mode)
    done = kite.run("init", "--hook")
    assert done.returncode == 2 and words in done.stderr and "already" not in done.stdout


def test_a_full_disk_leaves_no_empty_hook(kite):
    Repository(kite.path).start()
    kite.run("init")
    before = sorted((kite / ".git/hooks").iterdir())
    assert "pre-commit: cannot write" in kite.refusal(
        "init", "--hook", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
    assert sorted((kite / ".git/hooks").iterdir()) == before


def test_hooks_that_other_repositories_share_are_left_alone(kite, tmp_path):
    repository, shared = Repository(kite.path).start(), Folder(tmp_path / "hooks")
    repository.call("git", "config", "--global", "core.hooksPath", shared.path)
    done = kite.run("init", "--hook", env={"HOME": str(kite.path.parent)})
    assert done.returncode == 2 and not shared.path.exists()
    [line] = [line[4:] for line in done.stderr.splitlines() if "--staged" in line]
    shared.write("pre-commit", f"#!/bin/sh\n{line}\n")
    (shared / "pre-commit").chmod(0o755)
    other = Repository(kite / "../other")
    other.write("init.rc", "on boot\n")
    other.start()
    repository.write("sepolicy/vendor/led.te", BAD)
    repository.call("git", "add", ".")
    assert "led.te:2: error" in repository.commit().stdout
    repository.call("git", "config", "core.hooksPath", "own-hooks")
    assert "Installed the git hook own-hooks/pre-commit" in kite.run("init", "--hook").stdout


def test_a_ci_job_fetches_what_the_device_needs(kite, tmp_path):
    platform = Repository(kite.path.parents[2] / "system/sepolicy").start()
    platform.call("git", "branch", "release")
    job = Repository(Folder.copy_of(kite.path, tmp_path / "job").path).start()
    environment = {"ANDROID_BUILD_TOP": str(tmp_path / "fetched")}

    def fetch(repositories):
        return job.call("env", *(f"{name}={value}" for name, value in environment.items()),
                        "DEVICE_PATH=device/acme/kite", f"REPOSITORIES={repositories}",
                        ROOT / "ci/fetch-checkout", check=False)

    assert "not PATH URL BRANCH" in fetch("system/sepolicy url").stdout
    assert fetch(f"# ours\r\nsystem/sepolicy file://{platform.path} release\r\n").returncode == 0
    done = job.run("check", "--product", "acme_kite", "--format", "gitlab", env=environment)
    assert {issue["location"]["path"] for issue in json.loads(done.stdout)} == {
        "device.mk", "sepolicy/vendor/app.te"}
    assert job.run("init", "--product-makefile", "acme_kite.mk", env=environment).returncode == 0
    assert job.run("check", env=environment).returncode == 0


@pytest.mark.parametrize("name", ["sepolicy/vendor/property_contexts", "sepolicy/vendor/app.te",
                                  "init.fan.rc", "device.mk", CONFIG, BASELINE])
def test_a_merge_conflict_must_be_resolved_first(kite, name):
    is_ours = name in (CONFIG, BASELINE)
    if is_ours:
        kite.run("init")
    line = (kite / name).read_text().count("\n") + 1
    kite.append(name, "<<<<<<< HEAD\n# ours\n=======\n# theirs\n>>>>>>> topic\n")
    before = {path: path.read_bytes() for path in kite.path.rglob("*") if path.is_file()}
    for command in [["check", "--fix", "--product", "acme_kite"]] + [["init"]] * (not is_ours):
        assert kite.refusal(*command).endswith(
            f"{name}:{line}: a merge left its markers here; resolve the conflict first\n")
    assert before == {path: path.read_bytes() for path in kite.path.rglob("*") if path.is_file()}
