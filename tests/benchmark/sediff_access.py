"""The access that came and went, from sediff's text and from treble-lint's JSON, in one form."""
import re
from typing import Any

Access = dict[tuple[str, str, str], set[str]]
RULE = re.compile(r"^ +([-+*]) allow (\S+) (\S+):(\S+) \{?([^;}\n]*)", flags=re.M)


def of_sediff(text: str) -> tuple[Access, Access]:
    changes: dict[str, Access] = {"+": {}, "-": {}}
    for mark, domain, target, class_name, permissions in RULE.findall(text):
        for word in permissions.split():
            signed = word if mark == "*" else mark + word
            if signed[0] in changes:
                changes[signed[0]].setdefault((domain, target, class_name), set()).add(signed[1:])
    return changes["+"], changes["-"]


def of_report(report: dict[str, Any]) -> tuple[Access, Access]:
    gained, lost = [{(entry["domain"], entry["type"], entry["class"]): set(entry["permissions"])
                     for entry in report[key]} for key in ("gained", "lost")]
    return gained, lost
