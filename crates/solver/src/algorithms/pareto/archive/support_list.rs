//! Hartert and Schaus's archive for two objectives: a list ordered by both, entered through two supports.
//!
//! The support of an objective is its best member among those strictly below the other objective's lower
//! bound. Lower bounds only rise along a branch, so a support only moves forward until a backtrack.

use super::Archive;

struct Node {
    point: [i64; 2],
    /// For each objective, the neighbour that is better in it.
    better: [usize; 2],
}

pub struct SupportList {
    /// Node `i` of the first two is a sentinel: the worst in objective `i` and the best in the other.
    nodes: Vec<Node>,
    /// Slots of nodes that were removed.
    vacant: Vec<usize>,
    /// For each objective, its support on top of its earlier ones, down to the sentinel. This is the
    /// paper's reversible pointer: entries that the bounds have fallen back behind are popped when next met.
    supports: [Vec<usize>; 2],
    visits: u64,
}

impl SupportList {
    pub fn new() -> Self {
        let nodes = vec![
            Node { point: [i64::MAX, i64::MIN], better: [1, 0] },
            Node { point: [i64::MIN, i64::MAX], better: [1, 0] },
        ];
        Self { nodes, vacant: Vec::new(), supports: [vec![0], vec![1]], visits: 0 }
    }

    /// The support of `objective`, found from the member `node` that lies at or before it, and the steps taken.
    #[inline]
    fn walk(&self, mut node: usize, objective: usize, lower: &[i64]) -> (usize, u64) {
        let (other, mut steps) = (1 - objective, 0);
        while self.nodes[self.nodes[node].better[objective]].point[other] < lower[other] {
            (node, steps) = (self.nodes[node].better[objective], steps + 1);
        }
        (node, steps)
    }

    /// Moves the support of `objective` to where these lower bounds put it.
    #[inline]
    fn adjust(&mut self, objective: usize, lower: &[i64]) -> usize {
        let (other, saved) = (1 - objective, &mut self.supports[objective]);
        while saved.pop_if(|node| self.nodes[*node].point[other] >= lower[other]).is_some() {}
        let start = saved[saved.len() - 1];
        let (support, steps) = self.walk(start, objective, lower);
        if steps > 0 {
            self.supports[objective].push(support);
        }
        self.visits += 1 + steps;
        support
    }
}

impl Archive for SupportList {
    /// The new point dominates exactly the members between its two supports, none of which is saved.
    fn insert(&mut self, point: &[i64]) {
        let (first, second) = (self.adjust(0, point), self.adjust(1, point));
        let mut dominated = self.nodes[first].better[0];
        while dominated != second {
            self.vacant.push(dominated);
            dominated = self.nodes[dominated].better[0];
        }
        let node = Node { point: [point[0], point[1]], better: [second, first] };
        let slot = self.vacant.pop().unwrap_or(self.nodes.len());
        match self.nodes.get_mut(slot) {
            Some(vacant) => *vacant = node,
            None => self.nodes.push(node),
        }
        self.nodes[first].better[0] = slot;
        self.nodes[second].better[1] = slot;
    }

    /// The tightest member is the support, or its neighbour if that lies exactly on the bound.
    fn tightest(&mut self, objective: usize, lower: &[i64]) -> Option<&[i64]> {
        let (support, other) = (self.adjust(objective, lower), 1 - objective);
        let next = self.nodes[support].better[objective];
        let tightest = if self.nodes[next].point[other] == lower[other] { next } else { support };
        (tightest >= 2).then(|| &self.nodes[tightest].point[..])
    }

    fn supports(&self, lower: &[i64]) -> Vec<Vec<i64>> {
        let supports = (0..2).map(|objective| self.walk(objective, objective, lower).0);
        supports.filter(|&node| node >= 2).map(|node| self.nodes[node].point.to_vec()).collect()
    }

    fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }
}
