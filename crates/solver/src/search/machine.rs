//! A server's costs in floating point, for searches that price millions of placements.

use crate::model::{Load, Server, Vmc};

/// A server, with its divisions done in advance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Machine {
    pub capacity: Load,
    per_cpu: f64,
    per_memory: f64,
    idle_watts: f64,
    watts_per_cpu: f64,
}

impl Machine {
    pub fn new(server: &Server) -> Self {
        Self {
            capacity: Load { cpu: server.cpu, memory: server.memory },
            per_cpu: 1.0 / server.cpu as f64,
            per_memory: 1.0 / server.memory as f64,
            idle_watts: server.idle_watts as f64,
            watts_per_cpu: (server.full_watts - server.idle_watts) as f64 / server.cpu as f64,
        }
    }

    /// The used fractions of CPU and memory.
    #[inline]
    pub fn usage(&self, load: Load) -> [f64; 2] {
        [load.cpu as f64 * self.per_cpu, load.memory as f64 * self.per_memory]
    }

    /// Energy and wastage.
    #[inline]
    pub fn costs(&self, load: Load) -> [f64; 2] {
        if load.cpu | load.memory == 0 {
            return [0.0; 2];
        }
        let [cpu, memory] = self.usage(load);
        let imbalance = (cpu - memory).abs() + 1.0 / Vmc::INVERSE_EPSILON as f64;
        [self.idle_watts + self.watts_per_cpu * load.cpu as f64, imbalance / (2.0 * (cpu + memory))]
    }

    /// The part of `load` that does not fit.
    #[inline]
    pub fn excess(&self, load: Load) -> Load {
        Load {
            cpu: (load.cpu - self.capacity.cpu).max(0),
            memory: (load.memory - self.capacity.memory).max(0),
        }
    }
}
