//! How much of the device a run may use. Drawing competes with the workers, so the fewer cores there are, the less
//! of it is done.

/// From this many cores on, animations do not slow a search noticeably.
const PLENTY: usize = 4;
/// The milliseconds between two redraws of a run: with plenty of cores, and with fewer.
const BRISK_MS: f64 = 80.0;
pub const SPARING_MS: f64 = 300.0;

/// Unless the user asks for more, a run has no more workers than this, and they get a quarter of the device's memory.
const MOST_WORKERS: f64 = 8.0;
const BYTES_PER_GB: f64 = 256e6;
/// What a worker is taken to need: for any search, and for each unit of the instance's weight.
const WORKER_BYTES: f64 = 128e6;
const BYTES_PER_WEIGHT: f64 = 50.0;

/// How many workers fit in this much memory with an instance of this weight.
pub fn affordable_workers(weight: u64, gigabytes: f64) -> usize {
    (gigabytes * BYTES_PER_GB / (WORKER_BYTES + BYTES_PER_WEIGHT * weight as f64)).clamp(1.0, MOST_WORKERS)
        as usize
}

/// Whether a run that is going flat out should be drawn again, given its age in seconds now and when it was
/// last drawn. A young run changes fastest, so it is drawn each time its age has doubled.
pub fn is_redraw_due(age: f64, drawn_at: f64, cores: usize) -> bool {
    let longest = if cores < PLENTY { SPARING_MS } else { BRISK_MS };
    (age - drawn_at) * 1000.0 >= (drawn_at * 1000.0).clamp(BRISK_MS, longest)
}

/// Whether a run of this age in seconds has yet to be drawn. Until then even its first points wait, since drawing them
/// can take longer than the rest of the run.
pub fn is_before_first_drawing(age: f64) -> bool {
    age * 1000.0 < BRISK_MS
}

/// Whether animations should skip their frames, because a search that went on `idle_ms` ago needs the cores.
pub fn is_sparing(idle_ms: f64, cores: usize) -> bool {
    cores < PLENTY && idle_ms < BRISK_MS
}
