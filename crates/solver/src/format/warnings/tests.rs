use crate::format::read_text;
use crate::generate::Recipe;
use crate::random::Random;
use crate::testing::feasible_points;

fn warnings(text: &str) -> Vec<String> {
    let instance = read_text(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let shown = |warning: super::Warning| {
        format!("{}:{}+{} {}", warning.line, warning.column, warning.length, warning.text)
    };
    super::of(text, &instance).into_iter().map(shown).collect()
}

#[test]
fn a_name_used_once_that_is_close_to_another_is_pointed_at() {
    assert_eq!(
        warnings("min: 3 bread + 2 cheese ;\n* braed\nbread + cheese >= 1 ;\n2 braed <= 1 ;"),
        ["4:3+5 `braed` is used only here, so it is a new variable; did you mean `bread`?"]
    );
    for (meant, slip) in [
        ("bread", "Bread"),
        ("cheese", "chese"),
        ("x1", "X1"),
        ("x1", "xl"),
        ("gas", "gsa"),
        ("solar_farm", "solarfarm"),
        ("solarFarm", "solarFram"),
        ("ship[rome,oslo]", "ship[rome,olso]"),
        ("größe", "grüße"),
        ("accommodation", "acomodation"),
    ] {
        let found = warnings(&format!("min: 3 {meant} + 2 other ;\nother + {slip} >= 1 ;"));
        assert!(found.len() == 1 && found[0].ends_with(&format!("`{meant}`?")), "{slip}: {found:?}");
    }
}

#[test]
fn a_name_with_a_blank_is_pointed_at_once() {
    assert_eq!(
        warnings("min: 90 Solar farm + 60 Site 2 ;\nSolar farm + Site >= 1 ;"),
        [
            "1:9+10 `Solar farm` is read as a product of 2 variables; for one name write `Solar_farm`, and for a \
             product `Solar * farm`",
            "1:25+6 `Site 2` is read as `Site` plus the number 2; for one name write `Site_2`",
        ]
    );
}

#[test]
fn a_constraint_that_can_never_hold_says_what_the_variables_are() {
    assert_eq!(
        warnings("min: early ;\nearly + late >= 5 ;\ncover: 2 early + 2 late = 3 ;\nearly - early > 0 ;"),
        [
            "2:0+0 this constraint can never hold: `early` and `late` can only be 0 or 1",
            "3:0+0 `cover` can never hold: `early` and `late` can only be 0 or 1",
            "4:0+0 this constraint can never hold: no variable is left in it",
        ]
    );
    assert_eq!(
        warnings("1\n0 10 10 1 2\n# VMs\n2\n0 0 5 5 False\n3 1 50 5 False\n0\n"),
        ["6:0+0 VM 3.1 can never be placed: no server that it may use is large enough"]
    );
}

#[test]
fn names_and_products_that_are_meant_get_no_warning() {
    for text in [
        "min: 3 cake + 4 lake ;",
        "min: 1 x10 1 x11 ;\n1 x12 1 x100 >= 1 ;\n2 x1 x2 1 y1 >= 0 ;",
        "min: plan_a ;\nplan_b >= 0 ;\nplanC + pick[a] >= 0 ;\npick[b] + planD >= 0 ;",
        "min: give_anna_tea + give_anne_jam ;\ngive_anna_jam >= 0 ;\ngive_anne_tea >= 0 ;",
        "min: 4 cheese grapes + 2 cheese ;\ngrapes + cheese >= 1 ;",
        "min: 90 solar * farm + 2 open_a open_b ;",
        "min: 2 bread 6\n cheese + 5 ;\nbreads: bread + cheese >= 1 ;",
    ] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
    let scheme: String = ('a'..='p').map(|letter| format!("slack{letter} + total >= 1 ;\n")).collect();
    assert_eq!(warnings(&scheme), [""; 0]);
}

#[test]
fn what_the_project_ships_and_generates_gets_no_warning() {
    for recipe in ["knapsack", "qap", "tanks", "tsp", "vmc"] {
        assert_eq!(warnings(&recipe.parse::<Recipe>().unwrap().text()), [""; 0], "{recipe}");
    }
    for folder in ["examples", "on-demand"] {
        let folder = format!("{}/../../www/{folder}", env!("CARGO_MANIFEST_DIR"));
        for path in std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            if folder.ends_with("examples") || path.to_string_lossy().contains("template-") {
                assert_eq!(warnings(&std::fs::read_to_string(&path).unwrap()), [""; 0], "{path:?}");
            }
        }
    }
}

#[test]
fn a_constraint_is_called_impossible_only_if_it_is() {
    let mut warned = 0;
    for seed in 0..500 {
        let random = &mut Random::new(seed);
        let terms: String =
            (0..4).map(|_| format!("{:+} x{} ", random.between(-4, 4), random.below(3))).collect();
        let (relation, right) = ([">=", "<=", "=", "<"][random.below(4)], random.between(-9, 9));
        let text = format!("{terms}{relation} {right} ;");
        let (is_warned, is_impossible) =
            (!warnings(&text).is_empty(), feasible_points(&read_text(&text).unwrap()).is_empty());
        assert!(is_warned == is_impossible || is_impossible && relation == "=", "{text}");
        warned += usize::from(is_warned);
    }
    assert!(warned > 50);
}
