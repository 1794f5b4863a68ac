"""Models of PuLP and Pyomo, against loops over their integers."""

import itertools

import pulp
import pyomo.environ as pyo
import pytest

import paretoscope as ps

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

FEASIBLE = [(a, b) for a, b in itertools.product(range(5), range(-1, 3)) if 2 <= a + 2 * b <= 5]
POINTS = {(3 * a + b + 1, a - b) for a, b in FEASIBLE}
TRUTH = sorted(p for p in POINTS if not any(q != p and q[0] <= p[0] and q[1] >= p[1] for q in POINTS))


def test_pulp():
    problem = pulp.LpProblem("shop", pulp.LpMinimize)
    a, b = pulp.LpVariable("a", 0, 4, "Integer"), pulp.LpVariable("b", -1, 2, "Integer")
    joy = pulp.LpVariable("joy")
    problem += a / 3 + 2 * b / 3 >= 2 / 3, "least"
    problem += a + 2 * b <= 5
    problem += joy == a - b
    front = ps.from_pulp(problem, [3 * a + b + 1, ps.maximize(joy, "Joy")]).solve()
    assert front.costs == TRUTH and front.problem.objectives[1].name == "Joy"
    assert all((solution[a], solution[b]) in FEASIBLE for solution in front)
    problem += a
    problem.sense = pulp.LpMaximize
    assert ps.from_pulp(problem).solve().costs == [(4,)]
    problem += a >= 5, "many"
    assert "many" in [it.name for it in ps.from_pulp(problem).solve().conflict]


def shop():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a b", -1], domain=pyo.Integers, bounds={"a b": (0, 4), -1: (-1, 2)})
    a, b = model.x.values()
    model.one, model.two = pyo.Var(), pyo.Param(initialize=2, mutable=True)
    model.one.fix(1)
    model.block = pyo.Block()
    model.block.range = pyo.Constraint(expr=(2, a + model.two * b, 5))
    model.off = pyo.Constraint(expr=a == 0)
    model.off.deactivate()
    model.cost = pyo.Objective(expr=3 * a + b + model.one)
    model.joy = pyo.Objective(expr=a - b, sense=pyo.maximize)
    model.joy.deactivate()
    return model, a, b


def test_pyomo():
    model, a, b = shop()
    front = ps.from_pyomo(model).solve()
    assert front.costs == TRUTH and [it.name for it in front.problem.objectives] == ["cost", "joy"]
    assert all((solution[a], solution[b]) in FEASIBLE and solution[model.one] == 1 for solution in front)
    assert ps.from_pyomo(model, [model.cost, ps.maximize(a - b)]).solve().costs == TRUTH
    (best,) = ps.from_pyomo(model, [ps.maximize(2 * a * b - a**2)]).solve()
    assert best.costs == (max(2 * a * b - a**2 for a, b in FEASIBLE),)


def test_what_pyomo_can_say_and_we_cannot_is_refused():
    model, a, b = shop()
    with pytest.raises(ps.InputError, match="not linear"):
        ps.from_pyomo(model, [a * b * b])
    model.sos = pyo.SOSConstraint(var=model.x, sos=1)
    with pytest.raises(ps.InputError, match="`sos`"):
        ps.from_pyomo(model)
    with pytest.raises(ps.InputError, match="abstract"):
        ps.from_pyomo(pyo.AbstractModel())
