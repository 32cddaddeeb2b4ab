"""The command `diff`."""
import random
import runpy
import subprocess

import pytest
from harness import (BAD, CONFIG, CORE_WRITE, DEVICES, PLAT_CIL, PLAT_CONTEXTS, PRECOMPILED, ROOT,
                     VENDOR_CIL, VENDOR_CONTEXTS, Folder, place, skipped)

LISTS = ("gained", "lost", "relabelled", "joined", "left", "new_findings", "mended_findings")
VIOLATORS = "system_writes_vendor_properties_violators"
OLD = DEVICES / "compliant"


def access(report, key):
    return {(entry["domain"], entry["type"], entry["class"]): entry for entry in report[key]}


def members(report, key):
    return [(entry["type"], entry["attribute"], place(entry["location"])) for entry in report[key]]


def is_empty(report):
    return not any(report[key] for key in LISTS)


def test_a_device_does_not_differ_from_itself(violating):
    assert is_empty(violating.report("diff", "--all", DEVICES / "violating", "."))


def test_gain_and_loss_mirror_each_other(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    forward, back = device.report("diff", OLD, "."), device.report("diff", ".", OLD)
    write = access(forward, "gained")["shell", "vendor_led_prop", "property_service"]
    assert write["permissions"] == ["set"] and write["crosses_boundary"]
    assert write["location"]["line"] == len((device / VENDOR_CIL).read_text().splitlines())
    assert access(back, "lost").keys() == access(forward, "gained").keys()
    assert not forward["lost"] and not back["gained"]
    assert forward["new_findings"] == back["mended_findings"] != []
    assert device.run("diff", OLD, ".").returncode == 0


def test_only_all_compares_other_classes(device):
    device.append(VENDOR_CIL, "(allow hal_fan hal_fan_exec (file (write)))\n")
    assert is_empty(device.report("diff", OLD, "."))
    assert "--all compares every class" in device.run("diff", OLD, ".").stdout
    [gained] = device.report("diff", "--all", OLD, ".")["gained"]
    assert (gained["permissions"], gained["crosses_boundary"]) == (["write"], False)


def test_the_names_that_a_build_generates_make_no_noise(device, tmp_path):
    for folder, number in (Folder.copy_of(OLD, tmp_path / "old"), 900), (device, 901):
        folder.append(VENDOR_CIL, f"""
            (typeattribute base_typeattr_{number}) (typeattribute fan_reader)
            (typeattributeset base_typeattr_{number} (and (fan_reader) (not (dumpstate))))
            (allow base_typeattr_{number} vendor_fan_prop (file (read)))\n""")
    for path in device.path.rglob("*.cil"):
        path.write_text(path.read_text().replace("_31_0", "_202404"))
    assert is_empty(device.report("diff", "--all", "../old", "."))
    device.append(VENDOR_CIL, "(typeattributeset fan_reader (shell_202404))\n")
    text = device.run("diff", "../old", ".").stdout
    assert ": shell joins fan_reader\n  + shell may read vendor_fan_prop  (across" in text
    assert "typeattr" not in text and "_202404" not in text


def test_one_typeattribute_line_is_the_one_cause(repository):
    repository.add_commit("vendor/a.te", "attribute tuner;\nvendor_public_prop(vendor_led_prop)\n"
                          "set_prop(tuner, { vendor_fan_prop vendor_led_prop })\n")
    repository.stage("vendor/b.te", "\ntypeattribute shell tuner;\n")
    gained = repository.report("diff", "--staged")["gained"]
    assert len(gained) == 4 and {place(entry["location"]) for entry in gained} == {"vendor/b.te:2"}
    assert repository.run("diff", "--staged").stdout.startswith(
        "== More crosses the Treble boundary\n\n"
        "vendor/b.te:2: shell joins tuner\n    2 | typeattribute shell tuner;\n"
        "  + shell may set and read vendor_fan_prop, vendor_led_prop  (across the boundary)\n\n"
        "== New findings\n")


def test_leaving_an_excluded_attribute_grants_access(repository):
    repository.stage("vendor/a.te", "attribute shut_out;\n"
                     "get_prop({ appdomain -shut_out }, vendor_fan_prop)\n")
    repository.add_commit("vendor/b.te", "typeattribute shell shut_out;\n")
    repository.stage("vendor/b.te", "")
    [gained] = repository.report("diff", "--staged")["gained"]
    assert (gained["domain"], place(gained["location"]), gained["location_in"]) == (
        "shell", "vendor/b.te:1", "old")


def test_permissions_from_two_lines_are_one_entry_and_two_passages(repository):
    repository.stage("vendor/a.te", "allow hal_fan system_file:file { open read };\n"
                     "allow hal_fan system_file:file getattr;\n")
    [gained] = repository.report("diff", "--staged", "--all")["gained"]
    assert gained["permissions"] == ["getattr", "open", "read"]
    text = repository.run("diff", "--staged", "--all").stdout
    assert "vendor/a.te:1: " in text and "+ hal_fan on system_file: file { getattr }" in text


def test_what_crosses_the_boundary_comes_first(repository):
    repository.stage("vendor/a.te", "get_prop(hal_fan, vendor_default_prop)\n")
    repository.stage("vendor/z.te", "get_prop(hal_fan, build_vendor_prop)\n")
    text = repository.run("diff", "--staged").stdout
    assert text.index("vendor/z.te:1") < text.index("== Other changes") < text.index("vendor/a.te")


def test_a_violator_and_a_widened_type_both_show(repository):
    repository.replace("vendor/hal_fan.te", "vendor_internal_prop", "vendor_public_prop")
    repository.call("git", "add", ".")
    repository.stage("vendor/z.te", f"typeattribute shell {VIOLATORS};\n"
                     "typeattribute hal_fan coredomain;\npermissive hal_fan;\n")
    assert sorted(members(repository.report("diff", "--staged"), "joined")) == [
        ("hal_fan", "coredomain", "vendor/z.te:2"), ("hal_fan", "permissive", "vendor/z.te:3"),
        ("shell", VIOLATORS, "vendor/z.te:1"),
        ("vendor_fan_prop", "vendor_public_property_type", "vendor/hal_fan.te:5")]
    repository.commit()
    repository.add_commit("vendor/z.te", "")
    assert len(repository.report("diff", "--commit", "HEAD")["left"]) == 3


def test_a_domain_that_changes_sides_takes_its_properties_across(repository):
    repository.stage("vendor/z.te", "typeattribute hal_fan coredomain;\n")
    [joined] = repository.report("diff", "--staged")["joined"]
    assert joined["now_across"] == {"sets": ["vendor_fan_prop"], "reads": ["vendor_fan_prop"]}
    repository.commit()
    repository.stage("vendor/z.te", "")
    assert "! hal_fan may still read build_prop, debug_prop  (now across" in repository.run(
        "diff", "--staged").stdout


@pytest.mark.parametrize("line, exact", [("", False), (" exact int", True)])
def test_a_new_label_says_who_gains_and_loses_the_name(device, line, exact):
    device.append(VENDOR_CONTEXTS, f"vendor.pump u:object_r:vendor_fan_prop:s0{line}\n")
    [moved] = device.report("diff", OLD, ".")["relabelled"]
    assert (moved["property"], moved["exact"], moved["from"], moved["to"]) == (
        "vendor.pump", exact, "vendor_default_prop", "vendor_fan_prop")
    assert moved["writers"] == {"gained": ["hal_fan"], "lost": []}
    [back] = device.report("diff", ".", OLD)["relabelled"]
    assert (back["to"], back["location_in"]) == ("vendor_default_prop", "old")


def test_an_entry_that_keeps_the_label_is_no_change(device):
    device.append(VENDOR_CONTEXTS, "vendor.fan.speed u:object_r:vendor_fan_prop:s0 exact int\n")
    assert is_empty(device.report("diff", OLD, "."))
    device.replace(VENDOR_CONTEXTS, "vendor_fan_prop:s0 prefix", "vendor_default_prop:s0 prefix")
    assert [m["property"] for m in device.report("diff", OLD, ".")["relabelled"]] == ["vendor.fan."]


def test_a_change_cannot_hide_its_finding_behind_its_own_waiver(repository):
    repository.append(CONFIG, "waivers: [{rule: core-writes-vendor-property, domain: shell, "
                      "reason: soon}]\n")
    repository.call("git", "add", ".")
    repository.stage("vendor/a.te", BAD)
    assert repository.run("check", "--staged").returncode == 0
    [finding] = repository.report("diff", "--staged")["new_findings"]
    assert finding["rule"] == "core-writes-vendor-property"


def test_a_range_sums_its_commits_and_ignores_the_work_tree(repository):
    repository.add_commit("vendor/a.te", BAD)
    repository.add_commit("vendor/b.te", "get_prop(hal_fan, vendor_default_prop)\n")
    repository.write("vendor/b.te", "not policy")
    assert {entry["domain"] for entry in repository.report("diff", "--commit", "HEAD")["gained"]} \
        == {"hal_fan"}
    assert {"hal_fan", "shell"} <= {
        entry["domain"] for entry in repository.report("diff", "--commit", "HEAD~2..")["gained"]}


def test_a_rule_that_no_longer_runs_mends_nothing(device, violating):
    device = Folder.copy_of(violating.path, device / "../without-labels")
    for name in PLAT_CONTEXTS, VENDOR_CONTEXTS:
        (device / name).unlink()
    device.precompile()
    report = device.report("diff", violating.path, PRECOMPILED)
    assert "vendor-name-namespace" not in {f["rule"] for f in report["mended_findings"]}
    assert {"vendor-name-namespace", "labels of properties"} <= skipped(report).keys()
    assert "did not run on the old side" in device.run("diff", PRECOMPILED, violating.path).stdout


def test_what_cannot_be_compared_is_exit_2(repository):
    assert "diff OLD NEW" in repository.refusal("diff", OLD)
    assert "missing" in repository.refusal("diff", OLD, "missing")
    assert "text, json or markdown, not sarif" in repository.refusal(
        "diff", OLD, OLD, "--format", "sarif")
    assert "no earlier commit" in repository.refusal("diff", "--commit", "HEAD")
    repository.add_commit("vendor/a.te", "get_prop(nobody, debug_prop)\n")
    assert "before the change" not in repository.refusal("diff", "--commit", "HEAD")
    repository.stage("vendor/a.te", "")
    assert "vendor/a.te:1: before the change: unknown type nobody" in repository.refusal(
        "diff", "--staged")


def add_random_rules(folder, seed):
    """The seed also picks the types, and the order of a class's permissions."""
    dice = random.Random(seed)
    types = dice.sample([f"type{number}" for number in range(12)], 10)
    permissions = dice.sample([f"use{number}" for number in range(6)], 5)
    groups = [f"group{number}" for number in range(3)]
    lines = [f"(class gadget ({' '.join(permissions)})) (classorder (unordered gadget))",
             *(f"(type {name})" for name in types)]
    for group in groups:
        lines += [f"(typeattribute {group}) (expandtypeattribute ({group}) false)",
                  f"(typeattributeset {group} ({' '.join(dice.sample(types, 4))}))"]
    lines += [f"(allow {dice.choice(types + groups)} {dice.choice(types + groups + ['self'])} "
              f"(gadget ({' '.join(dice.sample(permissions, 2))})))" for _ in range(60)]
    folder.append(PLAT_CIL, "\n".join(lines) + "\n")
    folder.precompile()


def test_all_agrees_with_sediff(device, violating):
    reader = runpy.run_path(ROOT / "tests/benchmark/sediff_access.py")
    add_random_rules(device, 1)
    add_random_rules(violating, 2)
    policies = [device / PRECOMPILED, violating / PRECOMPILED]
    expected = reader["of_sediff"](subprocess.run(
        ["sediff", "--allow", *policies], check=True, capture_output=True, text=True).stdout)
    assert all(len(side) > 50 for side in expected)
    assert reader["of_report"](device.report("diff", "--all", *policies)) == expected
    report = device.report("diff", "--all", ".", violating.path)
    assert reader["of_report"](report) == expected
    assert all("line" in entry["location"] for entry in report["gained"] + report["lost"])
