"""`why` on the text of a failed test, build or boot."""
import re
import subprocess
from xml.sax.saxutils import escape, quoteattr

import pytest
from harness import ROOT, VENDOR_CIL, VENDOR_CONTEXTS, place
from phone import avc
from platforms import KITE, PLATFORM, Release

GTS = ("junit.framework.AssertionFailedError: Policy exempts core domains from ban on writing "
       "vendor system properties: [platform_app]\n\tat org.junit.Assert.fail(Assert.java:89)\n")
WRITE = {"vendor/a.te": "\nallow hal_fan system_file:file write;\n"}
SYSFS = {"vendor/a.te": "\ntype vendor_led, fs_type;\ntype vendor_lamp, fs_type;\n",
         "vendor/genfs_contexts": "genfscon sysfs /led u:object_r:vendor_led:s0\n"
                                  "genfscon sysfs /lamp u:object_r:vendor_lamp:s0\n"}
NAMES = {"vendor/property_contexts": "acme.a u:object_r:vendor_fan_prop:s0\n"
                                     "acme.b u:object_r:vendor_fan_prop:s0\n"}
VIOLATOR = {"vendor/a.te": "\ntype lamp, domain, vendor_executes_system_violators;\n"}
PERMISSIVE = {"vendor/a.te": "\npermissive hal_fan;\n"}
MISSING = {"vendor/a.te": "\nallow hal_fan gone_device:file read;\n"}
CTS = ("The following errors were encountered when validating the SELinuxneverallow rule:\n"
       "neverallow domain system_file:file write;\n")

# The fault, the text, and for each answer its rule and its line.
FAILURES = {
    "checkpolicy-neverallow": (
        WRITE, "libsepol.report_failure: neverallow on line 3 of system/sepolicy/public/domain.te "
        "(or line 99 of policy.conf) violated by allow hal_fan system_file:file { write };\n"
        "libsepol.check_assertions: 1 neverallow failures occurred\n",
        ["neverallow vendor/a.te:2"]),
    "cts-neverallow": (
        WRITE, CTS + "libsepol.report_failure: neverallow violated by allow\n"
        "hal_fan system_file:file { write };\n", ["neverallow vendor/a.te:2"]),
    "cts-cut-short": (WRITE, CTS, ["neverallow vendor/a.te:2"]),
    **{f"secilc-{version}": (
        WRITE, "neverallow check failed at out/plat_pub_versioned.cil:7\n"
        "  (neverallow base_typeattr_2 system_file (file (write)))\n    <root>\n"
        "    allow at out/vendor_sepolicy.cil:20\n"
        f"      (allow {source} system_file_{version} (file (write)))\n",
        ["neverallow vendor/a.te:2"])
       for source, version in [("hal_fan", "31_0"), ("domain", "202404"),
                               ("base_typeattr_9_10000_0", "10000_0")]},
    "attributes-to-14": (
        SYSFS, 'The following types in sysfs must be associated with the "sysfs_type" attribute: '
        "vendor_lamp vendor_led\nninja: build stopped\n",
        ["label-lacks-attribute vendor/a.te:3", "label-lacks-attribute vendor/a.te:2"]),
    "attributes-from-15": (
        SYSFS, 'The following types on /sys/ must be associated with the "sysfs_type" attribute.\n'
        "Violator types and corresponding paths:\n('vendor_led', '/sys/led')\n",
        ["label-lacks-attribute vendor/a.te:2"]),
    "namespace": (
        NAMES, "****\n2 violations found:\nacme.a u:object_r:vendor_fan_prop:s0\n"
        "acme.b   u:object_r:vendor_fan_prop:s0 exact int\n****\n",
        ["vendor-name-namespace vendor/property_contexts:2",
         "vendor-name-namespace vendor/property_contexts:3"]),
    "vts-names": (NAMES, "AssertionError: 1 != 0 : vendor properties (acme.b) have wrong namespace",
                  ["vendor-name-namespace vendor/property_contexts:3"]),
    "vts-types": (
        {"vendor/a.te": "vendor_internal_prop(led_prop)\n",
         "vendor/property_contexts": "vendor.led u:object_r:led_prop:s0\n"},
        "properties in /vendor/etc/selinux/vendor_property_contexts have wrong property types:\n"
        "name: vendor.led, type: u:object_r:led_prop:s0\n",
        ["vendor-type-namespace vendor/property_contexts:2"]),
    "violator-build": (
        VIOLATOR, "SELinux: The following domains violate the Treble ban against use of the "
        "vendor_executes_system_violators attribute: lamp\n", ["treble-violator vendor/a.te:2"]),
    "violator-test": (
        VIOLATOR, "Policy exempts vendor domains from ban on executing files in /system: [lamp]",
        ["treble-violator vendor/a.te:2"]),
    "violator-other-words": (VIOLATOR, "Policy exempts domains from ban on sharing files: [lamp]",
                             ["treble-violator vendor/a.te:2"]),
    "violator-test-name": (VIOLATOR, "SELinuxHostTest#testNoExemptionsForVendorExecutingCore fail",
                           ["treble-violator vendor/a.te:2"]),
    "permissive": (
        PERMISSIVE, "ERROR: permissive domains not allowed in user builds\n"
        "List of invalid domains:\nhal_fan\nninja: build stopped\n",
        ["permissive-domain vendor/a.te:2"]),
    "checkfc": (
        {"vendor/file_contexts": "/vendor/a u:object_r:gone_file:s0\n"},
        "libsepol.context_from_record: type gone_file is not defined\n",
        ["file-contexts vendor/file_contexts:2"]),
    "checkfc-repeat": (
        {"vendor/file_contexts": "/vendor/a u:object_r:vendor_file:s0\n" * 2},
        "file_contexts.concat.tmp: Multiple same specifications for /vendor/a.\n",
        ["file-contexts vendor/file_contexts:3"]),
    "checkseapp": (
        {"vendor/seapp_contexts": "user=_app seinfo=platform domain=gone_app\n"},
        'The seapp_contexts file was invalid:\nError: Could not validate key "domain" for value '
        '"gone_app" on line: 9 in file: "out/seapp": Expecting a valid SELinux type\n',
        ["seapp-contexts vendor/seapp_contexts:1"]),
    "coredomain": (
        {"vendor/hal_fan.te": "typeattribute hal_fan coredomain;\n"},
        'The following domains must not be associated with the "coredomain" attribute because they '
        "are executed off of /vendor or /system/vendor:\nhal_fan\n",
        ["vendor-domain-is-core vendor/hal_fan.te:8"]),
    "boolean": ({"vendor/a.te": "bool fast true;\n"}, "The policy contained booleans:\nfast\n",
                ["policy-boolean vendor/a.te:1"]),
    "recovery": (
        {"vendor/a.te":
         "ifelse(target_recovery, `true', `allow hal_fan gone_device:file read;')\n"},
        "device/acme/vendor/a.te:1:ERROR 'unknown type gone_device' at token ';' on line 9:\n",
        ["other-policy-does-not-compile vendor/a.te:1"]),
    "unknown-type": (
        MISSING, "\x1b[31mFAILED:\x1b[0m out/policy\ndevice/acme/vendor/a.te:2:\x1b[1mERROR "
        "'unknown type gone_device' at token ';' on line 999:\n",
        ["policy-does-not-compile vendor/a.te:2"]),
    "syntax": ({"vendor/a.te": "\nallow hal_fan;\n"},
               "device/acme/vendor/a.te:2:ERROR 'syntax error' at token ';' on line 9:\n",
               ["policy-does-not-compile vendor/a.te:2"]),
    "secilc-unresolved": (
        MISSING, "Failed to resolve allow statement at out/vendor_sepolicy.cil:7\n"
        "Failed to compile cildb: -2\n", ["policy-does-not-compile vendor/a.te:2"]),
}


def plant(folder, fault):
    for name, text in fault.items():
        folder.append(name, text)


def lines_behind(answers):
    assert {answer["verdict"] for answer in answers} == {"finding"}
    return [f"{answer['rule']} {place(answer['finding']['location'])}" for answer in answers]


@pytest.mark.parametrize("fault, text, expected", FAILURES.values(), ids=FAILURES)
def test_a_failure_gets_its_line_where_the_fault_is_and_none_elsewhere(phone, fault, text,
                                                                       expected):
    absent = phone.report("why", stdin=text)["denials"]
    assert [answer.get("finding") for answer in absent] == [None] * len(expected)
    assert all(re.search("this input has no such f", str(answer)) for answer in absent)
    plant(phone, fault)
    assert lines_behind(phone.report("why", stdin=text)["denials"]) == expected


NEW_TYPE = {f"{PLATFORM}/public/led.te": "type led_device;\n"}
FROZEN = f"{PLATFORM}/prebuilts/api/31.0"
MAPPING = ("found in private/compat/V.v/V.v[.ignore].cil, where V.v is the latest API level.\n"
           "led_device\n\nSee examples of how to fix this:\n")


@pytest.mark.parametrize("sdk, fault, text, rule", [
    (31, {f"{PLATFORM}/public/domain.te": "#\n"},
     f"Files {FROZEN}/public/domain.te and {PLATFORM}/public/domain.te differ\n", "frozen-policy"),
    (31, {f"{PLATFORM}/private/domain.te": "#\n"},
     f"Dateien {PLATFORM}/private/domain.te und {FROZEN}/private/domain.te sind verschieden.\n",
     "frozen-policy"),
    (31, NEW_TYPE, f"Only in {PLATFORM}/public: led.te\n", "frozen-policy"),
    (35, NEW_TYPE, "The following public types were added:\nled_device\n\n***\n", "frozen-policy"),
    (31, NEW_TYPE, "The following public types were found added to the policy without an entry "
     "into the compatibility mapping file(s) " + MAPPING, "compat-mapping"),
    (31, {f"{PLATFORM}/private/compat/30.0/30.0.cil": "(typeattributeset shell_30_0 (shel))\n"},
     "Failed to resolve typeattributeset statement at out/30.0.cil:7\n", "compat-mapping"),
    (31, {f"{KITE}/device.mk": "PRODUCT_VENDOR_PROPERTIES += ro.vendor.a=1 ro.vendor.a=2\n"},
     "error: found duplicate sysprop assignments:\nro.vendor.a=1\nro.vendor.a=2\n",
     "duplicate-property"),
], ids=range(7))
def test_a_failure_of_the_builds_own_tests(tmp_path, sdk, fault, text, rule):
    top = Release(tmp_path / "top", sdk)
    plant(top, fault)
    [answer] = top.report("why", "--product", "acme_kite", stdin=text)["denials"]
    assert (answer["rule"], answer["finding"]["location"]["path"]) == (rule, *fault)


def test_the_names_of_removed_types_are_read(phone):
    text = "removed from policy without a declaration in the compatibility mapping " + MAPPING
    assert [answer["names"] for answer in phone.report("why", stdin=text)["denials"]] == [
        ["led_device"]]


def test_each_rule_that_a_failure_names_exists(device):
    table = (ROOT / "linter/denials/failure_words.c").read_text()
    named = set(re.findall(r"[a-z]+(?:-[a-z]+)+", " ".join(re.findall(
        r'"((?: ?(?:[a-z]+(?:-[a-z]+)+|neverallow) ?)+)"', table))))
    assert len(named) > 20 and named <= set(device.run("rules").stdout.split())


@pytest.mark.parametrize("prefix", ["> ", "2025-01-02T03:04:05.678Z ", "[03:04:05] "])
def test_a_list_is_read_past_the_prefixes_of_its_lines(phone, prefix):
    cases = [FAILURES[name] for name in ("attributes-from-15", "namespace", "permissive")]
    log = "".join(prefix + line + "\n" for case in cases for line in case[1].splitlines())
    assert [answer["names"][-1] for answer in phone.report("why", stdin=log)["denials"]] == [
        "vendor_led", "acme.a", "acme.b", "hal_fan"]


def test_what_a_build_echoes_and_what_passed_is_no_failure(phone):
    log = ('/bin/bash -c "(echo \\"List of invalid domains:\\" 1>&2; cat out/a)"\n'
           "diff -rq system/sepolicy/prebuilts/api/31.0/public system/sepolicy/public\n"
           "[1/2] SELinuxHostTest#testNoExemptionsForCoreWritingVendorSysprops pass\n")
    assert phone.run("why", stdin=log).stdout.startswith("no denials in the log\n")
    assert "tells of a failure" in phone.run("why", stdin=log + "FAILED: out/a.o\n").stdout


def test_the_gts_failure_gets_the_exemption_and_the_write_even_past_a_baseline(kite):
    assert kite.run("init").returncode == 0
    [answer] = kite.report("why", stdin=GTS)["denials"]
    quotes = [answer["finding"], *answer["more_findings"]]
    assert [(quote["rule"], quote["source"].split()[0]) for quote in quotes] == [
        ("vendor-write-violator", "typeattribute"),
        ("core-writes-vendor-property", "set_prop(platform_app,")]
    assert quotes[1]["edits"] and quotes[1]["fix_safety"] == "unsafe"
    patch = kite.run("why", "--patch", "--unsafe-fixes", stdin=GTS).stdout
    assert "device.mk" not in patch, "the text is not about the discarded property"
    subprocess.run(["git", "apply"], input=patch, text=True, cwd=kite.path, check=True)
    [after] = kite.report("why", stdin=GTS)["denials"]
    assert "finding" not in after


def test_fix_mends_failures_and_denials_of_one_log_and_answers_the_rest(phone):
    plant(phone, SYSFS)
    phone.append("vendor/b.te", "permissive hal_fan;\n")
    log = (FAILURES["attributes-from-15"][1] + FAILURES["permissive"][1]
           + avc("hal_fan", "call", "system_app:binder"))
    report = phone.report("why", "--fix", "--unsafe-fixes", stdin=log)
    assert (report["fixed"], lines_behind(report["denials"])) == (
        2, ["permissive-domain vendor/b.te:1"])
    assert [finding["type"] for finding in phone.findings(
        "check", "--all", rule="label-lacks-attribute")] == ["vendor_lamp"]


def test_an_access_that_only_cts_forbids_gets_the_line_that_grants_it(phone):
    plant(phone, WRITE)
    phone.replace("../platform/private/domain.te", "{ domain -init } system_file",
                  "coredomain system_file")
    [answer] = phone.report("why", stdin=FAILURES["cts-neverallow"][1])["denials"]
    assert [place(line["location"]) for line in answer["granted_by"]] == ["vendor/a.te:2"]
    assert "CTS has its own copy" in answer["note"]


@pytest.mark.parametrize("text", [GTS, "vendor/a.te:7:ERROR 'unknown type other' at token"])
def test_sources_that_stop_at_another_fault_are_not_judged(phone, text):
    plant(phone, MISSING)
    done = phone.run("why", stdin=text)
    assert done.returncode == 2 and "not judged" in done.stdout
    assert "vendor/a.te:2: unknown type gone_device" in done.stderr


def test_denials_wait_for_sources_that_do_not_compile(phone):
    plant(phone, MISSING)
    done = phone.run("why", stdin=FAILURES["unknown-type"][1] + avc("shell", "read", "sysfs:file"))
    assert done.returncode == 2 and "check says: unknown type gone_device" in done.stdout
    assert "1 other line cannot be answered" in done.stdout


@pytest.mark.parametrize("sdk", ["31", "33"])
def test_fix_mends_a_stray_character_even_if_it_stops_the_load(phone, sdk):
    phone.write("vendor/a.te", "\ufeffallow hal_fan sysfs:file read;\n")
    log = "device/acme/vendor/a.te:1:ERROR 'unrecognized character' at token '?' on line 9:\n"
    assert phone.report("why", "--fix", "--sdk", sdk, stdin=log)["fixed"] == 1
    assert (phone / "vendor/a.te").read_bytes().startswith(b"allow")


def results_xml(*tests):
    body = "".join(
        f'<Test result="{result}" name="{name}"><Failure message={quoteattr(text[:70])}>'
        f"<StackTrace>{escape(text)}</StackTrace></Failure></Test>" for result, name, text in tests)
    return f"<?xml version='1.0' ?><Result><Module><TestCase>{body}</TestCase></Module></Result>"


def test_only_the_failed_tests_of_a_result_file_count(phone):
    plant(phone, SYSFS)
    xml = results_xml(("fail", "testSysfs", FAILURES["attributes-to-14"][1]),
                      ("ASSUMPTION_FAILURE", "testOther", GTS),
                      ("pass", "testNoExemptionsForCoreWritingVendorSysprops", ""))
    assert lines_behind(phone.report("why", stdin=xml)["denials"]) == (
        FAILURES["attributes-to-14"][2])
    assert "standard input:5: the XML is broken" in phone.refusal("why", stdin=xml[:-30])


SECILC = "[ 4.1] init: /system/bin/secilc: {}\n[ 4.2] init: secilc exited with status 255"


def test_every_name_that_a_system_and_a_vendor_lack_is_listed_with_its_owner(device):
    device.append("system/etc/selinux/mapping/31.0.cil", "(expandtypeattribute (led_31_0) true)\n")
    device.append(VENDOR_CIL, "(allow hal_fan oem_service (file (read nlmsg)))\n")
    head, *names = device.refusal("check", ".").splitlines()
    assert "version 31.0, and this system offers 31.0, but 3 names are missing" in head
    assert "31.0.cil:" in names[0] and "'led_31_0': vendor should declare it" in names[0]
    assert "vendor_sepolicy.cil:" in names[1] and "'oem_service': the system side" in names[1]
    assert "the permission 'nlmsg': system should" in names[2]
    log = SECILC.format("Failed to resolve allow statement at /vendor/etc/selinux/a.cil:3")
    [answer] = device.report("why", ".", stdin=log)["denials"]
    assert "will not boot" in answer["finding"]["message"] and len(answer["more_findings"]) == 3


@pytest.mark.parametrize("version, way", [
    ("10000.0", "branch in development"), ("33.0", "at least as new"), ("28.0", "newer vendor")])
def test_a_vendor_version_that_the_system_lacks(device, version, way):
    for offered in ("29.0", "30.0"):
        device.write(f"system/etc/selinux/mapping/{offered}.cil", "\n")
    device.write("vendor/etc/selinux/plat_sepolicy_vers.txt", version + "\n")
    words = (f"the vendor asks for policy version {version}, and this system offers 29.0 to 31.0, "
             "so the phone will not boot")
    message = device.refusal("check", ".")
    assert words in message and way in message
    log = SECILC.format(f"Could not open file: /system/etc/selinux/mapping/{version}.cil")
    assert words in device.run("why", ".", stdin=log).stdout


def test_a_built_device_that_compiles_is_not_the_one_that_failed(device):
    device.append(VENDOR_CONTEXTS, "acme.b u:object_r:vendor_fan_prop:s0\n")
    log = SECILC.format("Failed to compile cildb") + "\n" + FAILURES["vts-names"][1]
    boot, vts = device.report("why", ".", stdin=log)["denials"]
    assert "--partition" in boot["advice"] and vts["rule"] == "vendor-name-namespace"


SETPROP = "Failed to set property '{}' to '{}'.\nSee dmesg for error reason.\n"
INIT = ("init: Unable to set property '{}' from uid:{} gid:2000 pid:7: "
        "SELinux permission check failed\n")


@pytest.mark.parametrize("log", [
    SETPROP.format("persist.sys.a", 1), "setprop: failed to set property 'persist.sys.a' to '1'",
    INIT.format("persist.sys.a", 2000),
    SETPROP.format("persist.sys.a", 1) + INIT.format("persist.sys.a", 2000)
    + 'libc: Unable to set property "persist.sys.a" to "1": error code: 0x18\n'])
def test_the_shell_is_told_whether_userdebug_would_do(tree, log):
    [never] = tree.report("why", stdin=log)["denials"]
    assert never["domain"] == "shell" and "userdebug build either" in never["note"]
    tree.append("system_ext/theme.te", "userdebug_or_eng(`set_prop(shell, system_prop)')\n")
    for variant in ("user", "userdebug"):
        [answer] = tree.report("why", "--variant", variant, stdin=log)["denials"]
        assert "only on userdebug" in answer["note"]


def test_setprop_has_other_causes_and_other_users(tree):
    def answer(log):
        [only] = tree.report("why", stdin=log)["denials"]
        return only
    assert "only once" in answer(SETPROP.format("ro.serialno", 1))["advice"]
    assert answer(INIT.format("debug.a", 20001))["verdict"] == "unknown-domain"
    assert "domain" not in answer("01-02 03:04:05 E fan: " + SETPROP.format("debug.a", 1))
    assert answer(SETPROP.format("debug.a", 1) + avc(
        "hal_fan", "set", "debug_prop:property_service", "property=debug.a"))["domain"] == "hal_fan"
