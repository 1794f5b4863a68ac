//! The text of a proof, and the numbers that the checker gives to its constraints.

use super::derivation::{Derivation, Step};
use crate::{Lit, Term, Var};

/// A constraint's number in the proof. The default stands in where there is no proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Id(pub u64);

/// The two constraints that make a literal stand for an inequality.
#[derive(Clone, Copy, Debug, Default)]
pub struct Definition {
    /// The literal implies the inequality.
    pub implies: Id,
    /// The inequality implies the literal.
    pub implied: Id,
}

/// A proof as it is being written. The methods that return an [`Id`] write a whole step, and those that return the
/// proof write a part of a line.
pub struct Proof {
    /// What has been written and not yet taken away.
    pub text: Vec<u8>,
    /// The N of `xN` for each of the formula's variables. Later variables are `yN`.
    numbers: Vec<u64>,
    last: u64,
}

impl Proof {
    /// For a formula with these variables and so many inequalities.
    pub fn new(numbers: Vec<u64>, inequalities: u64) -> Self {
        let mut proof = Self { text: Vec::new(), numbers, last: inequalities };
        proof.word("pseudo-Boolean proof version 3.0\nf ").number(inequalities).word(";\n");
        proof
    }

    /// Writes text as it is.
    pub fn word(&mut self, text: &str) -> &mut Self {
        self.text.extend_from_slice(text.as_bytes());
        self
    }

    /// Writes a number, with no space before it.
    pub fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.word(itoa::Buffer::new().format(number))
    }

    /// Writes constraints' numbers, each after a space.
    pub fn ids(&mut self, ids: &[Id]) -> &mut Self {
        ids.iter().fold(self, |proof, id| proof.word(" ").number(id.0))
    }

    /// Writes a literal of the formula with `letter` in place of `x`.
    pub fn lettered(&mut self, letter: &str, lit: Lit) -> &mut Self {
        let number = self.numbers[lit.var().index()];
        self.word(if lit.is_positive() { " " } else { " ~" }).word(letter).number(number)
    }

    /// Writes a literal after a space.
    pub fn lit(&mut self, lit: Lit) -> &mut Self {
        if lit.var().index() < self.numbers.len() {
            return self.lettered("x", lit);
        }
        let number = lit.var().index() - self.numbers.len() + 1;
        self.word(if lit.is_positive() { " y" } else { " ~y" }).number(number)
    }

    fn var(&mut self, var: Var) -> &mut Self {
        self.lit(var.positive())
    }

    /// Writes the part of a witness that makes `lit` true.
    pub fn setting(&mut self, lit: Lit) -> &mut Self {
        self.var(lit.var()).word(if lit.is_positive() { " 1" } else { " 0" })
    }

    /// Writes `Σ terms ≥ degree`.
    pub fn inequality(&mut self, terms: &[Term], degree: i64) -> &mut Self {
        terms
            .iter()
            .fold(self, |proof, term| proof.word(" ").number(term.weight).lit(term.lit))
            .word(" >= ")
            .number(degree)
    }

    /// Ends a line that gives the checker one more constraint.
    pub fn added(&mut self, ending: &str) -> Id {
        self.word(ending).last += 1;
        Id(self.last)
    }

    /// Writes a derivation, and returns the constraint that it gives.
    pub fn derive(&mut self, derivation: &Derivation) -> Id {
        self.word("pol");
        for &step in &derivation.steps {
            match step {
                Step::Constraint(id) => self.ids(&[id]),
                Step::Axiom(lit) => self.lit(lit),
                Step::Add => self.word(" +"),
                Step::Multiply(factor) => self.word(" ").number(factor).word(" *"),
                Step::Divide(divisor) => self.word(" ").number(divisor).word(" d"),
                Step::Saturate => self.word(" s"),
                Step::Weaken(var) => self.var(var).word(" w"),
            };
        }
        self.added(";\n")
    }

    /// An inequality that weakening and saturation make of what `derivation` gives.
    pub fn imply(&mut self, terms: &[Term], degree: i64, derivation: &Derivation) -> Id {
        let stronger = self.derive(derivation);
        let id = self.word("ia").inequality(terms, degree).word(" :").ids(&[stronger]).added(";\n");
        self.delete(&[stronger]);
        id
    }

    /// An inequality whose negation propagates to a conflict (reverse unit propagation): on the `hints`, in
    /// their order, or if there are none on all constraints.
    pub fn refute_negation(&mut self, terms: &[Term], degree: i64, hints: &[Id]) -> Id {
        self.word("rup").inequality(terms, degree);
        if !hints.is_empty() {
            self.word(" : ~").ids(hints);
        }
        self.added(";\n")
    }

    /// Makes a new literal stand for `Σ terms ≥ degree`, which can hold and can fail.
    pub fn define(&mut self, lit: Lit, terms: &[Term], degree: i64) -> Definition {
        let mut reify = |unless: Lit, mut terms: Vec<Term>, degree: i64| {
            terms.push(Term::new(degree, unless));
            self.word("red").inequality(&terms, degree).word(" :").setting(unless).added(";\n")
        };
        let total: i64 = terms.iter().map(|term| term.weight).sum();
        let negated = terms.iter().map(|term| Term::new(term.weight, !term.lit)).collect();
        Definition {
            implies: reify(!lit, terms.to_vec(), degree),
            implied: reify(lit, negated, total - degree + 1),
        }
    }

    /// Within a subproof: adds `negation` to each of the `cases`, and propagates on the sums and the `hints` to a
    /// conflict, which ends the subproof.
    pub fn contradict(&mut self, negation: Id, cases: &[Id], hints: &[Id]) {
        let sum = |&case: &Id| self.derive(&Derivation::sum([(1, negation), (1, case)]));
        let hints: Vec<Id> = hints.iter().copied().chain(cases.iter().map(sum)).collect();
        self.refute_negation(&[], 1, &hints);
        self.word("qed : -1;\n");
    }

    /// Lets the checker forget these constraints.
    pub fn delete(&mut self, ids: &[Id]) {
        if !ids.is_empty() {
            self.word("del id").ids(ids).word(";\n");
        }
    }
}
