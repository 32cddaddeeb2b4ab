"""Policy sources: assembly, source lines and errors."""
import json

import pytest
from harness import CONFIG, SOURCES, Folder, place, skipped, subjects

LED = "vendor_public_prop(vendor_led_prop)\n"


@pytest.mark.parametrize("command", ["check", "neverallow"])
def test_sources_and_cil_agree(violating, command):
    from_sources = Folder(SOURCES / "violating").findings(command)
    assert from_sources and subjects(from_sources) == subjects(violating.findings(command, "."))
    assert Folder(SOURCES / "compliant").findings(command) == []


def test_findings_are_on_the_calls_line(tree):
    tree.write("vendor/led.te", LED + """userdebug_or_eng(`
  # set_prop(shell, vendor_led_prop)
  get_prop(shell, vendor_led_prop)
  dontaudit shell vendor_led_prop:property_service set;
  set_prop(shell, vendor_led_prop)
  compatible_property_only(`
    allow {
      system_app
    } vendor_led_prop:property_service set;
    typeattribute shell system_writes_vendor_properties_violators;
  ')
')
set_prop(platform_app,
         vendor_led_prop)
""")
    assert len(tree.findings("check")) == 1
    found = tree.findings("check", "--define", "target_build_variant=userdebug")
    assert [(f["domain"], place(f["location"])) for f in found] == [
        ("shell", "vendor/led.te:6"), ("system_app", "vendor/led.te:8"),
        ("shell", "vendor/led.te:11"), ("platform_app", "vendor/led.te:14")]


def test_contexts_go_through_m4_with_a_newline_between_files(tree):
    tree.write("vendor/property_contexts", "ifdef(`NAME', `NAME u:object_r:vendor_fan_prop:s0')")
    tree.write("more/property_contexts", "\nfan. u:object_r:vendor_fan_prop:s0")
    tree.replace(CONFIG, "vendor: vendor", "vendor: [vendor, more]\ndefines: {NAME: led.}")
    found = tree.findings("check", "--sdk", 34, rule="vendor-name-namespace")
    assert {f["property"]: place(f["location"]) for f in found} == {
        "led.": "vendor/property_contexts:1", "fan.": "more/property_contexts:2"}


def test_the_platforms_vendor_folder_flags_and_technical_debt_count(tree):
    tree.write("../platform/flagging/flagging_macros",
               "define(`is_flag_enabled', `ifelse(target_flag_$1, `true', `$2')')\n")
    tree.write("../platform/vendor/hal.te", LED + "attribute led_client;\n"
               "is_flag_enabled(LED, `set_prop(led_client, vendor_led_prop)')\n")
    tree.write("../platform/private/technical_debt.cil", "(typeattributeset led_client (shell))\n")
    assert tree.findings("check") == []
    [finding] = tree.findings("check", "--define", "target_flag_LED=true")
    assert (finding["domain"], place(finding["location"])) == (
        "shell", "../platform/vendor/hal.te:3")


@pytest.mark.parametrize("text, cause", [
    ("\nset_prop(hal_fan, vendor_fan_prp)\n", "2: unknown type vendor_fan_prp; did you mean"),
    ("\nallow hal_fan self:file read\n", "2: syntax error"),
    ("\nallow hal_fan self:file raed;\n\n\n", "2: checkpolicy: 'permission raed"),
    ("\nset_prp(hal_fan, vendor_fan_prop)\n", "2: unknown macro set_prp"),
    ("\ntype init;\n\n", "2: init is declared twice"),
    ("\nget_prop(hal_fan, theme_prop)\n", "2: unknown type theme_prop: vendor policy cannot see"),
    ("\nuserdebug_or_eng(`\n", "2: m4: ERROR: end of file"),
    ("\n# comment", "2: m4: ERROR: end of file in comment; the file needs a final newline"),
    ("type a;\r\n", "CRLF"),
    ("\ufefftype a;\n", "byte-order mark"),
])
def test_errors_are_at_their_source_line(tree, text, cause):
    tree.write("vendor/bad.te", text)
    message = tree.refusal("check", "--sdk", 33)
    assert "error: vendor/bad.te:" in message and cause in message, message


@pytest.mark.parametrize("program", ["m4", "checkpolicy"])
def test_programs_can_be_named_and_a_missing_one_names_its_package(tree, program):
    tree.append(CONFIG, f"{program}: ./own\n")
    assert f"install the package '{program}'" in tree.refusal("check")
    tree.write("own", f'#!/bin/sh\n[ -e works ] && exec {program} "$@"\n'
                      'echo "own was run" >&2\nexit 1\n')
    (tree / "own").chmod(0o755)
    assert "own was run" in tree.refusal("check")
    tree.write("works", "")
    assert tree.findings("check") == []


def test_a_slip_in_a_path_is_no_pass(tree):
    assert "no such folder" in tree.refusal("check", "--source", "vendor=vendr")
    assert "holds no policy file" in tree.refusal("check", "--source", "vendor=..")
    assert "not a checkout" in tree.refusal("check", "--source", "platform=vendor")


def test_soong_variables_and_the_top_of_the_tree(tree, tmp_path):
    top = Folder(tmp_path)
    top.move("platform", "system/sepolicy")
    tree.write("vendor/led.te", LED + "set_prop(WRITER, vendor_led_prop)\n")
    top.write("out/soong/soong.variables", json.dumps({
        "BoardVendorSepolicyDirs": ["tree/vendor", "absent"], "BoardOdmSepolicyDirs": None,
        "SystemExtPrivateSepolicyDirs": ["tree/system_ext"], "Platform_sdk_version": 32,
        "BoardSepolicyM4Defs": ["WRITER=shell"], "ShippingApiLevel": "30"}))
    report = top.report("check", "--soong-variables", "out/soong/soong.variables")
    assert (report["device"]["sdk"], report["device"]["launch_api"]) == (32, 30)
    assert [place(f["location"]) for f in report["findings"]] == ["tree/vendor/led.te:2"]

    tree.replace(CONFIG, "../platform", "$ANDROID_BUILD_TOP/system/sepolicy")
    assert f"{CONFIG}:4: $ANDROID_BUILD_TOP is not set" in tree.refusal("check")
    assert tree.findings("check", "--define", "WRITER=shell",
                         env={"ANDROID_BUILD_TOP": str(tmp_path)})


def test_newer_statements_do_not_stop_the_check(tree):
    tree.write("../platform/private/policy_capabilities", "policycap not_invented_yet;\n")
    tree.replace("../platform/private/access_vectors", "create ioctl", "create ioctl nlmsg")
    tree.write("../platform/public/nlmsg_defines", "")
    tree.write("vendor/led.te", "allowxperm hal_fan self:udp_socket nlmsg {\n1 };\n" + LED +
               "set_prop(shell, vendor_led_prop)\n")
    report = tree.report("check")
    assert [place(f["location"]) for f in report["findings"]] == ["vendor/led.te:4"]
    assert "policycap not_invented_yet" in skipped(report)


def test_explain_and_why_work_from_sources(tree):
    [executable] = tree.report("explain", "hal_fan")["executables"]
    assert place(executable["location"]) == "vendor/file_contexts:1"
    log = "avc: denied { set } for scontext=u:r:hal_fan:s0 tcontext=u:object_r:debug_prop:s0 " \
          "tclass=property_service"
    assert tree.report("why", stdin=log)["denials"][0]["add"] == "set_prop(hal_fan, debug_prop)"


def test_every_line_that_why_advises_passes_both_gates(tree):
    domains = tree.report("explain", "domain")["members"]
    types = tree.report("explain", "property_type")["members"]
    log = "".join(
        f"avc: denied {{ {what} }} for scontext=u:r:{d}:s0 tcontext=u:object_r:{t}:s0 tclass={c}\n"
        for d in domains for t in [*types, "system_file"]
        for what, c in (("read", "file"), ("write", "file"), ("set", "property_service"))
        if (t, what) != ("system_file", "set"))
    denials = tree.report("why", stdin=log)["denials"]
    advised = [denial["add"] for denial in denials if denial["verdict"] == "add"]
    assert len(advised) > 20 and sum(d["verdict"] == "refused" for d in denials) > 20
    for line in advised:
        tree.append("system_ext/new.te" if "theme_prop" in line else "vendor/new.te", line + "\n")
    assert tree.findings("check") == [] and tree.findings("neverallow") == []


def lines_of(findings):
    return {finding["domain"]: place(finding["location"]) for finding in findings}


def test_the_line_is_that_of_the_branch_taken_and_of_the_call_that_grants(tree):
    tree.write("vendor/led.te", LED + """define(`mine', `
  set_prop($1, vendor_led_prop)
')
ifelse(target_build_variant, `userdebug', `
  set_prop(shell, vendor_led_prop)
', `
  userdebug_or_eng(`set_prop(shell, vendor_led_prop)')
  get_prop(system_app, vendor_led_prop)  # not the one

  mine(system_app)
  set_prop(shell, vendor_led_prop)
')
mine(platform_app)
""")
    assert lines_of(tree.findings("check")) == {
        "system_app": "vendor/led.te:11", "shell": "vendor/led.te:12",
        "platform_app": "vendor/led.te:14"}
    tree.replace("vendor/led.te", "  mine(system_app)", "  allow shell self:file raed;")
    assert "vendor/led.te:11: checkpolicy" in tree.refusal("check")


def test_files_with_no_final_newline_and_included_files_keep_their_places(tree):
    tree.write("system_ext/z.te", "type last;")
    tree.write("vendor/a.te", LED + "include(`vendor/more.inc')")
    tree.write("vendor/more.inc", "\nset_prop(shell, vendor_led_prop)\n")
    tree.write("vendor/b.te", "set_prop(system_app, vendor_led_prop)\n")
    assert lines_of(tree.findings("check")) == {
        "shell": "vendor/more.inc:2", "system_app": "vendor/b.te:1"}


def test_the_typeattribute_is_the_line_where_the_platform_grants(tree):
    tree.append("../platform/public/domain.te", "attribute open_prop;\n")
    tree.append("../platform/private/domain.te", "set_prop(shell, open_prop)\n")
    tree.write("vendor/led.te", LED + "typeattribute vendor_led_prop open_prop;\n")
    [finding] = tree.findings("check")
    assert place(finding["location"]) == "vendor/led.te:2"
    assert place(finding["related"][0]["location"]) == "../platform/private/domain.te:8"


def test_the_platforms_vendor_folder_is_not_the_line_to_change(tree):
    tree.append("../platform/private/domain.te",
                "neverallow coredomain vendor_file_type:file write;\n")
    tree.write("../platform/vendor/hal.te",
               "type hal_led, domain;\ntype led_file, vendor_file_type;\n"
               "allow hal_led led_file:file write;\n")
    tree.write("vendor/led.te", "\ntypeattribute hal_led coredomain;\n")
    [finding] = tree.findings("neverallow")
    assert place(finding["location"]) == "vendor/led.te:2"
    assert "take hal_led out of coredomain" in finding["fix"]
    tree.append("vendor/led.te", "allow hal_led vendor_file_type:file write;\n")
    assert {place(f["location"]) for f in tree.findings("neverallow")} == {"vendor/led.te:3"}


def test_only_a_likely_typo_in_a_label_gets_a_suggestion(tree):
    tree.write("vendor/file_contexts", "/vendor/a u:object_r:hal_fan_exe:s0\n"
               "/vendor/b u:object_r:pump_exec:s0\n")
    fixes = [f["fix"] for f in tree.findings("check", "--all", rule="file-contexts")]
    assert ["did you mean" in fix for fix in fixes] == [True, False]


def test_a_context_cannot_name_a_private_type(tree):
    tree.write("vendor/genfs_contexts", "genfscon sysfs /a u:object_r:theme_prop:s0\n")
    assert "vendor/genfs_contexts:1: unknown type theme_prop" in tree.refusal("check")


def test_contexts_do_not_get_the_policys_variables(tree):
    tree.append("vendor/property_contexts", "vendor.target_arch u:object_r:vendor_fan_prop:s0\n")
    assert tree.report("explain", "vendor.target_arch")["type"] == "vendor_fan_prop"
