use super::*;
use crate::format::{is_table, read_text, warnings};
use crate::random::Random;
use crate::testing::true_front;

const PLAIN: &str = "project,cost,benefit\nroof,1200.5,7\ngarden,15,-4\nboiler,30,6\n";

fn goals() -> Goals {
    Goals { objectives: vec![(1, false), (2, true)], ..Goals::default() }
}

fn model(table: &str) -> Result<String, String> {
    Sheet::read(table, None).and_then(|sheet| sheet.model(&goals())).map_err(|error| error.to_string())
}

fn statements(table: &str) -> Vec<String> {
    let model = model(table).unwrap_or_else(|cause| panic!("{table}: {cause}"));
    model.lines().filter(|line| line.ends_with(';')).map(String::from).collect()
}

#[test]
fn the_model_reads_as_the_table_does() {
    let table = "Dish;Course;Price (EUR);Joy\nTomato soup;Starter;4,50;3\nSalad;starter;5;2\nPie;Main;9;8\nTea;;1;1\n";
    let limits = vec![
        Limit { column: Some(2), bound: Bound::AtMost, amount: "14,5".into() },
        Limit { column: None, bound: Bound::AtLeast, amount: "2".into() },
    ];
    let goals = Goals { objectives: vec![(2, false), (3, true)], limits, groups: vec![(1, Bound::Exactly)] };
    assert_eq!(
        Sheet::read(table, None).unwrap().model(&goals).unwrap(),
        "* Choose among 4 options. A variable is 1 if its option is chosen, and 0 if not.\n\n\
         * objective 1: Price [EUR]\nmin: 4.5 Tomato_soup + 5 Salad + 9 Pie + 1 Tea ;\n\n\
         * objective 2: Joy\nmax: 3 Tomato_soup + 2 Salad + 8 Pie + 1 Tea ;\n\n\
         * The total of Price is at most 14.5.\nPrice_limit: 4.5 Tomato_soup + 5 Salad + 9 Pie + 1 Tea <= 14.5 ;\n\n\
         * The number of chosen options is at least 2.\nhow_many: Tomato_soup + Salad + Pie + Tea >= 2 ;\n\n\
         * Choose exactly one for each Course.\n* The options with no Course are in no group.\n\
         one_Starter: Tomato_soup + Salad = 1 ;\none_Main: Pie = 1 ;\n"
    );
}

#[test]
fn the_habits_of_spreadsheets_change_nothing() {
    for table in [
        "project;cost;benefit\r\nroof;1200,5;7\r\ngarden;15;-4\r\nboiler;30;6\r\n",
        "sep=;\nproject;cost;benefit\nroof;1.200,50 €;7\ngarden;15,00 €;−4\nboiler;30,00 €;6\n",
        "project\tcost\tbenefit\nroof\t$1,200.50\t7\ngarden\t$15\t(4)\nboiler\t30\t6\nTotal\t1245.5\t9\n",
        "Plans for 2027, draft,\n,,\nproject,cost (EUR),benefit\n\nroof,\"1,200.5\",7\ngarden,15,-4\nboiler,30,6\n,,\nSource: us\n",
        "project;cost;benefit\n;EUR;points\nroof;1 200,5;7\ngarden;1,5E+01;-4\nboiler;30;6\n",
        "project | cost | benefit\n---|---|---\nroof | 1200.5 | 7\ngarden | 15 | -4\nboiler | 30 | 6\n",
        "project,2026,2027\nroof, 1200.5 kg, 7%\ngarden, 15 kg, -4%\nboiler, 30 kg, 6%\n",
        "roof,1200.5,7\ngarden,15,-4\nboiler,30,6\n",
        "project,cost,benefit\nroof,１２００．５,7\ngarden,15,4-\nboiler,30,6\n",
    ] {
        assert_eq!(statements(table), statements(PLAIN), "{table}");
        assert!(read_text(table).is_err() && is_table(table), "{table}");
    }
}

#[test]
fn doubtful_cells_are_refused_with_their_line() {
    for (table, words) in [
        ("a;b;c\n\nx;1,234;1\ny;2;2\n", "line 3, column 1: `1,234` under `b` could have a decimal mark"),
        ("a;b;c\nx;1,5;1\ny;2.5;2\n", "line 3, column 1: `2.5` under `b` does not have the decimal mark"),
        ("a,b,c\nx,1,1\ny,,2\n", "line 3, column 1: this row has no `b`"),
        ("a,b,c\nx,1,1\ny,#N/A,2\nz,3,3\n", "line 3, column 1: `#N/A` under `b` is not a number"),
        ("a,b,c\nx,1 t,1\ny,800 kg,2\n", "line 3, column 1: `800 kg` under `b` does not have the unit"),
        ("a,b,c\nx,1,1\ny,2,5,2\n", "line 3, column 1: this row has more cells"),
        ("a,b,c\nx,big,1\ny,small,2\n", "`b` is a column of text"),
        ("a,b,c\nx,1e30,1\ny,2,2\n", "too large"),
        ("just a sentence", "not a table"),
    ] {
        let cause = model(table).unwrap_err();
        assert!(cause.contains(words), "{table}: {cause}");
    }
    let stated = |mark| Sheet::read("a;b;c\nx;1,234;1\n", Some(mark)).unwrap().model(&goals()).unwrap();
    assert!(
        stated(DecimalMark::Comma).contains("min: 1.234 x")
            && stated(DecimalMark::Point).contains("min: 1234 x")
    );
}

#[test]
fn models_are_not_taken_for_tables() {
    assert!(is_table(PLAIN));
    for text in ["min: 1,5 x ;\n1,5 x >= 1 ;\n", "2\n0,100,100,150,400\n1,100,50,120\n", ""] {
        assert!(!is_table(text), "{text}");
    }
}

/// Whatever the rows are called, the model has the front that trying every choice of rows gives.
#[test]
fn random_tables_give_their_fronts_without_warnings() {
    let names = [
        "min",
        "not",
        "x1x2",
        "2nd floor",
        "Solar farm",
        "Solar-farm",
        "cake",
        "lake",
        "c",
        "Größe",
        "=1+1",
        "*/",
        "e1",
        "m²",
        "—",
    ];
    for seed in 0..200 {
        let random = &mut Random::new(seed);
        let mut row =
            |_| (names[random.below(names.len())], random.below(2), [(); 2].map(|()| random.between(-5, 9)));
        let rows: Vec<_> = (0..6).map(&mut row).collect();
        let line = |(name, group, [a, b]): &(&str, usize, [i64; 2])| format!("{name};{a};{b};g{group}\n");
        let table = rows.iter().map(line).fold("name;a;b;group\n".to_owned(), |all, line| all + &line);
        let limits = vec![Limit { column: Some(1), bound: Bound::AtMost, amount: "9".into() }];
        let goals = Goals { limits, groups: vec![(3, Bound::AtMost)], ..goals() };
        let text = Sheet::read(&table, None).unwrap().model(&goals).unwrap();
        let instance = read_text(&text).unwrap();
        assert_eq!(warnings::of(&text, &instance), [], "{text}");

        let mut feasible = Vec::new();
        for bits in 0..64 {
            let chosen =
                || rows.iter().enumerate().filter(|(row, _)| bits >> row & 1 == 1).map(|(_, row)| row);
            let total = |column: usize| chosen().map(|row| row.2[column]).sum::<i64>();
            let is_spread = (0..2).all(|group| chosen().filter(|row| row.1 == group).count() <= 1);
            feasible.extend((is_spread && total(0) <= 9).then(|| [total(0), -total(1)]));
        }
        let is_beaten = |point: &[i64; 2]| {
            feasible.iter().any(|other| other != point && other[0] <= point[0] && other[1] <= point[1])
        };
        let mut front: Vec<_> = feasible
            .iter()
            .filter(|point| !is_beaten(point))
            .map(|point| point.map(Into::into).to_vec())
            .collect();
        front.sort();
        front.dedup();
        assert_eq!(true_front(&instance), front, "{text}");
    }
}

#[test]
fn a_group_may_be_spelt_in_several_ways() {
    let sheet = Sheet::read("a,b,c\nw,Café,1\nx,cafe\u{301}.,2\ny,C++,3\nz,C,4\n", None).unwrap();
    assert_eq!(sheet.groups(1), [vec![0, 1], vec![2], vec![3]]);
}
