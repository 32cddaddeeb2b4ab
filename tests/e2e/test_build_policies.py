"""The build makes several policies from the sources, and each in several steps."""
import random

import pytest
from harness import CONFIG, VENDOR_CIL, place, skipped

FORBIDDEN = "allow hal_fan system_file:file write;"
PLATFORM = "../platform"


def errors(tree, *arguments):
    return [(f["rule"], place(f["location"]), f["message"])
            for f in tree.findings("check", "--all", *arguments) if f["severity"] == "error"]


def only_error(tree, rule, where, *arguments):
    [(found_rule, found_where, message)] = errors(tree, *arguments)
    assert (found_rule, found_where) == (rule, where)
    return message


@pytest.mark.parametrize("line, rule", [
    (FORBIDDEN, "neverallow"), ("permissive hal_fan;", "permissive-domain"),
    ("allow hal_fan led:file read;", "other-policy-does-not-compile"),
    ("allow hal_fan system_file:file reed;", "other-policy-does-not-compile")])
def test_a_fault_in_recovery_alone_is_found_with_and_without_the_cache(tree, line, rule):
    assert errors(tree) == []
    tree.write("vendor/led.te", f"\nrecovery_only(`{line}')\n")
    for arguments in [], [], ["--no-cache"]:
        assert "in recovery's policy" in only_error(tree, rule, "vendor/led.te:2", *arguments)
    assert tree.findings("check") == []
    assert errors(tree, "--define", "TARGET_NO_RECOVERY=true") == []


def test_a_fault_of_every_policy_is_reported_once(tree):
    tree.append(f"{PLATFORM}/private/domain.te", "allow shell system_file:file write;\n")
    message = only_error(tree, "neverallow", f"{PLATFORM}/private/domain.te:8")
    assert "this is so in" not in message


def test_recovery_is_one_unit_without_treble(tree):
    tree.append(f"{PLATFORM}/private/domain.te",
                "type recovery, domain;\ndefine(`fan_user', `allow $1 init:file read;')\n"
                "compatible_property_only(`neverallow domain recovery:file read;')\n")
    tree.write("vendor/led.te",
               "recovery_only(`allow hal_fan recovery:file read; fan_user(hal_fan)')\n")
    assert errors(tree) == []
    assert errors(tree, "--define", "target_recovery=true") == []


def test_a_file_that_m4_includes_for_recovery_is_read_each_time(tree):
    tree.write("vendor/led.te", "recovery_only(`include(`vendor/more')')\n")
    tree.write("vendor/more", "\n")
    assert errors(tree) == []
    tree.write("vendor/more", FORBIDDEN + "\n")
    only_error(tree, "neverallow", "vendor/led.te:1")


@pytest.mark.parametrize("line, rule", [
    ("allow shell system_file:file write;", "neverallow"),
    ("allow shell led:file read;", "other-policy-does-not-compile")])
def test_a_user_build_makes_the_platforms_userdebug_policy(tree, line, rule):
    tree.write(f"{PLATFORM}/private/led.te", f"userdebug_or_eng(`{line}')\n")
    assert "platform's userdebug policy" in only_error(tree, rule, f"{PLATFORM}/private/led.te:1")
    assert errors(tree, "--sdk", 28) == []


def test_the_vendor_cannot_excuse_what_system_ext_does(tree):
    tree.append(f"{PLATFORM}/public/domain.te",
                "attribute excused; neverallow { domain -excused } system_file:file lock;\n")
    tree.write("system_ext/led.te", "allow shell system_file:file lock;\n")
    tree.write("vendor/led.te", "typeattribute shell excused;\n")
    assert "system_ext's policy" in only_error(tree, "neverallow", "system_ext/led.te:1")


def test_the_test_of_the_assertions_knows_no_technical_debt(tree):
    tree.append(f"{PLATFORM}/public/domain.te",
                "attribute clients; neverallow { domain -clients } system_file:file lock;\n"
                "allow clients system_file:file lock;\n")
    tree.write(f"{PLATFORM}/private/technical_debt.cil", "(typeattributeset clients (appdomain))\n")
    tree.write("vendor/led.te", "type led_app, domain, appdomain;\n")
    assert errors(tree) == []
    tree.append("vendor/led.te", "allow led_app system_file:file lock;\n")
    assert "technical_debt.cil" in only_error(tree, "neverallow", "vendor/led.te:2")


def test_an_assertion_cannot_exclude_an_expanded_attribute(tree):
    rules = ("attribute hal_led; expandattribute hal_led true; attribute hal_led_server;\n"
             "type led; typeattribute hal_fan hal_led; allow hal_led led:file read;\n")
    assertion = "neverallow { domain -hal_led } led:file read;"
    tree.write("vendor/led.te", f"{rules}{assertion}\n")
    [finding] = tree.findings("check", "--all", rule="split-build")
    assert place(finding["location"]) == "vendor/led.te:3"
    assert "exclude hal_led_server in its place" in finding["fix"]
    assert errors(tree, "--sdk", 28) == []
    tree.write("vendor/led.te", f"{rules}build_test_only(`{assertion}')\n")
    assert errors(tree) == []
    tree.write("vendor/led.te", f"{rules}{assertion}\nexpandattribute hal_led false;\n")
    assert errors(tree) == []


@pytest.mark.parametrize("target", ["~self", "{ domain -self }"])
def test_an_assertion_may_exclude_self_from_15_qpr1(tree, target):
    tree.write("vendor/led.te", f"neverallow hal_fan {target}:process ptrace;\n")
    assert "vendor/led.te:1: checkpolicy knows ~self" in tree.refusal("check", "--sdk", 34)
    assert errors(tree, "--sdk", 35) == []
    assert tree.run("explain", "hal_fan", "--sdk", 35).returncode == 0
    tree.append("vendor/led.te", "allow hal_fan init:process ptrace;\n")
    only_error(tree, "neverallow", "vendor/led.te:2", "--sdk", 35)
    tree.replace("vendor/led.te", "hal_fan init", "hal_fan self")
    assert "cannot exclude self" in only_error(tree, "split-build", "vendor/led.te:1", "--sdk", 35)


@pytest.mark.parametrize("name, line", [
    ("fs_use", "fs_use_xattr ledfs u:object_r:system_file:s0;"),
    ("port_contexts", "nodecon 127.0.0.1 255.255.255.255 u:object_r:system_file:s0")])
def test_some_statements_belong_in_private_policy(tree, name, line):
    tree.write(f"vendor/{name}", line + "\n")
    only_error(tree, "split-build", f"vendor/{name}:1")
    tree.move(f"vendor/{name}", f"system_ext/{name}")
    assert errors(tree) == []


def test_a_name_must_suit_cil(tree):
    tree.write("vendor/led.te", "type all;\n")
    assert "reserved" in only_error(tree, "split-build", "vendor/led.te:1")


def test_up_to_13_an_attributes_file_holds_no_set_with_an_exclusion(tree):
    tree.write("vendor/attributes",
               "attribute hal_led;\nneverallow { hal_led -coredomain } domain:process ptrace;\n")
    only_error(tree, "split-build", "vendor/attributes:2", "--sdk", 33)
    assert errors(tree, "--sdk", 34) == []


def test_a_folder_that_the_makefiles_list_twice(kite):
    def remarks(sdk):
        return kite.findings("check", "--all", "--product", "acme_kite", "--sdk", sdk,
                             rule="split-build")
    kite.append("BoardConfig.mk",
                "BOARD_VENDOR_SEPOLICY_DIRS += device/acme/kite/sepolicy/vendor\n")
    [finding] = remarks(33)
    assert "list sepolicy/vendor twice" in finding["message"]
    assert remarks(35) == []


def test_the_platforms_versioned_genfs_labels_count(tree):
    tree.append(f"{PLATFORM}/public/domain.te", "type sysfs_udc, fs_type, sysfs_type;\n")
    tree.write(f"{PLATFORM}/compat/plat_sepolicy_genfs_202504.cil",
               '(genfscon sysfs "/class/udc" (u object_r sysfs_udc ((s0) (s0))))\n')
    tree.write("vendor/led.te", "type sysfs_led, fs_type, sysfs_type;\n")
    tree.write("vendor/genfs_contexts", "genfscon sysfs /class/udc u:object_r:sysfs_udc:s0\n")
    assert errors(tree, "--sdk", 36) == []
    tree.replace("vendor/genfs_contexts", "sysfs_udc", "sysfs_led")
    assert ("vendor/genfs_contexts:1: genfscon sysfs /class/udc is declared twice: here, and at "
            f"{PLATFORM}/compat/plat_sepolicy_genfs_202504.cil:1") in \
        tree.refusal("check", "--sdk", 36)
    assert errors(tree, "--sdk", 35) == []


def test_missing_versioned_genfs_labels_are_named(tree):
    reasons = skipped(tree.report("check", "--all", "--sdk", 36))
    assert "plat_sepolicy_genfs_202504.cil" in \
        reasons["clashes with the platform's versioned genfs labels"]


def test_a_built_device_can_break_under_a_gsi(device):
    device.write("system_ext/etc/selinux/system_ext_sepolicy.cil",
                 "(role object_r) (userrole u object_r)\n"
                 "(type sysfs_led) (roletype object_r sysfs_led)\n")
    device.append("vendor/etc/selinux/plat_pub_versioned.cil", "(type sysfs_led)\n")
    device.append(VENDOR_CIL, '(genfscon sysfs "/led" (u object_r sysfs_led ((s0) (s0))))\n')
    [finding] = device.findings("check", "--all", ".", rule="breaks-under-gsi")
    assert finding["type"] == "sysfs_led"


def test_a_violator_of_debug_builds_alone_is_a_note(tree):
    def severity(sdk):
        [finding] = tree.findings("check", "--all", "--variant", "userdebug", "--sdk", sdk,
                                  rule="treble-violator")
        return finding["severity"]
    tree.write("vendor/led.te",
               "userdebug_or_eng(`typeattribute hal_fan vendor_executes_system_violators;')\n")
    assert (severity(33), severity(35)) == ("error", "note")


def test_a_rom_can_let_domains_be_permissive(tree):
    tree.write(f"{PLATFORM}/Android.bp", "".join(
        f'se_policy_binary {{\n    name: "{module}",\n'
        f"    permissive_domains_on_user_builds: [{domains}],\n}}\n"
        for module, domains in [("precompiled_sepolicy", '"shell", // "init"\n'),
                                ("sepolicy.recovery", '"init", "shell"')]))
    tree.write("system_ext/led.te", "permissive shell;\nrecovery_only(`permissive init;')\n")
    assert "the build accepts it" in only_error(tree, "permissive-domain", "system_ext/led.te:1")


def test_m4_must_accept_the_key_contexts(tree):
    tree.write("vendor/keystore2_key_contexts", "30001 u:object_r:led_key:s0\n")
    assert errors(tree) == []
    tree.append("vendor/keystore2_key_contexts", "# keys")
    assert "vendor/keystore2_key_contexts:2: m4" in tree.run("check", "--all").stderr


def test_until_14_qpr2_the_namespace_is_tested_before_m4(tree):
    def found(*arguments):
        return len(tree.findings("check", "--define", "led=vendor_fan_prop", *arguments,
                                 rule="unexpanded-entry"))
    tree.append("vendor/property_contexts", "vendor.fan2. u:object_r:led:s0\n")
    assert [found("--sdk", sdk) for sdk in (30, 33, 35)] == [0, 1, 0]
    assert found("--define", "BUILD_BROKEN_VENDOR_PROPERTY_NAMESPACE=true") == 0


def test_a_fix_is_tried_on_recoverys_policy(tree):
    tree.append(f"{PLATFORM}/private/domain.te",
                "recovery_only(`neverallow domain system_file:file lock;')\n")
    patch = "why", "--patch", "--unsafe-fixes"
    denial = ("avc: denied { %s } for scontext=u:r:hal_fan:s0 "
              "tcontext=u:object_r:system_file:s0 tclass=file permissive=0\n")
    assert "+allow hal_fan" in tree.run(*patch, stdin=denial % "getattr").stdout
    done = tree.run(*patch, stdin=denial % "lock")
    assert "+allow hal_fan" not in done.stdout and "would bring a new error" in done.stderr


@pytest.mark.parametrize("rule", [
    "allow hal_fan *:file read;", "allow hal_fan ~init:file read;",
    "allow hal_fan { init {} }:file read;", "allow hal_fan init:{ file process } read;",
    "allow hal_fan init:file { read -open };", "allowxperm hal_fan init:file ioctl { 2-1 };",
    "allow hal_fan SELF:file read;", "neverallow hal_fan ~init - shell:file read;",
    "expandattribute hal_fan true;", "expandattribute { domain -appdomain } true;",
    "neverallow hal_fan init:file reed;", "dontaudit hal_fan init:fiel read;"])
def test_checkpolicy_still_judges_each_rule(tree, rule):
    tree.append("vendor/hal_fan.te", rule + "\n")
    assert "vendor/hal_fan.te:8: " in tree.refusal("check")


def test_a_rule_in_the_wrong_part_of_the_policy_is_refused(tree):
    tree.write("vendor/users", "allow hal_fan init:file read;\n")
    assert "vendor/users:1: " in tree.refusal("check")


def test_a_set_that_only_excludes_holds_all_the_rest(tree):
    tree.write("vendor/led.te", "allow hal_fan { -init }:file write;\n")
    found = tree.findings("neverallow", rule="neverallow")
    assert ("system_file", "vendor/led.te:1") in [(f["type"], place(f["location"])) for f in found]


def test_such_a_set_is_empty_where_the_build_writes_no_cil(tree):
    tree.write("vendor/led.te",
               "attribute hal_led; expandattribute hal_led true; typeattribute hal_fan hal_led;\n"
               "type led; allow hal_led led:file read; neverallow { -hal_led } led:file read;\n"
               "recovery_only(`allow init led:file read;')\n")
    assert errors(tree, "--sdk", 31) == []
    only_error(tree, "neverallow", "vendor/led.te:3", "--sdk", 33)


def random_rule(choose, keyword):
    names = ["domain", "coredomain", "appdomain", "init", "shell", "hal_fan", "dumpstate"]

    def types(*more):
        chosen = choose.sample(names + list(more), choose.choice([1, 1, 2, 6]))
        if "self" not in chosen and choose.random() < 0.4:
            chosen.append("-" + choose.choice(names))
        return "{ %s }" % " ".join(chosen)
    if choose.random() < 0.3:
        numbers = choose.choice(["0x8901", "{ 0x8900-0x8aff 3 }", "~0x8901", "{ 0x8a00-0x8a7f }"])
        return f"{keyword}xperm {types()} {types('self')}:udp_socket ioctl {numbers};\n"
    access = choose.choice(["file read", "{ file udp_socket } ioctl", "file ~{ read open }",
                            "udp_socket *", "process ptrace"])
    return f"{keyword} {types()} {types('self')}:{access};\n"


@pytest.mark.parametrize("seed", range(6))
def test_the_quick_compile_allows_what_libsepol_does(tree, seed):
    """A file of assertions makes the compile go through CIL."""
    choose = random.Random(seed)
    tree.write("vendor/led.te", "".join(random_rule(choose, keyword)
                                        for keyword in ["allow"] * 14 + ["neverallow"] * 10))
    quick = tree.findings("neverallow", rule="neverallow")
    tree.write("none.conf", "neverallow init init:sock_file write;\n")
    tree.append(CONFIG, "neverallow-rules: none.conf\n")
    assert quick and quick == tree.findings("neverallow", rule="neverallow")
