"""Exit code 2, the file and the cause, and no report."""
import resource

import pytest
from harness import CONFIG, IS_SANITIZED, PLAT_CIL, PLAT_CONTEXTS, VENDOR_CIL, VENDOR_CONTEXTS, each


@pytest.mark.parametrize("name", [
    PLAT_CIL, VENDOR_CIL, PLAT_CONTEXTS, "system/etc/selinux/mapping/31.0.cil",
    "vendor/etc/selinux/plat_pub_versioned.cil", "vendor/etc/selinux/plat_sepolicy_vers.txt"])
def test_a_needed_file_is_missing_or_empty(device, name):
    device.write(name, "")
    assert name in device.refusal("check", ".", "--fail-on", "never")
    (device / name).unlink()
    assert f"{name} is missing" in device.refusal("check", ".")


@pytest.mark.parametrize("is_precompiled", [False, True])
@pytest.mark.parametrize("text, cause", [
    ("(allow hal_fan", "truncated"),
    (")", "expected '('"),
    (";;* lmx 1 a.te\n", "truncated"),
    ("(allow hal_fan absent (file (read)))", "absent|Failed to resolve"),
    ("(neverallow hal_fan absent (file (read)))", "absent"),
    ("\0", "NUL"),
])
def test_broken_cil(device, is_precompiled, text, cause):
    if is_precompiled:
        device.precompile()
    device.append(VENDOR_CIL, text)
    message = device.refusal("check", ".")
    assert VENDOR_CIL + ":" in message and any(part in message for part in cause.split("|"))


def test_an_assertion_on_an_unknown_permission_is_no_silent_pass(device):
    device.precompile()
    device.append(VENDOR_CIL, "(neverallow hal_fan self (file (raed)))")
    assert "did you mean 'read'" in device.refusal("neverallow", ".", "--from", "cil")
    assert "did you mean 'read'" in device.report("neverallow", ".")["skipped"][0]["reason"]


@pytest.mark.parametrize("arguments, cause", [
    (["check"], "no input"),
    (["chek"], "did you mean 'check'"),
    (["check", "absent"], "absent: No such file"),
    (["check", ""], "empty"),
    (["check", "vendor"], "no system partition"),
    (["check", PLAT_CIL], "goes after --policy"),
    (["check", ".", "."], "unexpected argument"),
    (["check", ".", "--formt", "json"], "did you mean '--format'"),
    (["check", ".", "--format", "xml"], "one of text, json"),
    (["check", ".", "--launch-api", "R"], "API level"),
    (["check", ".", "--launch-api", "10"], "not a version"),
    (["check", ".", "--output"], "takes FILE"),
    (["check", ".", "--select", "contexts-sintax"], "did you mean 'contexts-syntax'"),
    (["check", ".", "--select", "neverallow"], "does not run that rule"),
    (["check", ".", "--hook"], "does not apply"),
    (["check", ".", "--from", "precompiled"], "is missing"),
    (["check", ".", "--source", "vendor=vendor"], "one kind of input"),
    (["check", ".", "--partition", "oem=x"], "one of system"),
    (["check", ".", "--partition", "odm=vendor/etc"], "not the odm partition"),
    (["check", ".", "--config", "absent.yaml"], "absent.yaml: No such file"),
    (["check", ".", "--baseline", "absent.yaml"], "absent.yaml: No such file"),
    (["check", ".", "--output", "absent/report"], "cannot write"),
    (["check", "--policy", PLAT_CONTEXTS], "neither a binary SELinux policy nor CIL"),
    (["check", "--policy", "vendor"], "Is a directory"),
    (["check", "--policy", PLAT_CIL, "--contexts", VENDOR_CIL], "not a property_contexts"),
    (["check", "--policy", PLAT_CIL, "--contexts", "vendor/build.prop"], "does not tell"),
    (["explain"], "needs a NAME"),
    (["explain", "a..b", "."], "not a legal property name"),
    (["why", ".", "--format", "sarif"], "text or json"),
    (["rules", "absent"], "unknown rule"),
])
def test_bad_calls(device, arguments, cause):
    message = device.refusal(*arguments)
    assert any(part in message for part in cause.split("|")), message


def test_a_binary_in_the_place_of_contexts(device):
    device.precompile(VENDOR_CONTEXTS)
    assert f"{VENDOR_CONTEXTS}: not a property_contexts" in device.refusal("check", ".")


def test_an_attribute_that_this_android_should_have(device):
    device.write(PLAT_CIL, (device / PLAT_CIL).read_text().replace("_violators", "_others"))
    assert "lacks the attribute system_writes_vendor_properties_violators" in \
        device.refusal("check", ".")


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


ALIAS_BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 12))
ATTRIBUTE_CHAIN = "".join(
    f"(typeattribute a_typeattr_{n}) (typeattributeset a_typeattr_{n} (a_typeattr_{n + 1} init))"
    for n in range(9999)) + "(type a_typeattr_9999) (neverallow a_typeattr_0 self (file (read)))"


@pytest.mark.parametrize("files, command", [
    ({CONFIG: ALIAS_BOMB}, "check"),
    ({CONFIG: "rules: " + "[" * 100000}, "check"),
    ({CONFIG: "rules: [{id: a, neverallow: '" + "{" * 100000 + "'}]"}, "check"),
    ({CONFIG: "rules: [{id: a, labels: {require-name: '^(\\w|\\w\\w|.)+[!?]$'}}]",
      VENDOR_CONTEXTS: "a" * 80 + " u:object_r:vendor_fan_prop:s0\n"}, "check"),
    ({VENDOR_CIL: "(typeattributeset domain " + "(" * 100000}, "check"),
    ({VENDOR_CIL: "(true " * 100000}, "check"),
    ({VENDOR_CIL: ATTRIBUTE_CHAIN}, "neverallow"),
    ({"vendor/build.prop": "import /vendor/build.prop\n" * 9}, "check"),
], ids=["aliases", "yaml", "braces", "regex", "cil", "branches", "attributes", "imports"])
def test_past_a_limit(device, files, command):
    for name, text in files.items():
        device.append(name, text)
    message = device.refusal(command, ".", preexec_fn=capped)
    assert "limit" in message and next(iter(files)) + ":" in message


def test_past_the_limit_on_size(device):
    with open(device / VENDOR_CIL, "ab") as cil:
        cil.truncate(5 << 30)
    assert f"{VENDOR_CIL}: larger than the limit" in device.refusal("check", ".", preexec_fn=capped)
    assert "/dev/zero: larger than the limit" in device.refusal(
        "check", *each("--policy", ["/dev/zero"]), preexec_fn=capped)
