"""The time and the memory of a command."""
import json
import os
import shlex
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(ROOT / "build/treble-lint")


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


def processor_seconds(command: list[str], folder: Path) -> float:
    child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL,
                             stderr=subprocess.DEVNULL)
    usage = os.wait4(child.pid, 0)[2]
    return float(usage.ru_utime + usage.ru_stime)


def print_row(title: str, ours: float, peer: str, theirs: float, target: int) -> None:
    ratio = theirs / ours
    print(f"| {title} | {ours:.3f} s | {peer} {theirs:.1f} s | {ratio:.{int(ratio < 10)}f}x "
          f"| {target}x |", flush=True)
