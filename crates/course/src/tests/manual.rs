//! The manual as the page shows it.

use super::{file, folder};
use crate::manual::{ManualPage, anchor, links};
use crate::prose::{Node, Tag};

fn page(name: &str) -> ManualPage {
    let path = if name.is_empty() { "README.md".into() } else { format!("docs/{name}.md") };
    ManualPage::new(name, &file(&path), &file("README.md"))
}

#[test]
fn the_contents_have_every_page_and_every_link_leads_to_a_heading() {
    let names: Vec<String> =
        folder("docs").iter().filter_map(|file| Some(file.strip_suffix(".md")?.into())).collect();
    let parts = page("").contents;
    assert_eq!((parts[0].heading.as_deref(), &*parts[0].pages[0].1), (None, "for-students"));
    assert_eq!(parts.last().unwrap().heading.as_deref(), Some("measurements"));
    let mut listed: Vec<String> =
        parts.into_iter().flat_map(|part| part.pages).map(|(_, name)| name).collect();
    listed.sort_by_key(|name| format!("{name}.md"));
    assert_eq!(listed, names, "the README's table lists every page of docs");
    for name in names.iter().map(|name| &**name).chain([""]) {
        for (address, _) in links(&page(name).text) {
            let Some(route) = address.strip_prefix("#/manual/") else { continue };
            let (target, section) = route.split_once('/').unwrap_or((route, ""));
            let is_wanted = |node: &Node| {
                matches!(node, Node::Element(Tag::Heading(_), _))
                    && (section.is_empty() || anchor(&node.plain()) == section)
            };
            assert!(page(target).text.iter().any(is_wanted), "{name} links to {address}");
        }
    }
}
