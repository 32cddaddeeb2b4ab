"""Names and helpers for tests of file, service and app labels."""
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
