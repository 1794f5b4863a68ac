//! What MO-LNS relaxes in a tour, and the circuit that is left.
//!
//! A restart takes out some of the tour's roads, and may join their ends anew in any way. The paths between them stay.

use crate::sorting::Sorting;
use rustc_hash::FxHashMap;

use crate::model::{Assignment, Circuit, City, Formula, Tsp, Var, legs};
use crate::random::Random;

/// A relaxed city's next is one of about this many nearest to it.
const NEAREST: usize = 6;
/// How often the next road is sought from the last one, which follows a chain of exchanges as Lin and Kernighan do.
const CHAINING: f64 = 0.7;

/// `count` roads of the tour that lie near each other on the maps as `direction` weighs them, and all other roads
/// between their ends.
pub fn roads_to_relax(
    tsp: &Tsp,
    tour: &[City],
    count: usize,
    direction: &[f64],
    random: &mut Random,
) -> Vec<Var> {
    let cities = tour.len();
    let before = |place: usize| if place == 0 { cities - 1 } else { place - 1 };
    let distance = |a, b| -> f64 {
        (0..tsp.maps.len())
            .map(|map| direction.get(map).unwrap_or(&1.0) * tsp.distance(map, a, b) as f64)
            .sum()
    };
    // By place in the tour: whether the road to the next city is taken out.
    let (mut is_cut, mut cuts) = (vec![false; cities], Vec::new());
    let mut cut = random.below(cities);
    while cuts.len() < count {
        is_cut[cut] = true;
        cuts.push(cut);
        let from = if random.chance(CHAINING) { cut } else { cuts[random.below(cuts.len())] };
        let city = tour[(from + random.below(2)) % cities];
        let open = (0..cities).filter(|&place| !is_cut[place] || !is_cut[before(place)]);
        let mut near: Vec<(f64, usize)> = open.map(|place| (distance(city, tour[place]), place)).collect();
        if near.len() > NEAREST {
            near.select_nth_unstable_by(NEAREST, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            near.truncate(NEAREST);
        }
        near.order_by_key(|&(_, place)| place);
        let Some(&(_, place)) = near.get(random.below(near.len().max(1))) else { break };
        cut =
            if is_cut[place] || !is_cut[before(place)] && random.chance(0.5) { before(place) } else { place };
    }
    let ends: Vec<usize> = (0..cities).filter(|&place| is_cut[place] || is_cut[before(place)]).collect();
    let stays = |a: usize, b: usize| before(b) == a && !is_cut[a] || before(a) == b && !is_cut[b];
    let pairs = (0..ends.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs
        .filter(|&(a, b)| !stays(ends[a], ends[b]))
        .map(|(a, b)| Tsp::road(tour[ends[a]], tour[ends[b]]))
        .collect()
}

/// The tour of a solution, if the formula has a circuit.
pub fn tour_of(formula: &Formula, solution: &Assignment) -> Option<Vec<City>> {
    formula.circuit.as_ref()?.tour(solution)
}

/// The circuit on the ends of the `open` roads, in which each path of the tour between them is one fixed edge. `None`
/// if no road of the tour is open, since then nothing can change.
pub fn contract(whole: &Circuit, tour: &[City], open: &[Var]) -> Option<Circuit> {
    let mut nodes = FxHashMap::default();
    let mut node_of = |city: City| {
        let next = nodes.len() as City;
        *nodes.entry(city).or_insert(next)
    };
    let edges = open.iter().map(|var| whole.edges[var.index()].map(&mut node_of)).collect();
    let places: Vec<City> =
        (0..tour.len() as City).filter(|&place| nodes.contains_key(&tour[usize::from(place)])).collect();
    let mut fixed = Vec::new();
    for [from, to] in legs(&places) {
        let [a, b] = [from, to].map(|place| tour[usize::from(place)]);
        if (usize::from(from) + 1) % tour.len() != usize::from(to) || !open.contains(&Tsp::road(a, b)) {
            fixed.push([nodes[&a], nodes[&b]]);
        }
    }
    (fixed.len() < nodes.len()).then_some(Circuit { nodes: nodes.len(), edges, fixed })
}
