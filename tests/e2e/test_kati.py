"""Android's make, kati, is the judge: small random makefiles get the same values, or both refuse.

TREBLE_LINT_SEEDS=0:5000 tries more of them.

Debian's ckati is from March 2022. We follow Android's newer one, which has more functions:
KATI_foreach_sep, KATI_shell_no_rerun, KATI_file_no_rerun, KATI_extra_file_deps and
KATI_visibility_prefix. So they are not tried here.

About one seed in 700 gives no verdict. Where brackets are left open inside a call, Debian's ckati
reads past the line, and then hangs or accepts it; we refuse it. And a slip can make a call of a
function that nobody defines, which is a gap to us.
"""
import os
import random
import re
import subprocess

import pytest
from harness import Folder

FIRST, LAST = map(int, os.environ.get("TREBLE_LINT_SEEDS", "0:250").split(":"))
NAMES = ["A", "B", "C", "f", "g", "x.y"]
CALLED = re.compile("call [^,]*,")
WORDS = ["a", "b", "ab", "a.c", "d/e.f/g", "/h", "1", "2", "%", "a%", "%.c", "A", "B", "f", "true",
         " ", " ", "  ", "\t", ",", "$$", "(a,b)", "{c}", "\\\n   ", " \\\n\t", "\\#", "\\\\", ":",
         "=", "$1", "$(2)", "$(v)", "./i/../j"]
FUNCTIONS = {"subst": 3, "patsubst": 3, "strip": 1, "findstring": 2, "filter": 2, "filter-out": 2,
             "sort": 1, "words": 1, "firstword": 1, "lastword": 1, "join": 2, "dir": 1, "notdir": 1,
             "suffix": 1, "basename": 1, "addprefix": 2, "addsuffix": 2, "if": 3, "and": 2, "or": 3,
             "abspath": 1, "info": 1, "no-such": 2}
SLIPS = ["(", ")", "$", "$(", "}", ",", "#", " ", "\t", "\\", ":", "=", ";", "\n", "\r\n", "'", "+"]

# Each byte that could be lost or escaped on its way through a message gets a name.
REPORT = "\n\ndefine NEWLINE\n\n\nendef\nTAB := $()\t$()\nCR := $()\r$()\n$(error <<%s>>)\n" % (
    "$(subst $(CR),<cr>,$(subst $(TAB),<tab>,$(subst $(NEWLINE),<newline>,%s)))" % "".join(
        f"|$({name})|$(flavor {name})|$(origin {name})" for name in [*NAMES, "E"]))


class Writer(random.Random):
    def text(self, depth=2):
        return "".join(self.piece(depth) for _ in range(self.choice([0, 1, 1, 2, 2, 3, 5])))

    def piece(self, depth):
        if not depth or self.random() < 0.5:
            return self.choice(WORDS)
        name, function = self.choice(NAMES), self.choice(list(FUNCTIONS))
        texts = [self.text(depth - 1) for _ in range(3)]
        inside = self.choice([
            name, name, f"{name}:{self.choice(WORDS[:11])}={self.choice(WORDS[:11])}", texts[0],
            *[f"{function} {','.join(texts[:FUNCTIONS[function]])}"] * 6,
            f"word {self.choice('112 0')},{texts[0]}",
            f"wordlist {self.choice('112')},{self.choice(' 0239')},{texts[0]}",
            f"foreach v,{texts[0]},{texts[1]}", f"call {self.choice('fg')},{texts[0]},{texts[1]}",
            f"call {self.choice(['f', ' g ', 'strip'])},{texts[0]}", f"value {name}",
            f"eval E {self.choice(['=', ':=', '+='])} {texts[0]}"])
        return self.choice(["$(%s)", "$(%s)", "${%s}"]) % inside

    def condition(self):
        left, right = self.text(1), self.text(1)
        return self.choice([
            f"ifeq ({left},{right})", f"ifneq ({left}, {right})", f"ifeq \"{left}\" '{right}'",
            f"ifneq ({left},$({self.choice(NAMES)})", f"ifdef {self.choice(NAMES)}",
            f"ifndef {self.choice(NAMES)} # note"])

    def statement(self, depth):
        name, kind = self.choice(NAMES), self.random()
        if kind < 0.6 or not depth:
            start = self.choice([""] * 8 + ["  ", "\t", "override ", "export "])
            sign = self.choice([" = ", " := ", ":=", " += ", "+=", " ?= "] * 5
                               + [" :=$= ", " + = "])
            return f"{start}{name}{sign}{self.text()}{self.choice(['', '', ' ', ' # note'])}\n"
        if kind < 0.78:
            branches = self.choice([[], ["else"], [f"else {self.condition()}", "else"]])
            return "".join(f"{line}\n{self.block(depth - 1)}"
                           for line in [self.condition(), *branches]) + "endif\n"
        if kind < 0.85:
            return f"define {name}\n{self.block(0)}endef\n"
        return self.choice([
            f"$(eval $({name}))", f"$(eval $(call {name},a))", f"$(if {self.text()},)",
            f"rule: {self.text(1)}\n\techo {self.text(1)}", f"rule: {name} := {self.text()}",
            f"unexport {name}", f".KATI_READONLY := {name}", f"$(KATI_obsolete_var {name})",
            "# note \\\n more", "-include none.mk"]) + "\n"

    def block(self, depth):
        return "".join(self.statement(depth) for _ in range(self.randint(1, 3)))

    def makefile(self):
        """A function that nobody defines would be a gap to us, so each call keeps its name."""
        text = self.block(2) + self.block(1)
        at = self.randrange(len(text))
        slipped = text[:at] + self.choice(["", *SLIPS]) + text[at + self.randint(0, 1):]
        if self.random() < 0.4 and CALLED.findall(slipped) == CALLED.findall(text):
            text = slipped
        text = "f = [$1]\ng = $2$(call f,$1)\n" + text
        return text.replace("\n", "\r\n") if self.random() < 0.1 else text


@pytest.fixture
def top(tmp_path):
    folder = Folder(tmp_path)
    folder.write("system/sepolicy/Android.mk", "")
    return folder


def values_in(output):
    found = re.search("<<(.*)>>", output)
    return found[1] if found else "refused"


def ours(top):
    return top.refusal("check", "--board-makefile", "Makefile", "--sdk", "33")


def katis(top):
    done = subprocess.run(["ckati", "-c", "SHELL=/bin/bash"], cwd=top.path, capture_output=True,
                          env={"PATH": "/usr/bin:/bin", "LC_ALL": "C"}, timeout=60)
    return done.stderr.decode()


def test_random_makefiles(top):
    refused = 0
    for seed in range(FIRST, LAST):
        text = Writer(seed).makefile()
        top.write("Makefile", text + REPORT)
        expected = values_in(katis(top))
        assert values_in(ours(top)) == expected, f"seed {seed}:\n{text}"
        refused += expected == "refused"
    assert 0.1 < refused / (LAST - FIRST) < 0.7
