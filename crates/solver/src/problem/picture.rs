//! What there is to draw for one solution, as plain data. Indices count from 0; names in files from 1.

use serde::{Deserialize, Serialize};

use crate::front::Scale;
use crate::model::{City, Load, Map, Server, Tsp, Vmc};
use crate::random::Random;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Picture {
    Servers(Vec<Host>),
    Knapsack {
        capacity: i64,
        items: Vec<Item>,
    },
    /// Facility `f` stands at `sites[site_of[f]]`.
    Assignment {
        sites: Vec<Spot>,
        site_of: Vec<usize>,
        flows: Vec<Flow>,
    },
    /// Tanks lie in rows of two, port and starboard, from bow to stern.
    Tanker {
        tanks: Vec<Tank>,
        /// The volume of each cargo.
        cargoes: Vec<i64>,
        /// Pairs of cargoes that may not lie in neighbouring tanks.
        reactive: Vec<(usize, usize)>,
    },
    /// `maps[objective][city]` is where a city lies. The tour lists each city once, and then closes.
    Tour {
        maps: Vec<Vec<Spot>>,
        tour: Vec<usize>,
    },
    /// A tour on each of a file's maps, by its name: the cities in visiting order, scaled to fit [`Picture::SIDE`].
    Routes(Vec<(String, Vec<[u16; 2]>)>),
}

/// A server with what runs on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Host {
    pub server: Server,
    pub cpu_used: i64,
    pub memory_used: i64,
    pub guests: Vec<Guest>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guest {
    pub job: u32,
    pub index: u32,
    pub cpu: i64,
    pub memory: i64,
    /// The server that it has left, if it migrates.
    pub from: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub weight: i64,
    /// One for each objective.
    pub profits: Vec<i64>,
    pub packed: bool,
}

/// A place on a map whose coordinates go from 0 to 100.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    pub x: i64,
    pub y: i64,
}

/// What moves between two facilities, for each objective.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flow {
    pub between: (usize, usize),
    pub amounts: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tank {
    pub capacity: i64,
    pub cargo: Option<usize>,
}

impl Picture {
    pub const SIDE: u16 = 1000;

    /// `None` if no map says where its cities lie.
    pub fn of_tour(tsp: &Tsp, tour: &[City]) -> Option<Self> {
        let route = |map: &Map| {
            let Scale { ideal: least, nadir: most } = Scale::around(&map.places)?;
            let factor = f64::from(Self::SIDE) / (most[0] - least[0]).max(most[1] - least[1]);
            // North is up.
            let fit = |[x, y]: [f64; 2]| [x - least[0], most[1] - y].map(|offset| (offset * factor) as u16);
            Some((map.name.clone(), tour.iter().map(|&city| fit(map.places[usize::from(city)])).collect()))
        };
        let routes: Vec<_> = tsp.maps.iter().filter_map(route).collect();
        (!routes.is_empty()).then_some(Self::Routes(routes))
    }

    /// For a placement that passes [`Vmc::check`].
    pub fn of_placement(vmc: &Vmc, placement: &[u32]) -> Self {
        let host = |(server, load): (&Server, Load)| Host {
            server: server.clone(),
            cpu_used: load.cpu,
            memory_used: load.memory,
            guests: Vec::new(),
        };
        let mut hosts: Vec<Host> = vmc.servers.iter().zip(vmc.loads(placement)).map(host).collect();
        for (vm, &server) in vmc.vms.iter().zip(placement) {
            let from = vm.home.filter(|&home| home != server);
            hosts[server as usize].guests.push(Guest {
                job: vm.job,
                index: vm.index,
                cpu: vm.cpu,
                memory: vm.memory,
                from,
            });
        }
        Self::Servers(hosts)
    }
}

impl Spot {
    /// The Euclidean distance, rounded to the nearest whole number.
    pub(super) fn distance(self, other: Self) -> i64 {
        ((4 * ((self.x - other.x).pow(2) + (self.y - other.y).pow(2))).isqrt() + 1) / 2
    }

    /// Up to 16 spots, far enough apart for their labels.
    pub(super) fn scatter(random: &mut Random, count: usize) -> Vec<Self> {
        let mut spots: Vec<Self> = Vec::new();
        while spots.len() < count {
            let spot = Self { x: random.between(0, 100), y: random.between(0, 100) };
            if spots.iter().all(|&other| spot.distance(other) >= 14) {
                spots.push(spot);
            }
        }
        spots
    }
}
