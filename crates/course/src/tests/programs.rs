//! Programs in links, and exercises in lessons.

use super::*;
use crate::manual::links;
use crate::programs::{Listing, PROGRAM_BYTES};
use paretoscope_solver::format::link::{Link, Part};

#[test]
fn an_exercise_links_to_its_code_as_written_and_to_the_lessons_instance() {
    let code = "def f():\n\n    return f\"{{x}} $1$\"\n";
    let page =
        page_of(&lesson_on(MASTS, &format!("```exercise My task\n{code}```")), 0, Shown::Question).unwrap();
    let link = Link::decode(links(&page.text)[0].0).unwrap();
    assert_eq!(Listing::of_link(&link).unwrap(), [Listing { title: "My task".into(), text: code.into() }]);
    assert_eq!((link.view.unwrap().as_str(), link.instance.unwrap().text().trim()), ("lab", MASTS));
}

#[test]
fn the_frozen_link_has_its_program() {
    let listings =
        Listing::of_link(&Link::decode(&file("tests/fixtures/format-2/programs.link")).unwrap()).unwrap();
    assert_eq!(listings, [Listing { title: "Mine".into(), text: "print(\"größe\")\n".into() }]);
}

#[test]
fn damaged_and_oversized_programs_are_refused() {
    let listing = |bytes| Listing { title: String::new(), text: "#".repeat(bytes) };
    let refusal = |all: &[Listing]| Listing::of_link(&Listing::add_to(all, Link::default())).unwrap_err();
    assert!(refusal(&[listing(PROGRAM_BYTES + 1)]).contains("bytes in a program"));
    assert!(refusal(&vec![listing(1); 9]).contains("programs"));
    assert!(
        Listing::of_link(&Link { parts: [(Part::Programs, "[1]".into())].into(), ..Link::default() })
            .is_err()
    );
}
