#include "report/formats.h"

#include "report/github.h"
#include "report/gitlab.h"
#include "report/json.h"
#include "report/sarif.h"
#include "report/text.h"
#include "report/text_answer.h"

const Format FORMATS[] = {
    {"text", text_write_findings, text_write_answer, false, false},
    {"json", json_write_findings, json_write_answer, false, true},
    {"sarif", sarif_write_findings, NULL, true, true},
    {"gitlab", gitlab_write_findings, NULL, true, false},
    {"github", github_write_findings, NULL, true, false},
    {NULL, NULL, NULL, false, false},
};
