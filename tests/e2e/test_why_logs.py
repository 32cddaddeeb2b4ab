"""How `why` reads logs: each release's words, and the damage that logs come with."""
import gzip
import io
import lzma
import random
import subprocess
import zipfile

import pytest
from harness import BINARY

RECORD = ('type=1400 audit(0.0:5): avc: denied { read open } for comm="fan" path="/system/etc/a" '
          "scontext=u:r:hal_fan:s0 tcontext=u:object_r:system_file:s0 tclass=file permissive=0")
SET = ("avc: denied { set } for property=vendor.fan.speed pid=1 scontext=u:r:shell:s0 "
       "tcontext=u:object_r:vendor_fan_prop:s0 tclass=property_service permissive=0")
FROM = "from uid:0 gid:0 pid:7"


def read(device, log):
    report = device.report("why", ".", stdin=log)
    return report["denials"], report["unreadable_lines"]


def numbered(line, cuts, joint):
    return "".join(f"01-02 03:04:05.678 I a: {line[:cut]}{joint}{line[cut:]}\n" for cut in cuts)


@pytest.mark.parametrize("line, first", [
    (RECORD, "{"), (SET, "{"),
    ('Access denied finding property "vendor.fan.speed"', ' "'),
    ('Unable to set property "debug.a" to "1": error code: 0x18', ' "'),
    ('Unable to set property "debug.a" to "1": connection failed; errno=13 (Permission)', ' "'),
    (f"Unable to set property 'debug.a' {FROM}: SELinux permission check failed", " '")])
def test_a_line_that_is_wrapped_anywhere_is_the_same_denial(device, line, first):
    [whole], _ = read(device, line)
    cuts = range(line.index(first), len(line))
    [wrapped], unreadable = read(device, numbered(line, cuts, "\n"))
    assert (wrapped, unreadable) == ({**whole, "count": len(cuts)}, 0)


def test_a_record_that_an_editor_wrapped(device):
    assert read(device, SET.replace(" ", "\n    ")) == read(device, SET)
    assert read(device, RECORD.replace(" ", "\n> ")) == read(device, RECORD)


@pytest.mark.parametrize("joint", [" \\\n  ", " \\\r\n", "\n* ", "\n# "])
def test_a_record_in_a_commit_message_or_a_comment(device, joint):
    start, _, rest = RECORD.partition("{ ")
    assert read(device, start + "{ " + rest.replace(" ", joint)) == read(device, RECORD)


@pytest.mark.parametrize("old, new", [
    ("file:s0", "file\\\n:s0"), ("tcontext=", "tcontext=\n "), ("denied ", "denied \\\n")])
def test_a_record_that_was_broken_by_hand(device, old, new):
    assert read(device, RECORD.replace(old, new)) == read(device, RECORD)


def test_records_on_one_line_are_never_mixed(device):
    cuts = range(SET.index("{"), SET.index("scontext=") + len("scontext=u:r:shell"))
    denials, unreadable = read(device, "".join(f"{SET[:cut]} {RECORD} {RECORD} " for cut in cuts))
    assert [(d["domain"], d["count"]) for d in denials] == [("hal_fan", 2 * len(cuts))]
    assert unreadable == len(cuts)


@pytest.mark.parametrize("log", [
    SET.replace("avc: ", ""), SET.partition(" tclass")[0], SET.partition(" tcontext")[0]])
def test_a_record_that_lacks_only_what_is_known_anyway(device, log):
    assert read(device, log) == read(device, SET)


@pytest.mark.parametrize("log", [
    RECORD.partition("for ")[2], RECORD.partition(" tclass")[0], "avc: denied",
    RECORD.partition(" tcontext")[0] + " " + SET.partition("for ")[2],
    f"Unable to set property 'debug.a' {FROM}: Read-o", 'Access denied finding property "debug'])
def test_a_part_of_a_denial_is_counted(device, log):
    assert read(device, log) == ([], 1)


def test_other_lines_are_no_denials(device):
    log = (RECORD.replace("denied", "granted") + "\nCould not find 'a' in the list\n"
           "Could not set 'a' to 'b'\nopen: Permission denied\nthe form is missing fields\n"
           "Error setting property 'a' of the camera\nnew context u:r:shell:s0 is set\n")
    assert read(device, log) == ([], 0)


NOT_POLICY = {
    f"Unable to set property 'ctl.start' {FROM}: Received control message after shutdown":
        "shutting",
    f"Unable to set property 'debug.a' {FROM}: Value is not a UTF8 encoded string": "UTF-8",
    f"Unable to set property 'debug.b' to 'SELinux' {FROM}: Property value too long": "too long",
    f"Unable to set property 'sys.powerctl' {FROM}: Userspace reboot is deprecated.": "userspace",
    f"Unable to set property 'debug.c' {FROM}: __system_property_add failed": "store",
    f"Unable to set property 'debug.d' {FROM}: Words of a later init": "Words of a later init",
    "Unable to set property 'debug.e': getpeercon() failed": "who asked",
    "Init cannot set 'ro.a' to '1': Read-only property was already set": "read-only",
    "Could not set 'a..b' to '1' while loading .prop filesIllegal property name": "illegal",
    "Ignoring disallowed property 'ctl.stop' with special meaning in prop file '/a'": ".prop file",
    'property_set("ro.b", "1") failed: property already set': "read-only",
    'sys_prop(PROP_MSG_SETPROP2): illegal property name "c..d"': "illegal",
    'Unable to set property "debug.f" to "1": recv failed; errno=11 (Try again)': "connection",
    'Unable to set property "debug.g" to "1": PROP_ERROR_READ_DATA (0x8)': "request",
    "Control message: Could not find 'a' for ctl.start from pid: 7 (b)": "a service a;",
    "Could not find 'b@1.0::IB/default' for ctl.interface_start": "interface b@1.0::IB/default;",
    "No such service 'c' for ctl.stop": "a service c;",
    "no such service 'd'": "a service d;",
    "Could not find service hosting interface e@1.0::IE/default": "interface e@1.0::IE/default;",
    "Control message: Could not ctl.start for 'f' from pid: 7 (b): Cannot find '/f'": "find '/f'",
    "Error setting property 'vendor.fan.c': err=11 (Read-only property was already set)":
        "read-only",
    "Error setting product property debug.h: err=20 (Property value too long)": "too long",
    "Unknown control msg 'begin'": "no such control message",
    "Too many pending control messages, dropped 'start' for 'g' from pid: 7": "too many",
}


def test_each_reason_that_is_not_the_policy(device):
    denials, unreadable = read(device, "".join(f"[ 1.0] init: {line}\n" for line in NOT_POLICY))
    assert (len(denials), unreadable) == (len(NOT_POLICY), 0)
    for denial, words in zip(denials, NOT_POLICY.values()):
        assert denial["verdict"] == "not-policy" and words in denial["advice"]


@pytest.mark.parametrize("line, domain", [
    ("sys_prop(PROP_MSG_SETPROP2): permission denied uid:0 name:vendor.fan.a", None),
    ("Subcontext init could not set 'vendor.fan.a' to '1': SELinux permission check failed",
     "vendor_init"),
    ("Unable to set property 'vendor.fan.a' to '1' in property file '/odm/build.prop': "
     "SELinux permission check failed", "vendor_init"),
    ("ParseTriggers() failed: unexported property tigger found: vendor.fan.a", "vendor_init")])
def test_older_words_for_a_denial(device, line, domain):
    [denial], _ = read(device, line)
    assert (denial["type"], denial.get("domain")) == ("vendor_fan_prop", domain)


def test_libcs_code_for_a_control_message_has_two_causes(device):
    libc = 'libc: Unable to set property "ctl.interface_start" to "aidl/a.IA/b": error code: 0x20\n'
    init = ("init: Control message: Could not find 'aidl/a.IA/b' for ctl.interface_start "
            "from pid: 5\n")
    [alone], _ = read(device, libc)
    assert "two causes" in alone["advice"] and "lawful_for" not in alone
    [both], _ = read(device, libc + init)
    assert (both["verdict"], both["count"]) == ("not-policy", 2)
    assert len(read(device, libc + init.replace("IA", "IOther"))[0]) == 2


def test_libcs_line_is_not_joined_to_the_record_of_another_name(device):
    libc = 'Unable to set property "vendor.fan.other" to "1": error code: 0x18'
    assert [d.get("domain") for d in read(device, f"{SET}\n{libc}")[0]] == ["shell", None]


@pytest.mark.parametrize("line", [
    "init: /vendor/etc/init/a.rc: 3: ParseTriggers() failed: empty trigger is not valid",
    "init: Could not read line from '/vendor/etc/selinux/vendor_property_contexts': Type 'a' is",
    "init: service fan does not have a SELinux domain defined",
    "SELinux: /vendor/etc/selinux/vendor_file_contexts:  line 4 has invalid regex /a(:  b",
    "init: /vendor/etc/init/a.rc: 9: Actions must have a trigger",
    "init: cannot setexeccon('u:r:pump:s0') for pump: Invalid argument",
    "init: InitPropertySet: Do not set ctl. properties from init; call the Service functions",
    "init: InitPropertySet: Do not set selinux.restorecon_recursive from init; use the restorecon",
    "SELinux: /vendor/etc/selinux/vendor_file_contexts: context u:object_r:a:s0 is invalid",
    "SELinux: /vendor/etc/selinux/vendor_file_contexts: line 4 error due to: Non-ASCII characters",
    'SELinux: /vendor/a_contexts:  No specific seinfo value specified with name="a", on line 2:',
    "SELinux:  Context u:object_r:old_file:s0 is not valid (left unmapped).",
    "SELinux: Multiple same specifications for /dev/a.",
    "SELinux: seapp_contexts:  Duplicated entry"])
def test_complaints_about_the_devices_files(device, line):
    [denial], _ = read(device, line)
    assert denial["verdict"] == "finding" and denial["advice"]


def zipped(**entries):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name + ".txt", content)
    return packed.getvalue()


LINE = RECORD.encode() + b"\n"
NOISE = random.Random(1).randbytes(5000)


@pytest.mark.parametrize("packed", [
    gzip.compress(LINE * 2), gzip.compress(LINE) * 2,
    gzip.compress((RECORD + "\r\n" + RECORD).encode("utf-16")),
    zipped(**{"bugreport-kite-1": LINE * 2, "FS/data/old": SET}),
    zipped(dmesg=LINE, picture=NOISE, logcat=LINE)], ids=range(5))
def test_a_log_is_read_as_it_is_kept(device, packed):
    assert read(device, packed) == read(device, LINE * 2)
    device.write("log", packed)
    with open(device / "log", "rb") as file:
        done = subprocess.run([BINARY, "why", device.path], stdin=file, capture_output=True)
    assert done.stdout.endswith(b"1 distinct denial in 2 lines\n")


@pytest.mark.parametrize("packed, cause", [
    (NOISE, "is not text"), (bytes(100), "is not text"), (gzip.compress(NOISE), "is not text"),
    (lzma.compress(LINE), "is not text"), (gzip.compress(LINE)[:-20], "cut short"),
    (zipped(picture=NOISE), "holds no text"), (zipped(a=LINE)[:-30], "standard input")],
    ids=range(7))
def test_what_cannot_be_read_is_refused(device, packed, cause):
    assert cause in device.refusal("why", ".", stdin=packed)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_long_log_loses_nothing_where_its_parts_meet(device, encoding):
    """Every byte belongs to a denial or a failure, and each record has another inode."""
    count = 9000
    log = "".join(RECORD.replace("scontext", f"ino={n}\nscontext") + " tclass=file\n"
                  "Policy exempts vendor domains from ban on Binder: [a,\nb]\n"
                  for n in range(count))
    answers, unreadable = read(device, log.encode(encoding))
    assert ([answer["count"] for answer in answers], unreadable) == ([count] * 3, count)


def test_a_gzipped_log_inside_a_zip_is_read(device):
    denial = b"avc: denied { read } for scontext=u:r:shell:s0 " \
             b"tcontext=u:object_r:vendor_fan_prop:s0 tclass=file\n"
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("README", "Words.\n")
        archive.writestr("logs/logcat.txt.gz", gzip.compress(denial))
    assert len(device.report("why", ".", stdin=packed.getvalue())["denials"]) == 1
