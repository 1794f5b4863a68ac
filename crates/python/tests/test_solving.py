"""Reading, solving, watching, stopping, and what a front gives."""

import base64
import gzip
import io
import json
import signal
import subprocess
import sys
import threading
import xml.etree.ElementTree
import zlib
from pathlib import Path

import pytest

import paretoscope as ps

WWW = Path(__file__).parents[3] / "www"
PICNIC = WWW / "examples/picnic.opb"
FRONT = [(11, 2450), (12, 1350), (13, 1250), (14, 1220), (15, 1120)]
ENDLESS = "vmc servers=24 load=70"
MPS = "NAME m\nROWS\n N a\n N b\nCOLUMNS\n M 'MARKER' 'INTORG'\n x a 1 b -1\n M 'MARKER' 'INTEND'\nENDATA\n"
MOF = {
    "version": {"major": 1, "minor": 7},
    "variables": [{"name": "x"}],
    "objective": {"sense": "max", "function": {"type": "Variable", "name": "x"}},
    "constraints": [{"function": {"type": "Variable", "name": "x"}, "set": {"type": "ZeroOne"}}],
}
TSPLIB = (
    "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\nEOF\n"
)


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        (gzip.compress(PICNIC.read_bytes()), FRONT),
        ("h 1 2 0\no1 3 -1 0\no2 5 -2 0\n", [(0, 5), (3, 0)]),
        ("Maximize\n x\nSubject To\n 2 x <= 7\nGenerals\n x\nEnd\n", [(3,)]),
        (MPS, [(0, 0), (1, -1)]),
        (json.dumps(MOF), [(1,)]),
        ("var x integer >= 1, <= 2; minimize a: x / 2; maximize b: x;", [(0.5, 1), (1, 2)]),
        (TSPLIB, [(14,)]),
        ("x + y >= 2 ;", [()]),
    ],
    ids=["packed OPB", "MCNF", "LP", "MPS", "MathOptFormat", "MathProg", "TSPLIB", "no objective"],
)
def test_every_format_is_read(text, costs):
    front = ps.read(io.BytesIO(text) if isinstance(text, bytes) else io.StringIO(text)).solve()
    assert (front.status, front.costs) == ("complete", costs)
    assert len(front.to_pandas()) == len(costs)


def test_a_fault_in_a_file_has_its_place(tmp_path):
    (tmp_path / "bad.opb").write_text("min: 1 x ;\n1 x >= >= 1 ;\n")
    with pytest.raises(ps.InputError, match=r"bad.opb: line 2") as caught:
        ps.read(tmp_path / "bad.opb")
    assert caught.value.line == 2


def test_settings_are_keywords():
    problem = ps.read(PICNIC)
    assert (
        problem.solve(
            algorithm="sample-mcs", stratify=True, objective_weights=[1, 2.5], time_limit=None
        ).costs
        == FRONT
    )
    assert all(solution["nuts"] for solution in problem.solve(lock={"nuts": True}))
    with pytest.raises(ps.SettingError, match="did you mean `time_limit`"):
        problem.solve(timelimit=1)
    with pytest.raises(ps.SettingError, match="soon"):
        problem.solve(time_limit="soon")
    with pytest.raises(ps.NotApplicableError):
        problem.solve(algorithm="mgga")
    with pytest.warns(ps.IdleSettingWarning, match="migration_budget"):
        problem.solve(migration_budget=5)


def test_limits_end_a_search(capsys):
    problem = ps.generate(ENDLESS)
    assert problem.solve(time_limit=0.1, progress=True).status in ("partial", "unknown")
    assert "points" in capsys.readouterr().err
    front = problem.solve(progress=lambda progress: progress.points > 0)
    assert (front.status, front.interrupted, len(front[0].placement)) == ("partial", False, len(problem.vms))
    with pytest.raises(ZeroDivisionError):
        problem.solve(progress=lambda _: 1 / 0)


def test_other_threads_run_during_an_oracle_call_and_ctrl_c_ends_it():
    holes = range(13)
    rows = [" ".join(f"1 p{p}_{h}" for h in holes) + " >= 1 ;" for p in range(14)]
    rows += [f"1 ~p{p}_{h} 1 ~p{q}_{h} >= 1 ;" for h in holes for p in range(14) for q in range(p)]
    oracle = ps.Oracle(ps.parse("\n".join(rows)))

    def interrupt():
        # It is refused only while the main thread is inside the solver.
        try:
            while oracle.calls == 0 or not threading.Event().wait(0.1) and oracle.conflicts >= 0:
                pass
        except ps.NotApplicableError:
            signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        oracle.solve()
    assert oracle.solve(conflict_limit=1).status == "unknown"


def test_ctrl_c_gives_the_front_so_far():
    script = f"""if True:
        import paretoscope as ps, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        front = ps.generate({ENDLESS!r}).solve(progress=lambda it: it.points and print(flush=True))
        print(front.status, front.interrupted, len(front.costs) > 0)"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.stdout.read().split() == ["partial", "True", "True"]


def test_a_front_gives_arrays_tables_and_indicators():
    front = ps.read(PICNIC).solve()
    assert front.to_numpy().tolist() == [list(costs) for costs in FRONT]
    assert front.to_numpy(["bread", "cake"]).tolist() == [[1, 0], [1, 0], [0, 1], [1, 0], [0, 1]]
    table = front.to_pandas()
    assert list(table.columns[:3]) == ["Price", "Weight", "bread"] and table["juice"].tolist() == [
        0,
        1,
        1,
        1,
        1,
    ]
    assert front.hypervolume([16, 2500]) == sum(2500 - weight for _, weight in FRONT)
    assert (front.igd(front), front.igd([(11, 2453), (15, 1115)])) == (0, 4)
    with pytest.raises(ps.InputError):
        front.hypervolume([1])
    empty = ps.parse("min: 1 x ; min: 2 x ; 1 x >= 2 ;").solve()
    assert (empty.to_numpy().shape, empty._repr_html_(), empty.conflict) == (
        (0, 2),
        None,
        [ps.Citation(None, 1)],
    )


@pytest.mark.parametrize("objectives", [1, 2, 3, 5])
def test_a_notebook_gets_a_plot_whose_names_stay_text(objectives):
    model = ps.Model()
    x = model.integer("x", 0, 3)
    for number in range(objectives):
        model.minimize((-1) ** number * x, "<b>&")
    plot = xml.etree.ElementTree.fromstring(f"<div>{model.solve()._repr_html_()}</div>")
    assert "proven" in plot[0].text and "<b>&" in "".join(plot[1].itertext())


def test_a_link_holds_the_text_and_the_settings():
    address, fragment = (
        ps.read(PICNIC).solve(algorithm="cld", seed=7).link("https://example.org/p/").split("#")
    )
    link = json.loads(zlib.decompress(base64.urlsafe_b64decode(fragment.split(".")[2][:-1] + "==")))
    assert (address, link["instance"]["file"]) == (
        "https://example.org/p/",
        {"name": "picnic.opb", "text": PICNIC.read_text()},
    )
    assert (link["settings"]["algorithm"], link["settings"]["seed"]) == ("cld", "7")


def test_a_forged_result_is_refused():
    problem = ps.read(PICNIC)
    result = json.loads(problem.solve().to_json())
    result["front"][0]["true"].remove("water")
    with pytest.raises(ps.WrongSolutionError):
        problem.read_result(json.dumps(result))


def test_numpy_and_pandas_are_optional():
    script = """if True:
        import sys
        sys.modules.update(numpy=None, pandas=None, pulp=None, pyomo=None)
        import paretoscope as ps
        front = ps.generate("knapsack", items=5).solve()
        print(front.status, front._repr_svg_()[:4])
        front.to_pandas()"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "complete <svg\n" and "pip install pandas" in done.stderr
