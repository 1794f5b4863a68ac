//! OPB in its many spellings, the doubtful ones that are refused, and the writer.

use std::io::Write;

use super::*;
use crate::model::Formula;
use crate::random::Random;
use crate::testing::{Shape, random_formula};

const PLAIN: &str = "min: +2 x1 +5 x2 +9 x3 ;\nmin: +7 x1 +4 x2 +1 ~x1 ;\n+1 x1 +1 x2 +1 x3 >= 1 ;\n";
const FRONT: &str = "2 7 | 5 5 | 9 1";

fn formula(text: &str) -> Formula {
    match read_text(text) {
        Ok(Instance::Formula(formula)) => formula,
        other => panic!("{other:?} from {text}"),
    }
}

#[test]
fn spellings_of_one_instance_have_one_front() {
    let objectives = "min: 2 x1 5 x2 9 x3;\nmin: 7 x1 4 x2 1 ~x1;\n";
    let constraints = [
        "x1+x2+x3>=1",
        "-x1 - x2 - x3 <= -1 ;",
        "x1 + x2 + x3 > 0 # a remark; with = signs",
        "0.5 x1 .5 x2 5e-1 x3 > 0.25;",
        "1/3 x1 + x2/3 + (x3)/3 >= 1/3",
        "x1 + x2 >= 1 - x3",
        "x1 + x2 >= 1 -\n x3",
        "1 <= x1 + x2 + x3 <= 3",
        "x1 + x2 + x3 => +1 * at least one",
        "x1 + x2 + x3 >= 1; * one",
        "x1 + x2 + x3 >= 1 % one",
        "x1 + x2 + x3 >= 1 * (1)",
        "1 ~x1 !x2 ¬ x3 == 0",
        "~x1*~x2*~x3 < 1",
        "2 (x1 + x2) + x3*2 ≥ 2",
        "subject to\ncover: x1 + x2 + x3 >= 1\nend",
        "s.t. x1 + x2 + x3 >= 1",
        "@c1 +1 x1 +1 x2 +1 x3 >= 1 ;;",
        "+1\nx1 +1 x2\n* between\n+1 x3\n>=\n1\n;",
        "/* two\nlines */ x1 + x2 + x3 >= 1 // one",
        "c a remark\n3x1+3x2 + -3~x3 >= 0",
        ">= 0 ;\n+1 x1 +1 x1 +1 x2 +1 x3 +5 x2 ~x2 >= 1 ;",
    ];
    for constraint in constraints {
        assert_eq!(front(format!("{objectives}{constraint}")), FRONT, "{constraint}");
    }
    let files = [
        PLAIN,
        &PLAIN.replace(" ;", ""),
        &PLAIN.replacen(" ;", "", 2),
        &PLAIN.replace('\n', " "),
        &PLAIN.replace('\n', "\r"),
        &PLAIN.replace('\n', "\r\r\n").replace(' ', "\t"),
        &PLAIN.replace(' ', "\n"),
        &PLAIN.replace(' ', "\u{a0}").replace('\n', "\u{2028}"),
        &PLAIN.replace("min:", "Minimise").replace('x', "größe_"),
        &PLAIN.replace("x1", "x[1,2]").replace("x2", "x02").replace("x3", "x99999999999999999999999"),
        &format!("\u{feff}{PLAIN}\x1a"),
        "x1 + x2 + x3 >= 1\nMIN : 2 x1 +\n5 x2 + 9 x3\nmin time: 1 + 6 x1 + 4 x2",
        "min: 2 x1\n+5 x2 +9 x3\nmin: 1 6 x1 4 x2\n+1 x1 +1 x2 +1 x3\n>= 1\n",
    ];
    for file in files {
        assert_eq!(front(file), FRONT, "{file}");
    }
}

#[test]
fn encodings_and_packings_do_not_matter() {
    let text = format!("* é\n{}", PLAIN.replace("+1 x1 +1 x2 +1 x3 >= 1", "–1 x1 –1 x2 –1 x3 <= –1"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let gzip = |bytes: &[u8]| {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    };
    let (start, end) = text.as_bytes().split_at(20);
    let files = [
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect(),
        gzip(&gzip(&utf16(&text, u16::to_le_bytes))),
        [gzip(start), gzip(end)].concat(),
        [gzip(text.as_bytes()), vec![0; 512]].concat(),
    ];
    files.iter().for_each(|file| assert_eq!(front(file), FRONT));
    let packed = gzip(text.as_bytes());
    assert!(read(&packed[..packed.len() - 9]).unwrap_err().cause.contains("cut off"));
    assert!(read(&gzip(&gzip(&packed))).unwrap_err().cause.contains("layers"));
}

#[test]
fn values_are_exact_and_keep_the_files_sign() {
    assert_eq!(front("max: 0.1 a + 0.2 b - 1.05; a + b >= 0"), "-3/4");
    assert_eq!(front("min: 4611686018427387902 a + b; a >= 1; b = 1"), "4611686018427387903");
    assert_eq!(front("min: (0.5 a + 1) / (3 a + 0.25) + 2 (b) / (4 b) + 1; a = 1; b = 1"), "51/26");
    assert_eq!(front("max: (a) / (2 a + b);\nmin: a"), "1/2 1 | 0 0");
    assert_eq!(front("a + b = 1"), "");
}

#[test]
fn equal_products_share_a_variable() {
    let formula = formula("min: 2 a b + 3 b a + 4 a a + 5 a ~a; a b b + a ~b >= 1;");
    assert_eq!((formula.products().len(), formula.variables()), (2, 4));
}

#[test]
fn comments_name_objectives() {
    let axes = read_text("* objective 3: Peak [load] [kW]\nmin: a;\nmax joy: a;\nmin: ;\n* objective: none")
        .unwrap()
        .axes();
    assert_eq!(axes.iter().map(table::title).collect::<Vec<_>>(), ["f1", "joy", "Peak [load] [kW]"]);
    assert_eq!(axes[2].unit, "kW");
}

#[test]
fn errors_count_columns_in_characters() {
    let error = read_text("* é\nmin: 1 ¬é +2,5 b ;").unwrap_err();
    assert_eq!((error.line, error.column), (2, 13));
}

#[test]
fn doubtful_or_broken_text_is_refused() {
    let deep = format!("min: {}a{};", "(".repeat(9999), ")".repeat(9999));
    assert_refused(
        read,
        &[
            (" \n", 0, "empty"),
            ("* only a comment", 0, "empty"),
            ("\n<html>", 2, "web page"),
            ("PK\x03\x04", 0, "zip"),
            ("min: a;\nb\0c", 2, "binary"),
            ("min: 1 x1\n+2 x2\n+1 x1 >= 1", 2, "could continue the objective"),
            ("min: 1 x1\n+1 x1 +1 x2", 2, "cut-off"),
            ("min: 1 x1 +1 x1 >= 1 ;", 1, "relation"),
            ("min: 1 x1 min: 1 x2", 1, "unfinished"),
            ("min: 1 x1 +", 1, "cut off"),
            ("min: a;\n1 x1 >=\n-1 x1 >= -1", 2, "second relation"),
            ("min: a;\n1 x1 >= 1 1 x2 >= 1", 2, "two numbers"),
            ("min: a;\n1 x1 >= 1 +1 x2 >= 1", 2, "second relation"),
            ("min: a;\n1 x1 >=\nmin: b;", 2, "no right-hand side"),
            ("min: a;\n1 x1 >= 1\n>= 2", 3, "expected a term"),
            ("min: a;\n1 x1 >= 1 at least", 2, "not a known variable"),
            ("min: a;\n1 x1 + 1 x2 ;", 2, "unfinished"),
            ("min: a;\nMy constraints\n+1 a >= 1;", 2, "neither"),
            ("min: a;\nRules\n3 a >= 1;", 2, "unfinished"),
            ("min: 3 x1 * cost\nx1 >= 1", 1, "could multiply"),
            ("min: 1 000 x1;", 1, "two numbers"),
            ("min: 1.000.000 x1;", 1, "thousands"),
            ("min: 3e1 + 4e2;", 1, "add a space"),
            ("min: 3 -x1;", 1, "subtract or negate"),
            ("min: 3 x1x2;", 1, "product"),
            ("min: x1 3 + x2;", 1, "between"),
            ("min: x1^2;", 1, "expected a term"),
            ("min: 2 x1';", 1, "expected a term"),
            ("min: NaN x1;", 1, "neither a number"),
            ("min: a;\na => b;", 2, "implication"),
            ("min: a;\na != 1;", 2, "relations"),
            ("min: a;\n(a)/(b) >= 1;", 2, "only objectives"),
            ("min: -(a)/(b);", 1, "subtracted"),
            ("min: 3 a / 2 b;", 1, "parentheses"),
            ("min: a / 0;", 1, "zero"),
            ("min: (a + b) (a + c);", 1, "multiplied"),
            ("min: (a;", 1, "never closed"),
            ("min: a /* b;", 1, "`/*`"),
            ("soft: 5;\n[-2] +1 x1 >= 1;", 2, "not negative"),
            ("soft: 5;\n[2 +1 x1 >= 1;", 2, "`]`"),
            ("[2] +1 x1 >= 1;\nsoft: 5;", 2, "before the soft"),
            ("soft: ;\n[2] 1 <= a + b <= 1;", 2, "range"),
            (
                "min: a;\n9000000000000000001 a + 7000000000000000003 b + 5000000000000000009 c >= 1e19;",
                2,
                "too large",
            ),
            ("min: 1e-18 a + 10 b;", 1, "too large"),
            ("min: 1e999999999999 a;", 1, "too large"),
            (&format!("min: {} a;", "0".repeat(101)), 1, "digits"),
            (&format!("min: {};", "a".repeat(256)), 1, "name"),
            (&"min: a;\n".repeat(65), 65, "objectives"),
            (&deep, 1, "nested"),
        ],
    );
}

#[test]
fn written_formulas_read_back_with_the_same_front() {
    for seed in 0..150 {
        let shape = Shape { variables: 5, objectives: 2, products: seed % 2 == 0, ratios: seed % 3 == 0 };
        let mut original = random_formula(&mut Random::new(seed), shape);
        original.objectives[1].scale *= [1, 8, 7][seed as usize % 5 % 3];
        let truth = true_front(&Instance::Formula(original.clone()));
        for portable in [false, true] {
            let text = written(|out| write_opb(out, &original, portable));
            let again = formula(&text);
            assert!(!portable || again.products().is_empty());
            assert_eq!(true_front(&Instance::Formula(again)), truth, "{text}");
        }
    }
}

#[test]
fn the_fast_path_agrees_with_the_general_one() {
    for seed in 0..100 {
        let shape = Shape { variables: 12, objectives: 2, products: seed % 2 == 0, ratios: seed % 3 == 0 };
        let text = written(|out| write_opb(out, &random_formula(&mut Random::new(seed), shape), false));
        let statements: String = text.split_inclusive('\n').filter(|line| !line.starts_with('*')).collect();
        let [fast, general] = [" ", "\t"].map(|gap| format!("{:?}", formula(&statements.replace(' ', gap))));
        assert_eq!(fast, general);
    }
}
