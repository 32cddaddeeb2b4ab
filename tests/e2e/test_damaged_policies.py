"""A binary policy that is cut short, or has one bit flipped."""
import os
import random
import subprocess

from harness import BINARY, IS_SANITIZED, SANITIZER_EXIT


def run_each(folder, words, names):
    """The exit code, the output and the errors of each run; see run_each.c."""
    done = subprocess.run([BINARY.parent / "tests/run-each", *words, "--", *names], cwd=folder.path,
                          capture_output=True, text=True, timeout=600,
                          env={**os.environ, **SANITIZER_EXIT})
    outputs, errors = done.stdout.split("\0"), done.stderr.split("\0")
    assert done.returncode == 0 and len(errors) == len(names) + 1, (len(errors), errors[-1])
    return zip(map(int, outputs[1::2]), outputs[::2], errors)


def test_damaged_binary_policies_never_crash_hang_or_pass(violating):
    violating.precompile("policy")
    whole = (violating / "policy").read_bytes()
    chance = random.Random(1)
    step = 10 if IS_SANITIZED else 1
    damaged = [whole[:size] for size in range(0, len(whole), 2 * step)]
    for _ in range(2500 // step):
        flipped = bytearray(whole)
        flipped[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        damaged.append(flipped)
    names = [f"damaged{index}" for index in range(len(damaged))]
    for name, data in zip(names, damaged):
        violating.write(name, data)

    codes = []
    runs = run_each(violating, ["check", "--sdk", "31", "--policy"], names)
    for name, (code, output, errors) in zip(names, runs):
        assert code in (0, 1, 2), errors
        assert code != 2 or (name in errors and not output)
        codes.append(code)
    assert 0 not in codes  # whatever libsepol accepts still has the example's faults
    assert {code for code, data in zip(codes, damaged) if len(data) < len(whole)} == {2}
    assert 1 in codes
