//! The listings of CLD and SCLD. Each statement is one line of the listing that step mode shows.

use super::enumerator::Enumerator;
use paretoscope_oracle::Answer;

/// The ClauseD algorithm (AAAI 2018, algorithm 1), repeated with blocking until no solution is left.
pub async fn cld(search: &mut Enumerator<'_>) {
    loop {
        search.start_round().await;
        if !search.find_model().await {
            return;
        }
        search.open_next_stratum().await; // Without stratification, one stratum holds every soft literal.
        while search.ask_for_one_more().await == Answer::Satisfiable {
            search.keep_satisfied().await;
        }
        search.correct_open().await;
        search.report_mcs().await;
        search.block().await;
    }
}

/// Stratified CLD (IJCAI 2018, algorithm 2), repeated in the same way.
pub async fn scld(search: &mut Enumerator<'_>) {
    loop {
        search.start_round().await; // It interleaves the objectives' strata at random.
        if !search.find_model().await {
            return;
        }
        extend_to_mcs(search).await;
        search.report_mcs().await;
        search.block().await;
    }
}

/// The lines from "for each stratum" on, which `sample-mcs` and `path-mcs` share: CLD on one stratum after another.
pub async fn extend_to_mcs(search: &mut Enumerator<'_>) {
    while search.open_next_stratum().await {
        loop {
            match search.ask_for_one_more().await {
                Answer::Satisfiable => search.keep_satisfied().await,
                Answer::Unsatisfiable => break search.correct_open().await,
                Answer::Unknown => break search.merge_open().await,
            }
        }
    }
}
