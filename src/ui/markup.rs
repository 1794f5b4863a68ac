//! Draws the text of a lesson or of the manual.

use yew::prelude::*;
use yew::virtual_dom::VTag;

use super::glossary::defined_once;
use crate::page::glossary::Terms;
use paretoscope_course::manual::anchor;
use paretoscope_course::math;
use paretoscope_course::prose::{Node, Picture, Tag, plain};

/// With the glossary's terms as buttons.
pub fn passage(nodes: &[Node]) -> Html {
    draw(nodes, &mut Some(Terms::default()))
}

/// With no buttons, as a label or a printed page needs.
pub fn phrase(nodes: &[Node]) -> Html {
    draw(nodes, &mut None)
}

fn draw(nodes: &[Node], terms: &mut Option<Terms>) -> Html {
    let one = |node: &Node| match node {
        Node::Text(text) => {
            terms.as_mut().map_or_else(|| Html::from(text), |terms| defined_once(text, terms))
        }
        Node::Link(address, text) => {
            let leaves = !address.starts_with('#');
            html! {
                <a href={address.clone()} target={leaves.then_some("_blank")} rel={leaves.then_some("noopener noreferrer")}>{ phrase(text) }</a>
            }
        }
        Node::Picture(it) => picture(it),
        Node::Math(it) => mathml(&it.root),
        Node::Element(tag, children) => element(*tag, children, terms),
    };
    nodes.iter().map(one).collect()
}

fn element(tag: Tag, children: &[Node], terms: &mut Option<Terms>) -> Html {
    let mut element = VTag::new(match tag {
        Tag::Paragraph => "p",
        // The page's own name is its one `h1`.
        Tag::Heading(level) => ["h2", "h3", "h4", "h5", "h6"][usize::from(level).clamp(1, 5) - 1],
        Tag::Quote => "blockquote",
        Tag::Preformatted => "pre",
        Tag::Bullets => "ul",
        Tag::Numbers(_) => "ol",
        Tag::Item => "li",
        Tag::Table => "table",
        Tag::TableHead => "thead",
        Tag::TableBody => "tbody",
        Tag::Row => "tr",
        Tag::HeadCell if children.is_empty() => "td",
        Tag::HeadCell => "th",
        Tag::Cell => "td",
        Tag::Emphasis => "em",
        Tag::Strong => "strong",
        Tag::Code => "code",
        Tag::Break => "br",
        Tag::Rule => "hr",
    });
    match tag {
        Tag::Heading(_) => element.add_attribute("data-section", anchor(&plain(children))),
        Tag::Numbers(first) => element.add_attribute("start", first.to_string()),
        // A keyboard can then scroll it.
        Tag::Preformatted | Tag::Table => element.add_attribute("tabindex", "0"),
        _ => {}
    }
    let is_verbatim = matches!(tag, Tag::Heading(_) | Tag::Preformatted | Tag::Code);
    element.add_child(if is_verbatim { phrase(children) } else { draw(children, terms) });
    element.into()
}

fn mathml(element: &math::Element) -> Html {
    let mut tag = VTag::new(element.name());
    element.attributes().for_each(|(name, value)| tag.add_attribute(name, value.to_owned()));
    tag.add_child(Html::from(&element.text));
    tag.add_children(element.children.iter().map(mathml));
    tag.into()
}

/// Variables above, constraints below, and a line for each occurrence.
fn picture(Picture { variables, constraints }: &Picture) -> Html {
    let across = |place: usize, count: usize| format!("{:.1}", 100.0 * (place as f64 + 0.5) / count as f64);
    let line = |constraint: usize, variable: usize| {
        html! {
            <line x1={across(variable, variables.len())} y1="0" x2={across(constraint, constraints.len())} y2="10"
                class={classes!(variables[variable].1.then_some("chosen"))}/>
        }
    };
    let mut description = String::new();
    for (name, is_broken, members) in constraints {
        let member = |&place: &usize| {
            format!("{}{}", variables[place].0, if variables[place].1 { " (true)" } else { "" })
        };
        let members: Vec<String> = members.iter().map(member).collect();
        description +=
            &format!("{name}{}: {}. ", if *is_broken { ", broken" } else { "" }, members.join(", "));
    }
    html! {
        <div class="picture" role="img" aria-label={description} data-testid="picture">
            <div>for (name, is_true) in variables { <span><code class={classes!(is_true.then_some("chosen"))}>{ name }</code></span> }</div>
            <svg viewBox="0 0 100 10" preserveAspectRatio="none">
                for (place, (.., members)) in constraints.iter().enumerate() { { for members.iter().map(|&member| line(place, member)) } }
            </svg>
            <div>for (name, is_broken, _) in constraints { <span><b class={classes!(is_broken.then_some("broken"))}>{ name }</b></span> }</div>
        </div>
    }
}
