//! Writes a handout as Markdown, for the command line. It has no plots.

use super::prose::{Node, Picture, Tag, plain};
use super::quiz::{Handout, Kind, Page};
use paretoscope_solver::format::Source;

/// Keeps text from being read as markup, or as a terminal's control codes.
fn escaped(text: &str) -> String {
    let letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    letters
        .flat_map(|letter| ["\\`*_[]<>|#&".contains(letter).then_some('\\'), Some(letter)])
        .flatten()
        .collect()
}

fn code(text: &str, least: usize, around: &str) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(least.max(longest + 1));
    let text =
        text.trim_end().replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), " ");
    format!("{fence}{around}{text}{around}{fence}")
}

fn indented(text: &str, first: &str, other: &str) -> String {
    format!("{first}{}\n", text.trim().replace('\n', &format!("\n{other}")))
}

fn nodes(all: &[Node]) -> String {
    all.iter().map(node).collect()
}

fn picture(Picture { variables, constraints }: &Picture) -> String {
    let line = |(name, _, members): &(String, bool, Vec<usize>)| {
        let members: Vec<String> = members.iter().map(|&place| code(&variables[place].0, 1, "")).collect();
        format!("- {}: {}\n", escaped(name), members.join(", "))
    };
    constraints.iter().map(line).collect::<String>() + "\n"
}

fn node(one: &Node) -> String {
    let (tag, children) = match one {
        Node::Text(text) => return escaped(text),
        Node::Link(address, children) if address.starts_with('#') => return nodes(children),
        Node::Link(address, children) => return format!("[{}](<{}>)", nodes(children), escaped(address)),
        Node::Picture(it) => return picture(it),
        Node::Math(math) => return math.source.replace(char::is_control, " ").replace('<', "\\lt "),
        Node::Element(tag, children) => (*tag, children),
    };
    let inside = || nodes(children);
    match tag {
        Tag::Paragraph => inside() + "\n\n",
        Tag::Heading(level) => format!("{} {}\n\n", "#".repeat(level.into()), inside()),
        Tag::Quote => indented(&inside(), "> ", "> ") + "\n",
        Tag::Preformatted => code(&plain(children), 3, "\n") + "\n\n",
        Tag::Bullets => {
            children.iter().map(|item| indented(&node(item), "- ", "  ")).chain(["\n".into()]).collect()
        }
        Tag::Numbers(first) => {
            let item = |(number, item)| indented(&node(item), &format!("{number}. "), "    ");
            (u64::from(first)..).zip(children).map(item).chain(["\n".into()]).collect()
        }
        Tag::Item | Tag::TableBody => inside(),
        Tag::Table => inside() + "\n",
        Tag::TableHead => {
            let width =
                children.iter().map(|row| if let Node::Element(_, cells) = row { cells.len() } else { 0 });
            format!("{}|{}\n", inside(), " --- |".repeat(width.sum()))
        }
        Tag::Row => format!("|{}\n", inside()),
        Tag::HeadCell | Tag::Cell => format!(" {} |", inside()),
        Tag::Emphasis => format!("*{}*", inside()),
        Tag::Strong => format!("**{}**", inside()),
        Tag::Code => code(&plain(children), 1, if plain(children).contains('`') { " " } else { "" }),
        Tag::Break => "\\\n".into(),
        Tag::Rule => "---\n\n".into(),
    }
}

fn page(Page { heading, text, quiz, run, reveal, .. }: &Page, number: usize) -> String {
    let mut out = format!("## {}\n\n{}", escaped(heading), nodes(text));
    if let Some(settings) = run {
        let flags: String =
            settings.changed().iter().map(|(key, value)| format!(" --{key} {value}")).collect();
        out += &format!("Step through the run with `{}`.\n\n", flags.trim());
    }
    let Some(quiz) = quiz else { return out };
    let worth = if quiz.marks == 1 { String::new() } else { format!(" ({} marks)", quiz.marks) };
    out += &format!("**Question {number}{worth}.** {}\n\n", nodes(&quiz.prompt).trim());
    if let (Some((_, step)), None) = (&quiz.step, reveal) {
        out += &format!("> At line {}: {}\n\n", step.line + 1, escaped(&step.sentence));
    }
    for (place, choice) in quiz.choices.iter().enumerate() {
        let (right, why) =
            reveal.as_ref().map_or((false, &[][..]), |it| (it.choices[place].0, &it.choices[place].1));
        let why = if why.is_empty() { String::new() } else { format!(" — {}", nodes(why)) };
        out += &format!("- [{}] {}{why}\n", if right { 'x' } else { ' ' }, nodes(&choice.text));
    }
    out += match (quiz.kind, reveal) {
        (Kind::Number, None) => "Answer: \\_\\_\\_\\_\\_\\_\\_\\_\n\n",
        (Kind::Number, _) => "",
        _ => "\n",
    };
    if let Some(reveal) = reveal {
        let verdict = format!("**Answer:** {}. {}", nodes(&reveal.answer), nodes(&reveal.feedback));
        out += &format!("{}\n\n{}", verdict.trim(), nodes(&reveal.explanation));
    }
    out
}

impl Handout {
    /// The handout as Markdown, for printing.
    pub fn markdown(&self) -> String {
        let Some(outline) = &self.outline else { return String::new() };
        let mut out = format!("# {}\n\n", escaped(&outline.title));
        if !outline.student.is_empty() {
            out += &format!("For the student ID {}.\n\n", escaped(&outline.student));
        }
        out += &nodes(&outline.summary);
        out += &match &outline.source {
            Source::File { text, .. } => code(text, 3, "\n") + "\n\n",
            Source::Recipe(recipe) => format!("The instance is `paretoscope generate`’s `{recipe}`.\n\n"),
        };
        let mut number = 0;
        for one in &self.pages {
            number += usize::from(one.quiz.is_some());
            out += &page(one, number);
        }
        out.trim_end().to_owned() + "\n"
    }
}
