//! Encodes functions. Every auxiliary variable follows from the model's own, so a solution still has one assignment.

use std::collections::BTreeMap;

use super::{Encoder, Ranged, check_terms, literal};
use crate::model::{Function, Linear, Lit, MAX_MAGNITUDE, Operation, Relation, Term, TooLarge};

/// A factor with more terms than this is first made one binary number.
const MOST_FACTOR_TERMS: usize = 64;
/// `Distinct` has a literal for each value of an argument, unless there are more values than this and than twice the
/// number of arguments. Then it compares pairs.
const FEW_VALUES: usize = 32;

fn constant(constant: i64) -> Linear {
    Linear { terms: Vec::new(), constant }
}

/// `start + Σ factor · part`.
fn combined<'a>(start: i64, parts: impl IntoIterator<Item = (i64, &'a Linear)>) -> Result<Linear, TooLarge> {
    let (mut terms, mut constant) = (Vec::new(), start);
    for (factor, part) in parts {
        constant =
            part.constant.checked_mul(factor).and_then(|own| own.checked_add(constant)).ok_or(TooLarge)?;
        for term in &part.terms {
            terms.push(Term::new(term.weight.checked_mul(factor).ok_or(TooLarge)?, term.lit));
        }
    }
    Linear::new(terms, constant)
}

impl Encoder {
    pub(super) fn function(
        &mut self,
        Function { operation, arguments, .. }: &Function,
    ) -> Result<Ranged, String> {
        if *operation == Operation::AtMostZero {
            let surplus = self.with_same_sign(&arguments[0].negated())?;
            return Ok(self.is_not_negative(&surplus)?.into());
        }
        let arguments: Vec<Ranged> =
            arguments.iter().map(|sum| self.ranged(sum)).collect::<Result<_, _>>()?;
        check_terms(arguments.iter().map(|argument| argument.value.terms.len()).sum())?;
        match (operation, &arguments[..]) {
            (Operation::Product, [a, b]) => {
                let corners = [(a.least, b.least), (a.least, b.most), (a.most, b.least), (a.most, b.most)];
                let mut corners = corners.map(|(a, b)| i128::from(a) * i128::from(b));
                corners.sort_unstable();
                let (first, second) = (self.short(a, b)?, self.short(b, a)?);
                Ok(Ranged::within(self.product(&first, &second)?, corners[0], corners[3]))
            }
            (Operation::Choice, [condition, then, otherwise]) => {
                let difference = combined(0, [(1, &then.value), (-1, &otherwise.value)])?;
                let value =
                    combined(0, [(1, &otherwise.value), (1, &self.product(&condition.value, &difference)?)])?;
                let (least, most) = (then.least.min(otherwise.least), then.most.max(otherwise.most));
                let choice = Ranged::within(value, least.into(), most.into());
                // A chain of choices would otherwise grow with each link.
                if choice.value.terms.len() > MOST_FACTOR_TERMS {
                    self.as_number(&[choice])
                } else {
                    Ok(choice)
                }
            }
            (Operation::Distinct, _) => Ok(self.distinct(&arguments)?.into()),
            _ => self.greatest(arguments),
        }
    }

    /// 1 where the sum is not negative, and else 0.
    pub(super) fn is_not_negative(&mut self, sum: &Linear) -> Result<Linear, TooLarge> {
        Ok(match sum.terms[..] {
            _ if sum.constant >= 0 || sum.greatest() < 0 => constant((sum.constant >= 0).into()),
            [only] => literal(only.lit),
            _ => literal(!self.formula.add_indicator(sum, 0)?.positive()),
        })
    }

    fn require_not_negative(&mut self, sum: Linear) -> Result<(), TooLarge> {
        self.at_least(sum.terms, (-sum.constant).into(), None, 0)
    }

    fn greatest(&mut self, mut arguments: Vec<Ranged>) -> Result<Ranged, String> {
        let leader =
            (0..arguments.len()).max_by_key(|&place| (arguments[place].least, arguments[place].most));
        let leader = arguments.remove(leader.unwrap_or(0));
        arguments.retain(|other| other.most > leader.least);
        if arguments.is_empty() {
            return Ok(leader);
        }
        arguments.push(leader);
        self.as_number(&arguments)
    }

    /// The greatest of the arguments, as a binary number of its own.
    fn as_number(&mut self, arguments: &[Ranged]) -> Result<Ranged, String> {
        let ends = arguments.iter().map(|argument| (argument.least, argument.most));
        let (least, most) = ends.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))).unwrap_or_default();
        let span = most.checked_sub(least).filter(|&span| span <= MAX_MAGNITUDE / 8).ok_or(TooLarge)?;
        if span == 0 {
            return Ok(constant(least).into());
        }
        let sums: Vec<Linear> = arguments.iter().map(|argument| argument.value.clone()).collect();
        let (value, mut reached) = (self.formula.add_greatest(&sums, least, span)?, Vec::new());
        for sum in &sums {
            let excess = combined(0, [(1, &value), (-1, sum)])?;
            reached.push(if sums.len() == 1 {
                combined(1, [(-1, &excess)])?
            } else {
                self.is_not_negative(&excess.negated())?
            });
            self.require_not_negative(excess)?;
            self.check_size()?;
        }
        self.require_not_negative(combined(-1, reached.iter().map(|test| (1, test)))?)?;
        Ok(Ranged { value, least, most })
    }

    /// The value of a factor, in few terms if its partner has several.
    fn short(&mut self, factor: &Ranged, partner: &Ranged) -> Result<Linear, String> {
        match factor.value.terms.len() > MOST_FACTOR_TERMS && partner.value.terms.len() > 1 {
            true => self.as_number(std::slice::from_ref(factor)).map(|number| number.value),
            false => Ok(factor.value.clone()),
        }
    }

    /// The literal that holds just when one or more factors all do; `None` if they contradict each other.
    fn conjunction(&mut self, mut factors: Vec<Lit>) -> Option<Lit> {
        factors.sort_unstable();
        factors.dedup();
        if factors.windows(2).any(|pair| pair[0] == !pair[1]) {
            return None;
        } else if let [only] = factors[..] {
            return Some(only);
        }
        let entry = self.products.entry(factors).or_insert_with_key(|factors| {
            self.size += factors.len();
            self.formula.add_product(factors)
        });
        Some(entry.positive())
    }

    /// The sum as weights of conjunctions, whose factors are not products. The constant is one without factors.
    fn monomials(&self, sum: &Linear) -> Vec<(i64, Vec<Lit>)> {
        let (mut monomials, mut constant) = (Vec::new(), sum.constant);
        for &Term { weight, lit } in &sum.terms {
            match self.formula.product(lit.var()) {
                None => monomials.push((weight, vec![lit])),
                Some(product) if lit.is_positive() => monomials.push((weight, product.factors.to_vec())),
                Some(product) => {
                    monomials.push((-weight, product.factors.to_vec()));
                    constant += weight;
                }
            }
        }
        monomials.extend((constant != 0).then(|| (constant, Vec::new())));
        monomials
    }

    fn product(&mut self, a: &Linear, b: &Linear) -> Result<Linear, String> {
        let (a, b, mut terms, mut constant) = (self.monomials(a), self.monomials(b), Vec::new(), 0);
        check_terms(a.len().saturating_mul(b.len()))?;
        for (first, own) in &a {
            for (second, others) in &b {
                let (weight, factors) =
                    (first.checked_mul(*second).ok_or(TooLarge)?, [&own[..], others].concat());
                if factors.is_empty() {
                    constant = weight;
                } else {
                    terms.extend(self.conjunction(factors).map(|lit| Term::new(weight, lit)));
                }
            }
            self.check_size()?;
        }
        Ok(Linear::new(terms, constant)?)
    }

    fn distinct(&mut self, arguments: &[Ranged]) -> Result<Linear, String> {
        let most_values = FEW_VALUES.max(2 * arguments.len()) as u64;
        let clashes =
            match arguments.iter().all(|argument| argument.most.abs_diff(argument.least) < most_values) {
                true => self.shared_values(arguments)?,
                false => self.equal_pairs(arguments)?,
            };
        Ok(self.is_not_negative(&combined(0, clashes.iter().map(|clash| (-1, clash)))?)?)
    }

    /// For each value, whether several arguments take it.
    fn shared_values(&mut self, arguments: &[Ranged]) -> Result<Vec<Linear>, String> {
        check_terms(
            arguments.iter().map(|argument| 8 * argument.most.abs_diff(argument.least) as usize).sum(),
        )?;
        let mut takers: BTreeMap<i64, Vec<Linear>> = BTreeMap::new();
        for argument in arguments {
            let is_number = (0..).zip(&argument.value.terms).all(|(place, term): (u32, _)| {
                Some(term.weight) == 1i64.checked_shl(place) && self.formula.product(term.lit.var()).is_none()
            });
            let number =
                if is_number { argument.clone() } else { self.as_number(std::slice::from_ref(argument))? };
            let mut choices = Vec::new();
            for value in number.least..=number.most {
                let bit = |term: &Term| {
                    if (value - number.value.constant) & term.weight == 0 { !term.lit } else { term.lit }
                };
                let bits: Vec<Lit> = number.value.terms.iter().map(bit).collect();
                let takes = if bits.is_empty() { None } else { self.conjunction(bits) };
                choices.extend(takes.map(|lit| Term::new(1, lit)));
                takers.entry(value).or_default().push(takes.map_or(constant(1), literal));
            }
            // The bits imply this, but a search would have to learn it.
            if choices.len() > 2 {
                self.formula.add_constraint(&mut choices, Relation::Equal, 1, 0)?;
            }
            self.check_size()?;
        }
        let several =
            |takers: &Vec<Linear>| Ok(self.is_not_negative(&combined(-2, takers.iter().map(|it| (1, it)))?)?);
        takers.values().map(several).collect()
    }

    /// For each two arguments, whether they are equal.
    fn equal_pairs(&mut self, arguments: &[Ranged]) -> Result<Vec<Linear>, String> {
        let terms: usize = arguments.iter().map(|argument| 1 + argument.value.terms.len()).sum();
        check_terms(terms.saturating_mul(4 * arguments.len()))?;
        let mut pairs = Vec::new();
        for (place, a) in arguments.iter().enumerate() {
            for b in &arguments[..place] {
                let difference = combined(0, [(1, &a.value), (-1, &b.value)])?;
                let sides =
                    [self.is_not_negative(&difference)?, self.is_not_negative(&difference.negated())?];
                pairs.push(self.is_not_negative(&combined(-2, sides.iter().map(|side| (1, side)))?)?);
            }
        }
        Ok(pairs)
    }
}
