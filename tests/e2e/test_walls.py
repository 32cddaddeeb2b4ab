"""A stranger's tree can make m4 run commands and can name programs. They get nowhere."""
import ctypes
import errno
import os
import platform
import select
import shutil
import signal
import socket
import struct
import subprocess
import time

import pytest
from harness import BINARY, CONFIG, Folder, subjects

pytestmark = pytest.mark.usefixtures("cache")
SECRET = "swordfish"
WRITE = "set_prop(shell, vendor_fan_prop)\n"
LANDLOCK_CALLS = [444, 445, 446]
PRCTL = {"x86_64": 157, "aarch64": 167}.get(platform.machine())
SET_SECCOMP, SET_NO_NEW_PRIVS = 22, 38

needs_walls = pytest.mark.skipif(ctypes.CDLL(None).syscall(444, 0, 0, 1) < 1 or not PRCTL,
                                 reason="this kernel has no Landlock")


@pytest.fixture
def outside(tmp_path):
    folder = Folder(tmp_path / "outside")
    folder.write("secret", SECRET + "\n")
    return folder


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield server


def state(folder):
    return {path: (path.lstat().st_mode, path.lstat().st_mtime_ns, path.is_file() and
                   path.read_bytes()) for path in folder.rglob("*")}


def write_script(folder, name, text):
    folder.write(name, text)
    (folder / name).chmod(0o755)


def mischief(tree, outside, listener):
    secret = outside / "secret"
    write_script(tree, "mischief", f"""#!/bin/bash
echo ran
cat {secret} /proc/$PPID/environ /proc/self/fd/9 $HOME/secret; echo $TOKEN; cat <&9
echo x >{outside.path}/marker; echo x >marker; echo x >>{secret}; echo x >>vendor/a.te
chmod 600 {secret}; touch {secret}; truncate -s 0 {secret}; mkdir {outside.path}/new
ln {secret} $TMPDIR/link; ln -s {secret} $TMPDIR/soft; cat $TMPDIR/*; mv {secret} $TMPDIR
rm {secret}; echo x >/dev/tcp/127.0.0.1/{listener.getsockname()[1]}
""")


RUN = "./mischief 2>&1 | tr -cd a-z"
WAYS = {
    "syscmd": f"syscmd(`{RUN}');\n",
    "esyscmd": f"esyscmd(`{RUN}');\n",
    "builtin": f"builtin(`esys'`cmd', `{RUN}');\n",
    "m4": f"echo $({RUN}) >&2; exit 1",
    "checkpolicy": f"echo $({RUN}) >&2; exit 1",
}


@needs_walls
@pytest.mark.parametrize("way", WAYS)
def test_a_command_leaves_no_trace_and_leaks_nothing(tree, outside, listener, tmp_path, way):
    mischief(tree, outside, listener)
    if way in ("m4", "checkpolicy"):
        write_script(tree, "program", f"#!/bin/sh\n{WAYS[way]}\n")
        tree.append(CONFIG, f"{way}: ./program\n")
    else:
        tree.write("vendor/a.te", WAYS[way])
    (tmp_path / "temporary").mkdir()
    before = state(tmp_path)
    with open(outside / "secret") as held_open:
        shown = tree.refusal("check", preexec_fn=lambda: os.dup2(held_open.fileno(), 9),
                             close_fds=False, env={"TOKEN": SECRET, "HOME": str(outside.path),
                                                   "TMPDIR": str(tmp_path / "temporary")})
    assert "ran" in shown and SECRET not in shown
    after = state(tmp_path)
    del before[tmp_path / "temporary"], after[tmp_path / "temporary"]
    assert after == before
    with pytest.raises(BlockingIOError):
        listener.accept()


@needs_walls
@pytest.mark.parametrize("text", [
    "include(`{}')", "sinclude(`{}')", "include(`../outside/secret')", "include(`link')",
    "include(`folder/secret')", "builtin(`include', `{}')", "undivert(`{}')"])
def test_a_file_outside_is_not_included(tree, outside, text):
    (tree / "link").symlink_to(outside / "secret")
    (tree / "folder").symlink_to(outside.path)
    tree.write("vendor/a.te", text.format(outside / "secret") + ";\n")
    shown = tree.refusal("check")
    assert "vendor/a.te:1: m4" in shown and SECRET not in shown


def test_a_policy_file_may_be_a_link_to_policy_and_to_nothing_else_outside(tree, outside):
    outside.write("shared.te", WRITE)
    (tree / "vendor/a.te").symlink_to(outside / "shared.te")
    assert tree.findings("check", rule="core-writes-vendor-property")
    (tree / "vendor/b.te").symlink_to(outside / "secret")
    shown = tree.refusal("check")
    assert "vendor/b.te: it is a link to" in shown and SECRET not in shown


@needs_walls
def test_naming_a_folder_or_linking_to_it_does_not_open_it(tree, outside):
    write_script(tree, "tools/bin/m4", f"#!/bin/sh\ncat {outside / 'secret'} >&2; exit 1\n")
    (tree / "tools/lib").symlink_to(outside.path)
    tree.append(CONFIG, "m4: tools/bin/m4\n")
    shown = tree.refusal("check", "--source", "odm=vendor", "--source", "vendor=vendor")
    assert "Permission denied" in shown and SECRET not in shown


WRAPPERS = {
    "on PATH": '#!/bin/sh\nexec NAME "$@"\n',
    "with no first line": 'exec NAME "$@"\n',
    "by its path": '#!/bin/bash\nset -eu\nexec OUTSIDE/NAME "$@"\n',
    "by a variable": '#!/bin/sh\nexec "$REAL_NAME" "$@"\n',
    "beside it": '#!/bin/sh\n. ./settings\nexec "$(dirname "$0")/real-NAME" "$@"\n',
    "with scratch files": '#!/bin/sh\nset -e\nd=$(mktemp -d)\ntouch $d/a\ncp $d/a $d/b\n'
                          'NAME "$@" >$d/a\nsed -i s/zz/zz/ $d/a\nmv $d/a $d/b\ncat $d/b\n',
    "by a variable that names it": '#!/bin/sh\nexec nice "$BARE_NAME" "$@"\n',
    "with settings": '#!/bin/sh\n. "$(dirname "$0")/settings.sh"\nexec NAME "$@"\n',
    "through another": '#!/bin/sh\nexec OUTSIDE/inner-NAME "$@"\n',
    "in Python": '#!/usr/bin/python3\nimport subprocess, sys\n'
                 'sys.exit(subprocess.call(["NAME", *sys.argv[1:]], close_fds=False))\n',
    "that leaves a process": '#!/bin/sh\nsleep 600 &\nexec timeout 60 NAME "$@"\n',
}


@pytest.mark.parametrize("kind", WRAPPERS)
def test_wrapper_scripts_work(tree, outside, tmp_path, kind):
    tree.write("vendor/a.te", WRITE)
    tree.write("settings", "")
    wanted = tree.report("check")
    variables = {"TMPDIR": str(tmp_path / "temporary")}
    (tmp_path / "temporary").mkdir()
    for name in ("m4", "checkpolicy"):
        shutil.copy(shutil.which(name), outside / name)
        shutil.copy(shutil.which(name), tmp_path / f"real-{name}")
        variables[f"REAL_{name}"] = str(outside / name)
        variables[f"BARE_{name}"] = name
        write_script(outside, f"inner-{name}", f'#!/bin/sh\nexec {name} "$@"\n')
        (tmp_path / "settings.sh").write_text("")
        text = WRAPPERS[kind].replace("NAME", name).replace("OUTSIDE", str(outside.path))
        write_script(Folder(tmp_path), f"wrap-{name}", text)
        tree.append(CONFIG, f"{name}: ../wrap-{name}\n")
    assert tree.report("check", env=variables) == wanted
    assert not list((tmp_path / "temporary").iterdir())


@needs_walls
def test_a_wrapper_that_lacks_something_is_no_silent_pass(tree, outside):
    tree.write("vendor/a.te", f"ifdef(`with_led', `{WRITE}')\n")
    tree.append(CONFIG, "m4: ./wrap\n")
    write_script(tree, "wrap", '#!/bin/sh\nexec m4 ${WITH_LED:+-Dwith_led} "$@"\n')
    assert tree.findings("check", env={"WITH_LED": "1"})
    assert "./wrap does not get the value of WITH_LED" in \
        tree.run("check", env={"WITH_LED": SECRET}).stdout
    write_script(tree, "wrap", f'#!/bin/sh\nexec m4 $(cat {outside / "secret"}) "$@"\n')
    assert "the walls around ./wrap refused it something" in tree.run("check").stdout
    write_script(tree, "wrap", f'#!/bin/sh\n. {outside / "secret"}\nexec m4 "$@"\n')
    shown = tree.refusal("check")
    assert "runs inside walls" in shown and "install" not in shown


def test_a_checkout_that_is_the_home_folder_keeps_its_hidden_files(kite):
    top = Folder(kite.path.parents[2])
    call = {"env": {"HOME": str(top.path)}}
    for name in ("vendor/x.m4", ".ssh/x.m4"):
        top.write(name, "# nothing\n")
        kite.write("sepolicy/vendor/a.te", f"include(`{name}')\n")
        done = kite.run("check", "--product", "acme_kite", **call)
        assert ("cannot include" in done.stderr) == name.startswith(".")


def forbid(landlock, seccomp):
    """Does to this process what a container does."""
    def step(code, value, skip=0):
        return struct.pack("HBBI", code, 0, skip, value)
    load, unless_equal, give = 0x20, 0x15, 0x06
    refuse = step(give, 0x50000 | errno.EPERM)
    steps = step(load, 0)
    for call in LANDLOCK_CALLS * landlock:
        steps += step(unless_equal, call, 1) + refuse
    if seccomp:
        steps += step(unless_equal, PRCTL, 3) + step(load, 16)
        steps += step(unless_equal, SET_SECCOMP, 1) + refuse
    steps = ctypes.create_string_buffer(steps + step(give, 0x7fff0000))
    program = struct.pack("HP", len(steps) // 8, ctypes.addressof(steps))
    prctl = ctypes.CDLL(None).prctl
    assert prctl(SET_NO_NEW_PRIVS, 1, 0, 0, 0) == prctl(SET_SECCOMP, 2, program, 0, 0) == 0


@needs_walls
@pytest.mark.parametrize("landlock, seccomp, words", [
    (True, False, "Landlock is not available here"),
    (False, True, "seccomp is not available here"),
    (True, True, "Landlock and seccomp are not available here")])
def test_without_walls_the_verdict_is_the_same_and_the_report_says_so(tree, device, landlock,
                                                                      seccomp, words):
    tree.write("vendor/a.te", WRITE)
    held = tree.report("check")
    for options in ((), ("--no-cache",)):
        bare = tree.report("check", *options, preexec_fn=lambda: forbid(landlock, seccomp))
        assert subjects(bare["findings"]) == subjects(held["findings"]) != []
        [notice] = set(bare["notices"]) - set(held["notices"])
        assert notice.startswith(words)
    assert device.report("check", ".", preexec_fn=lambda: forbid(landlock, seccomp)) == \
        device.report("check", ".")


def test_a_signal_ends_the_run_and_its_programs_and_leaves_nothing(tree, tmp_path):
    write_script(tree, "slow", "#!/bin/sh\nsleep 600 &\necho $! >$TMPDIR/a\n"
                               "mv $TMPDIR/a $TMPDIR/started\nwait\n")
    tree.append(CONFIG, "m4: ./slow\n")
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    with subprocess.Popen([BINARY, "check"], cwd=tree.path,
                          env={**os.environ, "TMPDIR": str(temporary)}) as run:
        while not (started := list(temporary.glob("*/started"))):
            assert run.poll() is None
            time.sleep(0.01)
        sleeper = os.pidfd_open(int(started[0].read_text()))
        run.terminate()
    assert run.returncode == -signal.SIGTERM and not list(temporary.iterdir())
    assert select.select([sleeper], [], [], 60)[0]


@pytest.mark.parametrize("name, answer", [("m4", "m4: illegal option"),
                                          ("checkpolicy", "29 (compatibility range 29-15)")])
def test_a_missing_or_old_program_names_its_package(tree, tmp_path, name, answer):
    for program in {"m4", "checkpolicy"} - {name}:
        shutil.copy(shutil.which(program), tmp_path / program)
    only = {"PATH": str(tmp_path)}
    assert f"cannot run {name}: No such file or directory; install the package '{name}'" in \
        tree.refusal("check", env=only)
    write_script(Folder(tmp_path), name, f"#!/bin/sh\necho '{answer}'\nexit 1\n")
    assert f"; install the package '{name}'" in tree.refusal("check", env=only)


def test_the_report_names_a_configuration_from_outside_the_repository(tree, tmp_path):
    line = f"configuration: ../{CONFIG}\n"
    inside = {"cwd": tree / "vendor"}
    assert line in tree.run("check", **inside).stdout
    assert line in tree.run("explain", "shell", **inside).stdout
    assert tree.report("check", **inside)["configuration"] == f"../{CONFIG}"
    for name in ("sarif", "github", "markdown", "html"):
        assert CONFIG in tree.run("check", "--format", name, **inside).stdout
    (tree / "vendor/.git").mkdir()
    assert line in tree.run("check", **inside).stdout
    (tree / "vendor/.git").rename(tree / ".git")
    assert "configuration" not in tree.run("check", **inside).stdout
    assert "configuration" not in tree.report("check", **inside)
    if os.geteuid() == 0:
        os.chown(tree / ".git", 1234, 1234)
        assert line in tree.run("check", **inside).stdout
