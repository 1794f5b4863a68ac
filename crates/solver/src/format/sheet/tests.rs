use super::*;
use crate::format::{is_table, read_text, warnings};
use crate::random::Random;
use crate::testing::true_front;

const PLAIN: &str = "project,cost,benefit\nroof,1200.5,7\ngarden,15,-4\nboiler,30,6\n";

fn goals() -> Goals {
    Goals { objectives: vec![(1, false), (2, true)], ..Goals::default() }
}

fn model(table: &str) -> Result<String, String> {
    Sheet::read(table, &Reading::default())
        .and_then(|sheet| sheet.model(&goals()))
        .map_err(|error| error.to_string())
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
        Sheet::read(table, &Reading::default()).unwrap().model(&goals).unwrap(),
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
    let stated = |mark| {
        Sheet::read("a;b;c\nx;1,234;1\n", &Reading { mark: Some(mark), ..Reading::default() })
            .unwrap()
            .model(&goals())
            .unwrap()
    };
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
        let text = Sheet::read(&table, &Reading::default()).unwrap().model(&goals).unwrap();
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
    let sheet =
        Sheet::read("a,b,c\nw,Café,1\nx,cafe\u{301}.,2\ny,C++,3\nz,C,4\n", &Reading::default()).unwrap();
    assert_eq!(sheet.groups(1), [vec![0, 1], vec![2], vec![3]]);
    assert_eq!(statements("a,b,c\nDu\u{308}ne,1,2\n")[0], "min: 1 Dune ;");
}

/// A letter for each row's role, in the table's order.
fn roles(table: &str, reading: &Reading) -> String {
    let letter = |row: &Row| match row.role {
        Role::Option => 'o',
        Role::DoubtfulOption => '?',
        Role::Header => 'H',
        Role::Units => 'u',
        Role::Title => 't',
        Role::Repeat => 'r',
        Role::Text => '-',
        Role::Summary => 'S',
        Role::Excluded => 'x',
    };
    Sheet::read(table, reading).unwrap().outline(100).iter().map(letter).collect()
}

/// Each table has ` / ` between its lines.
fn assert_roles(cases: &[(&str, &str)]) {
    let found = |table: &str| roles(&table.replace(" / ", "\n"), &Reading::default());
    let wrong: Vec<_> = cases
        .iter()
        .map(|&(table, roles)| (table, roles, found(table)))
        .filter(|case| case.1 != case.2)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_header_is_found_whatever_it_and_the_first_option_hold() {
    assert_roles(&[
        ("Item,Mass,Use,Who,When,Note / tent,4,7 / stove,2,5,Al,May,new / rope,1,3,Bo,June,old", "Hooo"),
        ("Item,Mass,Use,Size,Age,Note / tent,4,7,,, / stove,2,5,3,1,new / rope,1,3,2,2,old", "Hooo"),
        ("No,Item,Mass,10yr / 1,tent,4,7 / 2,stove,2,5", "Hoo"),
        ("Kit,list / Item,€ / tent,4 / stove,2", "tHoo"),
        ("Item,Free / tent,4 / stove,2", "Hoo"),
        ("Item,Yes,No / tent,4,7 / stove,2,5", "Hoo"),
        ("Item,1st,2nd,5% / tent,4,7,1 / stove,2,5,1", "Hoo"),
        ("Item,Mass,10,20 / tent,4,7,1 / stove,2,5,1", "Hoo"),
        ("Item,1,2,3 / tent,4,7,1 / stove,2,5,1", "Hoo"),
        ("Item,Price,Use / tent,2000,1950 / stove,300,5", "Hoo"),
        ("Item,Price,Use / tent,2000,2001 / stove,300,5", "Hoo"),
        ("Item,Price / tent,2026 / stove,300", "Hoo"),
        ("Item,Price,Use / tent,2000,TBD / stove,300,5 / rope,20,1", "Hooo"),
        ("Item,Price,Use / tent,TBD,n/a / stove,300,5", "H-o"),
        ("Item,Price,Use / tent,ask Al,7 / stove,300,5 / rope,20,1", "Hooo"),
        ("Item,Price,Use,Who / tent,2000,7,TBD / stove,300,5,Al", "Hoo"),
        ("Item,2026,2027 / tent,2000,2005 / stove,300,5", "Hoo"),
        (",From,To / tent,2025,2027 / stove,2026,2028", "Hoo"),
        (",Price,Price / Item,2026,2027 / tent,4,7 / stove,2,5", "tHoo"),
        (
            "Kit / Budget,40 / Item,Mass,Use / ,kg,points / tent,4,7 / Item,Mass,Use / stove,2,5 / By Al",
            "ttHuoro-",
        ),
        ("# of units,Item,Mass / 1,tent,4 / 3,stove,2", "Hoo"),
        ("Item,Dry,Use / tent,no,7 / stove,yes,5", "Hoo"),
        ("tent,2000 / stove,300", "oo"),
        ("tent,2000,TBD / stove,300,5 / rope,20,1", "ooo"),
        ("tent,no,7 / stove,yes,5 / rope,ask,ask / peg,no,1", "oo-o"),
    ]);
}

#[test]
fn rows_that_sum_up_others_are_no_options() {
    let below = |rows: &str| format!("Item,Mass,Use / tent,4,7 / stove,2,5 / rope,1,2 / {rows}");
    for (rows, roles) in [
        ("Average,2.33,4.67", "S"),
        ("Mean mass,2,", "S"),
        ("Average per item packed,2.3,4.7", "S"),
        ("Total mass,7,14", "S"),
        ("Total mass (kg):,7,", "S"),
        ("TOTAL USE,,99", "S"),
        ("Kit total,7,14", "S"),
        ("All items,7,14", "S"),
        (",7,14", "S"),
        (",7,", "S"),
        (",7,4.7", "S"),
        (",7,14 / ,2.3,4.7", "SS"),
        ("Sum,7,14 / Min,1,2 / Max,4,7 / Median,2,5 / Std. dev.,1.5,2.5", "SSSSS"),
        (",7,14 / peg,3,1 / ,3,1 / ,10,15", "SoSS"),
        // These are options.
        ("Total refit,30,9", "?"),
        ("Max,3,9", "o"),
        ("Summer house,9,9", "o"),
        ("Average,9,1 / Premium,12,9", "?o"),
        ("Bundle,7,14", "?"),
        (",9,1", "?"),
        (",7,1", "?"),
        (",7,14 / peg,3,1", "?o"),
    ] {
        assert_roles(&[(&below(rows), &format!("Hooo{roles}"))]);
    }
    assert_roles(&[
        ("Item,Mass,Use / ,7,14 / tent,4,7 / stove,2,5 / rope,1,2", "HSooo"),
        ("Id,Mass,Use / 1,4,7 / 2,2,5 / 3,1,2 / ,7,14", "HoooS"),
        ("Item;Price;Use / tent;1.200,50 €;7 / stove;1.000 €;5 / ;2.200,50 €;12", "HooS"),
        ("Bag,Item,Mass / A,tent,4 / A,stove,2 / A,Total,6 / B,rope,1 / B,Total,1", "HooSoS"),
        ("Item,Mass,State / tent,4,good / stove,2,poor / rope,3,average", "Hooo"),
    ]);
}

#[test]
fn the_user_has_the_last_word_on_the_header_and_the_rows() {
    let table = "Kit,of,mine\n\nItem,Mass,Use\n\"tent,\nlarge\",4,7\nTotal,2,5\nrope,1,2\n";
    let with = |header, rows: &[(u32, bool)]| Reading {
        header,
        is_option: rows.iter().copied().collect(),
        mark: None,
    };
    assert_eq!(roles(table, &Reading::default()), "tHoSo");
    assert_eq!(roles(table, &with(Header::Line(1), &[(6, true), (7, false)])), "H-oox");
    assert_eq!(roles(table, &with(Header::Absent, &[])), "--oSo");
    assert_eq!(
        Sheet::read(table, &Reading::default()).unwrap().notes(),
        [
            "Line 3 (Item, Mass, Use) is the header.",
            "Line 1 (Kit, of, mine) is above the header, and is left out.",
            "Line 6 (Total, 2, 5) sums up other rows, and is left out."
        ]
    );
    for wrong in [
        with(Header::Line(2), &[]),
        with(Header::Automatic, &[(5, true)]),
        with(Header::Line(3), &[(3, true)]),
    ] {
        assert!(Sheet::read(table, &wrong).is_err_and(|error| error.cause.contains("line")));
    }
    // A wrong header still gives a sheet, so that the user can see it and choose another.
    let narrow = Sheet::read("Kit,list\nItem,Mass,Use\ntent,4,7\n", &with(Header::Line(1), &[])).unwrap();
    assert_eq!(narrow.fault().map(|fault| fault.line), Some(3));
}

#[test]
fn the_accounting_format_is_read() {
    for (cells, sum) in [
        ([" $ 20.00 ", " $ -   ", " $ (4.50)"], "min: 20 a + 0 b - 4.5 d ;"),
        (["20,00 €", "- €", "(4,50) €"], "min: 20 a + 0 b - 4.5 d ;"),
        (["£20", "£–", "-"], "min: 20 a + 0 b + 0 d ;"),
        (["20,- €", "1.200,-", "4-"], "min: 20 a + 1200 b - 4 d ;"),
    ] {
        let [a, b, c] = cells;
        assert_eq!(statements(&format!("Item;Price;Use\na;{a};1\nb;{b};1\nd;{c};1\n"))[0], sum);
    }
    assert!(model("a,b,c\nx,1,1\ny,-,2\nz,3,3\n").unwrap_err().contains("line 3"));
}

#[test]
fn a_quotation_mark_that_is_not_closed_swallows_no_row() {
    assert_roles(&[("Item,Mass / \"tent,4 / 12\" pan,2 / \"a \"\"b\"\", c\",1", "Hooo")]);
}
