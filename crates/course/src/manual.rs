//! A page of the manual as the site shows it, with its links leading to the site's own routes.

use serde::{Deserialize, Serialize};

use super::prose::{self, Node, Tag, web_address};

const ROUTE: &str = "#/manual";

/// A page of the manual, with the table of contents that goes beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ManualPage {
    /// What the page says.
    pub text: Vec<Node>,
    /// A part for each row of the README's tables.
    pub contents: Vec<Part>,
}

/// The pages for one kind of reader, or on one subject.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// The row's first cell, unless that links to a reader's first page, which then heads the part itself.
    pub heading: Option<String>,
    /// The title and the name of each page.
    pub pages: Vec<(String, String)>,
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

fn parts(nodes: &[Node]) -> Vec<Part> {
    let page = |(address, link): (&str, &Node)| {
        let name = address.strip_prefix("#/manual/").filter(|name| !name.contains('/'))?;
        Some((link.plain(), name.to_owned()))
    };
    let mut found = Vec::new();
    for node in nodes {
        match node {
            Node::Element(Tag::Table | Tag::TableBody, children) => found.extend(parts(children)),
            Node::Element(Tag::Row, cells) if !cells.is_empty() => found.push(Part {
                heading: links(&cells[..1]).is_empty().then(|| cells[0].plain()),
                pages: links(cells).into_iter().filter_map(page).collect(),
            }),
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
        let contents = parts(&read("", readme));
        Self { text: read(name, markdown), contents }
    }
}
