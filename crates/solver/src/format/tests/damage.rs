//! Every reader on randomly damaged files.

use super::integer::Model;
use super::sharing::{LINK, PICNIC, RESULT, WORK, full_link};
use super::*;
use crate::random::Random;

const PIECES: &str = "\n|\r|;| |*|/*|(|)|/|-|+|~|=|>=|:|min:|0|1|.5|e9|,|\"|[|#|x1|h|o2|c|p|é|−|\u{2028}|\0|4611686018427387903|-9223372036854775808|1e-18";

fn damaged(random: &mut Random, original: &str) -> Vec<u8> {
    let (mut bytes, pieces) = (original.as_bytes().to_vec(), PIECES.split('|').collect::<Vec<_>>());
    for _ in 0..=random.below(3) {
        let start = random.below(bytes.len() + 1);
        let end = bytes.len().min(start + [0, 0, 1, 2, 9, 9999][random.below(6)]);
        let piece = if random.chance(0.8) { pieces[random.below(pieces.len())] } else { "" };
        bytes.splice(start..end, piece.bytes());
    }
    bytes
}

fn assert_holds(property: fn(&[u8]), rounds: usize, originals: &[&str]) {
    let random = &mut Random::new(1);
    for original in originals.iter().cycle().take(rounds) {
        let bytes = damaged(random, original);
        assert!(
            std::panic::catch_unwind(|| property(&bytes)).is_ok(),
            "on {:?}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn damaged_instances_are_read_or_refused() {
    let originals = [
        PICNIC,
        "min: +3 x1 x2 -2 ~x3 ;\nmin: (0.5 x1 + 1) / (2 x2 + 3)\n+1 x1 +2 x3 >= 1 ;\n1 <= 2 (x1 - x2) / 3 < 4",
        "p wcnf 3 3 9\n9 1 -2 0\n3 -1 3 0\n2 2 0\n",
        "h 1 2 0\no1 3 -1 0\no 2 4 -2 1 0\n",
        "p wcnf+ 3 3 9\n9 1 -2 3 <= 1\n9 w 2*1 3*-3 >= 2\n2 2 0\n",
        "soft: 8 ;\n[2] +1 x1 +2 x2 x3 = 2 ;\n[3] +1 x3 >= 1 ;\n+1e40 x2 -98765432109876543210 x3 > 1 ;\n",
        "2\n0 40 40 10 30\n1 20 60 5 25\n2\n7 0 10 10 True 1\n7 1 10 10 False\n1\n7 1 1\n",
    ];
    assert_holds(properties::instance, 20_000, &originals);
}

#[test]
fn damaged_models_are_read_or_refused() {
    let models: Vec<Model> = (0..6).map(|seed| Model::random(&mut Random::new(seed))).collect();
    let assert_of = |property, write: fn(&Model) -> String, further: &[&str]| {
        let texts: Vec<String> = models.iter().map(write).collect();
        assert_holds(
            property,
            2500,
            &[&texts.iter().map(String::as_str).collect::<Vec<_>>(), further].concat(),
        );
    };
    assert_of(properties::lp, Model::lp, &[include_str!("../../../../../www/on-demand/template-amounts.lp")]);
    assert_of(properties::mps, Model::mps, &[]);
    assert_of(properties::mof, Model::mof, &[]);
    assert_of(
        properties::mathprog,
        Model::mathprog,
        &[include_str!("../../../../../www/on-demand/template-sets.mod"); 6],
    );
}

#[test]
fn damaged_tables_are_read_or_refused() {
    let tables =
        ["a,b,c\nroof,1.5,7\n\"x, y\",2,3\n", "Title\nName;Cost (€);Joy\nsoup;1.200,50;3\npie;4;-2\n"];
    assert_holds(properties::table, 2000, &tables);
}

#[test]
fn damaged_links_are_read_or_refused() {
    assert_holds(properties::link, 1500, &[LINK, &serde_json::to_string(&full_link()).unwrap()]);
}

#[test]
fn damaged_points_are_read_or_refused() {
    assert_holds(
        properties::points,
        6000,
        &[
            "1 2\n3/4 5e1\n",
            "a;b\n1,5;2\n\"3\";4\n",
            "[[1,2],[3,4]]",
            ",0,1,run\n0,1,2,2opt\n\n1,3,4,b",
            r#"[{"Y":[1,2],"run":1},{"Y":[3,4]}]"#,
            RESULT,
        ],
    );
}

#[test]
fn damaged_work_is_read_or_refused() {
    assert_holds(properties::saved, 2000, &[WORK, RESULT]);
}
