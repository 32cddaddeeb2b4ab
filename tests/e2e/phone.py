"""The example sources, with as much more of Android as the tests of `why` need."""
from harness import Folder

FILE_CLASSES = ["dir", "chr_file", "blk_file"]

ADDED = {
    "private/security_classes": "".join(
        f"class {name}\n" for name in
        [*FILE_CLASSES, "binder", "fd", "capability", "service_manager", "hwservice_manager"]),
    "private/access_vectors": """
class dir { read write open getattr ioctl lock search add_name remove_name }
class chr_file { read write open getattr map ioctl lock }
class blk_file { read write open getattr map ioctl lock }
class binder { call transfer }
class fd { use }
class capability { dac_override net_admin }
class service_manager { add find }
class hwservice_manager { add find }
""",
    "private/mls": """
mlsconstrain { file chr_file } write
    (l1 eq l2 or t1 == mlstrustedsubject or t2 == mlstrustedobject);
mlsconstrain process ptrace (l1 eq l2 or t1 == mlstrustedsubject);
""",
    "public/attributes": """
attribute dev_type; attribute exec_type; attribute hwservice_manager_type;
attribute mlstrustedobject; attribute mlstrustedsubject; attribute hal_lamp_client;
attribute hal_lamp_server; attribute untrusted_app_all;
""",
    "public/global_macros": """
define(`r_file_perms', `{ getattr open read ioctl lock map }')
define(`w_file_perms', `{ open write lock map }')
define(`rw_file_perms', `{ r_file_perms w_file_perms }')
define(`r_dir_perms', `{ open getattr read search ioctl lock }')
""",
    "public/te_macros": """
define(`binder_call', `
allow $1 $2:binder { call transfer }; allow $2 $1:binder transfer; allow $1 $2:fd use;')
define(`vndbinder_use', `allow $1 vndbinder_device:chr_file rw_file_perms;')
define(`add_service', `
allow $1 $2:service_manager { add find }; neverallow { domain -$1 } $2:service_manager add;')
""",
    "public/phone.te": """
type ueventd, domain, coredomain;
type sysfs, fs_type, sysfs_type, mlstrustedobject;
type device, dev_type, fs_type;
type serial_device, dev_type;
type vndbinder_device, dev_type;
type vendor_file, file_type, vendor_file_type;
type unlabeled;
type plain_file, file_type, data_file_type;
type vendor_data_file, file_type, data_file_type;
type default_android_service, service_manager_type;
type clock_service, service_manager_type;
type hal_lamp_hwservice, hwservice_manager_type;
system_internal_prop(ctl_default_prop)
system_internal_prop(ctl_adbd_prop)
system_public_prop(ctl_start_prop)
system_public_prop(ctl_console_prop)
allow system_app clock_service:service_manager add;
neverallow ueventd { data_file_type -core_data_file_type }:file open;
neverallow domain device:chr_file { open read write };
neverallow * default_android_service:service_manager *;
neverallow { domain -hal_lamp_client } hal_lamp_hwservice:hwservice_manager find;
neverallow { domain -hal_lamp_server } hal_lamp_hwservice:hwservice_manager add;
neverallow appdomain sysfs_type:file write;
neverallow domain self:capability dac_override;
""",
    "private/property_contexts": """
ctl. u:object_r:ctl_default_prop:s0
ctl.console u:object_r:ctl_console_prop:s0
ctl.start$ u:object_r:ctl_start_prop:s0
ctl.restart$adbd u:object_r:ctl_adbd_prop:s0
""",
    "private/service_contexts": "android.hardware.IClock/default u:object_r:clock_service:s0\n",
    "private/genfs_contexts": "genfscon sysfs / u:object_r:sysfs:s0\n",
}


def make_phone(tree):
    platform = Folder(tree / "../platform")
    platform.replace("private/access_vectors", " execute ", " create execute execute_no_trans ")
    for name, text in ADDED.items():
        platform.append(name, text)
    return tree


def avc(domain, permissions, target, about="", level="s0"):
    """`target` is TYPE:CLASS."""
    type_name, class_name = target.split(":")
    return (f"avc: denied {{ {permissions} }} for {about} scontext=u:r:{domain}:{level} "
            f"tcontext=u:object_r:{type_name}:s0 tclass={class_name} permissive=0\n")
