#include "checkout/build_settings.h"

#include "checkout/defines.h"

BuildVariable setting_find(const BuildSettings *settings, const char *name) {
    const char *defined = define_find(settings->defines, name);
    const BuildVariable *variable = board_find(settings->board, name);
    return variable && !defined ? *variable : (BuildVariable){.name = name, .value = defined};
}

bool setting_is_true(const BuildSettings *settings, const char *name) {
    return equal(or_empty(setting_find(settings, name).value), "true");
}

const char *setting_describe(const BuildSettings *settings, BuildVariable variable) {
    Arena *arena = settings->arena;
    const char *text = format(arena, "%s := %s", variable.name, variable.value);
    return variable.where.file
               ? format(arena, "%s (%s)", text, location_string(arena, variable.where))
               : text;
}

bool setting_launched_since(const BuildSettings *settings, int level) {
    return settings->launch_api ? settings->launch_api >= level
                                : !board_find(settings->board, "TARGET_DEVICE");
}
