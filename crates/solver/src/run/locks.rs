//! The instance that a run with locks solves. Its solutions are solutions of the original as they stand.

use std::sync::Arc;

use crate::format::quote;
use crate::model::{Formula, Instance, IntegerConstraint, Interval, Relation, Vmc};
use crate::settings::{Lock, Settings};
use crate::{Error, Scope};

/// The number of the VM that a lock names as `job.index`, and of its server.
pub fn placement(vmc: &Vmc, Lock { name, value }: &Lock) -> Result<(usize, u32), String> {
    let key = name.split_once('.').and_then(|(job, index)| job.parse().ok().zip(index.parse().ok()));
    let vm = vmc.vms.iter().position(|vm| Some((vm.job, vm.index)) == key);
    let vm = vm.ok_or_else(|| format!("there is no VM {} to lock; write `job.index=server`", quote(name)))?;
    let server = u32::try_from(*value).ok().filter(|&server| (server as usize) < vmc.servers.len());
    Ok((vm, server.ok_or_else(|| format!("there is no server {value} to lock VM {name} on"))?))
}

/// Each lock is a further statement, on line 0, and a further constraint of the integer model if there is one.
pub fn locked_formula(formula: &Formula, locks: &[Lock]) -> Result<Formula, String> {
    let mut formula = formula.clone();
    for lock in locks {
        let first = formula.constraints().len();
        formula.lock(&lock.name, lock.value, 0).map_err(|cause| format!("{lock} does not apply: {cause}"))?;
        formula.label_rows(first, &lock.to_string(), 0);
        if let Some(model) = formula.model.as_mut().map(Arc::make_mut) {
            let named = (0..).zip(&model.variables).filter(|(_, variable)| variable.name == lock.name);
            let terms = named.map(|(index, _)| (index, 1)).collect();
            let allowed = Interval { lower: Some(lock.value.into()), upper: Some(lock.value.into()) };
            model.constraints.push(IntegerConstraint {
                name: lock.to_string(),
                line: 0,
                terms,
                allowed,
                condition: None,
            });
        }
    }
    Ok(formula)
}

/// Adds a statement like a lock's for each limit on a linear objective. Only a diagnosis needs them in this form.
pub fn state_limits(formula: &mut Formula, settings: &Settings) -> Option<()> {
    let axes: Vec<_> = formula.objectives.iter().map(|objective| objective.axis.clone()).collect();
    let scope = Scope::new(settings, &axes).ok()?;
    for (index, words) in settings.limits_in_words(&axes) {
        let Some(most) = scope.most_load(index, &formula.objectives[index]) else { continue };
        let (first, name) = (formula.constraints().len(), format!("the limit {words}"));
        let mut terms = formula.objectives[index].linear.terms.clone();
        formula.add_constraint(&mut terms, Relation::AtMost, most, 0).ok()?;
        formula.label_rows(first, &name, 0);
        if let Some(model) = formula.model.as_mut().map(Arc::make_mut) {
            let objective = &model.objectives[index];
            let (terms, upper) = (objective.terms.clone(), scope.most_sum(index, objective)?);
            let allowed = Interval { lower: None, upper: Some(upper) };
            model.constraints.push(IntegerConstraint { name, line: 0, terms, allowed, condition: None });
        }
    }
    Some(())
}

/// The instance itself if there are no locks.
pub fn under(instance: &Arc<Instance>, locks: &[Lock]) -> Result<Arc<Instance>, Error> {
    match locks {
        [] => Ok(instance.clone()),
        _ => locked(instance, locks).map(Arc::new).map_err(Error::not_applicable),
    }
}

pub fn locked(instance: &Instance, locks: &[Lock]) -> Result<Instance, String> {
    match instance {
        Instance::Formula(formula) => locked_formula(formula, locks).map(Instance::Formula),
        Instance::Tsp(_) => Err("a tour has no variables to lock".into()),
        Instance::Vmc(vmc) => {
            let mut locked = vmc.clone();
            for lock in locks {
                let (vm, server) = placement(vmc, lock)?;
                let is_barred = |other: &u32| *other != server || vmc.vms[vm].barred.contains(other);
                locked.vms[vm].barred = (0..vmc.servers.len() as u32).filter(is_barred).collect();
            }
            Ok(Instance::Vmc(locked))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::read_text;
    use crate::format::variables::decisions;
    use crate::random::Random;
    use crate::testing::{Shape, feasible_points, random_formula, random_vmc};

    #[test]
    fn a_lock_leaves_exactly_the_solutions_with_its_value() {
        let integers = "Minimize\n x - y\nSubject To\n x + 2 y <= 9\nBounds\n -2 <= x <= 9\n y <= 3\nGenerals\n x y\nEnd";
        for seed in 0..90 {
            let random = &mut Random::new(seed);
            let instance = match seed % 3 {
                0 => Instance::Formula(random_formula(random, Shape::linear(6, 2))),
                1 => Instance::Vmc(random_vmc(random, 2, 4)),
                _ => read_text(integers).unwrap(),
            };
            let all = decisions(&instance);
            let (decision, value) = (all[random.below(all.len())], random.between(0, 1));
            let mut expected = feasible_points(&instance);
            expected.retain(|point| decision.value(point) == value.into());
            let locked = locked(&instance, &[Lock { name: decision.name().into(), value }]).unwrap();
            assert_eq!(feasible_points(&locked), expected, "seed {seed}");
        }
    }

    #[test]
    fn names_in_a_list_of_locks_may_hold_commas() {
        let settings = Settings::from_pairs([("lock", "x[1,2]=1, y=-3,x[1,2]=0")]).unwrap();
        assert_eq!(settings.get("lock").unwrap(), "y=-3,x[1,2]=0");
        assert!(
            ["x", "x=1.5", "=1", "x=1,y"].iter().all(|text| Settings::from_pairs([("lock", text)]).is_err())
        );
    }
}
