"""why --patch and why --fix."""
import subprocess

import pytest
from phone import avc

RPM = 'path="/sys/devices/fan0/rpm"'
REFUSED = avc("hal_fan", "write", "system_file:file")
LOG = (avc("hal_fan", "open", "sysfs:file", RPM) + avc("dumpstate", "open", "sysfs:file", RPM)
       + avc("hal_fan", "call", "system_app:binder")
       + avc("system_app", "set", "default_prop:property_service", "property=acme.mode") + REFUSED)


def files_of(folder):
    return {str(path.relative_to(folder.path)): path.read_text()
            for path in folder.path.rglob("*") if path.is_file()}


def test_granting_is_never_a_safe_fix(phone):
    before = files_of(phone)
    done = phone.run("why", "--patch", stdin=LOG)
    assert done.stdout == "" and "--unsafe-fixes would try 4" in done.stderr
    assert len(phone.report("why", "--fix", stdin=LOG)["denials"]) == 5
    assert files_of(phone) == before


def test_the_patch_puts_each_line_in_its_file_once(phone):
    before = files_of(phone)
    patch = phone.run("why", "--patch", "--unsafe-fixes", stdin=LOG).stdout
    assert files_of(phone) == before
    subprocess.run(["git", "apply"], input=patch, text=True, cwd=phone.path, check=True)
    added = {name: text.removeprefix(before.get(name, "")).splitlines()
             for name, text in files_of(phone).items() if text != before.get(name)}
    assert added == {
        "vendor/file.te": ["type vendor_sysfs_fan0, fs_type, sysfs_type;"],
        "vendor/genfs_contexts": [
            "genfscon sysfs /devices/fan0/rpm u:object_r:vendor_sysfs_fan0:s0"],
        "vendor/hal_fan.te": ["allow hal_fan vendor_sysfs_fan0:file r_file_perms;",
                              "binder_call(hal_fan, system_app)"],
        "vendor/dumpstate.te": ["allow dumpstate vendor_sysfs_fan0:file r_file_perms;"],
        "system_ext/property.te": ["system_internal_prop(acme_prop)"],
        "system_ext/property_contexts": ["acme.mode u:object_r:acme_prop:s0 exact string"],
        "system_ext/system_app.te": ["set_prop(system_app, acme_prop)"]}


def test_fix_reports_what_is_left_and_a_second_one_changes_nothing(phone):
    report = phone.report("why", "--fix", "--unsafe-fixes", stdin=LOG)
    assert (report["fixed"], [d["verdict"] for d in report["denials"]]) == (4, ["refused"])
    fixed = files_of(phone)
    assert phone.report("why", "--fix", "--unsafe-fixes", stdin=LOG)["fixed"] == 0
    assert files_of(phone) == fixed and phone.findings("check", "--all") == []


def test_lines_that_bring_a_finding_are_not_written(phone):
    # The new type would break an assertion through a rule that it inherits.
    phone.write("vendor/a.te", "allow shell { sysfs_type -sysfs }:file write;\n")
    before = files_of(phone)
    done = phone.run("why", "--fix", "--unsafe-fixes",
                     stdin=avc("hal_fan", "open", "sysfs:file", RPM))
    assert "would bring a new error" in done.stderr and files_of(phone) == before


def test_a_rule_goes_to_the_partition_that_can_name_its_domain(phone):
    phone.write("odm/pump.te", "type odm_pump, domain;\n")
    phone.replace(".treble-lint.yaml", "  vendor: vendor\n", "  vendor: vendor\n  odm: odm\n")
    [denial] = phone.report("why", stdin=avc("odm_pump", "call", "hal_fan:binder"))["denials"]
    assert (denial["fix_safety"], denial["edits"]) == ("unsafe", [
        {"path": "odm/pump.te", "line": 2, "end_line": 1,
         "text": "binder_call(odm_pump, hal_fan)\n"}])


def test_a_shared_folder_gets_no_line_that_names_the_domain_of_another_folder(phone):
    phone.write("own/pump.te", "type pump, domain;\n")
    phone.replace(".treble-lint.yaml", "  vendor: vendor\n", "  vendor: [vendor, own]\n")
    log = avc("pump", "open", "sysfs:file", RPM) + avc("hal_fan", "open", "sysfs:file", RPM)
    report = phone.report("why", "--fix", "--unsafe-fixes", stdin=log)
    assert (report["fixed"], report["denials"]) == (2, [])
    assert [name for name, text in files_of(phone).items() if "pump" in text] == ["own/pump.te"]
    assert phone.findings("check", "--all") == []


def test_a_built_device_has_no_files_to_fix(device):
    assert "only on sources" in device.refusal("why", ".", "--patch", stdin=REFUSED)


def test_a_domain_becomes_a_hals_client_if_that_breaks_nothing(phone):
    phone.append("../platform/public/te_macros",
                 "define(`hal_client_domain', `typeattribute $1 $2_client;')\n")
    phone.write("../platform/public/lamp.te", """
        allow hal_lamp_client hal_lamp_hwservice:hwservice_manager find;
        allow hal_lamp_client sysfs:file write;\n""")
    done = phone.run("why", "--patch", "--unsafe-fixes", stdin="".join(
        avc(domain, "find", "hal_lamp_hwservice:hwservice_manager")
        for domain in ("hal_fan", "system_app")))
    assert "+hal_client_domain(hal_fan, hal_lamp)" in done.stdout
    assert "system_app" not in done.stdout and "would bring a new error" in done.stderr


def test_set_prop_alone_answers_the_denials_of_the_socket_too(phone):
    phone.write("vendor/tee.te", "type tee, domain;\nvendor_internal_prop(vendor_tee_prop)\n")
    before = (phone / "vendor/tee.te").read_text()
    log = (avc("tee", "write", "property_socket:sock_file")
           + avc("tee", "connectto", "init:unix_stream_socket")
           + avc("tee", "set", "vendor_tee_prop:property_service"))
    assert phone.report("why", "--fix", "--unsafe-fixes", stdin=log)["fixed"] == 3
    assert (phone / "vendor/tee.te").read_text() == before + "set_prop(tee, vendor_tee_prop)\n"


@pytest.mark.parametrize("before, after", [
    ("PRODUCT_PROPERTY_OVERRIDES += ro.build.a=1\n", "{} ro.build.a=1\n"),
    ("ifndef A\n  PRODUCT_ODM_PROPERTIES := vendor.fan.speed=1 ro.build.a?=1 # b\nendif\n",
     "ifndef A\n  PRODUCT_ODM_PROPERTIES := vendor.fan.speed=1\n  {} ro.build.a?=1 # b\nendif\n"),
    ("PRODUCT_VENDOR_PROPERTIES += \\\n\tro.build.a=1 \\\n\tvendor.fan.speed=1 \\\n\tacme.b=2\n",
     "PRODUCT_VENDOR_PROPERTIES += \\\n\tvendor.fan.speed=1\n"
     "{} \\\n    ro.build.a=1 \\\n    acme.b=2\n")])
def test_a_system_property_moves_to_a_variable_of_the_system_side(kite, before, after):
    kite.append("../../../system/sepolicy/public/domain.te",
                "neverallow vendor_init build_prop:property_service set;\n")
    kite.append("acme_kite.mk", "PRODUCT_SHIPPING_API_LEVEL := 31\n")
    kite.write("device.mk", before)
    only = ("check", "--product", "acme_kite", "--select", "vendor-prop-file-denied")
    assert "use PRODUCT_SYSTEM_EXT_PROPERTIES" in kite.findings(*only)[0]["fix"]
    assert kite.run(*only, "--patch").stdout == ""
    kite.run(*only, "--fix", "--unsafe-fixes")
    assert (kite / "device.mk").read_text() == after.format("PRODUCT_SYSTEM_EXT_PROPERTIES +=")


def test_a_path_that_the_platform_labels_by_version_gets_no_second_label(phone):
    phone.append("../platform/public/domain.te", "type sysfs_udc, fs_type, sysfs_type;\n")
    phone.write("../platform/compat/plat_sepolicy_genfs_202504.cil",
                '(genfscon sysfs "/class/udc" (u object_r sysfs_udc ((s0) (s0))))\n')
    log = avc("hal_fan", "open", "sysfs:file", 'path="/sys/class/udc"')
    [answer] = phone.report("why", "--sdk", 36, stdin=log)["denials"]
    assert [edit["text"] for edit in answer["edits"]] == [
        "allow hal_fan sysfs_udc:file r_file_perms;\n"]
    assert "BOARD_GENFS_LABELS_VERSION := 202504" in answer["note"]
