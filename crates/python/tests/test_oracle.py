"""The oracle and the archive."""

import itertools
import random

import pytest

import paretoscope as ps


@pytest.mark.parametrize("seed", range(30))
def test_answers_and_cores_agree_with_brute_force(seed):
    draw = random.Random(seed)
    oracle = ps.Oracle(ps.parse("min: 1 a 2 b 3 c 4 d ;"))
    variables = [*oracle.variables.values(), oracle.new_variable()]
    models = [set(chosen) for chosen in itertools.product(*((it, ~it) for it in variables))]

    def some(count):
        return [draw.choice([it, ~it]) for it in draw.sample(variables, count)]

    for _ in range(6):
        clause, weights = some(3), {literal: draw.randint(-3, 3) for literal in some(3)}
        oracle.add_clause(clause)
        oracle.add_constraint(weights, "<=", 3)
        models = [it for it in models if it & set(clause) and sum(weights.get(x, 0) for x in it) <= 3]
        assumptions, any_of = some(2), some(2)
        answer = oracle.solve(assumptions, any_of=any_of)
        fitting = [it for it in models if it & set(any_of)]
        assert bool(answer) == any(it >= set(assumptions) for it in fitting)
        if answer:
            model = {it if answer[it] else ~it for it in variables}
            assert model in fitting and model >= set(assumptions)
        else:
            assert set(answer.core) <= set(assumptions) and not any(it >= set(answer.core) for it in fitting)
    assert oracle.calls == 6


def test_bounds_enumerate_the_front_of_a_model_with_thirds():
    model = ps.Model()
    n, x = model.integer("n", 0, 4), model.binary("x y")
    model.add(n + 3 * x >= 3)
    model.minimize(2 * n / 3 + 3 * x)
    model.maximize(5 * x - n)
    oracle, archive = ps.Oracle(model), ps.Archive(model)
    while answer := oracle.solve():
        archive.offer(answer)
        oracle.add_clause(oracle.better_than(index, cost) for index, cost in enumerate(answer.costs))
    assert archive.costs == [(2, -3), (3, 5)] and archive[1]["x y"] == 1
    assert oracle.weights[1][oracle.literal("x y")] == 5


def test_a_placement_is_checked():
    problem = ps.generate("vmc", servers=4, load=70)
    archive = ps.Archive(problem)
    with pytest.raises(ps.WrongSolutionError, match="server"):
        archive.offer([0] * len(problem.vms))
    with pytest.raises(ps.WrongSolutionError, match="from 0 to 3"):
        archive.offer([-1])
    placement = ps.Oracle(problem).solve().solution.placement
    assert (archive.offer(placement), archive.offer(placement), len(archive)) == (True, False, 1)


def test_misuse_is_named():
    problem = ps.parse("max: 1 a ; 1 a >= 1 ;")
    oracle = ps.Oracle(problem)
    a = oracle.literal("a")
    for misuse, words in [
        (lambda: oracle.solve([~a])[a], "no model"),
        (lambda: ps.Archive(problem).offer(oracle.solve([~a])), "no model"),
        (lambda: oracle.solve(a), r"write `\[a\]`"),
        (lambda: oracle.solve([not a]), "~literal"),
        (lambda: oracle.solve(["a"]), "expected a literal"),
        (lambda: ps.Oracle(problem).solve([a]), "another oracle"),
        (lambda: oracle.better_than(3, 1), "no objective"),
        (lambda: oracle.add_constraint({a: 0.5}, ">=", 1), "whole numbers"),
    ]:
        with pytest.raises((ps.Error, TypeError), match=words):
            misuse()
