"""Fixes on faults that a seeded generator plants. TREBLE_LINT_SEEDS sets the number of trees."""
import os
import random

import pytest
from fixing import CONTEXTS, fix, label, snapshot

CORE = ["shell", "system_app", "platform_app"]
VIOLATORS = "system_writes_vendor_properties_violators"


def plant(tree, chance):
    """Gives the names of the properties that it has labelled."""
    lines, labels, names = [], [], []
    for number in range(chance.randint(2, 6)):
        name = f"vendor.part{number}"
        kind = chance.choice([f"part{number // 2}_prop", f"vendor_part{number // 2}_prop"])
        if not any(kind in line.replace("(", " ").replace(")", ",").replace(",", " ").split()
                   for line in lines):
            lines.append(chance.choice(["type {}, property_type;", "vendor_internal_prop({})",
                                        "vendor_public_prop({})"]).format(kind))
        for domain in chance.sample([*CORE, "hal_fan", "vendor_init"], chance.randint(0, 2)):
            rule = f"{chance.choice(['get', 'set'])}_prop({domain}, {kind})"
            lines.append(chance.choice([rule, rule, f"userdebug_or_eng(`{rule}')"]))
        labels += [label(name, kind)] * chance.choice([1, 1, 2, 3])
        names.append(name)
        if chance.random() < 0.3:
            tree.append("vendor.prop", f"{name}=1\n")
    lines += [f"typeattribute {domain} {VIOLATORS};" for domain in CORE if chance.random() < 0.4]
    if chance.random() < 0.2:
        lines.append("get_prop(hal_fan, vendor_property_type)")
    for line in lines:
        tree.append(f"vendor/{chance.choice('ab')}.te",
                    line + chance.choice(["\n", "\n", " ", "  # note\n", "\r\n"]))
    tree.append(CONTEXTS, "".join(labels))
    return names


def access(tree, names):
    answers = [tree.report("explain", name, "--variant", "userdebug") for name in names]
    return [(answer["readers"], answer["writers"]) for answer in answers]


def count_faults(report):
    return sum(finding["severity"] != "note" for finding in report["findings"])


@pytest.mark.parametrize("seed", range(int(os.environ.get("TREBLE_LINT_SEEDS", "6"))))
def test_fixes_compile_settle_and_safe_ones_keep_all_access(tree, seed):
    names = plant(tree, random.Random(seed))
    allowed = access(tree, names)
    faults = count_faults(tree.report("check", "--all"))
    for options in ([], ["--unsafe-fixes"]):
        before = snapshot(tree)
        left = count_faults(fix(tree, "--all", *options))
        fixed = snapshot(tree)
        assert left < faults or (left == faults and fixed == before)
        assert tree.run("check", "--all", "--fix", *options).returncode != 2
        assert snapshot(tree) == fixed
        assert options or access(tree, names) == allowed
        faults = left
