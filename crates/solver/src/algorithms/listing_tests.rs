//! Holds step mode's listings to the functions that follow them.

use super::listing;
use crate::settings::Algorithm::*;

/// Lines of code that count as a screen.
const SCREEN: usize = 50;

#[test]
fn each_line_of_a_listing_is_a_comment_in_its_function_in_order() {
    for (algorithm, source) in [
        (BoundMcs, include_str!("bound_mcs/mod.rs")),
        (CoreGuided, include_str!("core_guided/mod.rs")),
        (Wpm1, include_str!("wpm1/mod.rs")),
        (ParetoBnb, include_str!("pareto/mod.rs")),
        (Lns, include_str!("lns/mod.rs")),
        (Epsilon, include_str!("epsilon/mod.rs")),
        (PMinimal, include_str!("p_minimal/mod.rs")),
    ] {
        let function = source.lines().skip_while(|line| !line.starts_with("pub async fn run("));
        let body: Vec<&str> = function.take_while(|&line| line != "}").collect();
        assert!(body.len() <= SCREEN, "{algorithm:?} takes {} lines", body.len());
        let mut comments = body.iter().filter_map(|line| Some(line.trim().strip_prefix("//")?.trim()));
        for line in listing(algorithm) {
            assert!(comments.any(|comment| comment == line.trim()), "{algorithm:?} lacks `{line}`");
        }
    }
}
