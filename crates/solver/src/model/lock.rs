//! Holds one of a file's variables at a value.

use super::{Formula, Kind, Linear, Relation, Term};

impl Formula {
    /// Adds the constraint that the variable of this name, which is not continuous, equals `value`.
    pub fn lock(&mut self, name: &str, value: i64, line: u32) -> Result<(), String> {
        let unknown = || format!("there is no variable `{name}`");
        let Linear { mut terms, constant } = match &self.model {
            None => {
                let (var, _) = self.named().find(|&(_, known)| known == name).ok_or_else(unknown)?;
                Linear { terms: vec![Term::new(1, var.positive())], constant: 0 }
            }
            Some(model) => {
                let variable = model.variables.iter().find(|known| known.name == name).ok_or_else(unknown)?;
                let is_cut_off = !(variable.range.0..=variable.range.1).contains(&value);
                if variable.kind == Kind::Defined {
                    return Err(format!("`{name}` follows from other variables; lock those"));
                } else if !variable.kind.is_whole() {
                    return Err(format!("`{name}` is continuous; lock the integer variables"));
                } else if model.rests_on_a_solution {
                    return Err("to lock a variable, first give every integer variable both bounds".into());
                } else if is_cut_off && variable.stated.contains(value.into()) {
                    return Err(format!("to lock `{name}` at {value}, first give it both bounds"));
                }
                variable.value.clone()
            }
        };
        self.add_constraint(&mut terms, Relation::Equal, value.saturating_sub(constant), line)
            .map_err(|error| error.to_string())
    }
}
