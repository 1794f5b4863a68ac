//! The names of drafts, and the marks on their text.

use super::*;
use crate::page::drafts::{MarkKind, draft_name, review_marks};
use crate::page::words::{file_stem, located};
use crate::worker::queries::ReviewText;

#[test]
fn a_changed_instance_becomes_its_next_version_and_a_new_one_takes_its_formats_extension() {
    assert_eq!(draft_name("picnic.opb.gz", "opb", false, true), "picnic-v2.opb");
    assert_eq!(draft_name("picnic-v9.opb", "lp", false, true), "picnic-v10.opb");
    assert_eq!(draft_name("picnic.opb", "lp", false, false), "picnic.opb");
    assert_eq!(draft_name("model.opb", "lp", true, true), "model.lp");
    assert_eq!([file_stem("my <b>/plan.v2.opb"), file_stem("?.opb")], ["my-b-plan", "instance"]);
}

#[test]
fn errors_and_conflicts_are_marked_on_their_lines() {
    let lines = |text: &str, kind| {
        let review = ask(&mut State::default(), ReviewText(Content::text(text))).unwrap();
        let marks = review_marks(&review, review.explanation.as_ref());
        marks.iter().filter(|mark| mark.kind == kind).map(|mark| mark.line).collect::<Vec<_>>()
    };
    assert_eq!(lines("min: 1 a ;\n1 a >= ;\n", MarkKind::Error), [2]);
    assert_eq!(
        lines("min: 1 a 1 b ;\n1 a >= 1 ;\n1 a 1 b >= 1 ;\n1 ~a >= 1 ;\n", MarkKind::Conflict),
        [2, 4]
    );
    assert_eq!(located("line 2: no number."), "At line 2: no number.");
}
