"""Runs the built treble-lint on scratch copies of the example devices."""
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("TREBLE_LINT", ROOT / "build/treble-lint")).resolve()
SHARED = ROOT.parent / "shared"
DEVICES = ROOT / "policies/devices"
SOURCES = ROOT / "policies/sources"
CHECKOUT = ROOT / "policies/checkout"
IS_SANITIZED = bool(os.environ.get("TREBLE_LINT_SANITIZED"))

SANITIZER_EXIT = {"ASAN_OPTIONS": "exitcode=99:max_allocation_size_mb=1024",
                  "UBSAN_OPTIONS": "exitcode=99"}
# secilc clears large tables when it starts, which is several times quicker in huge pages.
HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0"}

PLAT_CIL = "system/etc/selinux/plat_sepolicy.cil"
PLAT_CONTEXTS = "system/etc/selinux/plat_property_contexts"
VENDOR_CIL = "vendor/etc/selinux/vendor_sepolicy.cil"
VENDOR_CONTEXTS = "vendor/etc/selinux/vendor_property_contexts"
PRECOMPILED = "vendor/etc/selinux/precompiled_sepolicy"
CONFIG = ".treble-lint.yaml"

# A coredomain sets a vendor type that is public, which breaks that rule alone.
CORE_WRITE = """
(type vendor_led_prop)
(typeattributeset vendor_public_property_type (vendor_led_prop))
(allow shell_31_0 vendor_led_prop (property_service (set)))
"""

HOSTILE_NAME = b'"\'\\\x1b[31m\x07\xff\xc2\x9b{0}[a](1),%0A::##[x]'

# Sources with the same fault, and without it.
GOOD = "vendor_public_prop(vendor_led_prop)\n"
BAD = GOOD + "set_prop(shell, vendor_led_prop)\n"


class Folder:
    def __init__(self, path):
        self.path = Path(path)

    @classmethod
    def copy_of(cls, source, path):
        """Only the bytes, which takes a third of the time of shutil.copytree."""
        os.makedirs(path, exist_ok=True)
        for entry in os.scandir(source):
            copy = os.path.join(path, entry.name)
            if entry.is_dir():
                cls.copy_of(entry.path, copy)
                continue
            with open(entry, "rb", buffering=0) as old, open(copy, "wb", buffering=0) as new:
                new.write(old.read())
        return cls(path)

    def __truediv__(self, name):
        return self.path / name

    def write(self, name, content):
        path = self / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)

    def append(self, name, text):
        path = self / name
        self.write(name, (path.read_bytes() if path.exists() else b"") + text.encode())

    def replace(self, name, old, new):
        text = (self / name).read_text()
        assert old in text
        self.write(name, text.replace(old, new))

    def move(self, old, new):
        (self / new).parent.mkdir(parents=True, exist_ok=True)
        (self / old).rename(self / new)

    def run(self, *arguments, stdin=b"", env=None, judge_log=True, **options):
        options.setdefault("cwd", self.path)
        options.setdefault("stdout", subprocess.PIPE)
        inherited = {key: value for key, value in os.environ.items()
                     if not key.startswith(("ANDROID_", "GIT_", "TARGET_"))}
        done = subprocess.run(
            [BINARY, *map(str, arguments)], stderr=subprocess.PIPE, timeout=120,
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            env={**inherited, **SANITIZER_EXIT, **(env or {})}, **options)
        done.stdout, done.stderr = (done.stdout or b"").decode(), done.stderr.decode()
        assert done.returncode in (0, 1, 2), done.stderr
        # Off where libsepol's own process is expected to fail, and its last words are quoted.
        if judge_log:
            assert "Sanitizer" not in done.stderr, done.stderr
        return done

    def report(self, *arguments, **options):
        done = self.run(*arguments, "--format", "json", **options)
        assert done.returncode != 2, done.stderr
        return json.loads(done.stdout)

    def findings(self, *arguments, rule=None, **options):
        found = self.report(*arguments, **options)["findings"]
        return [finding for finding in found if rule in (None, finding["rule"])]

    def refusal(self, *arguments, **options):
        """The message of a run that must end with exit code 2 and no report."""
        done = self.run(*arguments, **options)
        assert (done.returncode, done.stdout) == (2, ""), done.stderr
        return done.stderr

    def cil_files(self):
        names = [PLAT_CIL, "system/etc/selinux/mapping/31.0.cil",
                 "system_ext/etc/selinux/system_ext_sepolicy.cil",
                 "vendor/etc/selinux/plat_pub_versioned.cil", VENDOR_CIL]
        return [name for name in names if (self / name).exists()]

    def precompile(self, target=PRECOMPILED):
        """Compiles the CIL with init's settings, and stores hashes that match."""
        self.write(target, "")
        subprocess.run(["secilc", "-m", "-M", "true", "-G", "-N", "-c", "30", *self.cil_files(),
                        "-o", target, "-f", os.devnull], cwd=self.path, check=True,
                       env={**os.environ, **HUGE_PAGES})
        self.write("system/etc/selinux/plat_sepolicy_and_mapping.sha256", "abc\n")
        self.write(target + ".plat_sepolicy_and_mapping.sha256", "abc\n")


class Repository(Folder):
    def call(self, *command, check=True):
        environment = {
            "PATH": f"{BINARY.parent}:/usr/bin:/bin", "HOME": str(self.path.parent),
            "GIT_CONFIG_NOSYSTEM": "1", "LC_ALL": "C.UTF-8",
            "XDG_CACHE_HOME": os.environ["XDG_CACHE_HOME"],
            "GIT_CONFIG_PARAMETERS": "'maintenance.auto=false'",
            **{f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER")
               for what in ("NAME", "EMAIL")}}
        return subprocess.run(command, cwd=self.path, env=environment, check=check, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def stage(self, name, text):
        self.write(name, text)
        self.call("git", "add", name)

    def commit(self, *options):
        return self.call("git", "commit", "-m", "change", *options, check=False)

    def add_commit(self, name, text):
        self.stage(name, text)
        assert self.commit("--no-verify").returncode == 0

    def start(self):
        self.call("git", "init", "-q", "--initial-branch=main")
        self.call("git", "add", ".")
        assert self.commit().returncode == 0
        return self


def each(option, values):
    return [word for value in values for word in (option, value)]


def subjects(findings):
    return sorted({(f["rule"], f.get("domain", ""), f.get("type", "")) for f in findings})


def place(location):
    return f"{location['path']}:{location['line']}"


def skipped(report):
    return {skip["rule"]: skip["reason"] for skip in report["skipped"]}
