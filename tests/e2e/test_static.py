"""The one-file build, which ci/test-static makes, against the usual one."""
import os
import shutil
import subprocess

import pytest
from harness import BINARY, DEVICES, SHARED

STATIC = os.environ.get("TREBLE_LINT_STATIC")
pytestmark = pytest.mark.skipif(not STATIC, reason="ci/test-static runs these")
CORPUS = sorted((SHARED / "corpus/devices").glob("*"))


def outcome(*command, cwd="/", stdin=b""):
    done = subprocess.run(command, cwd=cwd, input=stdin, capture_output=True)
    return done.returncode, done.stdout, done.stderr


def assert_same_report(*arguments, **options):
    static = outcome(STATIC, *arguments, "--format", "json", **options)
    assert static[0] < 2 and static == outcome(BINARY, *arguments, "--format", "json", **options)


def test_it_needs_no_shared_library():
    headers = subprocess.check_output(["readelf", "--program-headers", STATIC], text=True)
    assert "LOAD" in headers and "INTERP" not in headers and "DYNAMIC" not in headers


@pytest.mark.parametrize("path", [*DEVICES.iterdir(), *CORPUS], ids=lambda path: path.name)
def test_a_device_gets_the_same_report(path):
    assert_same_report("check", "--all", path)


def test_so_does_a_zip(violating, tmp_path):
    violating.write("vendor/etc/init/lüfter.rc", "on boot\n    setprop ro.serialno 1\n")
    assert_same_report("check", shutil.make_archive(tmp_path / "files", "zip", violating.path))


def test_so_does_a_checkout(kite):
    assert_same_report("check", "--all", "--product", "acme_kite", "--no-cache", cwd=kite.path)


@pytest.mark.parametrize("name", ["device", "device.zip"])
def test_it_checks_a_device_in_an_otherwise_empty_chroot(tmp_path, name):
    shutil.copy(STATIC, tmp_path / "treble-lint")
    shutil.copytree(DEVICES / "violating", tmp_path / "device")
    shutil.make_archive(tmp_path / "device", "zip", tmp_path / "device")
    enter = ["unshare", "--root", tmp_path] + ["--map-root-user"] * (os.geteuid() != 0)
    if outcome(*enter, "/treble-lint", "--version")[2].startswith(b"unshare: unshare failed"):
        pytest.skip("this user may not change its root")
    inside = outcome(*enter, "/treble-lint", "check", "--all", name)
    assert inside[0] == 1 and inside == outcome(BINARY, "check", "--all", name, cwd=tmp_path)
