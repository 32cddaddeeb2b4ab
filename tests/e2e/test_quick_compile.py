"""The quick compile takes types and rules from our own reading, and must agree with CIL."""
import random
import shutil

import pytest
from harness import CONFIG

START = ("type led_file, file_type; attribute led_group; typealias led_file alias led_alias;\n"
         "type adc; type led_sysfs, fs_type, sysfs_type; set_prop(shell, vendor_fan_prop)\n")
USUAL = [
    "type led_two alias { led_a led_b }, file_type, led_group; typeattribute led_b sysfs_type;",
    "typeattribute led_alias led_group; allow hal_fan led_group:file write;",
    "permissive hal_fan; expandattribute { led_group } true;;",
    "type_transition domain led_file:{ file sock_file } system_file;" * 2,
    'type_transition hal_fan led_file:file system_file "a"; '
    'type_transition hal_fan led_alias:file led_file "b";',
    "TYPE led, domain; role r types led_group;"]
REFUSED = [
    "type user;", "type FS_USE_TASK;", "attribute role_transition;", "type _led;",
    "type led_two, led_file;", "typeattribute led_file led_alias;", "attribute led_two, domain;",
    "attribute led_two alias led_three;", "typealias led_group alias led_two;",
    "typealias led_file;", "typealias led_file alias led_two, domain;",
    "typealias led_file alias { led_two -led_three };", "typeattribute led_file alias a_b domain;",
    "permissive led_group;", "expandattribute led_file true;", "expandattribute ~led_group true;",
    "type_transition hal_fan led_file:file led_group;",
    "type_transition hal_fan led_file:no_class led_file;",
    "type_transition * led_file:file led_file;",
    'type_transition hal_fan led_file:file led_file "a/b";',
    "type_transition domain led_file:file led_file; type_transition init led_alias:file init;",
    'type_transition { domain -init } led_file:file led_file "a"; '
    'type_transition hal_fan led_file:file init "a";',
    'type_transition hal_fan led_file:file led_file "a";' * 2,
    'type_transition hal_fan led_file:file led_file "*"; '
    "type_transition hal_fan led_file:file init;",
    "auditdeny hal_fan led_file:file read;",
    "type cil_gen_require;", pytest.param(f"type led_{'x' * 2048};", id="long name"),
    "range_transition domain file_type s0; range_transition coredomain file_type s0 - s0:c0;",
    "role r2_x; role_transition r domain r; role_transition r appdomain r2_x;",
    "type_transition { -init } led_file:file led_file; type_transition hal_fan led_file:file init;",
    "role r types treble_lint_type;",
    "role r types type led_two;", "role r types led_file allow init led_file:file read;"]
LABELS = "genfscon sysfs /led u:object_r:led_sysfs:s0\ngenfscon sysfs {}\n"
REFUSED_LABELS = [
    "/a u:object_r:led_group:s0", "/a u:object_r:led_file:s9", "/a u:object_r:led_file",
    "a u:object_r:led_file:s0", "/a u:r:led_file:s0",
    "/a u:object_r:led_file:s0:c99999", "/a u:object_r:led_file:s0;",
    "/a U:object_r:led_file:s0", "/a u:OBJECT_R:led_file:s0", "/a u:object_r:adc:s0",
    '/a" u:object_r:led_file:s0', pytest.param(f"/{'a' * 9000} u:object_r:led_file:s0", id="long"),
    "/a -z u:object_r:led_file:s0", "/a u:object_r:led_file:s0 type led_two;",
    "/a u:object_r:led_file:s0 policycap open_perms;",
    "/a u:object_r:led_file:s0 policycap not_invented_yet;"]


def outcome(tree, way=None):
    """`way` is the only one that checkpolicy lets through."""
    options = []
    if way:
        test = {"cil": "=", "quick": "!="}[way]
        tree.write(way, f'#!/bin/sh\n[ "$1" {test} -C ] && exec checkpolicy "$@"\n')
        (tree / way).chmod(0o755)
        tree.write("way.yaml", (tree / CONFIG).read_text() + f"checkpolicy: ./{way}\n")
        options = ["--config", "way.yaml"]
    done = tree.run("check", "--all", "--verbose", *options)
    return done.returncode, done.stdout.replace("way.yaml", CONFIG), done.stderr


@pytest.mark.parametrize("text", USUAL)
def test_usual_statements_go_the_quick_way_to_the_same_findings(tree, text):
    tree.write("vendor/led.te", f"{START}{text}\n")
    tree.write("vendor/genfs_contexts", LABELS.format('"/led/a" u:object_r:led_alias:s0'))
    quick = outcome(tree, "quick")
    assert quick[0] == 1 and quick == outcome(tree, "cil")


@pytest.mark.parametrize("text", REFUSED)
def test_a_statement_that_the_compilers_refuse_is_refused(tree, text):
    tree.write("vendor/led.te", f"{START}{text}\n")
    assert tree.refusal("check")


@pytest.mark.parametrize("text", REFUSED_LABELS)
def test_a_label_that_the_compilers_refuse_is_refused(tree, text):
    tree.write("vendor/led.te", START)
    tree.write("vendor/genfs_contexts", LABELS.format(text))
    assert tree.refusal("check")


@pytest.mark.parametrize("keyword", ["allow", "dontaudit", "neverallow"])
def test_a_rule_that_leaves_a_class_no_permission_is_refused_at_its_line(tree, keyword):
    tree.write("vendor/led.te", f"{START}{keyword} hal_fan led_file:{{ file sock_file }} ~write;\n")
    assert "led.te:3: the '~' leaves the class sock_file no permission" in tree.refusal("check")
    assert outcome(tree, "cil")[0] == 2


@pytest.mark.parametrize("numbers", ["0x8927 0xffff", "0x8927-0xffff", "0-0x8927", "0-0xffff"])
def test_a_complement_of_the_first_or_last_ioctl_is_what_checkpolicy_makes_of_it(tree, numbers):
    tree.write("vendor/led.te", "allow shell self:udp_socket ioctl;\n"
               f"allowxperm shell self:udp_socket ioctl ~{{ {numbers} }};\n")
    assert outcome(tree) == outcome(tree, "cil")


def test_a_permissive_alias_counts_as_it_does_through_cil(tree):
    tree.write("vendor/led.te", "typealias hal_fan alias led; permissive led;\n")
    assert outcome(tree) == outcome(tree, "cil")


def test_a_new_type_with_its_label_and_rules_starts_no_compiler(tree, tmp_path):
    program = tmp_path / "checkpolicy"
    shutil.copy(shutil.which("checkpolicy"), program)
    tree.append(CONFIG, "checkpolicy: ../checkpolicy\n")
    text = "type led_sysfs; type led_{0}, fs_type, sysfs_type; allow hal_fan led_{0}:file read;\n"
    tree.write("vendor/led.te", text.format("one"))
    tree.write("vendor/genfs_contexts", LABELS.format("/one u:object_r:led_one:s0"))
    assert tree.findings("check") == []
    program.chmod(0o644)
    tree.write("vendor/led.te", text.format("two") + "set_prop(shell, vendor_fan_prop)\n")
    tree.write("vendor/genfs_contexts", LABELS.format("/two u:object_r:led_two:s0"))
    assert tree.findings("check", rule="core-writes-vendor-property")


@pytest.mark.parametrize("seed", range(8))
def test_a_statement_with_a_word_changed_gets_the_verdict_of_the_way_through_cil(tree, seed):
    chance = random.Random(seed)
    words = " ".join(USUAL).replace(";", " ;").split()
    changed = chance.choice(USUAL).replace(";", " ;").split()
    changed[chance.randrange(len(changed))] = chance.choice(words)
    tree.write("vendor/led.te", START + " ".join(changed) + "\n")
    assert outcome(tree)[:2] == outcome(tree, "cil")[:2]


@pytest.mark.parametrize("path, text", [
    ("vendor/led.te", "type hal_fan.led, domain;"),
    ("../platform/private/technical_debt.cil", "(typeattributeset domain (nobody))")])
def test_what_only_libsepol_refuses_is_shown_at_its_source_line(tree, path, text):
    tree.write(path, f"\n{text}\n")
    assert f"error: {path}:2: libsepol cannot compile" in tree.refusal("check")
