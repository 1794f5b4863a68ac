"""The lab's exercises, each run as a file: as it starts, with a model answer, and with typical mistakes."""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import paretoscope as ps
from paretoscope.lab import _cases

WWW = Path(__file__).parents[3] / "www"

LINEAR = """
kept = []
for literal in soft:
    if oracle.solve([*kept, literal]):
        kept.append(literal)
return set(soft) - set(kept)
"""
CLD = """
true, false = set(), set(soft)
while answer := oracle.solve(true, any_of=false):
    true |= {literal for literal in false if answer[literal]}
    false -= true
return false
"""
ENUMERATION = """
found = []
while (mcs := find_mcs(oracle, archive)) is not None:
    found.append(mcs)
    oracle.add_clause(mcs)
return found
"""
STRATIFIED = """
kept = set()
for stratum in strata:
    kept = extend(oracle, kept, set(stratum))
return set(sum(strata, [])) - kept
"""
CONTEST = """
import random
draw = random.Random(1)
while oracle.solve():
    kept = []
    for weights in draw.sample(oracle.weights, 3):
        while answer := oracle.solve(kept, any_of=set(weights) - set(kept)):
            archive.offer(answer)
            kept += [literal for literal in weights if answer[literal] and literal not in kept]
    oracle.add_clause(set(oracle.soft) - set(kept))
"""
P_MINIMAL = """
while answer := oracle.solve():
    archive.offer(answer)
    oracle.add_clause(oracle.better_than(k, cost) for k, cost in enumerate(answer.costs))
"""
ANSWERS = {
    "linear-search": LINEAR,
    "cld": CLD,
    "enumeration": ENUMERATION,
    "stratification": STRATIFIED,
    "contest": CONTEST,
    "blank": P_MINIMAL,
}


@pytest.fixture
def run(tmp_path):
    def run(exercise, body, *arguments):
        """Puts the body in the exercise's first function."""
        text = (WWW / f"python/exercises/{exercise}.py").read_text()
        if body:
            text = re.sub(
                r"(\ndef .*:)\n(    .*\n)+", lambda it: it[1] + textwrap.indent(body, "    "), text, count=1
            )
        (tmp_path / "mine.py").write_text(text)
        command = [sys.executable, tmp_path / "mine.py", *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("exercise", ANSWERS)
def test_a_model_answer_passes(run, exercise):
    done = run(exercise, ANSWERS[exercise], "--check")
    assert (done.returncode, done.stdout[:33]) == (0, "It agrees with brute force on all"), done
    assert bool(re.search(r"score is [1-9]\d\.\d\d, with 2,000 oracle calls", done.stdout)) == (
        exercise == "contest"
    )


@pytest.mark.parametrize(
    ("exercise", "body", "why"),
    [
        ("linear-search", None, "{a} is a correction set, but not minimal"),
        (
            "linear-search",
            LINEAR.replace("*kept, ", ""),
            "{} is not a correction set: no solution has all of {",
        ),
        ("linear-search", LINEAR.replace("set(soft) - set(kept)", "kept"), "but not minimal"),
        (
            "linear-search",
            LINEAR.replace("kept.append(literal)", "kept.append(literal); oracle.add_clause([literal])"),
            "has lost",
        ),
        ("linear-search", LINEAR.replace("return", "_ ="), "It gives None"),
        ("cld", None, "is a correction set, but not minimal"),
        ("cld", CLD.replace("solve(true, ", "solve("), "is not a correction set"),
        ("cld", CLD.replace("false -= true", "pass"), "still asking the oracle after 2,000 calls"),
        ("cld", LINEAR, "2 calls were unsatisfiable"),
        ("enumeration", None, "is an MCS, but it is missing"),
        (
            "enumeration",
            ENUMERATION.replace("oracle.add_clause(mcs)", "oracle.add_clause(~it for it in mcs)"),
            "still asking",
        ),
        ("enumeration", ENUMERATION.replace("return found", "return found * 2"), "more than once"),
        ("stratification", None, "for the sake of a later stratum"),
        (
            "stratification",
            STRATIFIED.replace("= extend(oracle, kept", "|= extend(oracle, set()"),
            "is not a correction set",
        ),
        ("contest", None, "is on the Pareto front, but it is missing"),
        (
            "contest",
            "\nfor k in range(len(oracle.problem.servers)):\n    archive.offer([k] * len(oracle.problem.vms))\n",
            "WrongSolutionError",
        ),
        ("blank", None, "is on the Pareto front, but it is missing"),
    ],
)
def test_a_typical_mistake_is_explained_on_a_tiny_instance(run, exercise, body, why):
    done = run(exercise, body, "--check")
    *_, instance, verdict = done.stdout.split("\n\n")
    assert done.returncode == 1 and why in verdict, done
    problem = ps.parse(instance)
    assert len(problem.variables) + len(problem.vms) <= 3


def test_an_error_shows_its_line_and_what_was_printed_on_that_instance_alone(run, tmp_path):
    done = run(
        "cld",
        "\nprint('hello')\n" + CLD.replace("return false", "return false if len(soft) < 3 else flase"),
        "--check",
    )
    assert done.stdout.count("hello") == 1 and done.stdout.count("File ") == 1
    line = (tmp_path / "mine.py").read_text().partition("flase")[0].count("\n") + 1
    assert f"line {line}, in find_mcs" in done.stdout and "NameError" in done.stdout


@pytest.mark.parametrize("exercise", ["enumeration", "stratification", "blank"])
def test_a_model_answer_finds_the_front_of_a_file(run, exercise):
    lines = run(exercise, ANSWERS[exercise], WWW / "examples/picnic.opb").stdout.splitlines()
    assert lines[1:] == ["11 2450", "12 1350", "13 1250", "14 1220", "15 1120"]


@pytest.mark.parametrize("exercise", ANSWERS)
def test_the_starting_code_runs_within_a_limit_on_calls(run, exercise):
    done = run(exercise, None, "--recipe", "vmc servers=4", "--call-limit", "50")
    assert re.search(r"(used up its 50|ended after [1-4]?\d) oracle call", done.stdout), done


def test_the_manual_s_exercise_has_a_check_of_its_own(tmp_path):
    start = re.search(r"```exercise.*?\n(.*?)```", (WWW.parent / "docs/lab.md").read_text(), re.DOTALL)[1]
    smallest = """from itertools import combinations
    subsets = (set(it) for size in range(8) for it in combinations(soft, size))
    return next(it for it in subsets if oracle.solve(set(soft) - it))"""
    for body, verdict in [(smallest, "It agrees"), (textwrap.indent(LINEAR, "    "), "is smaller")]:
        (tmp_path / "own.py").write_text(start.replace("return set(soft)", body))
        assert (
            verdict
            in subprocess.run(
                [sys.executable, tmp_path / "own.py", "--check"], capture_output=True, text=True
            ).stdout
        )


def test_brute_force_agrees_with_the_solver():
    for instance in [*_cases.formulas(), *_cases.fleets()]:
        case = _cases.Case(instance)
        assert sorted(case.front) == sorted(case.problem.solve(algorithm="cld").costs) != []
