"""What `why` advises, and that it works."""
import pytest
from harness import VENDOR_CIL
from phone import avc

APP = "s0:c0"


def answers(folder, log, *arguments):
    return folder.report("why", *arguments, stdin=log)["denials"]


def texts(answer):
    return [line["text"] for line in answer.get("lines", [])]


def follow(folder, found):
    written = set()
    for answer in found:
        lines = answer.get("lines") or [{"file": "added.te", "text": answer["add"]}]
        for line in lines:
            if line["text"] not in written:
                side = "vendor" if answer["side"] == "vendor" else "system_ext"
                folder.append(f"{side}/{line['file']}", line["text"] + "\n")
            written.add(line["text"])


ADDS = {
    avc("hal_fan", "read", "plain_file:file"): "allow hal_fan plain_file:file r_file_perms;",
    avc("shell", "read write", "plain_file:file"): "allow shell plain_file:file rw_file_perms;",
    avc("dumpstate", "getattr", "plain_file:file"): "allow dumpstate plain_file:file getattr;",
    avc("hal_fan", "search", "plain_file:dir"): "allow hal_fan plain_file:dir search;",
    avc("shell", "read", "plain_file:dir"): "allow shell plain_file:dir r_dir_perms;",
    avc("hal_fan", "write getattr", "serial_device:chr_file"):
        "allow hal_fan serial_device:chr_file { getattr w_file_perms };",
    avc("hal_fan", "read write", "vndbinder_device:chr_file"): "vndbinder_use(hal_fan)",
    # A library is mapped, and not run.
    avc("system_app", "read", "plain_file:file", 'name="a.so"')
    + avc("system_app", "execute", "plain_file:file", 'path="/a.so"'):
        "allow system_app plain_file:file { execute r_file_perms };",
    avc("shell", "read", "serial_device:blk_file")
    + avc("shell", "ioctl", "serial_device:blk_file", "ioctlcmd=0x1")
    + avc("shell", "ioctl", "serial_device:blk_file", "ioctlcmd=0x2"):
        "allow shell serial_device:blk_file r_file_perms;",
    # This tree has no w_dir_perms.
    avc("dumpstate", "add_name", "plain_file:dir"): "allow dumpstate plain_file:dir add_name;",
    avc("system_app", "call", "hal_fan:binder"): "binder_call(system_app, hal_fan)",
    # add_service would forbid what system_app has.
    avc("dumpstate", "add", "clock_service:service_manager"):
        "allow dumpstate clock_service:service_manager add;",
    # A file that is open already needs no `open`, which ueventd may not have.
    avc("ueventd", "read", "vendor_data_file:file", 'path="/data/vendor/a"'):
        "allow ueventd vendor_data_file:file read;",
}


def test_macros_are_advised_where_the_tree_has_them_and_they_break_nothing(phone):
    found = answers(phone, "".join(ADDS))
    assert [answer["add"] for answer in found] == list(ADDS.values())
    follow(phone, found)
    assert {answer["verdict"] for answer in answers(phone, "".join(ADDS))} == {"allowed"}
    assert phone.findings("neverallow") == []


def test_a_macro_is_tried_as_the_tree_defines_it(phone):
    phone.append("vendor/te_macros", "define(`r_file_perms', `{ read open write }')\n")
    [answer] = answers(phone, avc("hal_fan", "read", "system_file:file"))
    assert answer["add"] == "allow hal_fan system_file:file { open read };"


def test_a_built_device_has_the_macros_of_its_release(device):
    device.append(VENDOR_CIL,
                  "(class chr_file (read open watch)) (classorder (unordered chr_file))")
    log = avc("hal_fan", "read watch", "system_file:chr_file")
    assert answers(device, log, ".")[0]["add"].endswith(":chr_file r_file_perms;")
    assert answers(device, log, ".", "--sdk", "29")[0]["add"].endswith("{ watch r_file_perms };")


def test_the_open_that_must_follow_a_read_is_judged_now(phone):
    [answer] = answers(phone, avc("ueventd", "read", "vendor_data_file:file", 'name="a"'))
    assert answer["verdict"] == "refused" and "type of its own" not in answer["advice"]
    assert [entry["assertion"] for entry in answer["breaks"]] == [
        "neverallow ueventd { data_file_type -core_data_file_type }:file open;"]


def test_neverallow_does_not_advise_what_was_done_already(phone):
    phone.write("vendor/a.te", "type vendor_fan_file, file_type, data_file_type;\n"
                               "allow ueventd vendor_fan_file:file open;\n")
    [finding] = phone.findings("neverallow")
    assert "type of its own" not in finding["fix"]
    assert "neverallow ueventd { data_file_type -core_data_file_type }:file open;" in finding["fix"]


@pytest.mark.parametrize("log, advice", [
    (avc("hal_fan", "find", "hal_lamp_hwservice:hwservice_manager"),
     "hal_client_domain(hal_fan, hal_lamp)"),
    (avc("hal_fan", "add", "hal_lamp_hwservice:hwservice_manager"),
     "hal_server_domain(hal_fan, hal_lamp)"),
    (avc("ueventd", "open", "vendor_data_file:file"), "have a HAL open the file"),
    (avc("hal_fan", "dac_override", "hal_fan:capability"), "owner or mode"),
    (avc("shell", "write", "sysfs:file", 'path="/sys/a/b"'), "would be refused too"),
    (avc("hal_fan", "read", "unlabeled:file"), "restorecon"),
    (avc("hal_fan", "read", "unlabeled:file").strip() + ' trawcon="u:object_r:old_file:s0"',
     "is labelled old_file"),
    (avc("hal_fan", "ptrace", "shell:process", level=APP), "mlstrustedsubject"),
    (avc("hal_fan", "write", "plain_file:file", "name=0").replace("file:s0", f"file:{APP}"),
     "mlstrustedsubject"),
    (avc("system_app", "ptrace", "shell:process", level=APP), "another app or user"),
])
def test_what_to_do_instead(phone, log, advice):
    [answer] = answers(phone, log)
    assert advice in answer["advice"] and "add" not in answer and "lines" not in answer


OWN_TYPES = {
    avc("hal_fan", "read", "sysfs:file", 'name="rpm" ino=7')
    + avc("hal_fan", "open", "sysfs:file", 'path="/sys/devices/fan0/rpm" ino=7'): ("relabel", [
        "type vendor_sysfs_fan0, fs_type, sysfs_type;",
        "genfscon sysfs /devices/fan0/rpm u:object_r:vendor_sysfs_fan0:s0",
        "allow hal_fan vendor_sysfs_fan0:file r_file_perms;"]),
    avc("hal_fan", "read write", "device:chr_file", 'name="fan.0"'): ("refused", [
        "type vendor_fan_0_device, dev_type;",
        r"/dev/fan\.0 u:object_r:vendor_fan_0_device:s0",
        "allow hal_fan vendor_fan_0_device:chr_file rw_file_perms;"]),
    avc("hal_fan", "add", "default_android_service:service_manager",
        "name=vendor.acme.IFan/default"): ("refused", [
            "type vendor_fan_service, service_manager_type;",
            "vendor.acme.IFan/default u:object_r:vendor_fan_service:s0",
            "add_service(hal_fan, vendor_fan_service)"]),
    avc("hal_fan", "set", "vendor_default_prop:property_service",
        "property=vendor.led.on"): ("refused", [
            "vendor_internal_prop(vendor_led_prop)",
            "vendor.led.on u:object_r:vendor_led_prop:s0 exact string",
            "set_prop(hal_fan, vendor_led_prop)", "set_prop(vendor_init, vendor_led_prop)"]),
    avc("system_app", "set", "default_prop:property_service", "property=acme.mode"): ("refused", [
        "system_internal_prop(acme_prop)", "acme.mode u:object_r:acme_prop:s0 exact string",
        "set_prop(system_app, acme_prop)"]),
    avc("shell", "read", "vendor_default_prop:file")
    + 'libc: Access denied finding property "ro.vendor.hue"\n': ("refused", [
        "vendor_restricted_prop(vendor_hue_prop)",
        "ro.vendor.hue u:object_r:vendor_hue_prop:s0 exact string",
        "get_prop(shell, vendor_hue_prop)"]),
    avc("dumpstate", "set", "ctl_default_prop:property_service", "property=ctl.pump")
    + avc("dumpstate", "set", "ctl_start_prop:property_service",
          "property=ctl.start$pump"): ("relabel", [
              "system_internal_prop(ctl_pump_prop)",
              "ctl.start$pump u:object_r:ctl_pump_prop:s0 exact string",
              "set_prop(dumpstate, ctl_pump_prop)"]),
}


def test_a_catch_all_label_gets_a_new_type(phone):
    phone.append("vendor.prop", "vendor.led.on=1\n")
    log = "".join(OWN_TYPES)
    found = answers(phone, log)
    assert [(answer["verdict"], texts(answer)) for answer in found] == list(OWN_TYPES.values())
    follow(phone, found)
    # The record of a read names no property, so it can only tell of the old label.
    log = log.replace("vendor_default_prop:s0 tclass=file", "vendor_hue_prop:s0 tclass=file")
    assert {answer["verdict"] for answer in answers(phone, log)} == {"allowed"}
    assert phone.findings("check", "--all") == []


def test_a_new_type_keeps_what_the_old_label_allowed(phone):
    phone.write("vendor/a.te", "allow hal_fan sysfs:file { read open };\n")
    [answer] = answers(phone, avc("hal_fan", "write", "sysfs:file", 'name="rpm"'))
    assert texts(answer)[-1].endswith("rw_file_perms;") and "find /sys -name rpm" in answer["note"]


@pytest.mark.parametrize("rules", ["", "allow shell serial_device:chr_file { read write open };\n"])
def test_a_constraint_denies_what_a_rule_allows(phone, rules):
    phone.write("vendor/a.te", rules)
    log = avc("shell", "read write", "serial_device:chr_file", 'name="tty1"', APP)
    [answer] = found = answers(phone, log)
    assert (answer["verdict"], answer["constrained"]) == ("constraint", ["write"])
    assert "typeattribute vendor_tty1_device mlstrustedobject;" in texts(answer)
    follow(phone, found)
    [after] = answers(phone, log.replace("serial_device", "vendor_tty1_device"))
    assert after["verdict"] == "allowed"


def test_a_type_of_the_devices_own_only_needs_the_attribute(phone):
    phone.write("vendor/a.te", "type vendor_pen_device, dev_type;\n")
    log = avc("shell", "write", "vendor_pen_device:chr_file", level=APP)
    [answer] = found = answers(phone, log)
    assert texts(answer)[0] == "typeattribute vendor_pen_device mlstrustedobject;"
    follow(phone, found)
    assert answers(phone, log)[0]["verdict"] == "allowed"


@pytest.mark.parametrize("is_precompiled", [False, True])
def test_constraints_of_a_built_device(device, is_precompiled):
    device.append(VENDOR_CIL, "(mlsconstrain (file (execute)) (eq l1 l2))")
    if is_precompiled:
        device.precompile()
    log = "".join(avc("hal_fan", "execute", "system_file:file", level=level)
                  for level in (APP, "s0"))
    assert [answer["verdict"] for answer in answers(device, log, ".")] == ["constraint", "add"]
    [answer] = answers(device, avc("hal_fan", "execute", "system_file:file", level="s0:c9"), ".")
    assert "constraints were not tried" in answer["note"]


@pytest.mark.parametrize("action, service, label", [
    ("restart", "adbd", "ctl_adbd_prop"), ("start", "console", "ctl_console_prop"),
    ("start", "other", "ctl_start_prop")])
def test_a_control_message_has_the_narrow_label(phone, action, service, label):
    [answer] = answers(phone, (
        f"init: Unable to set property 'ctl.{action}' from uid:0 gid:0 pid:7: "
        f"Invalid permissions to perform '{action}' on '{service}'\n"
        f'libc: Unable to set property "ctl.{action}" to "{service}": error code: 0x20\n'))
    assert (answer["type"], answer["count"]) == (label, 2) and "two causes" not in answer["advice"]


def test_init_on_the_devices_files_is_answered_as_check_answers(phone):
    phone.append("vendor/property_contexts", "vendor.fan. u:object_r:vendor_fan_prop:s0\n")
    phone.append("init.fan.rc", "on property:persist.sys.a=1\n    start a\n")
    fixes = {finding["rule"]: finding for finding in phone.findings("check")}
    duplicate, trigger = answers(phone, (
        "init: Unable to serialize property contexts: "
        "Duplicate prefix match detected for 'vendor.fan.'\n"
        "init: /vendor/etc/init/init.fan.rc: 3: ParseTriggers() failed: "
        "unexported property trigger found: persist.sys.a\n"))
    for answer in duplicate, trigger:
        assert answer["advice"] == fixes[answer["rule"]]["fix"]
    assert duplicate["finding"]["location"] == fixes["contexts-duplicate"]["location"]


def test_a_program_without_a_domain_gets_one(phone):
    log = ('init: Could not start service: '
           'File /vendor/bin/pump(labeled "u:object_r:plain_file:s0")'
           " has incorrect label or no domain transition from u:r:init:s0 to another\n")
    [answer] = found = answers(phone, log)
    assert "init_daemon_domain(vendor_pump)" in texts(answer)
    follow(phone, found)
    assert answers(phone, log)[0]["verdict"] == "allowed"
    phone.replace("vendor/vendor_pump.te", "init_daemon_domain(vendor_pump)\n", "")
    assert texts(answers(phone, log)[0]) == ["init_daemon_domain(vendor_pump)"]


def test_more_objects_than_anybody_would_label_are_not_half_answered(phone):
    log = "".join(avc("hal_fan", "open", "sysfs:file", f"path=/sys/a{n}/b") for n in range(201))
    [answer] = answers(phone, log)
    assert answer["add"] == "allow hal_fan sysfs:file r_file_perms;"
    assert "narrower" in answer["note"]


def test_a_refused_capability_does_not_hide_another(phone):
    found = answers(phone, "".join(avc("hal_fan", name, "hal_fan:capability")
                                   for name in ("dac_override", "net_admin")))
    assert [answer.get("add") for answer in found] == [
        None, "allow hal_fan self:capability net_admin;"]
    assert "`dontaudit hal_fan self:capability dac_override;`" in found[0]["note"]


def test_an_ioctl_that_a_filter_stops_keeps_its_number(phone):
    phone.write("vendor/a.te", "allowxperm hal_fan serial_device:chr_file ioctl 0x1;\n")
    found = answers(phone, "".join(
        avc("hal_fan", "ioctl", "serial_device:chr_file", f"ioctlcmd={n}") for n in (1, 2)))
    assert [answer["add"].partition("; ")[2] for answer in found] == [
        "", "allowxperm hal_fan serial_device:chr_file ioctl 0x0002;"]


def test_no_rule_creates_a_kernel_file(phone):
    found = answers(phone, avc("hal_fan", "write", "sysfs:dir")
                    + avc("hal_fan", "read", "sysfs:dir") + avc("hal_fan", "create", "sysfs:file"))
    assert [answer["verdict"] for answer in found] == ["not-policy", "add", "not-policy"]


def test_a_label_that_fails_the_constraint_too_is_replaced(phone):
    phone.write("vendor/a.te", "type vendor_usb_device, dev_type;\n")
    phone.append("vendor/file_contexts", "/dev/tty.* u:object_r:vendor_usb_device:s0\n")
    [answer] = answers(phone, avc("shell", "write", "serial_device:chr_file", 'name="tty1"', APP))
    assert "typeattribute vendor_tty1_device mlstrustedobject;" in texts(answer)


USUAL_TYPES = """
type sysfs_wakeup, fs_type, sysfs_type; type sysfs_batteryinfo, fs_type, sysfs_type;
type gpu_device, dev_type;
type same_process_hal_file, file_type, vendor_file_type;
type hal_lamp_default, domain; type hal_lamp_default_exec, exec_type, vendor_file_type, file_type;
allow shell { sysfs_wakeup sysfs_batteryinfo same_process_hal_file }:{ dir file } { open read };
allow shell gpu_device:chr_file { open read };
"""
USUAL_LABELS = {
    avc("shell", "open", "sysfs:dir", "path=/sys/devices/a/wakeup/wakeup3"):
        "genfscon sysfs /devices/a/wakeup u:object_r:sysfs_wakeup:s0",
    avc("shell", "open", "sysfs:file", "path=/sys/devices/b/power_supply/usb/wakeup4/name"):
        "genfscon sysfs /devices/b/power_supply/usb/wakeup4 u:object_r:sysfs_wakeup:s0",
    avc("shell", "open", "sysfs:file", "path=/sys/devices/c/power_supply/usb/power/wakeup"):
        "genfscon sysfs /devices/c/power_supply u:object_r:sysfs_batteryinfo:s0",
    avc("shell", "read", "vendor_file:file", "name=libpen.so"):
        r"/vendor/lib(64)?/(.*/)?libpen\.so u:object_r:same_process_hal_file:s0",
    avc("shell", "open", "vendor_file:file", "path=/vendor/lib/libink.so"):
        r"/vendor/lib/libink\.so u:object_r:same_process_hal_file:s0",
    avc("shell", "open", "device:chr_file", "path=/dev/dri/card0"):
        "/dev/dri/card0 u:object_r:gpu_device:s0",
    avc("system_app", "add", "default_android_service:service_manager",
        "name=android.hardware.IClock/b"): "android.hardware.IClock/b u:object_r:clock_service:s0",
    avc("init", "execute_no_trans", "vendor_file:file",
        "path=/vendor/bin/android.hardware.desk.lamp-service"):
        r"/vendor/bin/android\.hardware\.desk\.lamp-service u:object_r:hal_lamp_default_exec:s0",
}


@pytest.fixture
def usual(phone):
    phone.write("../platform/public/usual.te", USUAL_TYPES)
    phone.write("../platform/private/usual.te", "init_daemon_domain(hal_lamp_default)\n")
    return phone


@pytest.mark.parametrize("log, line", USUAL_LABELS.items(), ids=USUAL_LABELS.values())
def test_an_object_gets_the_type_that_android_has_for_its_kind(usual, log, line):
    [answer] = answers(usual, log)
    assert texts(answer) == [line] and [edit["text"] for edit in answer["edits"]] == [line + "\n"]


def test_the_usual_type_needs_a_domain_that_may_use_it(usual):
    by_name, other = answers(usual, avc("shell", "read", "sysfs:dir", "name=wakeup3") + avc(
        "hal_fan", "open", "sysfs:file", "path=/sys/devices/a/wakeup3/name"))
    assert by_name["verdict"] == "relabel" and "label it sysfs_wakeup" in by_name["note"]
    assert texts(other)[0] == "type vendor_sysfs_wakeup3, fs_type, sysfs_type;"


def test_only_a_wakeup_folder_is_taken_out_of_a_devices_label(usual):
    usual.write("vendor/a.te", "type vendor_sysfs_usb, fs_type, sysfs_type;\n")
    usual.write("vendor/genfs_contexts",
                "genfscon sysfs /devices/d u:object_r:vendor_sysfs_usb:s0\n")
    wakeup, battery = answers(usual, (
        avc("shell", "open", "vendor_sysfs_usb:dir", "path=/sys/devices/d/wakeup1")
        + avc("shell", "open", "vendor_sysfs_usb:file", "path=/sys/devices/d/power_supply/a")))
    assert texts(wakeup) == ["genfscon sysfs /devices/d/wakeup1 u:object_r:sysfs_wakeup:s0"]
    assert battery["add"] == "allow shell vendor_sysfs_usb:file r_file_perms;"


@pytest.mark.parametrize("log, note", [
    (avc("hal_fan", "find", "clock_service:service_manager"), "`binder_call(hal_fan, system_app)`"),
    (avc("hal_fan", "write", "plain_file:dir"), "`allow hal_fan plain_file:file { create open };`"),
    (avc("ueventd", "write", "plain_file:dir"), "denied next, and that cannot be granted"),
    (avc("hal_fan", "write", "pump_socket:sock_file"),
     "`allow hal_fan pump:unix_stream_socket connectto;`"),
    (avc("recovery", "search", "plain_file:dir"), "recovery_only"),
    (avc("pump", "search", "plain_file:dir"), "permissive")])
def test_what_a_reviewer_would_add(phone, log, note):
    phone.write("vendor/a.te", "type pump, domain; type pump_socket, file_type; permissive pump;\n"
                               "type recovery, domain;\n")
    [answer] = answers(phone, log)
    assert answer["verdict"] == "add" and note in answer["note"]


@pytest.mark.parametrize("log, advice", [
    (avc("game", "read", "plain_file:file"), "change the app"),
    (avc("hal_fan", "read", "notes_file:file"), "/data/vendor"),
    (avc("hal_fan", "connectto", "shell:unix_stream_socket"), "use a HAL"),
    (avc("hal_fan", "entrypoint", "plain_file:file"), "exec_type"),
    (avc("debugger", "read", "plain_file:file"), "--variant userdebug")])
def test_the_way_round_a_boundary(phone, log, advice):
    phone.write("vendor/a.te", """
        type game, domain, untrusted_app_all; type notes_file, data_file_type, core_data_file_type;
        neverallow { game hal_fan } data_file_type:file { read entrypoint };
        neverallow hal_fan shell:unix_stream_socket connectto;
        userdebug_or_eng(`type debugger, domain;')\n""")
    assert advice in answers(phone, log)[0]["advice"]


def test_a_domain_that_may_set_no_property_is_not_told_to_declare_a_type(phone):
    (phone / "../platform/public/game.te").write_text(
        "type game, domain, coredomain; neverallow game property_socket:sock_file write;\n")
    [answer] = answers(phone, avc("game", "set", "default_prop:property_service", "property=a.b"))
    assert answer["verdict"] == "refused" and "lines" not in answer
    assert "no type can work" in answer["advice"]


@pytest.mark.parametrize("name, guess", [
    ("bt_device", None), ("gps_device", None), ("mtp_device", None), ("gup_device", "gpu_device"),
    ("gpu_devise", "gpu_device"), ("serail_device", "serial_device"), ("gp_device", "gpu_device")])
def test_an_unknown_type_gets_a_guess_only_for_a_likely_slip(phone, name, guess):
    phone.append("vendor/device.te", "type dm_device, dev_type; type gpu_device, dev_type;\n"
                                     f"allow hal_fan {name}:chr_file read;\n")
    found = phone.refusal("check").partition("did you mean ")[2]
    assert found == (f"'{guess}'?\n" if guess else "")
