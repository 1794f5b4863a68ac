//! Recognises a formula whose every solution is one path through an acyclic network.
//!
//! Each free variable has a literal in some exactly-one rows; that literal is an *arc*, and those rows are its *visits*.
//! A clause "this arc needs one of those" leads it to a node, from which those leave. Arcs that need nothing lead to the
//! sink. If all arcs into a node share a visit, paths cannot merge, and so there is just one. If the arcs of some visit
//! leave no node, the path starts with one of them.

use std::ops::Range;

use crate::auto::numeric::domain::Domain;
use crate::auto::numeric::overlap;
use crate::model::Lit;
use crate::search::{Context, Row};

/// A set of exactly-one rows.
pub type Visits = u64;

#[derive(Clone)]
pub struct Arc {
    pub lit: Lit,
    pub visits: Visits,
    pub head: usize,
}

/// Node 0 is the sink and the last is the source. Every arc leads to a lower node than it leaves.
pub struct Network {
    /// One for each free variable, also where no path can take it.
    pub lits: Vec<Lit>,
    pub arcs: Vec<Arc>,
    /// By node: the arcs that leave it.
    pub nodes: Vec<Range<usize>>,
    /// A solution makes each of these visits once.
    pub visits: u32,
}

fn visits_by_literal(domain: &Domain, rows: &[&Row]) -> Vec<Visits> {
    let mut visits = vec![0; 2 * domain.problem.variables];
    for (bit, row) in rows.iter().enumerate() {
        row.lits().filter(|lit| domain.is_free(lit.var())).for_each(|lit| visits[lit.index()] |= 1 << bit);
    }
    visits
}

/// By literal: arcs of which it needs one, by the first clause that says so.
async fn needs(cx: &Context, domain: &Domain<'_>, is_arc: impl Fn(Lit) -> bool) -> Vec<Vec<Lit>> {
    let problem = domain.problem;
    let mut needs = vec![Vec::new(); problem.implied.len()];
    for row in problem.rows.iter().filter(|row| row.is_clause() && !row.lits().any(|lit| domain.holds(lit))) {
        let mut negated = row.lits().filter(|&lit| is_arc(!lit));
        if let (Some(only), None) = (negated.next(), negated.next())
            && needs[(!only).index()].is_empty()
        {
            needs[(!only).index()] = row.lits().filter(|&lit| is_arc(lit)).collect();
        }
        cx.work(row.terms.len() as u64).await;
    }
    for (index, need) in needs.iter_mut().enumerate() {
        if need.is_empty() && is_arc(Lit::from_index(index)) {
            need.extend(problem.implied[index].iter().find(|&&lit| is_arc(lit)));
            cx.work(1 + problem.implied[index].len() as u64 / 4).await;
        }
    }
    needs
}

impl Network {
    pub async fn of(cx: &Context, domain: &Domain<'_>) -> Option<Self> {
        let is_open = |row: &&Row| row.is_exactly_one() && !row.lits().any(|lit| domain.holds(lit));
        let rows: Vec<&Row> = domain.problem.rows.iter().filter(is_open).collect();
        if rows.len() > Visits::BITS as usize {
            return None;
        }
        let visits = visits_by_literal(domain, &rows);
        let is_arc = |lit: Lit| visits[lit.index()] != 0;
        if domain.free().any(|var| is_arc(var.positive()) == is_arc(var.negative())) {
            return None;
        }
        let lits: Vec<Lit> = domain.free().map(|var| var.lit(is_arc(var.positive()))).collect();
        let needs = needs(cx, domain, is_arc).await;
        cx.work(needs.iter().map(|need| 1 + 2 * need.len() as u64).sum()).await;

        // Until they are in order, nodes go by the index of a literal that leads to them.
        let (leaders, sink) = (overlap::leaders(&needs), needs.len());
        let head = |lit: Lit| if needs[lit.index()].is_empty() { sink } else { leaders[lit.index()] };
        let (mut tails, mut shared) = (vec![None; sink], vec![Visits::MAX; sink + 1]);
        for &lit in &lits {
            shared[head(lit)] &= visits[lit.index()];
            needs[lit.index()].iter().for_each(|next| tails[next.index()] = Some(head(lit)));
        }
        let first = rows.iter().find(|row| row.lits().all(|lit| tails[lit.index()].is_none()))?;
        if shared.contains(&0) {
            return None;
        }
        let source = sink + 1;
        first.lits().for_each(|lit| tails[lit.index()] = Some(source));
        let mut leaving = vec![Vec::new(); source + 1];
        for &lit in &lits {
            if let Some(tail) = tails[lit.index()] {
                leaving[tail].push(Arc { lit, visits: visits[lit.index()], head: head(lit) });
            }
        }
        Self::in_order(lits, leaving, rows.len() as u32)
    }

    /// `leaving` ends with the sink and the source. `None` if there is a cycle.
    fn in_order(lits: Vec<Lit>, mut leaving: Vec<Vec<Arc>>, visits: u32) -> Option<Self> {
        let (sink, source) = (leaving.len() - 2, leaving.len() - 1);
        let mut entering = vec![Vec::new(); leaving.len()];
        for (tail, arcs) in leaving.iter().enumerate() {
            arcs.iter().for_each(|arc| entering[arc.head].push(tail));
        }
        // The source comes last even if some nodes cannot be reached from it.
        let mut waiting: Vec<usize> = leaving.iter().map(Vec::len).collect();
        let mut order = vec![sink];
        let mut network = Self { lits, arcs: Vec::new(), nodes: Vec::new(), visits };
        let mut numbers = vec![0; leaving.len()];
        while let Some(&node) = order.get(network.nodes.len()) {
            for &tail in &entering[node] {
                waiting[tail] -= 1;
                order.extend((waiting[tail] == 0 && tail != source).then_some(tail));
            }
            numbers[node] = network.nodes.len();
            network.add_node(std::mem::take(&mut leaving[node]), &numbers);
        }
        network.add_node(leaving.pop()?, &numbers);
        waiting.iter().all(|&arcs| arcs == 0).then_some(network)
    }

    fn add_node(&mut self, leaving: Vec<Arc>, numbers: &[usize]) {
        let first = self.arcs.len();
        self.arcs.extend(leaving.into_iter().map(|arc| Arc { head: numbers[arc.head], ..arc }));
        self.nodes.push(first..self.arcs.len());
    }

    pub fn source(&self) -> usize {
        self.nodes.len() - 1
    }
}
