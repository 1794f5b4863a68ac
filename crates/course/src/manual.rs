//! A page of the manual as the site shows it, with its links leading to the site's own routes.

use serde::{Deserialize, Serialize};

use super::prose::{self, Node, Tag, web_address};

const ROUTE: &str = "#/manual";

/// A page of the manual, with the table of contents that goes beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ManualPage {
    /// What the page says.
    pub text: Vec<Node>,
    /// The title and the name of every page that the README links to.
    pub contents: Vec<(String, String)>,
}

/// The name by which links reach a heading, as on code hosts.
pub fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&letter| letter.is_alphanumeric() || " -_".contains(letter));
    kept.map(|letter| if letter == ' ' { '-' } else { letter.to_ascii_lowercase() }).collect()
}

/// Where a link on the page `here` leads. The README's name is empty.
fn route(here: &str, address: &str) -> Option<String> {
    let (file, section) = address.split_once('#').unwrap_or((address, ""));
    let page = match file.trim_start_matches("docs/") {
        _ if address.contains(':') => return web_address(address),
        "" => here,
        "../README.md" => "",
        name => name.strip_suffix(".md").filter(|name| !name.contains('/'))?,
    };
    Some(format!("{ROUTE}/{page}/{section}").trim_end_matches('/').into())
}

pub(super) fn links(nodes: &[Node]) -> Vec<(&str, &Node)> {
    let mut found = Vec::new();
    for node in nodes {
        match node {
            Node::Link(address, _) => found.push((address.as_str(), node)),
            Node::Element(_, children) => found.extend(links(children)),
            _ => {}
        }
    }
    found
}

impl ManualPage {
    /// Reads the page with that name and Markdown. The README gives the contents.
    pub fn new(name: &str, markdown: &str, readme: &str) -> Self {
        // A picture on a line of its own is left out, since the site does not hold the manual's pictures.
        let read = |name: &str, markdown: &str| {
            let lines = markdown.split_inclusive('\n').filter(|line| !line.starts_with("!["));
            prose::read(&lines.collect::<String>(), Vec::new(), &|address| route(name, address))
        };
        let mut front_page = read("", readme);
        front_page.retain(|node| matches!(node, Node::Element(Tag::Table, _)));
        let mut contents: Vec<(String, String)> = Vec::new();
        for (address, link) in links(&front_page) {
            let page = address.strip_prefix("#/manual/").filter(|page| !page.contains('/'));
            if let Some(page) = page.filter(|page| contents.iter().all(|known| known.1 != *page)) {
                contents.push((link.plain(), page.into()));
            }
        }
        Self { text: read(name, markdown), contents }
    }
}
