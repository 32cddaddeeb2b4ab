/* Text that GitHub's Markdown shows as it is: no links, mentions, emphasis or HTML. */
#pragma once

#include "base/text.h"

void markdown_add_code(Text *markdown, const char *text);

/* Plain words stay, and every other word becomes code. It must not start a line. */
void markdown_add_words(Text *markdown, const char *text);
void markdown_add_block(Text *markdown, const char *language, const Strings *lines);
