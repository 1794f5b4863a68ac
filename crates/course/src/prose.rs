//! Markdown as a tree of the few elements that the page may draw.
//!
//! Nothing else gets through: HTML stays text, an image is its description, and a link is one to the web or
//! within the site.

use pulldown_cmark::{Event, Options, Parser, Tag as Markdown};
use serde::{Deserialize, Serialize};

use super::math::Math;

/// Stands on both sides of the number of a value that goes into the text.
pub(crate) const HOLE: char = '\u{e000}';
/// Elements that are nested deeper give their content to the one around them.
const MOST_DEPTH: usize = 16;

/// A piece of formatted text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Node {
    /// Plain text, which is never read as markup.
    Text(String),
    /// An element around other nodes.
    Element(Tag, Vec<Node>),
    /// With its address.
    Link(String, Vec<Node>),
    /// A formula drawn as a graph.
    Picture(Picture),
    /// A typeset formula.
    Math(Math),
}

/// The kinds of element that may be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tag {
    /// A paragraph.
    Paragraph,
    /// With its number of `#`s.
    Heading(u8),
    /// A block quotation.
    Quote,
    /// A block of code.
    Preformatted,
    /// A list without numbers.
    Bullets,
    /// With the number of the first item.
    Numbers(u32),
    /// An item of a list.
    Item,
    /// A table.
    Table,
    /// The head of a table.
    TableHead,
    /// The body of a table.
    TableBody,
    /// A row of a table.
    Row,
    /// A cell in the head of a table.
    HeadCell,
    /// A cell in the body of a table.
    Cell,
    /// Emphasised text.
    Emphasis,
    /// Strongly emphasised text.
    Strong,
    /// Code or a name within a line.
    Code,
    /// A line break.
    Break,
    /// A horizontal line.
    Rule,
}

/// A formula as a graph, with a line from each constraint to each of its variables.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    /// Each name, and whether the variable is true.
    pub variables: Vec<(String, bool)>,
    /// Each name, whether the constraint is broken, and the places of its variables.
    pub constraints: Vec<(String, bool, Vec<usize>)>,
}

impl Node {
    /// A text in which backticks mark names.
    pub fn of_marked(text: &str) -> Vec<Self> {
        let part = |(place, part): (usize, &str)| match place % 2 {
            0 => Self::Text(part.into()),
            _ => Self::Element(Tag::Code, vec![Self::Text(part.into())]),
        };
        text.split('`').enumerate().filter(|(_, part)| !part.is_empty()).map(part).collect()
    }

    /// Its text without any markup.
    pub fn plain(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Element(_, children) | Self::Link(_, children) => plain(children),
            Self::Picture(_) => String::new(),
            Self::Math(math) => math.source.clone(),
        }
    }
}

/// The text of some nodes without any markup.
pub fn plain(nodes: &[Node]) -> String {
    nodes.iter().map(Node::plain).collect()
}

/// The address, if it is safe to follow.
pub fn web_address(address: &str) -> Option<String> {
    let starts =
        |prefix: &&str| address.get(..prefix.len()).is_some_and(|it| it.eq_ignore_ascii_case(prefix));
    ["https://", "http://", "mailto:", "#/", "#v"].iter().any(starts).then(|| address.into())
}

fn lesson_link(address: &str) -> Option<String> {
    web_address(address).filter(|_| !address.contains(HOLE))
}

/// A lesson's text, with the `values` for its holes.
pub fn of_lesson(markdown: &str, values: Vec<Vec<Node>>) -> Vec<Node> {
    read(markdown, values, &lesson_link)
}

/// The same, where `$` marks a formula. Fails with the first that cannot be typeset, and the cause.
pub(crate) fn of_lesson_with_math(
    markdown: &str,
    values: Vec<Vec<Node>>,
) -> Result<Vec<Node>, (String, String)> {
    let mut fault = None;
    let mut typeset = |latex: &str, is_block| {
        let math = match latex.contains(HOLE) {
            true => Err("it cannot hold an expression".into()),
            false => Math::typeset(latex, is_block),
        };
        math.map_err(|cause| fault = fault.take().or(Some((latex.into(), cause)))).ok()
    };
    let nodes = read_with(markdown, values, &lesson_link, Some(&mut typeset));
    fault.map_or(Ok(nodes), Err)
}

/// `link` gives the address that a link leads to, or `None` to leave only its text.
pub fn read(markdown: &str, values: Vec<Vec<Node>>, link: &dyn Fn(&str) -> Option<String>) -> Vec<Node> {
    read_with(markdown, values, link, None)
}

/// Typesets LaTeX within a line or, if told so, as a block.
type Typesetter<'a> = &'a mut dyn FnMut(&str, bool) -> Option<Math>;

fn read_with(
    markdown: &str,
    mut values: Vec<Vec<Node>>,
    link: &dyn Fn(&str) -> Option<String>,
    mut typesetter: Option<Typesetter<'_>>,
) -> Vec<Node> {
    let options =
        Options::ENABLE_TABLES | typesetter.as_ref().map_or(Options::empty(), |_| Options::ENABLE_MATH);
    let mut typeset = |latex: &str, is_block| -> Vec<Node> {
        typesetter.as_mut().and_then(|typeset| typeset(latex, is_block)).map(Node::Math).into_iter().collect()
    };
    // What each open element will be, if anything, and its children so far.
    let mut open: Vec<(Option<Node>, Vec<Node>)> = vec![(None, Vec::new())];
    let (mut too_deep, mut in_head, mut in_comment) = (0, false, false);
    let mut filled = |text: &str| -> Vec<Node> {
        let part = |(place, part): (usize, &str)| match part.parse::<usize>().ok().filter(|_| place % 2 == 1)
        {
            Some(hole) => values.get_mut(hole).map(std::mem::take).unwrap_or_default(),
            None => vec![Node::Text(part.into())],
        };
        text.split(HOLE).enumerate().filter(|(_, part)| !part.is_empty()).flat_map(part).collect()
    };
    for event in Parser::new_ext(markdown, options) {
        let nodes = match event {
            Event::Start(_) if open.len() > MOST_DEPTH => {
                too_deep += 1;
                continue;
            }
            Event::End(_) if too_deep > 0 => {
                too_deep -= 1;
                continue;
            }
            Event::Start(tag) => {
                in_head = tag == Markdown::TableHead || in_head && tag == Markdown::TableCell;
                open.push((element(&tag, in_head, link), Vec::new()));
                continue;
            }
            Event::End(_) => open.pop().map(|(node, children)| close(node, children)).unwrap_or_default(),
            Event::Html(html) | Event::InlineHtml(html) if in_comment || html.starts_with("<!--") => {
                in_comment = !html.contains("-->");
                continue;
            }
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => filled(&text),
            Event::Code(text) => vec![Node::Element(Tag::Code, vec![Node::Text(plain(&filled(&text)))])],
            Event::InlineMath(latex) => typeset(&latex, false),
            Event::DisplayMath(latex) => typeset(&latex, true),
            Event::SoftBreak => vec![Node::Text(" ".into())],
            Event::HardBreak => vec![Node::Element(Tag::Break, Vec::new())],
            Event::Rule => vec![Node::Element(Tag::Rule, Vec::new())],
            _ => continue,
        };
        let Some((_, children)) = open.last_mut() else { break };
        for node in nodes {
            // In one piece, so that a term of the glossary is found across a line break.
            match (children.last_mut(), node) {
                (Some(Node::Text(text)), Node::Text(more)) => *text += &more,
                (_, node) => children.push(node),
            }
        }
    }
    open.pop().unwrap_or_default().1
}

fn element(tag: &Markdown<'_>, in_head: bool, link: &dyn Fn(&str) -> Option<String>) -> Option<Node> {
    let tag = match tag {
        Markdown::Paragraph | Markdown::HtmlBlock => Tag::Paragraph,
        Markdown::Heading { level, .. } => Tag::Heading(*level as u8),
        Markdown::BlockQuote(_) => Tag::Quote,
        Markdown::CodeBlock(_) => Tag::Preformatted,
        Markdown::List(None) => Tag::Bullets,
        Markdown::List(Some(first)) => Tag::Numbers(*first as u32),
        Markdown::Item => Tag::Item,
        Markdown::Table(_) => Tag::Table,
        Markdown::TableHead => Tag::TableHead,
        Markdown::TableRow => Tag::Row,
        Markdown::TableCell if in_head => Tag::HeadCell,
        Markdown::TableCell => Tag::Cell,
        Markdown::Emphasis => Tag::Emphasis,
        Markdown::Strong => Tag::Strong,
        Markdown::Link { dest_url, .. } => return Some(Node::Link(link(dest_url)?, Vec::new())),
        _ => return None,
    };
    Some(Node::Element(tag, Vec::new()))
}

fn close(node: Option<Node>, mut children: Vec<Node>) -> Vec<Node> {
    let is_table = |node: &Node| matches!(node, Node::Element(Tag::Table, _));
    vec![match node {
        Some(Node::Link(address, _)) => Node::Link(address, children),
        Some(Node::Element(Tag::Paragraph, _)) if children.iter().all(is_table) => return children,
        Some(Node::Element(Tag::TableHead, _)) => {
            Node::Element(Tag::TableHead, vec![Node::Element(Tag::Row, children)])
        }
        Some(Node::Element(Tag::Table, _)) => {
            let body = Node::Element(Tag::TableBody, children.split_off(children.len().min(1)));
            children.push(body);
            Node::Element(Tag::Table, children)
        }
        Some(Node::Element(tag, _)) => Node::Element(tag, children),
        _ => return children,
    }]
}
