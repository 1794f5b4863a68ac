//! Quadratic assignment with one set of distances and a flow for each objective.

use super::opb::{Opb, letter, pairs};
use super::picture::{Flow, Picture, Spot};
use super::recipe::Generated;
use crate::random::Random;

pub struct Qap {
    sites: Vec<Spot>,
    flows: Vec<Flow>,
}

fn name(facility: usize, site: usize) -> String {
    format!("f{}_at{}", facility + 1, site + 1)
}

impl Qap {
    pub fn draw(random: &mut Random, facilities: usize, objectives: usize) -> Self {
        let sites = Spot::scatter(random, facilities);
        // Squares give a few heavy flows and many light ones, as in real plants.
        let flow = |between| Flow {
            between,
            amounts: (0..objectives).map(|_| random.between(0, 9).pow(2)).collect(),
        };
        Self { sites, flows: pairs(facilities).map(flow).collect() }
    }
}

impl Generated for Qap {
    fn write(&self, opb: &mut Opb) {
        let size = self.sites.len();
        opb.comment("fN_atM: facility N stands on site M");
        for kind in 0..self.flows[0].amounts.len() {
            let flows = self.flows.iter().filter(|flow| flow.amounts[kind] > 0);
            let terms = flows.flat_map(|&Flow { between: (first, second), ref amounts }| {
                pairs(size).flat_map(|(a, b)| [(a, b), (b, a)]).map(move |(a, b)| {
                    let cost = amounts[kind] * self.sites[a].distance(self.sites[b]);
                    (cost, format!("{} {}", name(first, a), name(second, b)))
                })
            });
            opb.objective("min", &format!("Transport {} [flow x distance]", letter(kind)), terms);
        }
        opb.comment("each facility has one site");
        for facility in 0..size {
            opb.count((0..size).map(|site| name(facility, site)), "=", 1);
        }
        opb.comment("each site has one facility");
        for site in 0..size {
            opb.count((0..size).map(|facility| name(facility, site)), "=", 1);
        }
    }

    fn picture(&self, is_true: &dyn Fn(String) -> bool) -> Option<Picture> {
        let all = || 0..self.sites.len();
        let site_of = all().map(|facility| all().find(|&site| is_true(name(facility, site))));
        Some(Picture::Assignment {
            sites: self.sites.clone(),
            site_of: site_of.collect::<Option<_>>()?,
            flows: self.flows.clone(),
        })
    }
}
