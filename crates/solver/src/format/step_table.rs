//! The steps of a run as a table in Markdown or LaTeX. Names from an instance stay text in both.

use serde::{Deserialize, Serialize};

/// The language in which a table of steps is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Markup {
    /// A Markdown table.
    Markdown,
    /// A LaTeX table.
    Latex,
}

/// One step of a run.
pub struct Row {
    /// Its number, from 1.
    pub number: u64,
    /// The index of its line in the listing.
    pub line: usize,
    /// What happens in it.
    pub sentence: String,
    /// The size of the front after it.
    pub points: usize,
}

/// The steps of a run, ready to be written.
pub struct StepTable<'a> {
    /// The table's heading.
    pub title: &'a str,
    /// The lines of the algorithm's listing.
    pub listing: &'a [&'a str],
    /// The steps, in order.
    pub rows: &'a [Row],
}

const HEADINGS: [&str; 4] = ["Step", "Line", "What happens", "Points"];

/// The signs that narration uses, for a LaTeX that knows no more of Unicode than accented letters.
const MATHEMATICS: &[(char, &str)] = &[
    ('¬', r"\lnot"),
    ('∨', r"\lor"),
    ('∧', r"\land"),
    ('≤', r"\le"),
    ('≥', r"\ge"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
    ('⊕', r"\oplus"),
    ('←', r"\gets"),
    ('→', r"\to"),
    ('∪', r"\cup"),
    ('∞', r"\infty"),
    ('ε', r"\varepsilon"),
    ('β', r"\beta"),
    ('−', "-"),
    ('×', r"\times"),
    ('·', r"\cdot"),
];
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn markdown(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }) {
        out.extend("\\`*_[]<>|&~$#!@:".contains(letter).then_some('\\'));
        out.push(letter);
    }
    // A colon is escaped only so that no address becomes a link.
    out.replace("\\: ", ": ")
}

fn latex(text: &str) -> String {
    let digit = |digits: &str, letter: char| digits.chars().position(|other| other == letter);
    let write = |letter: char| match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '"' => "''".into(),
        '…' => r"\dots{}".into(),
        // After a command, they would open its optional argument.
        '[' | ']' => format!("{{{letter}}}"),
        _ if letter.is_control() => " ".into(),
        _ => {
            (MATHEMATICS.iter().find(|(sign, _)| *sign == letter).map(|(_, command)| format!("${command}$")))
                .or_else(|| Some(format!(r"\textsubscript{{{}}}", digit(SUBSCRIPTS, letter)?)))
                .or_else(|| Some(format!(r"\textsuperscript{{{}}}", digit(SUPERSCRIPTS, letter)?)))
                .unwrap_or_else(|| letter.into())
        }
    };
    text.chars().map(write).collect()
}

impl StepTable<'_> {
    fn cells(&self, escape: fn(&str) -> String) -> impl Iterator<Item = [String; 4]> {
        self.rows.iter().map(move |row| {
            [
                row.number.to_string(),
                (row.line + 1).to_string(),
                escape(&row.sentence),
                row.points.to_string(),
            ]
        })
    }

    /// The table as text.
    pub fn write(&self, markup: Markup) -> String {
        let mut lines = Vec::new();
        if markup == Markup::Markdown {
            lines.extend([format!("## {}\n", markdown(self.title)), "```text".into()]);
            lines.extend((1..).zip(self.listing).map(|(number, line)| format!("{number:>2}  {line}")));
            lines.extend([
                format!("```\n\n| {} |", HEADINGS.join(" | ")),
                "| ---: | ---: | --- | ---: |".into(),
            ]);
            lines.extend(self.cells(markdown).map(|cells| format!("| {} |", cells.join(" | "))));
        } else {
            lines.push("% Needs \\usepackage{longtable}.".into());
            lines.push(format!(
                "\\paragraph{{{}}}\n\\begin{{flushleft}}\\begin{{tabular}}{{rl}}",
                latex(self.title)
            ));
            for (number, line) in (1..).zip(self.listing) {
                let indent = r"\enspace".repeat(line.len() - line.trim_start().len());
                lines.push(format!(r"{number} & {indent} {} \\", latex(line.trim_start())));
            }
            lines.push("\\end{tabular}\\end{flushleft}\n\\begin{longtable}{rrp{0.66\\linewidth}r}".into());
            lines.push(format!(r"{} \\ \hline \endhead", HEADINGS.join(" & ")));
            lines.extend(self.cells(latex).map(|cells| format!(r"{} \\", cells.join(" & "))));
            lines.push(r"\end{longtable}".into());
        }
        lines.join("\n") + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(sentence: &str, markup: Markup) -> String {
        let rows = [Row { number: 7, line: 1, sentence: sentence.into(), points: 3 }];
        StepTable { title: "cld on a_b", listing: &["repeat", "  S ← {}"], rows: &rows }.write(markup)
    }

    #[test]
    fn names_stay_text_in_markdown() {
        let table = written("No: a|b <img> [x](http://y) *z*\n", Markup::Markdown);
        assert!(table.starts_with("## cld on a\\_b\n"));
        assert_eq!(table.lines().last(), Some(r"| 7 | 2 | No: a\|b \<img\> \[x\](http\://y) \*z\*  | 3 |"));
    }

    #[test]
    fn names_stay_text_in_latex_and_signs_become_commands() {
        let table = written(r"¬a_1 ∨ b₂³ & \input{x} 5% ^^5c", Markup::Latex);
        let cell = concat!(
            r"$\lnot$a\_1 $\lor$ b\textsubscript{2}\textsuperscript{3} \& \textbackslash{}input\{x\} 5\% ",
            r"\textasciicircum{}\textasciicircum{}5c"
        );
        assert!(table.contains(&format!(r"7 & 2 & {cell} & 3 \\")), "{table}");
        assert!(table.contains(r"2 & \enspace\enspace S $\gets$ \{\} \\") && table.is_ascii());
    }
}
