//! Random XOR constraints, as a propagator of the oracle.

use crate::model::{Lit, Var};
use crate::random::Random;
use crate::search::bits::ones;
use paretoscope_oracle::{Propagator, View};

/// Up to 64 XOR constraints that hold while `guard` does. Bit `i` of each mask belongs to constraint `i`.
#[derive(Default)]
pub struct Hash {
    guard: Option<Lit>,
    /// By variable: the constraints it is in.
    masks: Vec<u64>,
    /// By constraint: its variables not yet counted.
    uncounted: Vec<u32>,
    /// The parity that the uncounted variables still have to make.
    parities: u64,
    /// The trail before this position is counted.
    head: usize,
}

impl Hash {
    pub fn random(guard: Lit, variables: &[Var], bits: u32, random: &mut Random) -> Self {
        let mut draw = || random.bits() >> (64 - bits);
        let mut masks = vec![0; variables.last().map_or(0, |var| var.index() + 1)];
        let mut uncounted = vec![0; bits as usize];
        for var in variables {
            masks[var.index()] = draw();
            ones(masks[var.index()]).for_each(|bit| uncounted[bit] += 1);
        }
        Self { guard: Some(guard), masks, uncounted, parities: draw(), head: 0 }
    }

    fn mask(&self, lit: Lit) -> u64 {
        self.masks.get(lit.var().index()).copied().unwrap_or(0)
    }

    fn members(&self, bit: usize) -> impl Iterator<Item = Var> {
        self.masks
            .iter()
            .enumerate()
            .filter(move |(_, mask)| *mask >> bit & 1 == 1)
            .map(|(index, _)| Var::new(index))
    }

    /// The guard and the present values of a constraint's variables, less `except`.
    fn causes(&self, bit: usize, except: Option<Var>, view: &View<'_>) -> impl Iterator<Item = Lit> {
        let others = self.members(bit).filter(move |&var| Some(var) != except);
        others.map(|var| var.lit(view.is_true(var.positive()))).chain(self.guard)
    }

    /// Each constraint's variables, and the parity that they must make.
    pub fn equations(&self) -> impl Iterator<Item = (Vec<Lit>, u64)> {
        let equation = |bit| (self.members(bit).map(Var::positive).collect(), self.parities >> bit & 1);
        (0..self.uncounted.len()).map(equation)
    }
}

impl Propagator for Hash {
    fn propagate(&mut self, view: &mut View<'_>) -> bool {
        if !self.guard.is_some_and(|guard| view.is_true(guard)) {
            return true;
        }
        view.charge(1 + (view.trail().len() - self.head) as u64 / 2);
        for &lit in &view.trail()[self.head..] {
            let mask = self.mask(lit);
            ones(mask).for_each(|bit| self.uncounted[bit] -= 1);
            self.parities ^= if lit.is_positive() { mask } else { 0 };
        }
        self.head = view.trail().len();
        for bit in 0..self.uncounted.len() {
            let odd = self.parities >> bit & 1 == 1;
            if self.uncounted[bit] == 0 && odd {
                let clash: Vec<Lit> = self.causes(bit, None, view).collect();
                return view.clash(&clash);
            }
            if self.uncounted[bit] == 1
                && let Some(last) = self.members(bit).find(|var| view.is_open(var.positive()))
            {
                view.charge(self.masks.len() as u64 / 4);
                view.imply(last.lit(odd), bit as u32);
            }
        }
        true
    }

    fn explain(&self, lit: Lit, bit: u32, view: &View<'_>, out: &mut Vec<Lit>) {
        out.extend(self.causes(bit as usize, Some(lit.var()), view));
    }

    fn backtrack(&mut self, _level: u32, start: usize, undone: &[Lit]) {
        for &lit in &undone[..self.head.saturating_sub(start)] {
            let mask = self.mask(lit);
            ones(mask).for_each(|bit| self.uncounted[bit] += 1);
            self.parities ^= if lit.is_positive() { mask } else { 0 };
        }
        self.head = self.head.min(start);
    }
}
