"""Real devices and their reference answers, which are kept beside the project and not in it."""
import json
import shutil
import subprocess
import sys

import pytest
from harness import BINARY, SHARED, Folder

CORPUS = SHARED / "corpus"
pytestmark = pytest.mark.skipif(not CORPUS.is_dir(), reason="../shared/corpus is absent")

# The reference counts these .prop lines as discarded, though the policy lets vendor_init set their
# labels. test_the_disputed_lines_are_allowed holds the evidence.
DISPUTED_DEVICE = "tecno-ch6i-a12"
DISPUTED_NAMES = {"persist.vendor.memfusion_ui_enable", "persist.vendor.swapfile_enable",
                  "persist.vendor.swapfile_size_mb", "persist.vendor.uxcompaction_enable"}


@pytest.fixture
def answers(tmp_path):
    for folder in ("expected", "faults"):
        shutil.copytree(CORPUS / folder, tmp_path / folder, copy_function=shutil.copyfile)
    path = tmp_path / "expected" / f"{DISPUTED_DEVICE}.json"
    answer = json.loads(path.read_text())
    denied = answer["names"]["vendor-prop-file-denied"]
    denied[:] = [name for name in denied if name not in DISPUTED_NAMES]
    path.write_text(json.dumps(answer))
    return tmp_path


@pytest.mark.parametrize("level", ["core", "all", "neverallow"])
def test_reference_answers(level, answers):
    command = [sys.executable, CORPUS / "compare", BINARY, level]
    if level == "all":
        command += ["--answers", answers]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout.endswith(" passed, 0 failed\n") and done.returncode == 0, done.stdout


def test_the_disputed_lines_are_allowed():
    device = Folder(CORPUS / "devices" / DISPUTED_DEVICE)
    cil = (device / "vendor/etc/selinux/vendor_sepolicy.cil").read_text()
    for name in DISPUTED_NAMES:
        label = device.report("explain", name, ".")["type"]
        assert f"\n(allow vendor_init_31_0 {label} (property_service (set)))" in cil


def test_violators_pass_only_below_launch_level_29():
    device = Folder(CORPUS / "devices/google-crosshatch-a9")
    rules = [finding["rule"] for finding in device.findings("check", ".")]
    assert rules.count("core-writes-vendor-property") == 3
    assert rules.count("vendor-write-violator") == 6
    assert device.run("check", ".").returncode == 0
    assert device.run("check", ".", "--launch-api", "29").returncode == 1


def test_the_pixels_have_no_error():
    pixels = list((CORPUS / "devices").glob("google-*"))
    assert pixels
    for pixel in pixels:
        assert Folder(pixel).run("check", ".").returncode == 0
