//! Reads VMC files: three blocks of servers, VMs and initial placements, each a count and that many lines.

use std::collections::BTreeMap;
use std::str::Lines;

use super::number::Number;
use super::{ReadError, limits, quote, text};
use crate::model::{MAX_MAGNITUDE, Server, Vm, Vmc};

/// A line without its comment.
pub fn content(line: &str) -> &str {
    let content = line.split(['#', '%']).next().filter(|content| !content.trim_start().starts_with('*'));
    content.and_then(|content| content.split("//").next()).unwrap_or_default()
}

/// The words of one line. Spreadsheets leave commas and semicolons between them.
pub fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    content(line)
        .split(|c| text::is_blank(c) || matches!(c, ',' | ';' | '[' | ']' | '"'))
        .filter(|word| !word.is_empty())
}

struct Reader<'a> {
    text: &'a str,
    lines: Lines<'a>,
    /// The position of each server in the file, by its id.
    servers: BTreeMap<i64, u32>,
    /// The position of each VM in the file, by its job and index.
    vms: BTreeMap<(u32, u32), usize>,
}

pub fn read(text: &str) -> Result<Vmc, ReadError> {
    let mut reader = Reader { text, lines: text.lines(), servers: BTreeMap::new(), vms: BTreeMap::new() };
    let (heading, lines) = reader.block("servers", limits::SERVERS)?;
    let servers = lines.iter().map(|line| reader.server(line)).collect::<Result<Vec<_>, _>>()?;
    if servers.is_empty() {
        return Err(reader.error(heading, "there must be at least one server"));
    }
    let (heading, vm_lines) = reader.block("VMs", limits::VMS)?;
    if servers.len() * vm_lines.len() > limits::PLACEMENTS {
        return Err(reader.error(heading, limits::exceeded("pairs of a server and a VM", limits::PLACEMENTS)));
    }
    let mut vms = vm_lines.iter().map(|line| reader.vm(line)).collect::<Result<Vec<_>, _>>()?;
    let weight =
        |server: &Server| i128::from(server.cpu) * i128::from(server.memory) * (vms.len() as i128 + 1);
    if let Some(index) = servers.iter().position(|server| weight(server) > MAX_MAGNITUDE.into()) {
        return Err(
            reader.error(lines[index], "these capacities are too large to handle exactly; use larger units")
        );
    }
    for line in reader.block("placed VMs", limits::VMS)?.1 {
        reader.home(line, &mut vms)?;
    }
    match reader.next_line() {
        Some(line) => Err(reader.error(line, "this line is past the three blocks; is a count too small?")),
        None => {
            Ok(Vmc { lines: line_numbers(text, lines.into_iter().chain(vm_lines)), ..Vmc::new(servers, vms) })
        }
    }
}

/// The numbers of some lines of `text`, which are in order.
fn line_numbers<'a>(text: &str, lines: impl Iterator<Item = &'a str>) -> Vec<u32> {
    let mut numbered = (1..).zip(text.lines());
    lines.filter_map(|line| Some(numbered.find(|(_, next)| next.as_ptr() == line.as_ptr())?.0)).collect()
}

impl<'a> Reader<'a> {
    fn error(&self, part: &str, cause: impl Into<String>) -> ReadError {
        ReadError::within(self.text, part, cause)
    }

    fn next_line(&mut self) -> Option<&'a str> {
        self.lines.find(|line| words(line).next().is_some())
    }

    /// The count that opens a block, and the block's lines.
    fn block(&mut self, things: &str, limit: usize) -> Result<(&'a str, Vec<&'a str>), ReadError> {
        let Some(heading) = self.next_line() else {
            let cause = format!("the file ends before the number of {things}; write 0 if there are none");
            return Err(ReadError::at(self.text, self.text.trim_end().len(), cause));
        };
        let [count] = self.fields(heading, &format!("the number of {things} alone"))?;
        let count = self.number(count, &format!("the number of {things}"), 0, limit as i64)? as usize;
        let lines: Vec<&str> = std::iter::from_fn(|| self.next_line()).take(count).collect();
        let found = lines.iter().take_while(|line| words(line).nth(1).is_some()).count();
        if found < count {
            let cause = format!("this line announces {count} {things}, but {found} follow");
            return Err(self.error(heading, cause));
        }
        Ok((heading, lines))
    }

    fn fields<const N: usize>(&self, line: &'a str, form: &str) -> Result<[&'a str; N], ReadError> {
        let fields: Vec<&str> = words(line).take(N + 1).collect();
        fields
            .try_into()
            .map_err(|_| self.error(line, format!("expected {form}, but found {}", quote(line.trim()))))
    }

    fn number(&self, word: &str, what: &str, low: i64, high: i64) -> Result<i64, ReadError> {
        // Three zeros after a point may be thousands.
        let value = Number::parse(word).ok().and_then(Number::to_integer).filter(|_| !word.ends_with(".000"));
        value.filter(|value| (low.into()..=high.into()).contains(value)).map(|value| value as i64).ok_or_else(
            || {
                self.error(
                    word,
                    format!("{what} must be a whole number from {low} to {high}, not {}", quote(word)),
                )
            },
        )
    }

    fn server(&mut self, line: &'a str) -> Result<Server, ReadError> {
        let [id, cpu, memory, idle, full] =
            self.fields(line, "a server, `id cpu memory idle_watts full_watts`")?;
        let number = self.number(id, "a server's id", 0, Vmc::MAX_NUMBER)?;
        if self.servers.insert(number, self.servers.len() as u32).is_some() {
            return Err(self.error(id, format!("there is already a server {number}")));
        }
        let idle_watts = self.number(idle, "the idle power", 0, Vmc::MAX_NUMBER)?;
        Ok(Server {
            cpu: self.number(cpu, "the CPU capacity", 1, Vmc::MAX_NUMBER)?,
            memory: self.number(memory, "the memory capacity", 1, Vmc::MAX_NUMBER)?,
            idle_watts,
            full_watts: self.number(full, "the full power", idle_watts, Vmc::MAX_NUMBER)?,
        })
    }

    fn server_number(&self, word: &str) -> Result<u32, ReadError> {
        let id = self.number(word, "a server's id", 0, Vmc::MAX_NUMBER)?;
        self.servers.get(&id).copied().ok_or_else(|| self.error(word, format!("there is no server {id}")))
    }

    fn vm_key(&self, job: &str, index: &str) -> Result<(u32, u32), ReadError> {
        let number = |word, what| self.number(word, what, 0, u32::MAX.into()).map(|number| number as u32);
        Ok((number(job, "a job's number")?, number(index, "a VM's index")?))
    }

    fn vm(&mut self, line: &'a str) -> Result<Vm, ReadError> {
        let fields: Vec<&str> = words(line).take(5 + limits::SERVERS + 1).collect();
        let [job, index, cpu, memory, apart, ref barred @ ..] = fields[..] else {
            let form = "`job index cpu memory True|False [barred,servers]`";
            return Err(self.error(line, format!("expected a VM, {form}, but found {}", quote(line.trim()))));
        };
        if barred.len() > self.servers.len() {
            return Err(self.error(barred[0], "this VM is barred from more servers than there are"));
        }
        let (job, index) = self.vm_key(job, index)?;
        if self.vms.insert((job, index), self.vms.len()).is_some() {
            return Err(self.error(line, format!("there is already a VM {index} of job {job}")));
        }
        let vm = Vm {
            job,
            index,
            cpu: self.number(cpu, "the CPU demand", 0, Vmc::MAX_NUMBER)?,
            memory: self.number(memory, "the memory demand", 0, Vmc::MAX_NUMBER)?,
            apart: (apart.to_ascii_lowercase().parse()).map_err(|_| {
                self.error(apart, format!("expected True or False, but found {}", quote(apart)))
            })?,
            barred: barred.iter().map(|word| self.server_number(word)).collect::<Result<_, _>>()?,
            home: None,
        };
        match (vm.cpu, vm.memory) {
            (0, 0) => Err(self.error(cpu, "a VM must need some CPU or some memory")),
            _ => Ok(vm),
        }
    }

    fn home(&self, line: &'a str, vms: &mut [Vm]) -> Result<(), ReadError> {
        let [job, index, server] = self.fields(line, "a placed VM, `job index server`")?;
        let (job, index) = self.vm_key(job, index)?;
        let Some(&position) = self.vms.get(&(job, index)) else {
            return Err(self.error(line, format!("there is no VM {index} of job {job}")));
        };
        match vms[position].home.replace(self.server_number(server)?) {
            Some(_) => Err(self.error(line, format!("VM {index} of job {job} is placed twice"))),
            None => Ok(()),
        }
    }
}
