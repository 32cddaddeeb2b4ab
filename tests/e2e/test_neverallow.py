"""The neverallow command: against secilc, and as CTS runs its rules."""
import os
import random
import re
import subprocess

import pytest
from harness import HUGE_PAGES, PLAT_CIL, VENDOR_CIL, VENDOR_CONTEXTS, Folder, place, skipped

SCAFFOLD = """(class file (read write open ioctl)) (class dir (read search ioctl))
(classorder (file dir)) (sensitivity s0) (sensitivityorder (s0)) (user u) (role r) (userrole u r)
(userlevel u (s0)) (userrange u ((s0) (s0))) (roletype r t0) (sid k) (sidorder (k))
(sidcontext k (u r t0 ((s0) (s0)))) (allow t0 t0 (dir (search)))
"""
PERMISSIONS = {"file": ["read", "write", "open", "ioctl"], "dir": ["read", "search", "ioctl"]}


def random_policy(chance):
    names = [f"t{n}" for n in range(8)]
    lines = [f"(type {name})" for name in names]

    def types(depth):
        if depth == 0 or chance.random() < 0.4:
            return f"({' '.join(chance.sample(names, chance.randint(1, 3)))})"
        operator = chance.choice(["and", "or", "xor", "not"])
        operands = [types(depth - 1) for _ in range(1 if operator == "not" else 2)]
        return f"({operator} {' '.join(operands)})"

    def numbers():
        low = chance.choice([0, 0xf0, 0x100, 0x8900, 0xff00]) + chance.choice([0, 0, 5, 0xfe])
        listed = chance.choice([f"{low}", f"(range {low} {min(low + 0x2ff, 0xffff)})",
                                f"(range {low} {low + 1}) 7"])
        return f"(not ({listed}))" if chance.random() < 0.01 else f"({listed})"

    def rule(keyword):
        pair = f"{chance.choice(names)} {chance.choice(names + ['self'] * 3)}"
        kind = chance.choice(list(PERMISSIONS))
        if keyword.endswith("x"):
            return f"({keyword} {pair} (ioctl {kind} {numbers()}))"
        listed = f"({' '.join(chance.sample(PERMISSIONS[kind], chance.randint(1, 2)))})"
        return f"({keyword} {pair} ({kind} {chance.choice([listed] * 4 + [f'(not {listed})'])}))"

    for n in range(6):
        name = chance.choice([f"a{n}", f"base_typeattr_{n}"])
        lines += [f"(typeattribute {name})", f"(typeattributeset {name} {types(2)})"]
        if chance.random() < 0.3:
            lines.append(f"(expandtypeattribute {name} {chance.choice(['true', 'false'])})")
        names.append(name)
    for keyword, count in (("allow", 12), ("allowx", 12), ("neverallow", 12), ("neverallowx", 12)):
        lines += [rule(keyword) for _ in range(count)]
    return SCAFFOLD + "\n".join(lines) + "\n"


def test_random_policies_get_secilcs_verdicts(tmp_path):
    folder = Folder(tmp_path)
    failures = 0
    for seed in range(int(os.environ.get("POLICY_SEEDS", 100))):
        folder.write("p.cil", random_policy(random.Random(seed)))
        log = subprocess.run(["secilc", "-m", "-M", "true", "-G", "-c", "30", "p.cil", "-o",
                              os.devnull, "-f", os.devnull], cwd=tmp_path, capture_output=True,
                             env={**os.environ, **HUGE_PAGES})
        expected = set(re.findall(r"neverallowx? check failed at (\S+)", log.stderr.decode()))
        assert expected or log.returncode == 0, log.stderr
        found = folder.findings("neverallow", "--policy", "p.cil")
        assert {place(finding["assertion"]) for finding in found} == expected, f"seed {seed}"
        assert all("line" in finding["location"] for finding in found), f"seed {seed}"
        failures += len(expected)
    assert failures > 500


BROKEN = "neverallow hal_fan vendor_fan_prop:property_service set;\n"


def gated(*markers):
    return "".join(f"# BEGIN_{m} -- for CTS\n" for m in markers) + BROKEN + \
        "".join(f"# END_{m} -- for CTS\n" for m in reversed(markers))


@pytest.mark.parametrize("rules, off_by", [
    (gated("TREBLE_ONLY"), "ro.treble.enabled=false"),
    (gated("TREBLE_ONLY"), 26),
    (gated("COMPATIBLE_PROPERTY_ONLY"), "ro.actionable_compatible_property.enabled=false"),
    (gated("LAUNCHING_WITH_R_ONLY"), 29),
    (gated("LAUNCHING_WITH_S_ONLY", "TREBLE_ONLY"), 30),
    (gated("PHYSICAL_DEVICE_ONLY"), "ro.hardware.virtual_device=1"),
    (BROKEN.replace(" vendor", "\n# SUPPRESSED_BY_USERDEBUG_OR_ENG\nvendor"), "ro.debuggable=1"),
])
def test_markers_follow_the_devices_facts(device, rules, off_by):
    device.write("rules", rules)
    command = ["neverallow", ".", "--rules", "rules"]
    assert len(device.findings(*command)) == 1
    if isinstance(off_by, int):
        command += ["--launch-api", off_by]
    else:
        device.append("system/build.prop", off_by + "\n")
    report = device.report(*command)
    assert report["findings"] == []
    assert (report["rule_files"][0]["ran"], report["rule_files"][0]["gated_off"]) == (0, 1)


@pytest.mark.parametrize("rules, cause", [
    ("# BEGIN_TREBLE_ONLY\n" + BROKEN, "rules:1: unbalanced"),
    (BROKEN + "# END_TREBLE_ONLY\n", "rules:2: unbalanced"),
    ("# BEGIN_A\n# BEGIN_B\n# END_A\n# END_B\n", "rules:3: unbalanced"),
    ("", "holds no neverallow"),
    (BROKEN + BROKEN.replace("neverallow", "neverallw"), "rules:2: syntax error"),
    (BROKEN[:-2], "expected ';'"),
    ("full_treble_only(`\n" + BROKEN + "')", "m4 macros"),
])
def test_bad_rule_files(device, rules, cause):
    device.write("rules", rules)
    assert cause in device.refusal("neverallow", ".", "--rules", "rules")


def test_a_whole_policy_is_read_as_cts_reads_it(device):
    device.append(VENDOR_CIL, "(typeattribute unused) (typeattributeset unused (hal_fan))"
                              "(allow hal_fan self (udp_socket (ioctl)))")
    rules = ("neverallow unused vendor_fan_prop:{ property_service gone } { set lost };\n"
             "neverallowxperm hal_fan self:udp_socket ioctl 1;\n")
    device.write("list", rules)
    device.write("conf", "class file\n" + rules)
    assert len(device.findings("neverallow", ".", "--rules", "list")) == 2
    report = device.report("neverallow", ".", "--rules", "conf")
    assert report["findings"] == []
    assert report["rule_files"] == [{"path": "conf", "ran": 1, "gated_off": 0, "passed_over": 1,
                                     "missing_names": ["gone", "lost", "unused"]}]


@pytest.fixture
def upgraded(device):
    """A newer system over the same vendor."""
    device.write("system/etc/selinux/mapping/33.0.cil", "")
    device.replace("system/build.prop", "sdk=31", "sdk=33")
    device.append(VENDOR_CIL, "(allow hal_fan system_file (file (write)))\n")
    return device


def test_conflicts_with_an_older_vendor_are_notes(upgraded):
    [finding] = upgraded.findings("neverallow", ".")
    assert finding["severity"] == "note" and "older than the system's" in finding["message"]
    assert finding["assertion"]["origin"] == {"path": "private/domain.te", "line": 6}


def test_a_fault_within_the_system_side_stays_an_error(upgraded):
    upgraded.append(PLAT_CIL, "(allow shell system_file (file (write)))\n")
    assert {f["domain"]: f["severity"] for f in upgraded.findings("neverallow", ".")} == {
        "hal_fan": "note", "shell": "error"}


def test_cts_leaves_an_older_vendor_out(upgraded):
    upgraded.append(PLAT_CIL, "(allow shell system_file (file (write)))\n")
    upgraded.write("rules", "neverallow domain system_file:file write;")
    [finding] = upgraded.findings("neverallow", ".", "--rules", "rules", rule="rules-neverallow")
    assert (finding["domain"], finding["severity"]) == ("shell", "error")


def test_huge_results_are_grouped(device):
    device.append(VENDOR_CIL, "".join(
        f"(type d{n}) (typeattributeset domain (d{n}))\n" for n in range(1500)))
    device.append(VENDOR_CIL, "(allow domain system_file (file (write)))\n")
    text = device.run("neverallow", ".").stdout
    assert len(text.splitlines()) < 20 and "1506 errors" in text
    found = device.findings("neverallow", ".")
    assert (len(found), found[-1]["more"]) == (1000, 506)


def test_nothing_to_check_is_no_pass(device):
    device.precompile("policy")
    assert "holds no assertions" in device.refusal("neverallow", "--policy", "policy")
    device.append(VENDOR_CIL, "(block b (neverallow .hal_fan self (file (read))))\n")
    assert f"{VENDOR_CIL}:13 uses CIL's 'block'" in device.refusal("neverallow", ".")
    assert "block" in skipped(device.report("check", "."))["property-neverallow"]


def test_a_fault_within_the_vendor_side_stays_an_error(upgraded):
    upgraded.append(VENDOR_CIL, "(neverallow hal_fan vendor_fan_prop (property_service (set)))"
                                "(type app) (typeattributeset coredomain (app))"
                                "(allow app vendor_fan_prop (file (read)))"
                                "(type vendor_plain)")
    upgraded.append(VENDOR_CONTEXTS, "vendor.a u:object_r:vendor_plain:s0\n"
                                     "vendor.b u:object_r:removed_from_the_platform:s0\n")
    assert {(f["rule"], f["severity"]) for f in upgraded.findings("check", ".")} == {
        ("property-neverallow", "error"), ("core-reads-vendor-internal", "error"),
        ("contexts-unknown-type", "error"), ("vendor-type-namespace", "error"),
        ("contexts-unknown-type", "warning")}


def test_a_baseline_accepts_only_the_numbers_that_it_lists(device):
    device.append(VENDOR_CIL, "(neverallowx hal_fan self (ioctl udp_socket (1 2)))"
                              "(allow hal_fan self (udp_socket (ioctl)))"
                              "(allowx hal_fan self (ioctl udp_socket (1)))\n")
    device.run("neverallow", ".", "--write-baseline", "known")
    assert device.findings("neverallow", ".", "--baseline", "known") == []
    device.append(VENDOR_CIL, "(allowx hal_fan self (ioctl udp_socket (2)))\n")
    [finding] = device.findings("neverallow", ".", "--baseline", "known")
    assert "0x0001 0x0002" in finding["message"]


def test_waivers_can_name_the_property(violating):
    violating.write(".treble-lint.yaml",
                    "waivers: [{rule: neverallow, property: ro.serialno, reason: a}]")
    assert violating.report("neverallow", ".")["waived"] == 1


def test_a_rule_that_spares_only_one_isolated_app_is_told_the_attribute(tree):
    tree.write("../platform/public/isolated.te", """attribute isolated_app_all;
        type isolated_app, domain, isolated_app_all;
        type isolated_compute_app, domain, isolated_app_all;
        neverallow isolated_app_all vendor_file_type:file read;
        """)
    tree.write("vendor/led.te", "allow { domain -isolated_app } hal_fan_exec:file read;\n")
    [finding] = tree.findings("neverallow")
    assert "write -isolated_app_all where" in finding["fix"]
