"""What the tests of fixes share."""
import subprocess

CONTEXTS = "vendor/property_contexts"


def snapshot(folder):
    return {str(path.relative_to(folder.path)): path.read_bytes() for path in folder.path.rglob("*")
            if path.is_file() and ".git" not in path.parts}


def restore(folder, files):
    for name in snapshot(folder).keys() - files.keys():
        (folder / name).unlink()
    for name, content in files.items():
        folder.write(name, content)


def git(folder, *words, **options):
    subprocess.run(["git", *words], cwd=folder.path, check=True, capture_output=True, **options)


def label(name, type_name):
    return f"{name} u:object_r:{type_name}:s0\n"


def fix(folder, *options):
    """Runs --fix, requires that the patch gives the same files, and gives the report."""
    before = snapshot(folder)
    patch = folder.run("check", "--patch", *options)
    assert patch.returncode != 2 and snapshot(folder) == before, patch.stderr
    if patch.stdout:
        git(folder, "apply", input=patch.stdout.encode())
    patched = snapshot(folder)
    restore(folder, before)
    report = folder.report("check", "--fix", *options)
    assert snapshot(folder) == patched
    return report


def refusal(folder, *options):
    """Why --fix changes nothing."""
    before = snapshot(folder)
    notices = folder.report("check", "--fix", *options)["notices"]
    assert snapshot(folder) == before
    return "\n".join(notice for notice in notices if notice.startswith("not fixed: "))


def apply_edits(folder, edits):
    for edit in reversed(edits):
        path = folder / edit["path"]
        lines = path.read_bytes().splitlines(keepends=True) if path.exists() else []
        lines[edit["line"] - 1:edit["end_line"]] = [edit["text"].encode()]
        folder.write(edit["path"], b"".join(lines))
