//! The sizes past which input is refused. Together they keep a reader under 1.5 GB.

/// Bytes of a file, before and after unpacking.
pub const TEXT_BYTES: usize = 256 << 20;
/// Layers of gzip, xz and bzip2 around a file.
pub const PACKING_LAYERS: usize = 2;
/// Gzip files joined end to end.
pub const GZIP_MEMBERS: usize = 100_000;
/// Variables, counting each distinct product as one.
pub const VARIABLES: usize = 6_000_000;
/// Occurrences of literals in all constraints and objectives.
pub const TERMS: usize = 24_000_000;
/// Constraints of an instance.
pub const CONSTRAINTS: usize = 16_000_000;
/// Products, extremes and comparisons of variables in an integer model.
pub const FUNCTIONS: usize = 2_000_000;
/// Objectives of an instance.
pub const OBJECTIVES: usize = 64;
/// Ratios in all objectives together.
pub const RATIOS: usize = 100_000;
/// Depth of parentheses.
pub const NESTING: usize = 16;
/// Bytes of a variable's name.
pub const NAME_BYTES: usize = 255;
/// Characters of one number.
pub const NUMBER_LENGTH: usize = 100;

/// Steps in which a MathProg model is expanded: about one for each operation, and 15 to 20 for each variable,
/// constraint or member of a set that it keeps.
pub const MODEL_STEPS: u64 = 200_000_000;
/// Steps of the statements that print a MathProg model's solution.
pub const PRINTING_STEPS: u64 = 5_000_000;
/// Bytes that those statements print.
pub const PRINTED_BYTES: usize = 200_000;
/// Symbols and numbers in the keys and values of its data section.
pub const DATA_ITEMS: usize = 12_000_000;
/// Components of a tuple.
pub const DIMENSIONS: usize = 20;
/// Levels to which its expressions nest.
pub const EXPRESSION_DEPTH: usize = 64;

/// A table of options.
pub const SHEET_BYTES: usize = 8 << 20;
/// Its rows.
pub const SHEET_ROWS: usize = 20_000;
/// A table from which only the non-dominated rows are wanted, and no model.
pub const LONG_SHEET_BYTES: usize = 64 << 20;
/// Its rows.
pub const LONG_SHEET_ROWS: usize = 500_000;
/// The columns of either.
pub const SHEET_COLUMNS: usize = 256;
/// Bytes of one of its cells.
pub const SHEET_CELL_BYTES: usize = 4000;

/// Servers of a VMC instance.
pub const SERVERS: usize = 10_000;
/// VMs of a VMC instance.
pub const VMS: usize = 100_000;
/// Servers times VMs, which is what the size of the encoding follows.
pub const PLACEMENTS: usize = 2_000_000;

/// Cities of a TSPLIB map.
pub const CITIES: usize = 2_000;
/// The cities squared, times the maps.
pub const DISTANCES: usize = 32_000_000;

/// Fields, lists and objects in one JSON file.
pub const JSON_PARTS: usize = 6_000_000;
/// Values of any kind in one JSON file.
pub const JSON_VALUES: usize = 40_000_000;
/// Cells in a table of points.
pub const POINT_CELLS: usize = 4_000_000;
/// Columns of a table of points.
pub const POINT_COLUMNS: usize = 256;
/// Characters of one fraction in a table of points. The wastage of a large fleet has thousands.
pub const FRACTION_LENGTH: usize = 20_000;

/// Bytes of an experiment's plan.
pub const PLAN_BYTES: usize = 4 << 20;
/// Runs in one experiment.
pub const JOBS: usize = 100_000;

/// Characters of a link's fragment.
pub const LINK_LENGTH: usize = 65_536;
/// Bytes that a link unpacks to.
pub const LINK_BYTES: usize = 4 << 20;
/// The highest step that a link may open on.
pub const LINK_STEPS: usize = 100_000;
/// Algorithms that a link compares.
pub const LINK_VARIANTS: usize = 32;
/// Instances of an experiment in a link.
pub const LINK_INSTANCES: usize = 64;
/// Characters of a teacher's note.
pub const NOTE_LENGTH: usize = 4_000;

/// The cause to give when there are more than `limit` of `things`.
#[cold]
pub fn exceeded(things: &str, limit: usize) -> String {
    format!("there are more {things} than the limit of {limit}")
}
