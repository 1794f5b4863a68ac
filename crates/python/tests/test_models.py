"""Models that are built with operators, against loops over their integers."""

import itertools
import json
import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import paretoscope as ps


def non_dominated(points):
    return sorted(
        {p for p in points if not any(q != p and all(map(lambda a, b: a <= b, q, p)) for q in points)}
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_model_has_the_front_that_loops_give(seed):
    draw = random.Random(seed)
    unit = draw.choice([1, Fraction(1, 10), Fraction(1, 3), Fraction(1, 7)])
    given = draw.choice([lambda it: it, float])
    cost, gain, row, switched = ([draw.randint(-5, 5) * unit for _ in range(4)] for _ in range(4))
    model = ps.Model()
    variables = [model.integer("a", -2, 3), model.integer("b", 1, 4), model.binary("c")]

    def total(weights, values, number=lambda it: it):
        return sum(number(weight) * value for weight, value in zip(weights, [*values, 1], strict=True))

    model.add(total(row, variables, given) >= 0)
    model.add(total(switched, variables, given) <= 0, unless=variables[2])
    model.minimize(total(cost, variables, given))
    model.maximize(-total(gain, variables, given))
    front = model.solve(threads=1)

    everything = itertools.product(range(-2, 4), range(1, 5), range(2))
    feasible = [x for x in everything if total(row, x) >= 0 and (x[2] or total(switched, x) <= 0)]
    truth = non_dominated([(total(cost, x), total(gain, x)) for x in feasible])
    assert [(a, -b) for a, b in (solution.exact for solution in front)] == truth
    assert front.status == ("complete" if truth else "infeasible")
    for solution in front:
        values = tuple(solution[variable] for variable in variables)
        assert values in feasible and total(cost, values) == solution.exact[0]


@pytest.mark.parametrize(
    ("factor", "exact"),
    [
        (0.1 + 0.2, "3/10"),
        (1 / 3, "1/3"),
        (Decimal("1.05"), "21/20"),
        (numpy.float64(0.1), "1/10"),
        (numpy.int64(2**53 + 1), str(2**53 + 1)),
        (2**0.5, "1.4142135623730951"),
        (1e-9, "1e-9"),
    ],
)
def test_numbers_are_read_as_in_a_file(factor, exact):
    model = ps.Model()
    model.maximize(factor * model.binary("x"))
    assert model.solve()[0].exact == (Fraction(exact),)


def test_floats_that_cancel_leave_no_dust():
    model = ps.Model()
    x = model.integer("x", 0, 9)
    model.add(0.1 * x + 1000.1 <= 1000.4)
    model.maximize(0.1 * x + 0.2 * x - 0.3 * x + x / 3)
    assert model.solve()[0].exact == (1,)


def test_any_name_comes_back_as_it_was_given():
    names = [
        "a b",
        "a_b",
        "_a_b",
        "end",
        "Free",
        "2x",
        "x[1,2]",
        "x[-1]",
        "größe",
        "a\nEnd",
        "\\",
        "e1",
        "inf",
        "_dummy",
        "__dummy",
    ]
    model = ps.Model()
    variables = [model.integer(name, 0, 99) for name in names]
    for limit, variable in enumerate(variables, 1):
        model.add(variable <= limit, name=variable.name)
    model.maximize(sum(variables), "all: of\nthem [x]", "kg")
    front = model.solve(lock={"a b": 0})
    assert front[0].values == dict(zip(names[1:], range(2, 99), strict=False))
    assert front.problem.objectives == (ps.Objective("all: of them [x]", "kg", True),)
    assert sorted(front.problem.variables) == sorted(names)


def test_rows_are_never_taken_for_objectives():
    model = ps.Model()
    x, y = model.integer("x", 0, 5), model.integer("y", 0, 5)
    model.add(2 * x >= 1, "minimize_cost")
    model.add(3 * y >= 2)
    model.minimize(0)
    (solution,) = model.solve()
    assert solution.costs == (0,) and solution[x] >= 1 and solution[y] >= 1


def test_a_sum_leaves_its_parts_unchanged():
    model = ps.Model()
    x, y, z = map(model.binary, "xyz")
    base = x + y
    assert [repr(it) for it in (base + z, base - z, base, x)] == [
        "1*x + 1*y + 1*z",
        "1*x + 1*y - 1*z",
        "1*x + 1*y",
        "x",
    ]
    assert y in [x, y] and z not in [x, y]
    assert repr(numpy.array([2, 3]) @ [x, y]) == "2*x + 3*y"


def test_a_defined_variable_and_an_expression_have_values():
    model = ps.Model()
    x, half = model.integer("x", 0, 3), model.continuous("half")
    model.add(half == x / 2)
    model.maximize(half)
    (solution,) = model.solve()
    assert (solution[half], solution["x"], solution[2 * x + 1]) == (1.5, 3, 7)
    with pytest.raises(KeyError):
        solution["y"]


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda model, x: model.binary("x"), "already"),
        (lambda model, x: x**0.5, "whole power"),
        (lambda model, x: max(x, 1), "`maximum`"),
        (lambda model, x: x * ps.Model().binary("y"), "another model"),
        (lambda model, x: math.nan * x, "nan"),
        (lambda model, x: model.add(0 <= x <= 1), "separate constraints"),
        (lambda model, x: model.add(x + 1), "expected a constraint"),
        (lambda model, x: model.add(ps.Model().binary("y") <= x), "another model"),
        (lambda model, x: model.solve(), "no objective"),
        (
            lambda model, x: [model.minimize(2**70 * x), model.solve()],
            r"test_models.py, line \d+: .*too large",
        ),
        (
            lambda model, x: [model.maximize(model.integer("n")), model.solve()],
            r"test_models.py, line \d+: .*`n`",
        ),
        (lambda model, x: [model.minimize(x * Fraction(10**7, 10**7 + 19)), model.solve()], "too fine"),
    ],
)
def test_a_mistake_is_named(mistake, words):
    model = ps.Model()
    with pytest.raises((ps.InputError, TypeError), match=words):
        mistake(model, model.binary("x"))


def test_a_conflict_cites_the_lines_that_added_it():
    model = ps.Model()
    x, y = model.integer("x", 0, 9), model.integer("y", 0, 9)
    model.add(x + y >= 12, "many things")
    model.add(x >= y - 20)
    model.add(x <= 2)
    model.minimize(x)
    conflict = model.solve().conflict
    with open(__file__) as source:
        lines = source.readlines()
    cited = {(it.name, lines[it.line - 1].strip()) for it in conflict}
    assert {("many things", 'model.add(x + y >= 12, "many things")'), (None, "model.add(x <= 2)")} <= cited


def test_its_result_fits_its_lp_file():
    model = ps.Model()
    n, x = model.integer("n", 0, 4), model.binary("x y")
    model.add(n + 3 * x >= 3)
    model.maximize(5 * x - n)
    model.minimize(2 * n + 9 * x + 1)
    result = model.solve().to_json()
    assert sorted(point["costs"] for point in json.loads(result)["front"]) == [[-3, 7], [5, 10]]
    assert len(ps.parse(model.to_lp()).read_result(result)) == 2
