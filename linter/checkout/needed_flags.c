#include "checkout/needed_flags.h"

#include "checkout/defines.h"
#include "checkout/m4_variables.h"
#include "checkout/release_flags.h"

static const char *unknown_name_under(const Sources *sources, const WrittenPolicy *written,
                                      const char *flag) {
    EACH (use, written->uses)
        if (use->symbol->kind == SYMBOL_UNDECLARED &&
            release_flag_guards(&sources->files, flag, use->symbol->name->name))
            return use->symbol->name->name;
    return NULL;
}

bool assume_needed_flags(const Sources *sources, Recipe *recipe, ExpandedSources *expanded) {
    Arena *arena = sources->run->arena;
    const M4Variables given = recipe->variables;
    EACH (variable, given) {
        const char *flag = variable->is_unknown ? variable->name + strlen(FLAG_PREFIX) : NULL;
        const char *name = flag ? unknown_name_under(sources, expanded->written, flag) : NULL;
        if (!name)
            continue;
        Recipe with_flag = *recipe;
        with_flag.variables = m4_variables_with(
            arena, &recipe->variables, (M4Variable){variable->name, "true", "assumed", false});
        ExpandedSources tried;
        if (!recipe_read(sources, &with_flag, &(SourceBuild){0}, &tried))
            return false;
        if (!statements_find(tried.written->statements, name))
            continue;
        *recipe = with_flag;
        *expanded = tried;
        PUSH(arena, sources->parts->device->notices,
             format(arena,
                    "the release is not known, and %s is assumed to be on, as the policy needs %s "
                    "(--define %s=true says so)",
                    flag, name, flag));
    }
    return true;
}
