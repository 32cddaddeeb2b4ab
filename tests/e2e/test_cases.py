"""Whole-output snapshots. A file in tests/cases changes the compliant example device, runs one
command, and holds all that it prints:

    -- run ARGUMENTS --     the command; its body is standard input
    -- add FILE --          appends to a file
    -- write FILE --        replaces one
    -- precompile --        compiles the CIL, as it stands here, to a precompiled policy
    -- platform --          copies the example platform's sources to system/sepolicy
    -- commit --            makes a git repository of all that is there
    -- stage FILE --        replaces a file, and stages it
    -- output --            last; `pytest --update` rewrites it
"""
import re
import shlex

import pytest
from harness import (PLAT_CIL, PLAT_CONTEXTS, ROOT, SOURCES, VENDOR_CIL, VENDOR_CONTEXTS, Folder,
                     Repository)

CASES = ROOT / "tests/cases"
SHORT_NAMES = {"plat.cil": PLAT_CIL, "vendor.cil": VENDOR_CIL,
               "plat.contexts": PLAT_CONTEXTS, "vendor.contexts": VENDOR_CONTEXTS,
               "vendor.files": "vendor/etc/selinux/vendor_file_contexts",
               "vendor.apps": "vendor/etc/selinux/vendor_seapp_contexts"}


def snapshot_of(case):
    return case.read_text().partition("-- output --\n")[2]


@pytest.mark.parametrize("case", sorted(CASES.rglob("*.txt")),
                         ids=lambda case: str(case.relative_to(CASES)))
def test_snapshot(case, device, update):
    script = case.read_text().partition("-- output --\n")[0]
    parts = re.split(r"^-- (\w+) ?(.*) --\n", script, flags=re.M)[1:]
    output = ""
    for verb, argument, body in zip(parts[::3], parts[1::3], parts[2::3]):
        if verb == "run":
            done = device.run(*shlex.split(argument), stdin=body)
            output += f"{done.stdout}{done.stderr}exit {done.returncode}\n"
        elif verb == "platform":
            Folder.copy_of(SOURCES / "platform", device / "system/sepolicy")
        elif verb == "commit":
            Repository(device.path).start()
        elif verb == "stage":
            Repository(device.path).stage(argument, body)
        elif verb == "precompile":
            device.precompile()
        else:
            {"add": device.append, "write": device.write}[verb](
                SHORT_NAMES.get(argument, argument), body)
    if update:
        case.write_text(f"{script}-- output --\n{output}")
    assert output == snapshot_of(case)


def test_every_rule_fires_and_has_a_near_miss(tmp_path):
    for rule in Folder(tmp_path).report("rules")["rules"]:
        tag = f"[{rule['id']}]"
        assert tag in snapshot_of(CASES / "rules" / f"{rule['id']}.fires.txt")
        near_miss = snapshot_of(CASES / "rules" / f"{rule['id']}.near-miss.txt")
        assert tag not in near_miss and near_miss.endswith("exit 0\n")
        assert not re.search(rf"^skipped:.* {rule['id']}[,:]", near_miss, flags=re.M)
        assert "--verbose lists them" not in near_miss
