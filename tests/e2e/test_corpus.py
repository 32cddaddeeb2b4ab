"""Real devices and their reference answers, which are kept beside the project and not in it."""
import subprocess
import sys

import pytest
from harness import BINARY, SHARED, Folder

CORPUS = SHARED / "corpus"
pytestmark = pytest.mark.skipif(not CORPUS.is_dir(), reason="../shared/corpus is absent")


@pytest.mark.parametrize("level", ["all", "neverallow", "labels"])
def test_reference_answers(level):
    """The level `all` holds the level `core`."""
    command = [sys.executable, CORPUS / "compare", BINARY, level]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout.endswith(" passed, 0 failed\n") and done.returncode == 0, done.stdout


def test_violators_pass_only_below_launch_level_29():
    device = Folder(CORPUS / "devices/google-crosshatch-a9")
    rules = [finding["rule"] for finding in device.findings("check", ".")]
    assert rules.count("core-writes-vendor-property") == 3
    assert rules.count("vendor-write-violator") == 6
    assert device.run("check", ".").returncode == 0
    assert device.run("check", ".", "--launch-api", "29").returncode == 1


def test_a_write_to_an_extended_core_type_is_no_finding_with_the_switch_off():
    device = Folder(CORPUS / "devices/samsung-j6primelte-a10")
    writes = device.findings("check", ".", rule="core-writes-vendor-property")
    assert writes and not {"persist_dpm_prop", "fst_prop"} & {write["type"] for write in writes}


def test_the_pixels_have_no_error():
    pixels = list((CORPUS / "devices").glob("google-*"))
    assert pixels
    for pixel in pixels:
        assert Folder(pixel).run("check", "--all", ".").returncode == 0
