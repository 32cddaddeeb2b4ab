"""What `check --all` does beyond its single rules: who refuses, baselines, and unfinished runs."""
import json

import pytest
from harness import CONFIG, CORE_WRITE, PLAT_CIL, VENDOR_CIL, place, skipped

VENDOR_FILES = "vendor/etc/selinux/vendor_file_contexts"
VENDOR_APPS = "vendor/etc/selinux/vendor_seapp_contexts"
SYSTEM_EXT = "system_ext/etc/selinux/system_ext_"
BARE_TYPE = "(type fan_file) (typeattributeset file_type (fan_file))\n"
FILE_WRITE = "(allow hal_fan system_file (file (write)))\n"


def label(path, type_name="fan_file"):
    return f"{path} u:object_r:{type_name}:s0\n"


def verdicts(device, rule, *options):
    return [(finding["severity"], finding.get("gate", "").split(";")[0])
            for finding in device.findings("check", "--all", ".", *options, rule=rule)]


def test_the_examples_pass(device, tree):
    assert device.findings("check", "--all", ".") == []
    assert tree.findings("check", "--all") == []


def test_plain_check_leaves_the_rest_to_all_and_says_so(device):
    device.append(VENDOR_CIL, BARE_TYPE + FILE_WRITE)
    device.append(VENDOR_FILES, label("/vendor/fan"))
    plain = device.run("check", ".")
    assert plain.returncode == 0 and "check --all" in plain.stdout
    assert "check --all does" in device.refusal("check", ".", "--select", "file-contexts")
    device.write(CONFIG, "all: true\n")
    assert {finding["rule"] for finding in device.findings("check", ".")} == {
        "neverallow", "label-lacks-attribute"}
    assert "check --all" not in device.run("check", ".").stdout


def test_a_property_access_is_reported_once_and_stored_baselines_still_fit(device):
    device.append(VENDOR_CIL, CORE_WRITE)
    assert device.findings("neverallow", ".")
    assert device.findings("check", "--all", ".") == device.findings("check", ".")
    for command in (["check"], ["neverallow"], ["check", "--all"]):
        device.run(*command, ".", "--write-baseline", "known.yaml")
        assert device.findings("check", "--all", ".", "--baseline", "known.yaml") == []
    assert device.findings("neverallow", ".", "--baseline", "known.yaml") == []


def test_rule_files_need_all(device):
    device.write("more.conf", "neverallow hal_fan hal_fan_exec:file entrypoint;\n")
    assert device.findings("check", "--all", ".", "--rules", "more.conf", rule="rules-neverallow")
    assert "--rules needs" in device.refusal("check", ".", "--rules", "more.conf")


def test_a_binary_policy_gets_the_rules_that_need_no_other_file(device):
    device.append(VENDOR_CIL, "(typepermissive hal_fan)\n")
    device.precompile("policy")
    report = device.report("check", "--all", "--policy", "policy", "--sdk", "31")
    assert [finding["rule"] for finding in report["findings"]] == ["permissive-domain"]
    assert {"neverallow", "file-contexts", "seapp-contexts", "service-contexts", "unknown-seinfo",
            "vendor-domain-is-core", "part of label-lacks-attribute"} <= set(skipped(report))


def test_missing_and_damaged_files_are_named(device):
    (device / VENDOR_FILES).unlink()
    device.write("vendor/etc/selinux/vendor_mac_permissions.xml", "<policy>\n<signer></policy>")
    report = device.report("check", "--all", ".")
    skips = skipped(report)
    finding, = report["findings"]
    assert (finding["severity"], finding["location"]["line"]) == ("error", 2)
    assert "missing" in skips[VENDOR_FILES]
    assert "not valid XML" in skips["unknown-seinfo"]


@pytest.mark.parametrize("path, sdk, attributes", [
    ("/odm/fan", 30, []), ("/odm/fan", 31, ["vendor_file_type"]),
    ("/vendor/etc/selinux/fan", 30, ["vendor_file_type"]), ("/vendor/etc/selinux/fan", 31, []),
    ("/system/fan", 28, []), ("/system/fan", 29, ["system_file_type"]),
    ("/product/fan", 30, []), ("/(product|system/product)/fan", 31, ["system_file_type"]),
    ("/data/fan", 31, ["core_data_file_type", "data_file_type"]),
    ("/data/(vendor|misc)/fan", 31, ["data_file_type"]),
    ("/d[a-z]ta/vendor/fan", 31, ["data_file_type"]), ("/sys/fan", 31, ["sysfs_type"]),
    ("/sysfan", 31, []), ("/mnt/fan|/sys/fan", 31, ["sysfs_type"]), ("/mnt/fan|/sys/fan", 35, [])])
def test_which_paths_each_release_tests(device, path, sdk, attributes):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label(path))
    found = device.findings("check", "--all", ".", "--sdk", sdk, "--select=label-lacks-attribute")
    assert sorted(finding["attribute"] for finding in found) == attributes


def test_a_wider_entry_hides_those_that_sort_before_it(device):
    device.append(VENDOR_CIL, BARE_TYPE + "(type sysfs) (typeattributeset sysfs_type (sysfs))\n"
                  "(typeattributeset fs_type (sysfs))\n")
    device.append(VENDOR_FILES, label("/s[y]s/fan"))
    assert verdicts(device, "label-lacks-attribute")
    device.append(VENDOR_FILES, label("/sys(/.*)?", "sysfs"))
    assert verdicts(device, "label-lacks-attribute") == []


def test_a_pattern_that_covers_both_sides_is_a_system_path_too(device):
    device.append(VENDOR_FILES, label("/sys.*/fan", "hal_fan_exec"))
    assert verdicts(device, "system-domain-not-core")


def newer_system(device, sdk):
    device.replace("system/build.prop", "sdk=31", f"sdk={sdk}")
    device.write(f"system/etc/selinux/mapping/{sdk}.0.cil", "")
    device.append(PLAT_CIL, "(typeattribute dev_type) (typeattribute bpffs_type)\n")


def test_an_older_vendor_is_held_only_to_the_tests_that_see_it(device):
    newer_system(device, 34)
    device.append(VENDOR_CIL, BARE_TYPE + "(role object_r) (userrole u object_r)\n"
                  "(roletype object_r fan_file)\n"
                  "(genfscon bpf /fan (u object_r fan_file ((s0) (s0))))\n")
    assert [severity for severity, _ in verdicts(device, "label-lacks-attribute")] == ["warning"]
    device.append(VENDOR_FILES, label("/vendor/fan"))
    assert verdicts(device, "label-lacks-attribute")[0] == (
        "error", "the build and CTS refuse this")


def test_a_duplicate_across_two_builds_is_no_error(device):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.write(SYSTEM_EXT + "file_contexts", label("/mnt/fan", "system_file"))
    device.append(VENDOR_FILES, label("/mnt/fan"))
    assert verdicts(device, "file-contexts") == [("error", "the build refuses this")]
    device.append("system/build.prop", "ro.system.build.date.utc=1\n")
    device.append("vendor/build.prop", "ro.vendor.build.date.utc=2\n")
    assert [severity for severity, _ in verdicts(device, "file-contexts")] == ["warning"]


@pytest.mark.parametrize("level, dev_findings, app_severity", [
    (34, 0, "note"), (35, 0, "error"), (36, 1, "error")])
def test_two_gates_go_by_the_vendor_api_level(device, level, dev_findings, app_severity):
    newer_system(device, 36)
    device.move("system/etc/selinux/mapping/31.0.cil", "system/etc/selinux/mapping/202504.cil")
    device.write("vendor/etc/selinux/plat_sepolicy_vers.txt", "202504\n")
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label("/dev/fan"))
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=platform_app\n")
    assert len(verdicts(device, "label-lacks-attribute", "--launch-api", level)) == dev_findings
    assert verdicts(device, "seapp-contexts", "--launch-api", level)[0][0] == app_severity


def test_selectors_in_another_order_stop_the_boot_only_on_new_releases(device):
    device.append(VENDOR_CIL, "(type fan_app) (typeattributeset domain (fan_app))\n")
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=fan_app\n"
                  "name=fan seinfo=platform user=_app domain=hal_fan\n")
    assert [severity for severity, _ in verdicts(device, "seapp-contexts")] == ["warning"]
    newer_system(device, 35)
    assert "loads no entry" in verdicts(device, "seapp-contexts")[0][1]


def test_crlf_is_fine_in_file_contexts_but_not_in_seapp_contexts(device):
    device.replace(VENDOR_FILES, "\n", "\r\n")
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=platform_app\r\n")
    assert [(finding["rule"], finding["cause"]) for finding in
            device.findings("check", "--all", ".")] == [("seapp-contexts", "encoding")]


def test_a_service_is_judged_by_the_file_that_its_link_leads_to(device):
    device.write("vendor/bin/hw/fan", "")
    device.write("vendor/bin/led", "")
    (device / "vendor/bin/fan").symlink_to("/vendor/bin/hw/fan")
    device.append("vendor/etc/init/init.fan.rc", "".join(
        f"service {name} /vendor/bin/{name}\n" for name in ("fan", "led", "absent")))
    assert [finding["entry"] for finding in device.findings("check", "--all", ".")] == ["led"]


def test_sources_use_their_own_seapp_neverallows(tree):
    tree.append("../platform/private/seapp_contexts", "neverallow name=.*fan domain=platform_app\n")
    tree.write("vendor/seapp_contexts", "user=_app seinfo=platform name=a.fan domain=platform_app")
    finding, = tree.findings("check", "--all")
    assert place(finding["location"]) == "vendor/seapp_contexts:1"
    assert place(finding["related"][0]["location"]) == "../platform/private/seapp_contexts:3"


def test_an_accepted_finding_hides_no_other(device):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label("/vendor/fan") + label("/vendor/a", "gone"))
    before = device.findings("check", "--all", ".")
    device.run("check", "--all", ".", "--write-baseline", "known.yaml")
    device.write(VENDOR_FILES, "# moved\n" + (device / VENDOR_FILES).read_text())
    assert {finding["fingerprint"] for finding in before} == {
        finding["fingerprint"] for finding in device.findings("check", "--all", ".")}
    device.append(VENDOR_FILES, label("/sys/fan") + label("/vendor/b", "gone"))
    new = device.findings("check", "--all", ".", "--baseline", "known.yaml")
    assert {finding.get("attribute", finding.get("entry")) for finding in new} == {
        "sysfs_type", "/vendor/b"}


def test_waivers_can_name_an_attribute_or_an_entry(device):
    device.append(VENDOR_CIL, BARE_TYPE)
    device.append(VENDOR_FILES, label("/vendor/fan") + label("/sys/fan") + label("/a", "gone")
                  + label("/b", "gone"))
    device.write(CONFIG, "all: true\nwaivers:\n"
                 "- {rule: label-lacks-attribute, attribute: sysfs_type, reason: later}\n"
                 "- {rule: file-contexts, entry: /a, reason: later}\n")
    assert {finding.get("attribute", finding.get("entry")) for finding in
            device.findings("check", ".")} == {"vendor_file_type", "/b"}


def test_own_rules_about_paths_run_without_all(device):
    device.write(CONFIG, "rules:\n"
                 "- {id: files, path-labels: {paths: /vendor/bin/, require: data_file_type}}\n"
                 "- {id: hals, executables: [{paths: /vendor/bin/hw/, require: appdomain}]}\n")
    assert {(finding["rule"], finding.get("type", finding.get("domain"))) for finding in
            device.findings("check", ".")} == {("files", "hal_fan_exec"), ("hals", "hal_fan")}


@pytest.mark.parametrize("row, message", [
    ("{paths: /data/, require: data_file_typ}", "did you mean 'data_file_type'"),
    ("{paths: /data/, require: hal_fan}", "is a type, not an attribute"),
    ("{paths: '/data/.*', require: file_type}", "takes the start of a path"),
    ("{paths: /data/}", "either 'require' or 'forbid'"), ("{forbid: file_type}", "'paths'"),
    ("[]", "is empty")])
def test_a_mistake_in_an_own_rule_is_refused(device, row, message):
    device.write(CONFIG, f"rules:\n- id: files\n  path-labels: {row}\n")
    refusal = device.refusal("check", ".")
    assert f"{CONFIG}:3" in refusal and message in refusal


def test_review_formats_show_where_sources_do_not_compile(tree):
    tree.write("vendor/bad.te", "\nallow hal_fan no_such_type:file read;\n")
    sarif, gitlab, github = (tree.run("check", "--all", "--format", name)
                             for name in ("sarif", "gitlab", "github"))
    assert [done.returncode for done in (sarif, gitlab, github)] == [2, 2, 2]
    run, = json.loads(sarif.stdout)["runs"]
    assert not run["invocations"][0]["executionSuccessful"]
    assert run["results"][0]["locations"][0]["physicalLocation"]["region"]["startLine"] == 2
    issue, = json.loads(gitlab.stdout)
    assert issue["location"] == {"path": "vendor/bad.te", "lines": {"begin": 2}}
    assert "unfinished" in issue["description"] and "no_such_type" in sarif.stderr
    assert github.stdout.startswith("::error file=vendor/bad.te,line=2,")
    assert tree.refusal("check", "--format", "sarif") == tree.refusal("check", "--all")


@pytest.mark.parametrize("statement", ["(allow hal_fan no_such_type (file (read)))", "(type)"])
def test_review_formats_show_where_cil_does_not_compile(device, statement):
    device.write(VENDOR_CIL, statement + "\n" + (device / VENDOR_CIL).read_text())
    done = device.run("check", "--all", ".", "--format", "github", "--fail-on", "never")
    assert done.returncode == 2 and done.stdout.startswith(f"::error file={VENDOR_CIL},line=1,")
    assert "unfinished" in done.stdout


@pytest.mark.parametrize("statement, words", [
    ("allow hal_fan;", "syntax error"), ("allow hal_fan self:file frob;", "frob"),
    ("include(`absent')", "cannot include"),
    ("type_transition init hal_fan_exec:process shell;", "two type transitions conflict")])
def test_every_kind_of_compile_error_gets_its_line(tree, statement, words):
    tree.write("vendor/zone.te", f"\n{statement}\n")
    done = tree.run("check", "--all", "--format", "gitlab")
    issue, = json.loads(done.stdout)
    assert issue["location"] == {"path": "vendor/zone.te", "lines": {"begin": 2}}
    assert done.returncode == 2 and words in issue["description"] and words in done.stderr


def test_the_search_for_sysprop_files_covers_the_device_tree(kite):
    kite.append("sepolicy/vendor/property_contexts",
                "vendor.fan.rpm u:object_r:vendor_fan_prop:s0 exact string\n")
    declaration = 'prop { type: Long prop_name: "vendor.fan.rpm" }\n'
    kite.write("../other/Fan.sysprop", declaration)
    arguments = ["check", "--all", "--product", "acme_kite"]
    assert kite.findings(*arguments, rule="sysprop-type") == []
    kite.write("hal/fan/1.0/Fan.sysprop", declaration)
    kite.write("hal/Broken.sysprop", "prop {\n")
    assert len(kite.findings(*arguments, rule="sysprop-type")) == 1
    assert "Broken.sysprop:2" in skipped(kite.report(*arguments))["part of sysprop-type"]


@pytest.mark.parametrize("sdk, severity", [(30, "warning"), (31, "error")])
def test_an_attribute_as_an_apps_domain_is_refused_from_12(device, sdk, severity):
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=fan domain=appdomain\n")
    assert verdicts(device, "seapp-contexts", "--sdk", sdk)[0][0] == severity


def test_a_build_that_ignores_neverallows_leaves_only_cts(kite):
    kite.append("BoardConfig.mk", "SELINUX_IGNORE_NEVERALLOWS := true\n")
    kite.write("sepolicy/vendor/file.te", "type fan_file, file_type;\n")
    kite.append("sepolicy/vendor/file_contexts", label("/vendor/fan") + label("/system/fan"))
    found = kite.findings("check", "--all", "--product", "acme_kite-userdebug",
                          rule="label-lacks-attribute")
    assert [(finding["severity"], finding["attribute"]) for finding in found] == [
        ("error", "vendor_file_type"), ("warning", "system_file_type")]
    assert found[0]["gate"] == "CTS refuses this" and "SELINUX_IGNORE" in found[1]["gate"]


@pytest.mark.parametrize("line, on_12", [
    (label("fan", "hal_fan_exec"), "warning"), (label("fan", "unknown_service"), "error"),
    ("fan\n", "error")])
def test_the_build_tests_the_vendors_service_contexts_from_13(tree, line, on_12):
    tree.write("vendor/service_contexts", line)
    for sdk, severity in ((31, on_12), (33, "error")):
        [finding] = tree.findings("check", "--all", "--sdk", sdk, "--select", "service-contexts")
        assert finding["severity"] == severity
        assert finding["gate"].startswith("the build refuses") == (sdk == 33)


@pytest.mark.parametrize("encode", [lambda text: text.encode("utf-16"),
                                    lambda text: text.replace("\n", "\r").encode()])
@pytest.mark.parametrize("name", ["file_contexts", "service_contexts", "seapp_contexts"])
def test_a_label_file_that_android_cannot_read_is_an_error(tree, device, name, encode):
    content = encode("# Labels\n" + label("/vendor/fan", "unknown_file"))
    for folder, path, inputs in ((tree, f"vendor/{name}", []),
                                 (device, f"vendor/etc/selinux/vendor_{name}", ["."])):
        folder.write(path, content)
        [finding] = folder.findings("check", "--all", *inputs, rule=name.replace("_", "-"))
        assert (finding["severity"], finding["location"]["path"]) == ("error", path)
        assert "LF line endings" in finding["fix"]


def test_a_line_that_runs_into_the_next_file_does_not_stop_a_lookup(kite):
    kite.append("BoardConfig.mk", "BOARD_VENDOR_SEPOLICY_DIRS += device/acme/kite/more\n")
    kite.append("sepolicy/vendor/file_contexts", label("/vendor/a", "hal_fan_exec").strip())
    kite.write("more/file_contexts", label("/vendor/b", "hal_fan_exec"))
    assert kite.report("explain", "/vendor/b", "--product", "acme_kite")["type"] == "hal_fan_exec"


@pytest.mark.parametrize("signature, body, fault", [
    ('signature="@FAN"', '<seinfo value="fan"/>', None),
    ("", '<cert signature="@FAN"/><package name="a"><seinfo value="fan"/></package>', None),
    ('signature="@FANS"', '<seinfo value="fan"/>', "gives @FANS a certificate"),
    ('signature="@PLATFORM"', '<seinfo value="fan"/>', "no keys.conf of the vendor side"),
    ("", '<seinfo value="fan"/>', "no certificate"),
    ('signature="@FAN"', "", "neither"),
    ('signature="@FAN"', '<seinfo value="a"/><package name="a"><seinfo value="b"/></package>',
     "both"),
    ('signature="@FAN"', '<seinfo value="fan-app"/>', "not a valid seinfo")])
def test_a_signer_that_the_package_manager_refuses(kite, signature, body, fault):
    kite.write("../../../system/sepolicy/private/keys.conf",
               "".join(f"[@{tag}]\nALL : a.pem\n" for tag in ("PLATFORM", "MEDIA")))
    kite.write("sepolicy/vendor/keys.conf", "# [@FANS]\n[@FAN]\nALL : fan.pem\n")
    kite.write("sepolicy/vendor/mac_permissions.xml",
               f"<policy>\n<signer {signature}>{body}</signer></policy>\n")
    found = kite.findings("check", "--all", "--product", "acme_kite", rule="seapp-contexts")
    assert [(finding["severity"], finding["location"]["line"], fault in finding["message"])
            for finding in found] == ([("error", 2, True)] if fault else [])


@pytest.mark.parametrize("launch_level, vendor_date, severity", [
    (30, 2, "note"), (31, 2, "error"), (30, 1, "error")])
def test_a_shared_system_image_has_debugfs_assertions_that_an_older_device_escapes(
        device, launch_level, vendor_date, severity):
    device.append(PLAT_CIL, "(type debugfs) (typeattribute debugfs_type)\n"
                  "(typeattributeset debugfs_type (debugfs))\n"
                  "(neverallow domain debugfs_type (file (read)))\n")
    device.append(VENDOR_CIL, "(allow hal_fan debugfs (file (read)))\n" + FILE_WRITE)
    device.append("system/build.prop", "ro.system.build.date.utc=1\n")
    device.append("vendor/build.prop", f"ro.vendor.build.date.utc={vendor_date}\n")
    found = device.findings("check", "--all", ".", "--launch-api", launch_level, rule="neverallow")
    assert {finding["type"]: finding["severity"] for finding in found} == {
        "debugfs": severity, "system_file": "error"}


def test_a_domain_that_only_debug_builds_make_permissive_is_a_note(tree):
    tree.write("vendor/led.te", "type led, domain;\nuserdebug_or_eng(`permissive led;')\n"
               "permissive hal_fan;\n")
    found = tree.findings("check", "--all", "--variant", "userdebug", rule="permissive-domain")
    assert {finding["domain"]: finding["severity"] for finding in found} == {
        "led": "note", "hal_fan": "warning"}


@pytest.mark.parametrize("body, notice", [
    ("path-labels: {paths: /vendor/bin/hw/, require: file_type}", None),
    ("path-labels: {paths: /vendor/, require: file_type}", None),
    ("path-labels: {paths: /vendor/bn/, require: file_type}", "under /vendor/bn/"),
    ("executables: {paths: /vendor/bn/, require: domain}", "under /vendor/bn/"),
    ("path-labels: {genfs: sysf, require: file_type}", "file system sysf")])
def test_an_own_rule_that_selects_nothing_gets_a_notice(device, body, notice):
    device.write(CONFIG, f"rules:\n  - id: own\n    {body}\n")
    notices = device.report("check", ".")["notices"]
    assert [notice in text for text in notices] == ([True] if notice else [])


def test_explain_takes_names_as_people_write_them(device):
    device.append(VENDOR_CIL, "(type fan_service)\n")
    device.write("vendor/etc/selinux/vendor_service_contexts",
                 label("vendor.fan.IFan/front", "fan_service") + label("vendor.fan.IFan/rear"))
    device.append(VENDOR_APPS, "user=_app seinfo=platform name=com.acme.fan:ui domain=shell\n")
    assert device.report("explain", "vendor/bin/hw/fan", ".")["domain"] == "hal_fan"
    interface = device.report("explain", "vendor.fan.IFan", ".")
    assert (interface["type"], len(interface["instances"])) == ("fan_service", 2)
    [entry] = device.report("explain", "com.acme.fan", ".")["apps"]
    assert (entry["domain"], entry["seinfo"]) == ("shell", "platform")


@pytest.mark.parametrize("path, labeller", [
    ("/proc/12/status", "process"), ("/apex/com.acme/bin/fan", "APEX"),
    ("/data/user/0/com.acme/files", "seapp_contexts")])
def test_explain_gives_no_type_where_file_contexts_does_not_decide(device, path, labeller):
    device.append(VENDOR_FILES, label("/(proc|apex|data)(/.*)?", "hal_fan_exec"))
    answer = device.report("explain", path, ".")
    assert labeller in answer["note"] and "type" not in answer


def test_a_service_line_with_a_warning_can_still_stop_the_boot(device):
    device.write("vendor/etc/selinux/vendor_service_contexts",
                 label("fan", "hal_fan_exec") + label("fan", "system_file"))
    assert [severity for severity, _ in verdicts(device, "service-contexts")] == [
        "error", "warning", "warning"]
