"""Fixes on faults that a seeded generator plants. TREBLE_LINT_SEEDS=FIRST:END tries other seeds."""
import os
import random
import re

import pytest
from fixing import CONTEXTS, fix, label, snapshot

SEEDS = range(*map(int, os.environ.get("TREBLE_LINT_SEEDS", "0:6").split(":")))
CORE = ["shell", "system_app", "platform_app"]
VIOLATORS = "system_writes_vendor_properties_violators"
VARIANTS = ["user", "userdebug"]


def in_some_variants(chance, text):
    return chance.choice([text, text, f"userdebug_or_eng(`{text}')"])


def plant(tree, chance):
    """Gives the names of the properties that it has labelled."""
    lines, labels, names, declared = [], [], [], set()
    for number in range(chance.randint(2, 6)):
        name = f"vendor.part{number}"
        kind = chance.choice([f"part{number // 2}_prop", f"vendor_part{number // 2}_prop"])
        if kind not in declared:
            declared.add(kind)
            lines.append(chance.choice(["type {}, property_type;", "vendor_internal_prop({})",
                                        "vendor_public_prop({})"]).format(kind))
        for domain in chance.sample([*CORE, "hal_fan", "vendor_init"], chance.randint(0, 2)):
            rule = f"{chance.choice(['get', 'set'])}_prop({domain}, {kind})"
            lines.append(in_some_variants(chance, rule))
        labels += [label(name, kind)] * chance.choice([1, 1, 2, 3])
        names.append(name)
        if chance.random() < 0.3:
            tree.append("vendor.prop", f"{name}=1\n")
    lines += [f"typeattribute {domain} {VIOLATORS};" for domain in CORE if chance.random() < 0.4]
    # With these, a fix that is mostly safe changes access.
    for rule in ("get_prop(hal_fan, vendor_property_type)", f"get_prop({VIOLATORS}, {kind})"):
        if chance.random() < 0.3:
            lines.append(in_some_variants(chance, rule))
    for line in lines:
        tree.append(f"vendor/{chance.choice('ab')}.te",
                    line + chance.choice(["\n", "\n", " ", "  # note\n", "\r\n"]))
    tree.append(CONTEXTS, "".join(labels))
    return names


def access(tree, names):
    answers = [tree.report("explain", name, "--variant", variant)
               for name in names for variant in VARIANTS]
    return [(answer["readers"], answer["writers"]) for answer in answers]


def labelled_names(tree):
    contexts = b"".join(content for path, content in snapshot(tree).items()
                        if path.endswith("property_contexts"))
    return set(re.findall(rb"^(\S+) +u:", contexts, flags=re.M))


def count_faults(report):
    return sum(finding["severity"] != "note" for finding in report["findings"])


@pytest.mark.parametrize("seed", SEEDS)
def test_fixes_compile_settle_and_safe_ones_keep_all_access(tree, seed):
    chance = random.Random(seed)
    names = [*plant(tree, chance), "vendor.unlabelled"]
    call = ["--all", "--variant", chance.choice(VARIANTS)]
    allowed, labelled = access(tree, names), labelled_names(tree)
    faults = count_faults(tree.report("check", *call))
    for unsafe in ([], ["--unsafe-fixes"]):
        before = snapshot(tree)
        left = count_faults(fix(tree, *call, *unsafe))
        fixed = snapshot(tree)
        assert left < faults or (left == faults and fixed == before)
        assert tree.run("check", "--fix", *call, *unsafe).returncode != 2
        assert snapshot(tree) == fixed
        for variant in VARIANTS:
            assert tree.run("neverallow", "--variant", variant).returncode != 2
        assert unsafe or access(tree, names) == allowed
        assert labelled_names(tree) == labelled
        faults = left
