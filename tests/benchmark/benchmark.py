"""Prints treble-lint's speed as ratios to its peers, measured in one run with hyperfine."""
import argparse
import json
import os
import shlex
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable

import checkouts
import generate
import sediff_access
from measure import BINARY, megabytes, print_row, processor_seconds, seconds

QUERY = "sesearch -A -s coredomain -t vendor_property_type -c property_service -p set".split()
SECILC = ["secilc", "-m", "-M", "true", "-G", "-c", "30", "-o", os.devnull, "-f", os.devnull]
GROWTH: list[tuple[str, str, Callable[[Path, int], object]]] = [
    ("policy", "check", generate.generate_policy),
    ("policy", "neverallow", generate.generate_policy),
    ("types", "check", generate.generate_types),
    ("types", "neverallow", generate.generate_types),
    ("findings", "check", generate.generate_findings),
    ("waivers", "check", generate.generate_waivers),
    ("baseline entries", "check", generate.generate_baseline),
    ("denied paths", "why", generate.generate_denied_paths),
    ("lines of one log", "why", generate.generate_long_log),
]


def compare(title: str, arguments: list[str], peer: list[str], target: int, peer_runs: int) -> None:
    megabytes([BINARY, *arguments])
    print_row(title, seconds([BINARY, *arguments], 15), peer[0], seconds(peer, peer_runs), target)


def cil_files(device: Path) -> list[str]:
    system = next(p for p in (device / "system/system", device / "system") if (p / "etc").is_dir())
    version = (device / "vendor/etc/selinux/plat_sepolicy_vers.txt").read_text().strip()
    folders = [system, device / "system_ext", system / "system_ext", device / "product",
               device / "vendor", device / "odm"]
    patterns = ["plat_pub_versioned.cil", "*_sepolicy.cil", f"mapping/{version}.cil",
                f"mapping/{version}.compat.cil"]
    return [str(path) for folder in folders for pattern in patterns
            for path in (folder / "etc/selinux").glob(pattern)]


def compare_devices(devices: Path) -> None:
    for name in ("samsung-m01q-a11", "tecno-cm6-a16"):
        policy = devices / name / "odm/etc/selinux/precompiled_sepolicy"
        compare(f"`check`, {name}", ["check", str(devices / name)], [*QUERY, str(policy)], 10, 5)
    for name, target in (("google-crosshatch-a9", 100), ("tecno-cm6-a16", 100),
                         ("samsung-a14xm-a14", 30)):
        compare(f"`neverallow`, {name}", ["neverallow", str(devices / name)],
                [*SECILC, *cil_files(devices / name)], target, 1)


def compare_all_with_its_parts(devices: Path) -> None:
    for name in ("google-comet-a15", "tecno-cm6-a16"):
        runs = [[BINARY, *command.split(), str(devices / name)]
                for command in ("check --all", "check", "neverallow")]
        rounds = [[seconds(run, 1) for run in runs] for _ in range(15)]
        whole, *parts = [statistics.median(times) for times in zip(*rounds)]
        print(f"check --all, {name}: {whole:.3f} s, {whole / sum(parts):.2f} times check and "
              f"neverallow together (target 1.5), {megabytes(runs[0]):.0f} MB (target 150)")


def compare_diff(devices: Path) -> None:
    """sediff runs once, for both its time and its answer."""
    policies = [str(devices / name / "vendor/etc/selinux/precompiled_sepolicy")
                for name in ("google-crosshatch-a9", "google-redfin-a11")]
    start = time.perf_counter()
    answer = subprocess.run(["sediff", "--allow", *policies], check=True, capture_output=True)
    theirs = time.perf_counter() - start
    for words in ("diff", "diff --all", "diff --all --format json"):
        command = [BINARY, *words.split(), *policies]
        print_row(f"`{words}`, google-crosshatch-a9 to google-redfin-a11", seconds(command, 15),
                  "sediff", theirs, 15)
    report = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    if sediff_access.of_report(report) != sediff_access.of_sediff(answer.stdout.decode()):
        raise SystemExit("diff --all and sediff --allow disagree")


def show_growth(scratch: Path) -> None:
    print("\n| ten times the | time | memory |\n|---|---|---|")
    for row, (title, command, make) in enumerate(GROWTH):
        runs = []
        for scale in (1, 10):
            folder = scratch / f"{row}-{scale}"
            make(folder, scale)
            generate.add_lines(folder, generate.CONFIG, ["device: ."])
            run = [BINARY, command, "--config", str(folder / generate.CONFIG)]
            # A shell opens the log, and then steps aside.
            log = ["sh", "-c", 'exec "$@" <"$0"', str(folder / generate.LOG)]
            runs.append(log + run if command == "why" else run)
        # The two sizes take turns, so that a machine's changing speed weighs on both alike.
        rounds = [[processor_seconds(run, scratch) for run in runs] for _ in range(25)]
        short, long = [statistics.median(times) for times in zip(*rounds)]
        small, large = [megabytes(run) for run in runs]
        print(f"| {title}, `{command}` | {long / short:.1f}x ({short:.3f} s to {long:.2f} s) "
              f"| {large / small:.1f}x ({small:.0f} MB to {large:.0f} MB) |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--devices", type=Path, help="the folder of real devices")
    parser.add_argument("--checkout", action="append", default=[], metavar="'TOP OPTION...'",
                        help="a real checkout, and the options that name its product")
    parser.add_argument("--hook", metavar="FILE",
                        help="a .te file of the first checkout, to change and to stage")
    arguments = parser.parse_args()
    trees = [checkouts.Checkout(Path(top), options)
             for top, *options in map(shlex.split, arguments.checkout)]
    if arguments.hook and not trees:
        parser.error("--hook needs --checkout")
    print("| run | treble-lint | peer | ratio | target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = f"{scratch}/cache"
        if arguments.devices:
            compare_devices(arguments.devices)
            compare_diff(arguments.devices)
        if arguments.hook:
            checkouts.compare_hook(trees[0], Path(arguments.hook), Path(scratch))
        for tree in trees:
            checkouts.show_makefile_cost(tree, Path(scratch))
        show_growth(Path(scratch))
    if arguments.devices:
        compare_all_with_its_parts(arguments.devices)
        peak, name = max((megabytes([BINARY, *command.split(), str(device)]), device.name)
                         for device in arguments.devices.iterdir()
                         for command in ("check", "neverallow", "check --all"))
        print(f"highest peak memory: {peak:.0f} MB, on {name}")


if __name__ == "__main__":
    main()
