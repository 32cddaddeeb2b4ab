#include "statements/permission_macros.h"

#include "base/text.h"

/* As in the newest Android. Members that an older policy lacks are passed over. */
static const struct {
    const char *name, *members;
} MACROS[] = {
    {"x_file_perms", "execute execute_no_trans getattr map"},
    {"r_file_perms", "getattr ioctl lock map open read watch watch_reads"},
    {"w_file_perms", "append lock map open write"},
    {"rx_file_perms", "r_file_perms x_file_perms"},
    {"ra_file_perms", "append r_file_perms"},
    {"rw_file_perms", "r_file_perms w_file_perms"},
    {"rwx_file_perms", "rw_file_perms x_file_perms"},
    {"create_file_perms", "create rename rw_file_perms setattr unlink"},
    {"r_dir_perms", "getattr ioctl lock open read search watch watch_reads"},
    {"w_dir_perms", "add_name lock open remove_name search write"},
    {"ra_dir_perms", "add_name r_dir_perms write"},
    {"rw_dir_perms", "r_dir_perms w_dir_perms"},
    {"create_dir_perms", "create rename reparent rmdir rw_dir_perms setattr"},
    {"r_ipc_perms", "associate getattr read unix_read"},
    {"w_ipc_perms", "unix_write write"},
    {"rw_ipc_perms", "r_ipc_perms w_ipc_perms"},
    {"create_ipc_perms", "create destroy rw_ipc_perms setattr"},
    {"rw_socket_perms_no_ioctl",
     "append bind connect getattr getopt lock map read setattr setopt shutdown write"},
    {"rw_socket_perms", "ioctl rw_socket_perms_no_ioctl"},
    {"create_socket_perms", "create rw_socket_perms"},
    {"create_socket_perms_no_ioctl", "create rw_socket_perms_no_ioctl"},
    {"rw_stream_socket_perms", "accept listen rw_socket_perms"},
    {"create_stream_socket_perms", "create rw_stream_socket_perms"},
    {"no_w_file_perms", "append create link relabelfrom rename setattr unlink write"},
    {"no_rw_file_perms", "ioctl lock no_w_file_perms open read watch watch_mount watch_reads "
                         "watch_sb watch_with_perm"},
    {"no_x_file_perms", "execute execute_no_trans"},
    {"no_w_dir_perms",
     "add_name create link relabelfrom remove_name rename reparent rmdir setattr write"},

    {"global_capability_class_set", "cap_userns capability"},
    {"global_capability2_class_set", "cap2_userns capability2"},
    {"capability_class_set", "global_capability_class_set global_capability2_class_set"},
    {"devfile_class_set", "blk_file chr_file"},
    {"notdevfile_class_set", "fifo_file file lnk_file sock_file"},
    {"file_class_set", "devfile_class_set notdevfile_class_set"},
    {"dir_file_class_set", "dir file_class_set"},
    {"dgram_socket_class_set", "udp_socket unix_dgram_socket"},
    {"stream_socket_class_set", "sctp_socket tcp_socket unix_stream_socket"},
    {"unpriv_socket_class_set", "dgram_socket_class_set stream_socket_class_set"},
    {"network_socket_class_set", "icmp_socket rawip_socket tcp_socket udp_socket"},
    {"ipc_class_set", "ipc msgq sem shm"},
};

const char *macro_members(const char *name) {
    for (size_t i = 0; i < COUNT_OF(MACROS); i++)
        if (equal(MACROS[i].name, name))
            return MACROS[i].members;
    return NULL;
}
