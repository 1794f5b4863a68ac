//! The command line: the only part of the program that touches files and signals.

#![deny(clippy::print_stderr, clippy::print_stdout)]

/// Like `eprintln!`, but a standard error that is full or closed is no reason to panic.
macro_rules! say {
    ($($message:tt)+) => {
        drop(std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("{}\n", format_args!($($message)+))))
    };
}

mod certify;
mod convert;
mod experiment;
mod files;
mod flags;
mod generate;
mod indicators;
mod lesson;
mod link;
mod mark;
mod nondominated;
mod print;
mod printout;
mod progress;
mod sheet;
mod solve;
mod table;
mod unpack;
mod verify;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Error, ErrorKind};

/// Finds the Pareto front of a multi-objective combinatorial problem.
#[derive(Parser)]
#[command(name = "paretoscope", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the Pareto front of an OPB, MCNF, WCNF, VMC, TSPLIB, LP, MPS, MathOptFormat or MathProg file
    Solve(solve::Arguments),
    /// Print the model that chooses among the rows of a CSV table
    Table(table::Arguments),
    /// Print the rows of a table that no other row dominates, as CSV
    Nondominated(sheet::SheetArguments),
    /// Run a MathProg model's printf and display statements on the solutions of a result
    Print(printout::Arguments),
    /// Print a generated instance
    Generate(generate::Arguments),
    /// Print a link that opens an instance in the page
    Link(link::Arguments),
    /// Print the instance or lesson that a link or saved work holds
    Unpack(unpack::Arguments),
    /// Compute the hypervolume (HV) and IGD of a set of points
    Indicators(indicators::Arguments),
    /// Print an instance as OPB
    Convert(convert::Arguments),
    /// Check a result against its instance, or the runs in saved work
    Verify(verify::Arguments),
    /// Prove that a result's front is the whole front, in a form that VeriPB checks
    Certify(certify::Arguments),
    /// Run instances × algorithms × seeds × budgets, and report on them
    #[command(subcommand)]
    Experiment(experiment::Command),
    /// Check a lesson, print it as a handout, or make its link
    #[command(subcommand)]
    Lesson(lesson::Command),
    /// Mark the hand-ins for a piece of homework
    Mark(mark::Arguments),
}

/// Why a command did not succeed.
#[derive(Debug)]
enum Failure {
    /// Bad input, or an algorithm that does not apply: exit status 2.
    Input(String),
    /// Anything else: exit status 1.
    Other(String),
    /// Whoever read the output has stopped reading, which is no fault.
    Unread,
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self::Input(cause)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Internal => Self::Other(error.into()),
            _ => Self::Input(error.into()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::Unread,
            _ => Self::Other(format!("cannot write the output: {error}")),
        }
    }
}

/// The entry point of the `paretoscope` command.
pub fn main() -> ExitCode {
    let mut success = ExitCode::SUCCESS;
    let done = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(arguments).map(|code| success = code.into()),
        Command::Table(arguments) => table::run(arguments),
        Command::Nondominated(arguments) => nondominated::run(arguments),
        Command::Print(arguments) => printout::run(arguments),
        Command::Generate(arguments) => generate::run(arguments),
        Command::Link(arguments) => link::run(arguments),
        Command::Indicators(arguments) => indicators::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Unpack(arguments) => unpack::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Certify(arguments) => certify::run(arguments),
        Command::Experiment(command) => experiment::run(command),
        Command::Lesson(command) => lesson::run(command),
        Command::Mark(arguments) => mark::run(arguments),
    };
    let (status, cause) = match done {
        Ok(()) | Err(Failure::Unread) => return success,
        Err(Failure::Input(cause)) => (2, cause),
        Err(Failure::Other(cause)) => (1, cause),
    };
    say!("error: {cause}");
    ExitCode::from(status)
}
