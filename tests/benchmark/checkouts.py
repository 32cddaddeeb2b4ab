"""The benchmarks on real checkouts: the hook, and reading the makefiles."""
import json
import re
import shlex
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

from measure import BINARY, print_row, processor_seconds


class Checkout(NamedTuple):
    top: Path
    options: list[str]

    def check(self, *more: str) -> str:
        done = subprocess.run([BINARY, "check", *self.options, *more], cwd=self.top, text=True,
                              capture_output=True)
        if done.returncode not in (0, 1):
            raise SystemExit(done.stderr)
        return done.stdout

    def folders(self) -> list[str]:
        """What the makefiles say, as the options that would say it without them."""
        device = json.loads(self.check("--format", "json"))["device"]
        sources = {**device["sources"], "platform": ["system/sepolicy"]}
        return [f"--source={role}={self.top / folder}"
                for role, folders in sources.items() for folder in folders]


def show_makefile_cost(checkout: Checkout, scratch: Path) -> None:
    """Against the same folders named by hand. Both runs end at m4, which would only add noise."""
    by_hand = checkout.folders()
    (scratch / "stop.yaml").write_text("m4: /bin/false\n")
    start = [BINARY, "check", "--config", str(scratch / "stop.yaml")]
    rounds = [processor_seconds([*start, *checkout.options], checkout.top)
              - processor_seconds([*start, *by_hand], checkout.top) for _ in range(25)]
    print(f"reading the makefiles, {checkout.top.name}: {statistics.median(rounds):.3f} s "
          "(target 0.1 s)")


TIMED_CHECKPOLICY = """#!/bin/sh
[ "$1" = -C ] || exit 1
for last; do :; done
start=$(date +%s.%N)
checkpolicy -M -c 30 -o /dev/null "$last" >/dev/null 2>&1 &&
    echo "from $start to $(date +%s.%N)" >&2
exit 1
"""


def checkpolicy_seconds(checkout: Checkout, scratch: Path) -> float:
    """On the text that m4 made. Only the compile to CIL gets that with its assertions. A configured
    program can write no file, so it takes the time itself, and fails with that as its message."""
    (scratch / "timed").write_text(TIMED_CHECKPOLICY)
    (scratch / "timed").chmod(0o755)
    (scratch / "timed.yaml").write_text("checkpolicy: ./timed\n")
    times = []
    for _ in range(3):
        done = subprocess.run([BINARY, "check", *checkout.options, "--config",
                               str(scratch / "timed.yaml")],
                              cwd=checkout.top, text=True, capture_output=True)
        span = re.search(r"from ([\d.]+) to ([\d.]+)", done.stderr)
        if not span:
            raise SystemExit(done.stderr)
        times.append(float(span[2]) - float(span[1]))
    return statistics.median(times)


def git(repository: Path, *words: str) -> None:
    subprocess.run(["git", "-c", "user.name=benchmark", "-c", "user.email=benchmark@localhost",
                    *words], cwd=repository, check=True, capture_output=True)


def hook_seconds(command: list[str], repository: Path) -> float:
    """It must have judged the change, and passed it."""
    start = time.perf_counter()
    done = subprocess.run(command, cwd=repository, text=True, capture_output=True)
    if done.returncode or "checked: " not in done.stdout:
        raise SystemExit(f"{shlex.join(command)}\n{done.stdout}{done.stderr}")
    return time.perf_counter() - start


def compare_hook(original: Checkout, changed: Path, scratch: Path) -> None:
    """Each round stages a line that no run has seen, and then commits it, as a user would. Each
    kind of hook has a cache of its own."""
    checkout = original._replace(top=scratch / "checkout")
    shutil.copytree(original.top, checkout.top, symlinks=True)
    repository = checkout.top.joinpath(*changed.parts[:3])  # device/MAKER/NAME
    hook = [BINARY, "check", "--all", "--staged", *checkout.options]
    kinds: list[tuple[str, list[str]]] = [
        ("user", []), ("user,userdebug", []), ("user", ["--no-cache"])]
    git(repository, "init")
    git(repository, "add", ".")
    rounds = []
    for number in range(16):
        git(repository, "commit", "--allow-empty", "-m", "A change")
        with (checkout.top / changed).open("a") as file:
            file.write(f"\ntype vendor_new_{number}, fs_type, sysfs_type;")
        git(repository, "add", ".")
        rounds.append([hook_seconds(["env", f"XDG_CACHE_HOME={scratch / variants}", *hook,
                                     "--variant", variants, *more], repository)
                       for variants, more in kinds])
    peers = {variant: checkpolicy_seconds(
        checkout._replace(options=[*checkout.options, "--variant", variant]), scratch)
        for variant in ("user", "userdebug")}
    for (variants, more), times in zip(kinds, zip(*rounds[1:])):
        print_row(" ".join([f"the hook, {variants}", *more]), statistics.median(times),
                  "checkpolicy", sum(peers[variant] for variant in variants.split(",")), 100)
