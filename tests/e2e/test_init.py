"""Setting up: `treble-lint init`, its hook, and a CI job's checkout."""
import json

import pytest
import yaml
from harness import CONFIG, ROOT, Folder
from test_hook import BAD, Repository

BASELINE = ".treble-lint-baseline.yaml"


def settings(folder):
    return yaml.safe_load((folder / CONFIG).read_text())


def test_after_init_only_new_findings_count(kite):
    done = kite.run("init")
    assert done.returncode == 0 and "for the device kite" in done.stdout
    assert settings(kite)["product"] == "acme_kite"
    assert kite.findings("check") == []
    kite.write("sepolicy/vendor/led.te", BAD)
    assert {finding["type"] for finding in kite.findings("check")} == {"vendor_led_prop"}


def test_of_several_products_one_must_be_named_or_lunched(kite):
    kite.append("AndroidProducts.mk", "PRODUCT_MAKEFILES += kite_go:$(LOCAL_DIR)/acme_kite.mk\n")
    assert "acme_kite, kite_go" in kite.refusal("init", env={"TARGET_PRODUCT": "unrelated"})
    kite.run("init", env={"TARGET_PRODUCT": "kite_go"})
    assert settings(kite)["product"] == "kite_go"
    (kite / CONFIG).unlink()
    kite.run("init", env={"TARGET_PRODUCT": "kite_go", "TARGET_RELEASE": "next"})
    assert settings(kite)["product"] == "kite_go-next-user"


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
