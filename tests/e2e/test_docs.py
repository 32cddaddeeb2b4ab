"""The manual's examples run, and what is generated or listed twice is current."""
import json
import os
import re
import subprocess
import textwrap

import jsonschema
import pytest
import yaml
from harness import BAD, BINARY, ROOT, SOURCES, Folder, Repository

PAGES = [ROOT / "README.md", ROOT / "policies/README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCHEMA = json.loads((ROOT / "docs/treble-lint.schema.json").read_text())


def blocks(language):
    return [pytest.param(textwrap.dedent(body), id=f"{page.name}-{index}") for page in PAGES
            for index, body in enumerate(
                re.findall(rf"```{language}\n(.*?) *```", page.read_text(), flags=re.S))]


@pytest.mark.parametrize("block", blocks("console"))
def test_console_examples_print_what_they_show(block, tmp_path):
    """The output must start as shown; a line of three dots stands for any lines. A command
    that ends in `cd` moves those after it."""
    Folder.copy_of(ROOT / "policies", tmp_path / "policies")
    folder = tmp_path
    for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, *shown = example.splitlines()
        done = subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True,
                              env={"PATH": f"{BINARY.parent}:/usr/bin:/bin",
                                   "XDG_CACHE_HOME": os.environ["XDG_CACHE_HOME"]})
        assert done.returncode in (0, 1) and not done.stderr, done.stderr
        pattern = "".join(r"(.*\n)*?" if line == "..." else re.escape(line) + "\n"
                          for line in shown)
        assert re.match(pattern, done.stdout), done.stdout
        folder /= "".join(re.findall(r"\bcd (\S+)$", command))


def schema_errors(text):
    document = json.loads(json.dumps(yaml.safe_load(text), default=str))
    return [error.message for error in jsonschema.Draft7Validator(SCHEMA).iter_errors(document)]


@pytest.mark.parametrize("block", blocks("yaml"))
def test_configuration_examples_load_and_fit_the_schema(block, device):
    assert yaml.safe_load(block)
    if block.startswith("# .treble-lint.yaml"):
        device.write(".treble-lint.yaml", block)
        assert device.run("rules").returncode == 0
        assert schema_errors(block) == []


def test_the_schema_and_the_program_know_the_same_keys(device):
    for table, source, properties in [
        ("CONFIG_KEYS[] =", "config/config.c", SCHEMA["properties"]),
        ("#define USER_KEYS", "rules/rule_reader.c", SCHEMA["definitions"]["rule"]["properties"]),
    ]:
        text = (ROOT / "linter" / source).read_text().partition(table)[2].split("\n\n")[0]
        assert set(re.findall(r'"([\w-]+)"', text)) == set(properties)
    for config in SOURCES.glob("*/.treble-lint.yaml"):
        assert schema_errors(config.read_text()) == []
    for mistake in ("launch_api: 30", "rules: [{id: a}]", "waivers: [{rule: a}]", "fail-on: off"):
        assert schema_errors(mistake)


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            titles = re.findall(r"^#+ (.*)", target.read_text(), flags=re.M) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                              for title in titles], f"{page.name}: {name}#{anchor}"


def rules_page(rules):
    def paragraph(text, **options):
        text = re.sub(r"([*$<])", r"\\\1", text)
        return textwrap.fill(text, 100, break_on_hyphens=False, break_long_words=False, **options)

    lines = ["<!-- Generated from rules/ by `ci/test --update`. -->", "# Rules", "",
             "`treble-lint rules ID` shows the same. The table gives a rule's highest severity,",
             "and the list under each rule says when it is lower. The corrected examples show only",
             "the files that change. In the examples, `hal_fan` is a vendor domain.", "",
             "| rule | severity | finds |", "|---|---|---|"]
    lines += [f"| [{r['id']}](#{r['id']}) | {r['severity']} | {r['summary']} |" for r in rules]
    for rule in rules:
        lines += ["", f"## {rule['id']}", "", paragraph(rule["summary"]), ""]
        for side, files in rule["example"].items():
            shown = "\n".join(f"# {file['path']}\n{file['text']}" for file in files)
            lines += [f"{side.capitalize()}:", "", f"```text\n{shown}```", ""]
        lines += [paragraph(f"Why: {rule['help']}"), "", f"Runs in: {rule['applies']}."]
        if rule["gates"]:
            lines += ["", *(paragraph(gate, initial_indent="- ", subsequent_indent="  ")
                            for gate in rule["gates"])]
    return "\n".join(lines) + "\n"


def test_the_rules_page_is_current(device, update):
    page = ROOT / "docs/rules.md"
    current = rules_page(device.report("rules")["rules"])
    if update:
        page.write_text(current)
    assert page.read_text() == current


def test_the_man_page_has_every_option(device):
    manual = (ROOT / "docs/treble-lint.1").read_text().replace("\\-", "-")
    options = re.findall(r"^  (--[\w-]+)", device.run("--help").stdout, flags=re.M)
    assert len(options) > 20 and set(options) == set(re.findall(r"--[\w-]+", manual))


@pytest.mark.parametrize("typed, offered", [
    ("ne", "neverallow"), ("check --write", "--write-baseline"), ("check --format s", "sarif"),
    ("check --select neverallow,contexts-s", "neverallow,contexts-syntax")])
def test_bash_completion(typed, offered, tmp_path):
    script = (f'source "$0"; COMP_WORDS=("$1" {typed}); COMP_CWORD={len(typed.split())};'
              '_treble_lint; echo "${COMPREPLY[*]}"')
    done = subprocess.run(["bash", "-c", script, ROOT / "ci/package/completion.bash", BINARY],
                          cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == offered + "\n"


@pytest.mark.parametrize("typed, offered", [
    ("ne", "neverallow:every assertion"), ("why --f", "--format:text"),
    ("rules c", "contexts-syntax")])
def test_zsh_completion(typed, offered, tmp_path):
    stand_ins = '_describe() { print -l -- ${(P)2} }; compset() { : };' \
        'compadd() { print -l -- "$@" };'
    script = f"{stand_ins} words=($2 {typed}); CURRENT=$#words; PREFIX=$words[-1]; source $1"
    done = subprocess.run(["zsh", "-f", "-c", script, "zsh", ROOT / "ci/package/completion.zsh",
                           BINARY], cwd=tmp_path, capture_output=True, text=True)
    assert any(line.startswith(offered) for line in done.stdout.splitlines()), done


def lint_commands(template):
    document = yaml.safe_load((ROOT / "ci" / template).read_text())
    if "jobs" not in document:
        return document["treble-lint"]["script"]
    runs = [step.get("run", "") for step in document["jobs"]["lint"]["steps"]]
    return [run for run in runs if run.startswith("treble-lint ")]


@pytest.mark.parametrize("template, report", [("github-actions.yml", "treble-lint.sarif"),
                                              ("gitlab-ci.yml", "code-quality.json")])
def test_a_template_has_its_report_although_the_gate_fails(template, report, tree):
    environment = {"PATH": f"{BINARY.parent}:{os.environ['PATH']}",
                   "GITHUB_STEP_SUMMARY": "summary.md",
                   "XDG_CACHE_HOME": os.environ["XDG_CACHE_HOME"]}
    Repository(tree.path).start().add_commit("vendor/led.te", BAD)
    *reports, gate = [subprocess.run(command, shell=True, cwd=tree.path, env=environment,
                                     capture_output=True).returncode
                      for command in lint_commands(template)]
    assert (set(reports), gate) == ({0}, 1) and json.loads((tree / report).read_text())
    if template.startswith("github"):
        assert re.findall(r"^## treble-lint (\w+)", (tree / "summary.md").read_text(),
                          flags=re.M) == ["check", "diff"]
