//! Typesets a lesson's formulas: LaTeX in, and a tree of the harmless elements of MathML out.

use pulldown_latex::config::DisplayMode;
use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};
use serde::{Deserialize, Serialize};

use paretoscope_solver::format::{limits, printable};

const MOST_BYTES: usize = 500;
const MOST_DEPTH: usize = 24;
/// With these a short formula could grow without end.
const DEFINITIONS: [&str; 5] = ["def", "let", "newcommand", "renewcommand", "providecommand"];
const ELEMENTS: [&str; 20] = [
    "math",
    "mi",
    "mn",
    "mo",
    "mtext",
    "mspace",
    "mrow",
    "mfrac",
    "msqrt",
    "mroot",
    "msub",
    "msup",
    "msubsup",
    "munder",
    "mover",
    "munderover",
    "mtable",
    "mtr",
    "mtd",
    "mphantom",
];
const ATTRIBUTES: [&str; 10] = [
    "display",
    "displaystyle",
    "mathvariant",
    "stretchy",
    "symmetric",
    "largeop",
    "movablelimits",
    "accent",
    "linethickness",
    "width",
];

/// A formula.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Math {
    /// As the lesson has it, with its dollar signs.
    pub source: String,
    /// Its `math` element.
    pub root: Element,
}

/// An element of MathML. It has either text or children.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Element {
    name: u8,
    attributes: Vec<(u8, String)>,
    /// Plain text, which is never read as markup.
    pub text: String,
    /// The elements within it.
    pub children: Vec<Element>,
}

fn place(names: &[&str], name: &str) -> Option<u8> {
    names.iter().position(|&other| other == name).map(|place| place as u8)
}

impl Element {
    /// Its tag.
    pub fn name(&self) -> &'static str {
        ELEMENTS[usize::from(self.name)]
    }

    /// Its attributes with their values.
    pub fn attributes(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.attributes.iter().map(|(name, value)| (ATTRIBUTES[usize::from(*name)], value.as_str()))
    }

    /// An element that is not on the list becomes a plain row, and such an attribute is dropped.
    fn of(node: roxmltree::Node<'_, '_>) -> Result<Self, String> {
        if node.ancestors().count() > MOST_DEPTH {
            return Err("it is nested too deeply".into());
        }
        let attribute =
            |it: roxmltree::Attribute<'_, '_>| Some((place(&ATTRIBUTES, it.name())?, it.value().into()));
        Ok(Self {
            name: place(&ELEMENTS, node.tag_name().name()).or(place(&ELEMENTS, "mrow")).unwrap_or_default(),
            attributes: node.attributes().filter_map(attribute).collect(),
            text: node.children().filter(roxmltree::Node::is_text).filter_map(|text| text.text()).collect(),
            children: node
                .children()
                .filter(roxmltree::Node::is_element)
                .map(Self::of)
                .collect::<Result<_, _>>()?,
        })
    }
}

impl Math {
    /// `is_block` gives it a line of its own.
    pub(crate) fn typeset(latex: &str, is_block: bool) -> Result<Self, String> {
        if latex.len() > MOST_BYTES {
            return Err(limits::exceeded("bytes in a formula", MOST_BYTES));
        }
        let mut commands = latex
            .split('\\')
            .skip(1)
            .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
        if commands.any(|command| DEFINITIONS.iter().any(|word| command.ends_with(word))) {
            return Err("it may not define commands".into());
        }
        let storage = Storage::new();
        let events = Parser::new(latex, &storage).collect::<Result<Vec<_>, _>>();
        let events =
            events.map_err(|error| printable(error.to_string().lines().next().unwrap_or_default(), 200))?;
        let display_mode = if is_block { DisplayMode::Block } else { DisplayMode::Inline };
        let (mut markup, config) = (String::new(), RenderConfig { display_mode, ..RenderConfig::default() });
        let events = events.into_iter().map(Ok::<_, std::convert::Infallible>);
        push_mathml(&mut markup, events, config).map_err(|error| error.to_string())?;
        // The markup is meant for an HTML parser, which forgives these.
        let markup = markup.replace("&nbsp;", "\u{a0}").replace("><<", ">&lt;<").replace(">&<", ">&amp;<");
        let document =
            roxmltree::Document::parse(&markup).map_err(|_| "it has signs that cannot be typeset")?;
        let fence = if is_block { "$$" } else { "$" };
        Ok(Self { source: format!("{fence}{latex}{fence}"), root: Element::of(document.root_element())? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(element: &Element) -> String {
        let children: Vec<String> = element.children.iter().map(outline).collect();
        format!("{}({}{})", element.name(), element.text, children.join(" "))
    }

    #[test]
    fn a_formula_becomes_mathml() {
        let typeset = |latex| outline(&Math::typeset(latex, false).unwrap().root);
        assert_eq!(typeset("x_1 < 2"), "math(msub(mi(x) mn(1)) mo(<) mn(2))");
        assert!(typeset(r"\frac{|P|}{|W|} > \beta").contains("mfrac("));
    }

    #[test]
    fn markup_in_a_formula_draws_nothing_but_mathml() {
        for latex in [r"\text{<img src=x onerror=alert(1)>}", r"\text{</mtext><a href='x'>b</a><mtext>}"] {
            let drawn = Math::typeset(latex, false).map(|math| outline(&math.root)).unwrap_or_default();
            assert!(!drawn.contains("img(") && !drawn.contains(" a(") && !drawn.contains("(a("), "{drawn}");
        }
    }

    #[test]
    fn faults_and_definitions_are_refused() {
        for latex in
            [r"\frac{1}", r"\nosuch", r"\def\a{\a\a}\a", r"\gdef\a{b}", &"x".repeat(501), &"{".repeat(400)]
        {
            assert!(Math::typeset(latex, true).is_err(), "{latex}");
        }
    }
}
