#include "files/file_names.h"

#include "base/path.h"

const char *const POLICY_FILE_ORDER[] = {"flagging_macros",
                                         "security_classes",
                                         "initial_sids",
                                         "access_vectors",
                                         "global_macros",
                                         "neverallow_macros",
                                         "mls_macros",
                                         "mls_decl",
                                         "mls",
                                         "policy_capabilities",
                                         "te_macros",
                                         "attributes",
                                         "ioctl_defines",
                                         "ioctl_macros",
                                         "nlmsg_defines",
                                         "nlmsg_macros",
                                         "*.te",
                                         "roles_decl",
                                         "roles",
                                         "users",
                                         "initial_sid_contexts",
                                         "fs_use",
                                         "genfs_contexts",
                                         "port_contexts",
                                         NULL};

bool file_name_matches(const char *pattern, const char *name) {
    return pattern[0] == '*' ? name[0] != '.' && ends_with(name, pattern + 1)
                             : equal(name, pattern);
}

bool is_policy_file_name(const char *path) {
    static const char *const others[] = {"*.cil",
                                         "*_contexts",
                                         "*.prop",
                                         "prop.default",
                                         "*.rc",
                                         "*.sha256",
                                         "*.variables",
                                         "*mac_permissions.xml",
                                         "*.sysprop",
                                         "plat_sepolicy_vers.txt",
                                         "genfs_labels_version.txt",
                                         "precompiled_sepolicy",
                                         NULL};
    const char *const *tables[] = {POLICY_FILE_ORDER, others};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const char *const *pattern = tables[i]; *pattern; pattern++)
            if (file_name_matches(*pattern, path_base(path)))
                return true;
    return false;
}

bool is_policy_source_name(const char *name) {
    static const char *const labels[] = {"file_contexts",          "property_contexts",
                                         "seapp_contexts",         "service_contexts",
                                         "hwservice_contexts",     "vndservice_contexts",
                                         "keystore2_key_contexts", "tee_service_contexts",
                                         "mac_permissions.xml",    NULL};
    for (const char *const *pattern = POLICY_FILE_ORDER; *pattern; pattern++)
        if (file_name_matches(*pattern, name))
            return true;
    return table_index(labels, name) >= 0;
}
