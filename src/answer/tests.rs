use super::names::indexed;
use super::*;
use crate::Problem;
use crate::format::layout::Gantt;
use crate::format::result::Presenter;
use crate::model::Var;

/// The answer for 0-1 variables with these names, of which those that end in `!` are true, and those that end in `?`
/// are true in another solution.
fn of_names(marked: &[&str], layout: &Layout) -> (Vec<Grid>, Vec<bool>) {
    let names = marked.iter().map(|name| name.trim_end_matches(['!', '?']));
    let variables: Vec<Variable> =
        names.enumerate().map(|(at, name)| Variable::Boolean(Var::new(at), name)).collect();
    let [this, other] = ['!', '?'].map(|mark| {
        let mut assignment = Assignment::new(marked.len());
        (0..marked.len()).for_each(|at| assignment.set(Var::new(at).lit(marked[at].contains(mark))));
        assignment
    });
    let other = Some(&other).filter(|_| marked.iter().any(|name| name.contains('?')));
    let solved = Solved { variables: &variables, this: &this, other };
    let (answer, shown) = Shape::new(&variables, Vec::new()).answer(solved, layout);
    (answer.grids, shown)
}

fn drawn(grid: &Grid) -> String {
    let cell = |cell: &Cell| match (&cell.was, &cell.text) {
        (Some(was), Some(text)) => format!("{was}>{text}"),
        (_, text) => text.clone().unwrap_or(".".into()),
    };
    let rows = grid.rows.iter().zip(grid.cells.chunks(grid.columns.len()));
    let rows =
        rows.map(|(name, cells)| format!("{name}: {}", cells.iter().map(cell).collect::<Vec<_>>().join(" ")));
    format!("{} ({}) {}", grid.title, grid.columns.join(" "), rows.collect::<Vec<_>>().join("; "))
}

fn drawn_all(marked: &[&str]) -> Vec<String> {
    of_names(marked, &Layout::default()).0.iter().map(drawn).collect()
}

#[test]
fn indices_are_found_in_the_notation_of_each_tool() {
    for name in ["x[a,2]", "x(a,2)", "x[a][2]", "x(a)(2)", "x(a_2)", "x_('a',_2)", "x_a_2", "x#a#2", "x$a#2"]
    {
        let found = indexed(name).unwrap();
        assert_eq!((found.base, found.indices), ("x", vec!["a", "2"]), "{name}");
    }
    assert_eq!(indexed("open_at['Leeds, UK',night_shift]").unwrap().indices, ["Leeds, UK", "night_shift"]);
    for name in ["x12", "_x", "x_", "x[]", "[1]", ""] {
        assert_eq!(indexed(name), None, "{name}");
    }
}

#[test]
fn a_grid_has_its_zeros_and_gaps_and_orders_numbered_members() {
    let grids = drawn_all(&["x[Bo,d10]!", "x[Bo,d9]", "x[Al,d9]!", "y"]);
    assert_eq!(grids, ["x (d9 d10) Bo: 0 1; Al: 1 ."]);
}

#[test]
fn three_indices_show_the_chosen_member_and_can_be_turned() {
    let marked = [
        "on[Al,1,early]!",
        "on[Al,1,late]",
        "on[Al,2,early]",
        "on[Al,2,late]",
        "on[Bo,1,early]!",
        "on[Bo,1,late]!",
        "on[Bo,2,early]",
        "on[Bo,2,late]!",
    ];
    assert_eq!(drawn_all(&marked), ["on (1 2) Al: early –; Bo: early, late late"]);
    let turned = |sides| Layout { grids: [("on".into(), sides)].into(), gantt: None };
    assert_eq!(drawn(&of_names(&marked, &turned([2, 1])).0[0]), "on (1 2) early: Al, Bo –; late: Bo Bo");
    for impossible in [[1, 1], [0, 3]] {
        assert_eq!(drawn(&of_names(&marked, &turned(impossible)).0[0]), drawn_all(&marked)[0]);
    }
}

#[test]
fn cells_say_what_the_other_solution_has() {
    assert_eq!(
        drawn_all(&["x[1]!?", "x[2]!", "x[3]?", "y[1]", "y[2]", "y[3]"]),
        ["x, y (1 2 3) x: 1 0>1 1>0; y: 0 0 0"]
    );
}

#[test]
fn words_are_indices_only_if_they_look_like_it() {
    assert_eq!(drawn_all(&["roof_tiles!", "roof_garden", "use_old_oven", "use_new_boiler"]), [""; 0]);
    assert_eq!(drawn_all(&["is_open_1!", "is_open_2"]), ["is_open (1 2) is_open: 1 0"]);
    assert_eq!(drawn_all(&["x_1_2!", "x_1__2", "x_2_2"]), [""; 0]);
}

#[test]
fn an_array_too_large_for_a_grid_is_left_to_the_list() {
    let names: Vec<String> = (0..100).map(|at| format!("arc[{at},{at}]")).chain(["y[1]".into()]).collect();
    let (grids, shown) = of_names(&names.iter().map(String::as_str).collect::<Vec<_>>(), &Layout::default());
    assert_eq!((grids.len(), shown.iter().position(|&shown| shown)), (1, Some(100)));
}

/// The schedule of a model whose bounds fix every variable.
fn schedule(gantt: Option<[&str; 3]>) -> Schedule {
    let text = "Minimize\n z: start_b_1 + start_a_2 + start_a_1 + end_a_1 + end_a_2 + end_b_1\nBounds\n start_a_1 = 0\n \
        start_a_2 = 4\n start_b_1 = 3\n end_a_1 = 3\n end_a_2 = 9\n end_b_1 = 5\nEnd\n";
    let problem = Problem::read(text).unwrap();
    let front = problem.solve(&crate::Options::default()).unwrap();
    let crate::model::Solution::Assignment(this) = &front.points()[0].solution else {
        panic!("it is a formula")
    };
    let variables: Vec<Variable> = Presenter::new(problem.instance()).all_variables().collect();
    let parameters =
        [("time[a]", "3"), ("time[b]", "1.5"), ("oven[1]", "hot"), ("oven[2]", "cold"), ("few[a]", "1")];
    let shape = Shape::new(&variables, parameters.map(|(name, value)| (name.into(), value.into())).into());
    let gantt =
        gantt.map(|it| it.map(String::from)).map(|[start, length, rows]| Gantt { start, length, rows });
    let solved = Solved { variables: &variables, this, other: None };
    shape.answer(solved, &Layout { gantt, ..Layout::default() }).0.schedule.unwrap()
}

fn bars(gantt: Option<[&str; 3]>) -> Result<String, String> {
    let bar = |bar: &Bar| format!(" {} {}-{}", bar.label, bar.span[0], bar.span[1]);
    let row =
        |(name, bars): &(String, Vec<Bar>)| format!("{name}:{}", bars.iter().map(bar).collect::<String>());
    Ok(schedule(gantt).chart?.iter().map(row).collect::<Vec<_>>().join("; "))
}

#[test]
fn a_chart_takes_its_lengths_and_rows_from_what_is_named() {
    assert_eq!(schedule(None).fitting, ["time", "oven", "end"]);
    assert_eq!(bars(None).unwrap(), "1: b 3-4.5 a 0-3; 2: a 4-7");
    assert_eq!(bars(Some(["start", "until end", "1"])).unwrap(), "b: 1 3-5; a: 2 4-9 1 0-3");
    assert_eq!(bars(Some(["start", "2", "oven"])).unwrap(), "hot: b 3-5 a 0-2; cold: a 4-6");
    assert_eq!(bars(Some(["start", "1; 2; 3", ""])).unwrap(), "1: b 3-4 a 0-2; 2: a 4-7");
    assert_eq!(bars(Some(["", "", ""])).unwrap(), "");
}

#[test]
fn a_chart_that_cannot_be_drawn_says_why() {
    assert_eq!(bars(Some(["start", "1; 2", ""])).unwrap_err(), "there are 3 starts, but 2 lengths");
    assert_eq!(bars(Some(["start", "oven", ""])).unwrap_err(), "name the lengths, or type them as numbers");
    assert_eq!(bars(Some(["end", "until start", ""])).unwrap_err(), "end_a_1 would end before it starts");
    assert_eq!(bars(Some(["start", "time", "7"])).unwrap_err(), "name what the rows stand for");
}
