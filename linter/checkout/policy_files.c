#include "checkout/policy_files.h"

#include "base/encoding.h"
#include "files/file_names.h"

static void add_from_each(const SourceFolders *all, const SourceGroup *group, const char *pattern,
                          Files *files) {
    EACH (folder, all->folders)
        if (!group || folder->group == group)
            source_folder_read(all->tree, folder, pattern, files);
}

static void add_rules_by_group(const SourceFolders *all, Files *files) {
    EACH (folder, all->folders) {
        if (folder > all->folders.items && folder[-1].group == folder->group)
            continue;
        add_from_each(all, folder->group, "attributes", files);
        add_from_each(all, folder->group, "*.te", files);
    }
}

Files policy_files_read(const SourceFolders *all, const Release *release) {
    Files files = {0};
    for (const char *const *pattern = POLICY_FILE_ORDER; *pattern; pattern++) {
        if (release->has_late_attributes && equal(*pattern, "*.te"))
            add_rules_by_group(all, &files);
        else if (!release->has_late_attributes || !equal(*pattern, "attributes"))
            add_from_each(all, NULL, *pattern, &files);
    }
    EACH (file, files)
        if (encoding_is_utf16(*file) || memchr((*file)->data, 0, (*file)->size))
            run_add_fault(all->tree->run,
                          (Fault){.where = location_at(*file, 1),
                                  .message = format(all->tree->run->arena,
                                                    "the file %s, which checkpolicy refuses; save "
                                                    "it as plain UTF-8 with LF line endings",
                                                    encoding_fault(*file))});
    return files;
}

bool policy_file_is_seen_by(const File *file, Partition partition, const Release *release) {
    if (is_vendor_side(partition) && !is_vendor_side(file->partition))
        return file->is_public;
    return release_partition(release, file->partition) <= partition;
}
