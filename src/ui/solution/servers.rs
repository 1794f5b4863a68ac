//! A placement: each server's VMs as blocks on its CPU and memory bars.

use yew::prelude::*;

use super::blocks;
use crate::generate::picture::{Guest, Host};
use paretoscope_plot::plural;

/// Between two VMs, in hundredths of a bar.
const GAP: f64 = 0.9;

fn percent(used: i64, capacity: i64) -> String {
    format!("{:.0}%", 100.0 * used as f64 / capacity as f64)
}

fn arrivals(host: &Host) -> usize {
    host.guests.iter().filter(|guest| guest.from.is_some()).count()
}

fn bar(host: &Host, class: &'static str, capacity: i64, demand: fn(&Guest) -> i64) -> Html {
    let lengths = |migrates: bool| {
        let guests = host.guests.iter().filter(move |guest| guest.from.is_some() == migrates);
        guests.map(move |guest| 100.0 * demand(guest) as f64 / capacity as f64)
    };
    let (staying, end) = blocks(0.0, lengths(false), GAP);
    html! {
        <svg class={classes!("bar", class)} viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true">
            <path d={staying}/><path class="moved" d={blocks(end, lengths(true), GAP).0}/>
        </svg>
    }
}

fn tile((number, host): (usize, &Host)) -> Html {
    let (server, guests) = (&host.server, plural(host.guests.len(), "VM"));
    let (cpu, memory) = (percent(host.cpu_used, server.cpu), percent(host.memory_used, server.memory));
    let title =
        format!("Server {number}: {guests}, {} migrated here; CPU {cpu}, memory {memory}", arrivals(host));
    html! {
        <li class={classes!(host.guests.is_empty().then_some("off"))} {title}>
            <span><b>{ format!("S{number}") }</b>{ if host.guests.is_empty() { "off".into() } else { guests } }</span>
            { bar(host, "cpu", server.cpu, |guest| guest.cpu) }
            { bar(host, "memory", server.memory, |guest| guest.memory) }
        </li>
    }
}

pub fn picture(hosts: &[Host]) -> Html {
    let (on, moved) =
        (hosts.iter().filter(|host| !host.guests.is_empty()).count(), hosts.iter().map(arrivals).sum());
    html! {
        <>
            <p class="key muted">
                <span>{ format!("{on} of {} on", plural(hosts.len(), "server")) }</span>
                <span class="cpu">{ "CPU" }</span>
                <span class="memory">{ "Memory" }</span>
                <span class="moved">{ format!("{} migrated", plural(moved, "VM")) }</span>
            </p>
            <ul class={classes!("plain-list", "servers", (hosts.len() > 12).then_some("many"))}>
                { for hosts.iter().enumerate().map(tile) }
            </ul>
        </>
    }
}

pub fn table(hosts: &[Host]) -> Html {
    let name = |guest: &Guest| {
        format!(
            "{}.{}{}",
            guest.job,
            guest.index,
            guest.from.map_or_else(String::new, |from| format!("\u{a0}(from\u{a0}S{from})"))
        )
    };
    html! {
        <table class="table">
            <thead><tr>
                <th scope="col" class="text">{ "Server" }</th>
                <th scope="col">{ "CPU" }</th>
                <th scope="col">{ "Memory" }</th>
                <th scope="col" class="text">{ "VMs (job.index)" }</th>
            </tr></thead>
            <tbody>
                for (number, host) in hosts.iter().enumerate().filter(|(_, host)| !host.guests.is_empty()) {
                    <tr>
                        <th scope="row" class="text">{ format!("S{number}") }</th>
                        <td>{ percent(host.cpu_used, host.server.cpu) }</td>
                        <td>{ percent(host.memory_used, host.server.memory) }</td>
                        <td class="text">{ host.guests.iter().map(name).collect::<Vec<_>>().join(", ") }</td>
                    </tr>
                }
            </tbody>
        </table>
    }
}
