#include "checkout/versioned_genfs.h"

#include "base/android.h"
#include "base/path.h"
#include "checkout/m4_variables.h"
#include "syntax/cil_reader.h"

const File *versioned_genfs_read(const Sources *sources) {
    Tree *tree = sources->all.tree;
    Arena *arena = sources->run->arena;
    const char *version = setting_find(&sources->settings, "BOARD_GENFS_LABELS_VERSION").value;
    if (!version)
        version = m4_variable_value(&sources->build->variables, "target_board_api_level");
    const char *path = path_tidy(arena, format(arena, "%s/compat/plat_sepolicy_genfs_%s.cil",
                                               sources->all.platform, version));
    File *file = tree_followed_kind(tree, path) == ENTRY_FILE ? tree->read(tree, path) : NULL;
    if (file)
        file->is_platform = true;
    else if (sources->parts->request->checks_all && policy_version_level(version) >= ANDROID_16)
        PUSH(arena, sources->parts->device->skips,
             {"clashes with the platform's versioned genfs labels",
              format(arena, "the checkout has no %s", path)});
    return file;
}

const char *versioned_genfs_statements(const Sources *sources) {
    const File *file = sources->versioned_genfs;
    const Statements *cil =
        file ? cil_read(sources->run, sources->parts->pool, &(Files){.items = &file, .count = 1})
             : NULL;
    if (!cil)
        return "";
    m4_know_label(sources->m4, file);
    Text text = {.arena = sources->run->arena};
    EACH (label, cil->genfs_labels)
        text_printf(&text, "\n#line %u \"%s\"\ngenfscon %s %s u:object_r:%s:s0\n",
                    label->where.line, m4_label(sources->m4, file), label->file_system, label->path,
                    label->type->name);
    return text_string(&text);
}
