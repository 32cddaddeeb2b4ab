"""What is installed works with its checkout gone."""
import os
import shutil
import subprocess

import pytest
from harness import IS_SANITIZED, ROOT


@pytest.mark.skipif(IS_SANITIZED, reason="it makes its own plain build")
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_a_clone_installs_and_packages(tmp_path, monkeypatch):
    monkeypatch.setenv("CCACHE_BASEDIR", str(tmp_path / "clone"))

    def call(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True,
                              text=True).stdout

    call("git", "clone", "--quiet", ROOT.as_uri(), "clone")
    call("cmake", "-S", "clone", "-B", "clone/build", "-DCMAKE_C_COMPILER_LAUNCHER=ccache",
         "-DCMAKE_RULE_MESSAGES=OFF",
         "-DTREBLE_LINT_MAINTAINER=Package Test <package-test@example.org>")
    call("cmake", "--build", "clone/build", "--parallel", str(os.cpu_count()))
    call("cmake", "--install", "clone/build", "--prefix", tmp_path / "prefix")
    call("cpack", "--config", "clone/build/CPackConfig.cmake")
    [package] = tmp_path.glob("treble-lint_*.deb")
    call("lintian", "--fail-on", "error", package)
    call("dpkg-deb", "--extract", package, "unpacked")
    shutil.rmtree(tmp_path / "clone")

    depends = call("dpkg-deb", "--field", package, "Depends")
    for name in ("m4", "checkpolicy", "libyaml", "libpcre2", "libjson-c", "libarchive"):
        assert name in depends
    for prefix in (tmp_path / "prefix", tmp_path / "unpacked/usr"):
        for name in ("bash-completion/completions/treble-lint",
                     "zsh/vendor-completions/_treble-lint", "treble-lint/treble-lint.schema.json",
                     "treble-lint/pre-commit", "treble-lint/pre-push", "doc/treble-lint/copyright"):
            assert (prefix / "share" / name).is_file()
        assert len(list(prefix.glob("share/man/man1/treble-lint.1*"))) == 1
        report = call(prefix / "bin/treble-lint", "check", "--fail-on", "never",
                      prefix / "share/treble-lint/policies/devices/violating")
        assert "[core-writes-vendor-property]" in report
