#include "report/report.h"

const Format FORMATS[] = {
    {"text", text_write_findings, text_write_answer},
    {"json", json_write_findings, json_write_answer},
    {"sarif", sarif_write_findings, NULL},
    {"gitlab", gitlab_write_findings, NULL},
    {"github", github_write_findings, NULL},
    {NULL, NULL, NULL},
};
