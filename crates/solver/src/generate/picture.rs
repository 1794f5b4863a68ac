//! What there is to draw for one solution, as plain data. Indices count from 0; names in files from 1.

use serde::{Deserialize, Serialize};

use crate::front::Scale;
use crate::model::{City, Load, Map, Server, Tsp, Vmc};
use crate::random::Random;

/// One solution, in the terms of its family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Picture {
    /// A placement of VMs, server by server.
    Servers(Vec<Host>),
    /// A knapsack and what is packed in it.
    Knapsack {
        /// The weight that the knapsack can hold.
        capacity: i64,
        /// All items, packed or not.
        items: Vec<Item>,
    },
    /// Facility `f` stands at `sites[site_of[f]]`.
    Assignment {
        /// Where each site lies.
        sites: Vec<Spot>,
        /// The site of each facility.
        site_of: Vec<usize>,
        /// What moves between the facilities.
        flows: Vec<Flow>,
    },
    /// Tanks lie in rows of two, port and starboard, from bow to stern.
    Tanker {
        /// The tanks, each with its cargo.
        tanks: Vec<Tank>,
        /// The volume of each cargo.
        cargoes: Vec<i64>,
        /// Pairs of cargoes that may not lie in neighbouring tanks.
        reactive: Vec<(usize, usize)>,
    },
    /// `maps[objective][city]` is where a city lies. The tour lists each city once, and then closes.
    Tour {
        /// Where the cities lie on each map.
        maps: Vec<Vec<Spot>>,
        /// The cities in visiting order.
        tour: Vec<usize>,
    },
    /// A tour on each of a file's maps, by its name: the cities in visiting order, scaled to fit [`Picture::SIDE`].
    Routes(Vec<(String, Vec<[u16; 2]>)>),
}

/// A server with what runs on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Host {
    /// The server's capacities and power.
    pub server: Server,
    /// The CPU that its VMs use together.
    pub cpu_used: i64,
    /// The memory that its VMs use together.
    pub memory_used: i64,
    /// The VMs that run on it.
    pub guests: Vec<Guest>,
}

/// A VM on a server.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guest {
    /// The number of the job that it belongs to.
    pub job: u32,
    /// Its number within that job.
    pub index: u32,
    /// The CPU that it needs.
    pub cpu: i64,
    /// The memory that it needs.
    pub memory: i64,
    /// The server that it has left, if it migrates.
    pub from: Option<u32>,
}

/// Something that can go in the knapsack.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    /// How much of the capacity it takes.
    pub weight: i64,
    /// One for each objective.
    pub profits: Vec<i64>,
    /// Whether this solution packs it.
    pub packed: bool,
}

/// A place on a map whose coordinates go from 0 to 100.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    /// Its first coordinate.
    pub x: i64,
    /// Its second coordinate.
    pub y: i64,
}

/// What moves between two facilities, for each objective.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flow {
    /// The two facilities.
    pub between: (usize, usize),
    /// One amount for each objective.
    pub amounts: Vec<i64>,
}

/// One tank of a tanker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tank {
    /// The volume that it can hold.
    pub capacity: i64,
    /// The cargo that it carries, unless it is empty.
    pub cargo: Option<usize>,
}

impl Picture {
    /// The side of the square that [`Picture::Routes`] are scaled to fit.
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

    /// The picture of a placement that has passed the check.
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
