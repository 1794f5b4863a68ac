//! What must hold of the readers for any bytes at all. The property tests and the fuzz targets share these.

use std::io::Write;

use super::link::{self, Link};
use super::points::Points;
use super::result::{Presenter, StatedResult};
use super::sheet::{Bound, Goals, Sheet};
use super::work::Work;
use super::{Format, ReadError, decode, read, read_model, read_text, warnings, write_opb, written};
use crate::model::{Assignment, Cost, Formula, Instance, Kind, Solution};
use crate::random::Random;

/// An error is one printable line, and points into the text.
fn check_error(error: &ReadError, bytes: &[u8]) {
    assert!(!error.cause.is_empty() && !error.cause.contains(char::is_control), "{error:?}");
    if let Ok(text) = decode(bytes) {
        assert!(error.line as usize <= text.split('\n').count(), "{error}");
    }
}

/// The costs, if feasible, when each variable is true or false by its name and `round` alone.
pub fn probe(formula: &Formula, round: u64) -> Option<Vec<Cost>> {
    let mix =
        |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let assignment =
        Assignment::from_fn(formula.variables(), |var| formula.name(var).bytes().fold(round, mix) & 1 == 1);
    Some(Instance::Formula(formula.clone()).check(Solution::Assignment(assignment)).ok()?.costs)
}

/// Reading never panics, and what is read keeps its meaning when written and read again.
pub fn instance(bytes: &[u8]) {
    match read(bytes) {
        Err(error) => check_error(&error, bytes),
        Ok(Instance::Tsp(tsp)) => assert!(tsp.check(&(0..tsp.cities() as u16).collect::<Vec<_>>()).is_ok()),
        Ok(Instance::Vmc(vmc)) => {
            let placement = vmc.vms.iter().map(|vm| vm.home.unwrap_or(0)).collect();
            let instance = Instance::Vmc(vmc);
            if let Ok(point) = instance.check(Solution::Placement(placement)) {
                assert!(point.costs.iter().all(|cost| *cost >= Cost::from(0)));
            }
        }
        Ok(Instance::Formula(formula)) if formula.model.is_some() => check_encoding(&formula),
        Ok(Instance::Formula(formula)) => {
            let text = written(|out| write_opb(out, &formula, false));
            let names: rustc_hash::FxHashSet<&str> = formula.named().map(|(_, name)| name).collect();
            match read_text(&text) {
                // The indicators of soft constraints have become variables, which a probe would set at random.
                Ok(Instance::Formula(again)) if again.named().any(|(_, name)| !names.contains(name)) => {}
                Ok(Instance::Formula(again)) => {
                    (0..8)
                        .for_each(|round| assert_eq!(probe(&formula, round), probe(&again, round), "{text}"));
                }
                // The normal form can have larger constants than the file had.
                Err(error) => assert!(error.cause.contains("too large"), "{error} in {text}"),
                Ok(_) => panic!("OPB was taken for another format: {text}"),
            }
        }
    }
}

/// An integer model and its encoding accept the same values, and give them the same costs.
fn check_encoding(formula: &Formula) {
    let (model, random) = (formula.model.as_ref().unwrap(), &mut Random::new(0));
    for _ in 0..8 {
        let mut assignment = Assignment::new(formula.variables());
        for variable in model.variables.iter().filter(|variable| variable.kind != Kind::Defined) {
            let (least, most) = variable.range;
            let value = [least, most, random.between(least, most)][random.below(3)];
            variable.assign(value, &mut assignment);
            assert_eq!(variable.value.value(&assignment), value);
        }
        formula.derive_products(&mut assignment);
        let encoded = formula.check(&assignment).and_then(|()| formula.costs(&assignment)).ok();
        let stated = model.check(&model.values(&assignment)).ok();
        assert_eq!(stated.is_some(), encoded.is_some(), "{model:?}");
        assert!(stated.iter().flatten().zip(encoded.iter().flatten()).all(|(a, b)| a == b), "{model:?}");
    }
}

/// One reader of integer models on any text, whatever format it looks like.
fn model(format: Format, bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    match read_model(format, &text) {
        Err(error) => check_error(&error, bytes),
        Ok(formula) => {
            check_encoding(&formula);
            warnings::of(&text, &Instance::Formula(formula));
        }
    }
}

/// The reader of LP never panics, and the encoding means what the model does.
pub fn lp(bytes: &[u8]) {
    model(Format::Lp, bytes);
}

/// Likewise for MPS.
pub fn mps(bytes: &[u8]) {
    model(Format::Mps, bytes);
}

/// Likewise for MathOptFormat.
pub fn mof(bytes: &[u8]) {
    model(Format::Mof, bytes);
}

/// Likewise for MathProg.
pub fn mathprog(bytes: &[u8]) {
    model(Format::MathProg, bytes);
}

/// A table that is read gives a model with a variable for each row, or says why not.
pub fn table(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    let Ok(sheet) = Sheet::read(&text, &Default::default()).inspect_err(|error| check_error(error, bytes))
    else {
        return;
    };
    for column in 0..sheet.columns.len().min(4) {
        let goals =
            Goals { objectives: vec![(column, false)], groups: vec![(0, Bound::AtMost)], limits: Vec::new() };
        match sheet.model(&goals).map(|model| read_text(&model).unwrap()) {
            Err(error) => check_error(&error, bytes),
            Ok(Instance::Formula(formula)) => assert_eq!(formula.named().count(), sheet.rows()),
            Ok(_) => panic!("the model was taken for another format"),
        }
    }
}

/// A link that opens can be shared again, and then opens the same. The bytes are tried as the link, and as
/// its unpacked content, which the checksum would otherwise shield.
pub fn link(bytes: &[u8]) {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    packer.write_all(bytes).unwrap();
    for fragment in
        [String::from_utf8_lossy(bytes).into_owned(), link::fragment(1, &packer.finish().unwrap())]
    {
        match Link::decode(&fragment) {
            Ok(link) => assert_eq!(Link::decode(&link.encode().unwrap()), Ok(link)),
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
}

/// Points that are read are finite and of one length.
pub fn points(bytes: &[u8]) {
    match Points::read(bytes) {
        Err(error) => check_error(&error, bytes),
        Ok(Points { rows, .. }) => {
            assert!(
                rows.iter().all(|row| row.len() == rows[0].len() && row.iter().all(|cost| cost.is_finite()))
            );
        }
    }
}

/// Saved work and results never panic, and a run that passes the check passes it again once rewritten.
pub fn saved(bytes: &[u8]) {
    StatedResult::read(bytes).inspect_err(|error| check_error(error, bytes)).ok();
    let Ok(work) = Work::read(bytes).inspect_err(|error| check_error(error, bytes)) else { return };
    assert_eq!(Work::read(work.json().as_bytes()).as_ref(), Ok(&work));
    for (run, outcome) in work.runs.iter().zip(work.verify()) {
        if let Ok(outcome) = outcome {
            let instance = run.instance.as_ref().unwrap_or(&work.instance).read().unwrap();
            let again = Presenter::new(&instance).stated(&outcome).verify(&instance).unwrap();
            assert_eq!(again.front, outcome.front);
        }
    }
}
