//! Builds a formula from a file: one variable for each name and each distinct product, within the limits.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::number::Number;
use super::sum::Sum;
use super::{limits, printable};
use crate::model::{Formula, Linear, Lit, Objective, Relation, Term, Var};

/// The name of the constant objective that stands in when an OPB file states none.
const NO_OBJECTIVE: &str = "(no objective)";

const UNSEEN: u32 = u32::MAX;

pub struct Builder {
    formula: Formula,
    /// The variable of `xN` at index N, for N below `direct`.
    numbered: Vec<u32>,
    direct: usize,
    /// All other named variables, hashed by name.
    named: HashTable<Var>,
    /// Indices into the formula's products, hashed by factors.
    products: HashTable<u32>,
    /// Names and units from comments, by the objective's number.
    titles: FxHashMap<usize, (String, String)>,
    literals: usize,
}

/// False if the formula's only objective is the stand-in.
pub fn states_objectives(formula: &Formula) -> bool {
    formula.objectives.iter().all(|objective| objective.line > 0 || objective.axis.name != NO_OBJECTIVE)
}

/// The N of a name `xN` that has no leading zero.
fn number_of(name: &str) -> Option<usize> {
    let digits = name.strip_prefix('x')?;
    if digits.len() > 1 && digits.starts_with('0') { None } else { digits.parse().ok() }
}

impl Builder {
    /// For a text of this length, which bounds the direct table so that one large number costs nothing.
    pub fn new(length: usize) -> Self {
        Self {
            formula: Formula::default(),
            numbered: Vec::new(),
            direct: (length + 1024).min(2 * limits::VARIABLES),
            named: HashTable::new(),
            products: HashTable::new(),
            titles: FxHashMap::default(),
            literals: 0,
        }
    }

    /// The variable `xN`, if it is in the direct table.
    #[inline]
    pub fn numbered(&self, number: usize) -> Option<Var> {
        self.numbered.get(number).filter(|&&index| index != UNSEEN).map(|&index| Var::new(index as usize))
    }

    pub fn find(&self, name: &str) -> Option<Var> {
        match number_of(name).filter(|&number| number < self.direct) {
            Some(number) => self.numbered(number),
            None => {
                self.named.find(FxBuildHasher.hash_one(name), |&var| self.formula.name(var) == name).copied()
            }
        }
    }

    /// The variable with this name, new if need be.
    pub fn variable(&mut self, name: &str) -> Result<Var, String> {
        if let Some(var) = self.find(name) {
            return Ok(var);
        }
        if name.len() > limits::NAME_BYTES {
            return Err(limits::exceeded("bytes in this name", limits::NAME_BYTES));
        }
        self.check_room()?;
        let var = self.formula.add_variable(name);
        if let Some(number) = number_of(name).filter(|&number| number < self.direct) {
            self.numbered.resize(self.numbered.len().max(number + 1), UNSEEN);
            self.numbered[number] = var.index() as u32;
        } else {
            let hash = |&var: &Var| FxBuildHasher.hash_one(self.formula.name(var));
            self.named.insert_unique(hash(&var), var, hash);
        }
        Ok(var)
    }

    /// The literal that is true when all of one or more `factors` are; `None` if they contradict each other.
    pub fn conjunction(&mut self, factors: &mut Vec<Lit>) -> Result<Option<Lit>, String> {
        factors.sort_unstable();
        factors.dedup();
        if let [only] = factors[..] {
            return Ok(Some(only));
        }
        if factors.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Ok(None);
        }
        let (known, key) = (self.formula.products(), FxBuildHasher.hash_one(&factors[..]));
        if let Some(&index) = self.products.find(key, |&index| *known[index as usize].factors == **factors) {
            return Ok(Some(known[index as usize].var.positive()));
        }
        self.check_room()?;
        let var = self.formula.add_product(factors);
        let known = self.formula.products();
        let hash = |&index: &u32| FxBuildHasher.hash_one(&*known[index as usize].factors);
        self.products.insert_unique(key, known.len() as u32 - 1, hash);
        Ok(Some(var.positive()))
    }

    pub fn variables(&self) -> usize {
        self.formula.variables()
    }

    fn check_room(&self) -> Result<(), String> {
        match self.variables() {
            limits::VARIABLES.. => Err(limits::exceeded("variables and products", limits::VARIABLES)),
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn count_literals(&mut self, count: usize) -> Result<(), String> {
        self.literals += count;
        if self.literals > limits::TERMS { Err(limits::exceeded("terms", limits::TERMS)) } else { Ok(()) }
    }

    /// Adds `sum  relation  0`, and empties `sum`.
    pub fn constrain(&mut self, sum: &mut Sum, relation: Relation, line: u32) -> Result<(), String> {
        self.check_room_for_constraint()?;
        sum.fit(relation)?;
        self.formula.add_constraint(&mut sum.terms, relation, -sum.constant, line)?;
        sum.clear();
        Ok(())
    }

    fn check_room_for_constraint(&self) -> Result<(), String> {
        match self.formula.constraints().len() {
            limits::CONSTRAINTS.. => Err(limits::exceeded("constraints", limits::CONSTRAINTS)),
            _ => Ok(()),
        }
    }

    /// Adds `weight` to `cost` wherever `sum  relation  0` does not hold, and empties `sum`.
    pub fn penalise(
        &mut self,
        sum: &mut Sum,
        relation: Relation,
        weight: Number,
        cost: &mut Sum,
        line: u32,
    ) -> Result<(), String> {
        sum.fit(relation)?;
        let above = Linear::new(std::mem::take(&mut sum.terms), sum.constant)?;
        sum.clear();
        // An equality cannot be broken on both sides at once.
        let sides = [(above.negated(), Relation::AtLeast), (above, Relation::AtMost)];
        for (side, _) in sides.into_iter().filter(|&(_, unless)| relation != unless) {
            if side.greatest() < 0 {
                cost.add_any(weight, None)?;
            } else if side.constant < 0 {
                cost.add_any(weight, Some(self.negative(&side, line)?))?;
            }
        }
        Ok(())
    }

    /// A literal that is true just when `linear` is negative, which it can be but need not.
    fn negative(&mut self, linear: &Linear, line: u32) -> Result<Lit, String> {
        let suffices =
            |term: &Term| term.weight >= -linear.constant && !self.formula.name(term.lit.var()).is_empty();
        if linear.terms.iter().all(suffices)
            && let Some(lit) = self.conjunction(&mut linear.terms.iter().map(|term| !term.lit).collect())?
        {
            return Ok(lit);
        }
        self.check_room()?;
        self.check_room_for_constraint()?;
        self.count_literals(linear.terms.len() + 2)?;
        Ok(self.formula.add_indicator(linear, line)?.positive())
    }

    pub fn objectives(&self) -> usize {
        self.formula.objectives.len()
    }

    pub fn add_objective(&mut self, objective: Objective) -> Result<(), String> {
        self.insert_objective(self.objectives(), objective)
    }

    pub fn insert_objective(&mut self, place: usize, objective: Objective) -> Result<(), String> {
        if self.formula.objectives.len() == limits::OBJECTIVES {
            return Err(limits::exceeded("objectives", limits::OBJECTIVES));
        }
        self.formula.objectives.insert(place, objective);
        Ok(())
    }

    /// Takes a name and a unit from a comment such as `objective 2: Weight [kg]`, and ignores any other.
    pub fn note(&mut self, comment: &str) {
        let comment = comment.trim();
        let Some(rest) = comment.strip_prefix("objective").or(comment.strip_prefix("Objective")) else {
            return;
        };
        let Some((number, title)) = rest.split_once(':') else { return };
        let Ok(number @ 1..=limits::OBJECTIVES) = number.trim().parse() else { return };
        let (name, unit) =
            title.strip_suffix(']').and_then(|title| title.rsplit_once('[')).unwrap_or((title, ""));
        self.titles.insert(number, (printable(name.trim(), 60), printable(unit.trim(), 20)));
    }

    pub fn rows(&self) -> usize {
        self.formula.constraints().len()
    }

    /// Gives the rows from `first` to the latest a name, by which a conflict cites them as one.
    pub fn label_rows(&mut self, first: usize, name: &str, line: u32) {
        self.formula.label_rows(first, &printable(name, limits::NAME_BYTES), line);
    }

    pub fn is_empty(&self) -> bool {
        self.formula.objectives.is_empty() && self.formula.constraints().len() == 0
    }

    pub fn finish(mut self) -> Formula {
        for (number, objective) in (1..).zip(&mut self.formula.objectives) {
            let axis = &mut objective.axis;
            if let Some(title) = self.titles.remove(&number) {
                (axis.name, axis.unit) = title;
            }
            if axis.name.is_empty() {
                axis.name = format!("f{number}");
            }
        }
        if self.formula.objectives.is_empty() {
            self.formula.objectives.push(Objective::new(NO_OBJECTIVE, Linear::default()));
        }
        self.formula
    }
}
