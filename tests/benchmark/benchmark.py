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

import generate
import sediff_access

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(ROOT / "build/treble-lint")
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
]


def seconds(command: list[str], runs: int) -> float:
    with tempfile.NamedTemporaryFile("r") as result:
        subprocess.run(["hyperfine", "-N", "-i", "--runs", str(runs), "--export-json", result.name,
                        shlex.join(command)], check=True, capture_output=True)
        return float(json.load(result)["results"][0]["median"])


def megabytes(command: list[str]) -> float:
    """The peak of the largest process. Also makes sure that the run is a real check."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    return int(done.stderr.split()[-1]) / 1000


def compare(title: str, arguments: list[str], peer: list[str], target: int, peer_runs: int) -> None:
    megabytes([BINARY, *arguments])
    ours, theirs = seconds([BINARY, *arguments], 15), seconds(peer, peer_runs)
    print(f"| {title} | {ours:.3f} s | {peer[0]} {theirs:.1f} s | {theirs / ours:.0f}x "
          f"| {target}x |", flush=True)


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
        ours = seconds(command, 15)
        print(f"| `{words}`, google-crosshatch-a9 to google-redfin-a11 "
              f"| {ours:.3f} s | sediff {theirs:.1f} s | {theirs / ours:.0f}x | 15x |", flush=True)
    report = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    if sediff_access.of_report(report) != sediff_access.of_sediff(answer.stdout.decode()):
        raise SystemExit("diff --all and sediff --allow disagree")


def compare_sources(sources: list[str], scratch: Path) -> None:
    """The peer compiles the very text that treble-lint gives to checkpolicy."""
    arguments = ["check", *(f"--source={source}" for source in sources)]
    keeper, conf = scratch / "keep", scratch / "policy.conf"
    keeper.write_text(f'#!/bin/sh\nfor last; do :; done\ncat "$last" >{shlex.quote(str(conf))}\n'
                      'exec checkpolicy "$@"\n')
    keeper.chmod(0o755)
    (scratch / "keep.yaml").write_text("checkpolicy: ./keep\n")
    megabytes([BINARY, *arguments, "--config", str(scratch / "keep.yaml")])
    compare("`check`, sources", arguments,
            ["checkpolicy", "-M", "-c", "30", "-o", os.devnull, str(conf)], 3, 3)


def processor_seconds(command: list[str], folder: Path) -> float:
    child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL,
                             stderr=subprocess.DEVNULL)
    usage = os.wait4(child.pid, 0)[2]
    return float(usage.ru_utime + usage.ru_stime)


def show_makefile_cost(top: Path, arguments: list[str], scratch: Path) -> None:
    """Against the same folders named by hand. Both runs end at m4, which would only add noise."""
    report = subprocess.run([BINARY, "check", *arguments, "--format", "json"], cwd=top,
                            stdout=subprocess.PIPE)
    by_hand = [f"--source={role}={folder}"
               for role, folders in json.loads(report.stdout)["device"]["sources"].items()
               for folder in (["system/sepolicy"] if role == "platform" else folders)]
    (scratch / "stop.yaml").write_text("m4: /bin/false\n")
    start = [BINARY, "check", "--config", str(scratch / "stop.yaml")]
    rounds = [processor_seconds([*start, *arguments], top)
              - processor_seconds([*start, *by_hand], top) for _ in range(25)]
    print(f"reading the makefiles, {top.name}: {statistics.median(rounds):.3f} s (target 0.1 s)")


def show_growth(scratch: Path) -> None:
    print("\n| ten times the | time | memory |\n|---|---|---|")
    for row, (title, command, make) in enumerate(GROWTH):
        runs = []
        for scale in (1, 10):
            folder = scratch / f"{row}-{scale}"
            make(folder, scale)
            generate.add_lines(folder, generate.CONFIG, ["device: ."])
            runs.append([BINARY, command, "--config", str(folder / generate.CONFIG)])
        # The two sizes take turns, so that a machine's changing speed weighs on both alike.
        rounds = [[processor_seconds(run, scratch) for run in runs] for _ in range(25)]
        short, long = [statistics.median(times) for times in zip(*rounds)]
        small, large = [megabytes(run) for run in runs]
        print(f"| {title}, `{command}` | {long / short:.1f}x ({short:.3f} s to {long:.2f} s) "
              f"| {large / small:.1f}x ({small:.0f} MB to {large:.0f} MB) |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--devices", type=Path, help="the folder of real devices")
    parser.add_argument("--source", action="append", metavar="ROLE=DIR", help="real sources")
    parser.add_argument("--checkout", action="append", default=[], metavar="'TOP OPTION...'",
                        help="a real checkout, and the options that name its product")
    arguments = parser.parse_args()
    print("| run | treble-lint | peer | ratio | target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.devices:
            compare_devices(arguments.devices)
            compare_diff(arguments.devices)
        if arguments.source:
            compare_sources(arguments.source, Path(scratch))
        for top, *options in map(shlex.split, arguments.checkout):
            show_makefile_cost(Path(top), options, Path(scratch))
        show_growth(Path(scratch))
    if arguments.devices:
        compare_all_with_its_parts(arguments.devices)
        peak, name = max((megabytes([BINARY, *command.split(), str(device)]), device.name)
                         for device in arguments.devices.iterdir()
                         for command in ("check", "neverallow", "check --all"))
        print(f"highest peak memory: {peak:.0f} MB, on {name}")


if __name__ == "__main__":
    main()
