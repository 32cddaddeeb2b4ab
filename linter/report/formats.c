#include "report/formats.h"

#include "report/github.h"
#include "report/gitlab.h"
#include "report/html.h"
#include "report/json.h"
#include "report/json_changes.h"
#include "report/markdown.h"
#include "report/sarif.h"
#include "report/text.h"
#include "report/text_answer.h"
#include "report/text_changes.h"

static void write_answer_and_setup(Report *report, const Record *answer) {
    text_write_answer(report, answer);
    text_write_setup(report);
}

const Format FORMATS[] = {
    {.name = "text",
     .write_findings = text_write_findings,
     .write_answer = write_answer_and_setup,
     .write_changes = text_write_changes},
    {.name = "json",
     .write_findings = json_write_findings,
     .write_answer = json_write_answer,
     .write_changes = json_write_changes,
     .shows_edits = true},
    {.name = "sarif",
     .write_findings = sarif_write_findings,
     .shows_edits = true,
     .is_for_review = true},
    {.name = "gitlab", .write_findings = gitlab_write_findings, .is_for_review = true},
    {.name = "github", .write_findings = github_write_findings, .is_for_review = true},
    {.name = "markdown",
     .write_findings = markdown_write_findings,
     .write_changes = markdown_write_changes,
     .is_for_review = true},
    {.name = "html",
     .write_findings = html_write_findings,
     .is_for_review = true,
     .shows_policy = true},
    {.name = NULL},
};
