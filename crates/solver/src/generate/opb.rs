//! The text of a generated OPB file.

/// Terms are a coefficient and a literal or product, as text.
#[derive(Default)]
pub struct Opb {
    text: String,
    objectives: usize,
}

impl Opb {
    pub fn comment(&mut self, comment: &str) {
        self.text += &format!("* {comment}\n");
    }

    /// `sense` is `min` or `max`, and `title` the objective's name with its unit.
    pub fn objective(&mut self, sense: &str, title: &str, terms: impl IntoIterator<Item = (i64, String)>) {
        self.objectives += 1;
        self.comment(&format!("objective {}: {title}", self.objectives));
        self.text += &format!("{sense}: ");
        self.sum(terms);
        self.text += ";\n";
    }

    pub fn constraint(&mut self, terms: impl IntoIterator<Item = (i64, String)>, relation: &str, right: i64) {
        self.sum(terms);
        self.text += &format!("{relation} {right} ;\n");
    }

    /// A constraint on how many of `names` are true.
    pub fn count(&mut self, names: impl IntoIterator<Item = String>, relation: &str, right: i64) {
        self.constraint(names.into_iter().map(|name| (1, name)), relation, right);
    }

    fn sum(&mut self, terms: impl IntoIterator<Item = (i64, String)>) {
        self.text.extend(terms.into_iter().map(|(weight, name)| format!("{weight:+} {name} ")));
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// `A`, `B`, … for the objectives of one kind.
pub fn letter(index: usize) -> char {
    char::from(b'A' + index as u8)
}

/// Every `(a, b)` with `a < b < count`.
pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)))
}
