//! The lesson's file: its faults by line, and what an untrusted one can put on the page.

use super::{MASTS, faults, file, lesson_on, page_of};
use crate::prose::{Node, plain};
use crate::variant::{Cache, Shown, handout};
use crate::{Lesson, decode, manual::links};
use paretoscope_solver::random::Random;

fn text_of(markdown: &str) -> Vec<Node> {
    page_of(&lesson_on(MASTS, markdown), 0, Shown::Question).unwrap().text
}

#[test]
fn a_fault_is_named_by_its_line() {
    for (body, line, cause) in [
        ("Some {{count(front) text", 10, "has no `}}`"),
        ("```number\nask: How many?\n```", 10, "needs a line `answer: …`"),
        ("```number\nask: How many?\nanswre: 3\n```", 12, "`answre` is no key here"),
        ("```number\nask: How\nmany\nanswer: 3\n```", 12, "indent a line"),
        ("```number\nask: ?\nanswer: front\n```", 12, "expected a number"),
        ("```nubmer\nask: ?\nanswer: 3\n```", 10, "`nubmer` is no kind of question"),
        ("```number\nask: ?\nanswer: 3\n\n## Next\n```plot\n```", 10, "not closed"),
        ("```choose\nask: ?\noption: A\n```", 10, "no choice is right"),
        ("```choose\nask: ?\noption: A\noption: A\nright: true\n```", 10, "two choices read `A`"),
        ("```pick points\nask: ?\nfrom: front\nanswer: solutions\n```", 13, "not there to pick"),
        (
            "```pick literals\nask: ?\nfrom: softs\nanswer: `~hill`\naccept: is_mcs(given)\n```",
            13,
            "not accepted",
        ),
        ("```run\nalgorithm: auto\n```", 11, "an algorithm that has steps"),
        ("```run\nalgorithm: wpm1\n```", 11, "objective"),
        ("```run\nalgorithm: cld\n```\n```run\n```", 13, "one question or run"),
        ("```let\na = 1\na = 2\n```", 12, "defined twice"),
        ("```let\na = 1 +\n  frnot\n```\n{{a}}", 12, "`frnot` is not defined"),
        ("```plot\nline: front, mcses\n```", 11, "one list has 4 items, and the other 5"),
        ("# Another title", 10, "one title"),
    ] {
        let faults = faults(&lesson_on(MASTS, body));
        assert!(
            faults.len() == 1 && faults[0].starts_with(&format!("line {line},")) && faults[0].contains(cause),
            "{body}: {faults:?}"
        );
    }
}

#[test]
fn a_fault_in_the_instance_or_the_frame_is_named_too() {
    for (text, expected) in [
        (lesson_on("min: a ;\na + b >= ;", ""), "line 4, "),
        (lesson_on("min: {{count(front)}} a ;", ""), "cannot depend on what the solver says"),
        ("# T\n```recipe\nvmc servers=128 load=90\n```\n## P".into(), "too large for a lesson"),
        ("# T\n```recipe\nsudoku\n```\n## P".into(), "line 3, column 1: there is no generator"),
        ("---\nformat: 3\nnovelty: 1\n---\n# T".into(), "from a newer Paretoscope"),
        ("Just text".into(), "starts with its title"),
        ("# T\n## P".into(), "needs an `instance` block"),
        ("x".repeat(200_000), "bytes in the lesson"),
    ] {
        assert!(faults(&text)[0].contains(expected), "{text:.60}: {:?}", faults(&text));
    }
    assert_eq!(faults(&lesson_on(MASTS, "{{a}}\n## Two\n{{1}}\n## Three\n{{b}}")).len(), 2);
}

#[test]
fn html_stays_text_and_nothing_is_loaded() {
    let hostile = "<script>alert(1)</script>\n\nA <img src=x onerror=alert(1)> ![cat](https://example.org/cat.png)<!-- note -->";
    let text = text_of(hostile);
    assert_eq!(plain(&text), "<script>alert(1)</script>\nA <img src=x onerror=alert(1)> cat");
    assert!(!format!("{text:?}").contains("example.org"));
    let text = text_of(
        "[a](javascript:alert(1)) [b](JaVa&#x53;cript:x) [c](data:text/html,x) [d](//x.org) <vbscript:x> [e](https://example.org) [f](#/learn)",
    );
    assert_eq!(
        links(&text).iter().map(|link| link.0).collect::<Vec<_>>(),
        ["https://example.org", "#/learn"]
    );
}

#[test]
fn a_value_is_never_markup() {
    let text = text_of("{{\"[a](https://example.org) **b**\"}} &#xE000;0&#xE000; `{{1 + 1}}`");
    assert_eq!(plain(&text), "[a](https://example.org) **b** 0 2");
    assert!(links(&text).is_empty());
}

#[test]
fn deep_markdown_is_flattened() {
    fn depth(nodes: &[Node]) -> usize {
        nodes
            .iter()
            .map(|node| if let Node::Element(_, inside) = node { 1 + depth(inside) } else { 0 })
            .max()
            .unwrap_or(0)
    }
    let text = text_of(&format!("{}deep", "> ".repeat(20_000)));
    assert!(depth(&text) < 20 && plain(&text) == "deep");
}

#[test]
fn the_work_of_a_page_does_not_depend_on_what_is_cached() {
    let (text, cache) = (file("www/on-demand/homework.md"), Cache::default());
    let lesson = Lesson::read(&text).unwrap();
    let spent = [(); 2].map(|()| {
        let variant = crate::variant::Variant::draw(&lesson, "ada", &cache).unwrap();
        variant.handout(true);
        variant.spent()
    });
    assert_eq!(spent[0], spent[1]);
}

#[test]
fn a_lesson_reads_the_same_as_windows_saves_it() {
    let text = file("tests/fixtures/lesson-1/homework.md");
    let windows: Vec<u8> =
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(decode(&windows).unwrap(), text);
    let [plain, pasted] = [text.clone(), text.replace('\n', "\r\n")]
        .map(|text| handout(&text, "ada", true, &Cache::default()).markdown());
    assert_eq!(plain, pasted);
}

#[test]
fn damaged_lessons_never_panic_and_their_faults_are_within_the_text() {
    let (mut random, text) = (Random::new(3), file("www/on-demand/homework.md"));
    let pieces = [
        "```", "\n", "{{", "}}", "`", "\"", "(", "]", "é", "\n## ", "\n---\n", ":", "  ", "\r", "0",
        "\u{e000}",
    ];
    let mut refused = 0;
    for _ in 0..400 {
        let mut letters: Vec<String> = text.chars().map(String::from).collect();
        for _ in 0..1 + random.below(3) {
            let (start, piece) = (random.below(letters.len() - 30), pieces[random.below(pieces.len())]);
            letters.splice(start..start + random.below(4).pow(3), [piece.into()]);
        }
        let damaged = letters.concat();
        let handout = handout(&damaged, "ada", true, &Cache::default());
        assert!(handout.faults.iter().all(|fault| fault.line as usize <= damaged.lines().count() + 1));
        assert!(!handout.faults.is_empty() || handout.markdown().starts_with("# "));
        refused += usize::from(!handout.faults.is_empty());
    }
    assert!((100..400).contains(&refused), "{refused}");
}
