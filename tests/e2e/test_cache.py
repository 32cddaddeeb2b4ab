"""The cache, and the quick way to compile, only save time."""
import os
import random
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import CONFIG

pytestmark = pytest.mark.usefixtures("cache")
DOMAINS = ["shell", "system_app", "hal_fan", "{ domain -init }", "appdomain", "fan_client"]
TYPES = ["vendor_fan_prop", "debug_prop", "serialno_prop", "default_prop", "property_type"]
FILES = ["vendor/a.te", "vendor/b.te", "vendor/te_macros", "../platform/vendor/c.te"]
DEBT = """(typeattribute debt_only)
(typeattributeset debt_only ((and (appdomain) ((not (shell))))))
(typeattributeset fan_client (debt_only))
"""
# Ways to define `alias_for(NAME, VALUE)`, which defines a macro where it is called.
DEFINERS = ["define(`alias_for', `ifelse($#, 2, `define(`$1', `$2')')')\n",
            "define(`join', `$1$2')define(`alias_for', `join(`def', `ine')(`$1', `$2')')\n",
            "define(`alias_for', defn(`pushdef'))\n",
            "define(`alias_for', `builtin(`def'`ine', $@)')\n",
            "define(`alias_for', `traceoff(`define')define($@)traceon(`define')')\n",
            "define(`alias_for', `debugfile(`')define($@)')\n"]


def random_text(chance, name):
    domain, type_ = chance.choice(DOMAINS), chance.choice(TYPES)
    if name.endswith("macros"):
        return chance.choice(["define(`get_prop', `allow $1 $2:file lock;')\n", "# nothing\n", ""])
    return "\n" * chance.randrange(3) + chance.choice([
        f"set_prop({domain}, {type_})\n", f"get_prop({domain}, {type_})\n",
        f"userdebug_or_eng(`\n  set_prop({domain}, {type_})\n')\n",
        f"neverallow {domain} {type_}:file {chance.choice(['read', 'lock', 'set'])};\n",
        f"allow {domain} self:udp_socket ioctl;\n", "typeattribute hal_fan coredomain;\n",
        f"define(`shell', `{chance.choice(['hal_fan', 'platform_app'])}')\n", "type twice;\n",
        f"alias_for(`shell', `{chance.choice(['hal_fan', 'platform_app'])}')\n"])


def outcome(tree, *arguments, **options):
    done = tree.run(*arguments, "--format", "json", **options)
    return done.returncode, done.stdout.replace("cil.yaml", CONFIG), done.stderr


@pytest.mark.parametrize("seed", range(3))
def test_the_verdict_is_the_same_with_the_cache_without_it_and_through_cil(tree, cache, seed):
    chance = random.Random(seed)
    tree.append("../platform/public/attributes",
                "attribute fan_client;\nexpandattribute fan_client true;\n")
    tree.write("../platform/private/technical_debt.cil", DEBT)
    tree.append("../platform/public/te_macros", DEFINERS[0])
    tree.write("only-cil", '#!/bin/sh\n[ "$1" = -C ] && exec checkpolicy "$@"\n')
    (tree / "only-cil").chmod(0o755)
    tree.write("cil.yaml", (tree / CONFIG).read_text() + "checkpolicy: ./only-cil\n")
    codes = set()
    for _ in range(12):
        name = chance.choice(FILES)
        tree.write(name, random_text(chance, name))
        call = chance.choice(["check", "neverallow"]), "--variant", chance.choice(["user", "eng"])
        cached = outcome(tree, *call)
        assert cached == outcome(tree, *call, "--no-cache")
        assert cached == outcome(tree, *call, "--no-cache", "--config", "cil.yaml")
        codes.add(cached[0])
    assert len(codes) > 1 and list(cache.iterdir())


def test_a_second_run_starts_no_program_unless_the_program_has_changed(tree, tmp_path):
    for program in ("m4", "checkpolicy"):
        shutil.copy(shutil.which(program), tmp_path)
        tree.append(CONFIG, f"{program}: ../{program}\n")
    first = outcome(tree, "check")
    for program in ("m4", "checkpolicy"):
        (tmp_path / program).chmod(0o644)
    assert first[0] == 0 and outcome(tree, "check") == first
    assert "cannot run" in tree.refusal("check", "--no-cache")
    with (tmp_path / "m4").open("ab") as program:
        program.write(b"\0")
    assert "cannot run" in tree.refusal("check")


def test_a_damaged_or_unusable_cache_changes_nothing(tree, cache):
    tree.write("vendor/a.te", "set_prop(shell, vendor_fan_prop)\n")
    wanted = outcome(tree, "check", "--no-cache")
    assert wanted[0] == 1 and not cache.exists()
    for damage in (lambda data: data[:len(data) // 2], lambda data: b"",
                   lambda data: data.replace(b"shell", b"init ")):
        assert outcome(tree, "check") == wanted
        for entry in cache.iterdir():
            entry.write_bytes(damage(entry.read_bytes()))
    assert outcome(tree, "check") == wanted
    assert outcome(tree, "check", env={"XDG_CACHE_HOME": "/dev/null/none"}) == wanted


def test_a_folder_that_others_can_write_is_not_used(tree, cache):
    cache.mkdir()
    cache.chmod(0o777)
    assert tree.findings("check") == [] and not list(cache.iterdir())


def test_the_cache_drops_its_oldest_entries_and_nothing_else(tree, cache):
    cache.mkdir(mode=0o700)
    for name in ("a" * 64, "b" * 64, "notes"):
        subprocess.run(["truncate", "--size=200M", cache / name], check=True)
    os.utime(cache / ("a" * 64), (1, 1))
    assert tree.findings("check") == []
    left = {entry.name for entry in cache.iterdir()}
    assert {"b" * 64, "notes"} < left and "a" * 64 not in left


def test_parallel_runs_share_a_cache(tree):
    tree.write("vendor/a.te", "set_prop(shell, vendor_fan_prop)\n")
    with ThreadPoolExecutor(6) as pool:
        outcomes = set(pool.map(lambda _: outcome(tree, "check"), range(6)))
    assert outcomes == {outcome(tree, "check", "--no-cache")}


def test_what_m4_takes_from_elsewhere_is_not_cached(tree):
    tree.write("vendor/a.te", "include(`more.inc')\n")
    tree.write("more.inc", "\n")
    assert tree.findings("check") == []
    tree.write("more.inc", "set_prop(shell, vendor_fan_prop)\n")
    assert tree.findings("check")


@pytest.mark.parametrize("definer", DEFINERS)
@pytest.mark.parametrize("caller", ["vendor/a.te", "../platform/public/a.te"])
def test_a_file_that_defines_a_macro_by_any_means_is_seen_to(tree, definer, caller):
    tree.append("../platform/public/te_macros", definer)
    tree.write(caller, "alias_for(`fan_user', `hal_fan')\n")
    tree.write("vendor/b.te", "set_prop(fan_user, vendor_fan_prop)\n")
    for domain, count in (("hal_fan", 0), ("shell", 1), ("hal_fan", 0)):
        tree.write(caller, f"alias_for(`fan_user', `{domain}')\n")
        assert len(tree.findings("check", rule="core-writes-vendor-property")) == count
        assert outcome(tree, "check") == outcome(tree, "check", "--no-cache")


def test_a_file_that_starts_to_define_changes_the_files_after_it(tree):
    tree.write("vendor/a.te", "\n")
    tree.write("vendor/z.te", "set_prop(hal_fan, vendor_fan_prop)\n")
    assert tree.findings("check") == []
    tree.write("vendor/y.te", "define(`hal_fan', `shell')\n")
    assert tree.findings("check", rule="core-writes-vendor-property")


def test_macros_that_are_defined_inside_a_divert_are_cached(tree, tmp_path):
    tree.write("vendor/te_macros", "divert(-1)\ndefine(`fan', `hal_fan')\ndivert(0)\n")
    shutil.copy(shutil.which("m4"), tmp_path)
    tree.append(CONFIG, "m4: ../m4\n")
    first = outcome(tree, "check")
    (tmp_path / "m4").chmod(0o644)
    assert first[0] == 0 and outcome(tree, "check") == first


@pytest.mark.parametrize("text", ["divert(1)\n{}\ndivert(0)\n", "m4wrap(`{}')\n"])
def test_text_that_m4_holds_back_is_not_lost_in_silence(tree, text):
    tree.write("vendor/a.te", text.format("set_prop(shell, vendor_fan_prop)"))
    assert "vendor/a.te:1: m4: divert() or m4wrap() moves" in tree.refusal("check")


def test_a_command_runs_each_time_and_is_named(tree):
    tree.write("vendor/a.te", "set_prop(esyscmd(`cat who'), vendor_fan_prop)\n")
    for domain, count in (("hal_fan", 0), ("shell", 1)):
        tree.write("who", domain)
        report = tree.report("check")
        assert [f["rule"] for f in report["findings"]].count("core-writes-vendor-property") == count
        assert any(n.startswith("vendor/a.te makes m4 run a command") for n in report["notices"])


def test_a_remembered_digest_is_not_taken_for_another_program_of_that_name(tree, tmp_path):
    """Only the digests of programs that are some seconds old are remembered."""
    tree.append(CONFIG, "m4: ../m4\n")
    (tmp_path / "m4").symlink_to(shutil.which("m4"))
    assert tree.findings("check") == tree.findings("check") == []
    (tmp_path / "m4").unlink()
    (tmp_path / "m4").symlink_to(shutil.which("false"))
    assert "it failed and gave no reason" in tree.refusal("check")
