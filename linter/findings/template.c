#include "findings/template.h"

const char *template_fill(Analysis *analysis, const char *template, const Draft *draft,
                          const char *membership) {
    const Facts *facts = &analysis->device->facts;
    if (!template || !strchr(template, '{'))
        return template;
    const char *const values[][2] = {
        {"{domain}", draft->finding.domain},
        {"{type}", draft->finding.type},
        {"{property}", draft->finding.property},
        {"{attribute}", draft->finding.attribute},
        {"{partition}", PARTITION_NAMES[draft->partition]},
        {"{launch}",
         facts->is_launch_known ? format(analysis->arena, "%d", facts->launch_api) : "unknown"},
        {"{membership}", membership},
    };
    Text text = {.arena = analysis->arena};
    while (*template) {
        size_t i = 0;
        while (i < COUNT_OF(values) && !starts_with(template, values[i][0]))
            i++;
        if (i < COUNT_OF(values)) {
            text_add(&text, or_empty(values[i][1]));
            template += strlen(values[i][0]);
        } else {
            text_append(&text, template ++, 1);
        }
    }
    return text_string(&text);
}
