#include "checks/unknown_seinfo.h"

#include <strings.h>

static bool is_given(const Strings *given, const char *seinfo) {
    EACH (name, *given)
        if (strcasecmp(*name, seinfo) == 0)
            return true;
    return false;
}

const char *check_unknown_seinfo(Checker *checker, const Rule *rule) {
    /* The platform's code hands these out, whoever signed the app. */
    static const char *const built_in[] = {"default", "app_zygote", "webview_zygote", NULL};
    Arena *arena = checker->arena;
    const DeviceLabels *labels = &checker->device->labels;
    if (!checker->device->contexts_files[SEAPP_CONTEXTS].count)
        return "no seapp_contexts given";
    EACH (fault, labels->mac_permissions.faults)
        return format(arena, "%s: %s", location_string(arena, fault->where), fault->message);
    if (!labels->mac_permissions.has_platform_file)
        return "the input lacks the platform's mac_permissions.xml";
    Strings given = table_strings(arena, built_in);
    EACH (signer, labels->mac_permissions.rules)
        PUSH(arena, given, signer->seinfo);
    EACH (entry, labels->seapp.entries) {
        const char *seinfo = (*entry)->values[SEAPP_SEINFO];
        if (!seinfo || (*entry)->fault.cause || is_given(&given, seinfo))
            continue;
        checker_report(
            checker,
            &(Draft){
                .finding = {.rule = rule,
                            .domain = (*entry)->values[SEAPP_DOMAIN],
                            .entry = join(arena, &(*entry)->selectors, " "),
                            .headline =
                                format(arena, "no mac_permissions.xml gives seinfo %s", seinfo),
                            .fix = format(arena,
                                          "add the app's signer to mac_permissions.xml with this "
                                          "seinfo, or correct the name%s",
                                          did_you_mean(arena, seinfo, &given)),
                            .where = (*entry)->where},
                .partition = (*entry)->partition});
    }
    return NULL;
}
