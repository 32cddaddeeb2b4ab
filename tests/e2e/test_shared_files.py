"""Files and folders that belong to other users too."""
import os
import shutil
import subprocess
import tempfile

import pytest
from harness import BINARY, SANITIZER_EXIT, SOURCES, Folder

pytestmark = pytest.mark.usefixtures("cache")
VIOLATOR = "# a\ntypeattribute system_app system_writes_vendor_properties_violators;\n"
OWNER, MEMBER, TEAM = 1201, 1202, 1300
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can be other users")


@needs_root
def test_a_fix_by_a_team_member_keeps_the_group():
    with tempfile.TemporaryDirectory() as name:
        top = Folder.copy_of(SOURCES, name)
        top.write("compliant/vendor/app.te", VIOLATOR)
        shutil.copy(BINARY, top / "treble-lint")
        for path in (top.path, *top.path.rglob("*")):
            os.chown(path, OWNER, TEAM)
            path.chmod(0o770 if path.is_dir() or path.name == "treble-lint" else 0o660)
        subprocess.run([top / "treble-lint", "check", "--fix", "--no-cache"], check=True,
                       cwd=top / "compliant", user=MEMBER, group=MEMBER, extra_groups=[TEAM],
                       env={**os.environ, **SANITIZER_EXIT}, stdout=subprocess.DEVNULL)
        fixed = top / "compliant/vendor/app.te"
        assert fixed.read_text() == "# a\n"
        assert (fixed.stat().st_gid, fixed.stat().st_mode & 0o777) == (TEAM, 0o660)


def test_a_fix_and_a_baseline_keep_extended_attributes(tree):
    tree.write("vendor/app.te", VIOLATOR)
    tree.write("known.yaml", "")
    try:
        for name in ("vendor/app.te", "known.yaml"):
            os.setxattr(tree / name, "user.reviewed", b"yes")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    tree.run("check", "--write-baseline", "known.yaml")
    tree.run("check", "--fix")
    assert (tree / "vendor/app.te").read_text() == "# a\n" and (tree / "known.yaml").read_text()
    for name in ("vendor/app.te", "known.yaml"):
        assert os.getxattr(tree / name, "user.reviewed") == b"yes"


def test_a_hard_link_that_a_fix_splits_is_named(tree):
    tree.write("vendor/app.te", VIOLATOR)
    os.link(tree / "vendor/app.te", tree / "twin")
    assert "vendor/app.te had other hard links" in tree.run("check", "--fix").stderr
    assert (tree / "twin").read_text() == VIOLATOR


@needs_root
@pytest.mark.parametrize("folder", ["home", "home/.cache"])
def test_root_makes_no_cache_in_a_users_home(tree, tmp_path, folder):
    (tmp_path / folder).mkdir(parents=True)
    os.chown(tmp_path / folder, OWNER, OWNER)
    assert tree.findings("check", env={"HOME": str(tmp_path / "home"), "XDG_CACHE_HOME": ""}) == []
    assert not list((tmp_path / folder).iterdir())
