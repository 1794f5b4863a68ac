//! The servers on which a student who plays the oracle places VMs.

use yew::prelude::*;

use crate::model::Vmc;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::worker::queries::Fleet;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub budget: f64,
    /// Each VM with its demands, in words.
    pub names: Vec<String>,
    pub placement: Vec<u32>,
    pub on_change: Callback<Vec<u32>>,
}

async fn fleet((problem, budget): (Problem, f64)) -> Option<Vmc> {
    problem.ask(Fleet(budget)).await.ok()?
}

fn gauge(resource: &str, load: i64, capacity: i64) -> Html {
    html! {
        <label class={classes!("gauge", (load > capacity).then_some("over"))}>
            { format!("{resource} {load}/{capacity}") }
            <progress max={capacity.to_string()} value={load.to_string()}/>
        </label>
    }
}

/// A tap picks a VM up, and a tap on another server puts it there.
#[function_component]
pub fn Board(Props { problem, budget, names, placement, on_change }: &Props) -> Html {
    let (answer, held) = (use_latest((problem.clone(), *budget), fleet), use_state(|| None::<usize>));
    let Some((_, Some(vmc))) = answer.as_deref() else { return Html::default() };
    // A link may hold anything.
    let placement: Vec<u32> =
        placement.iter().map(|&server| server.min(vmc.servers.len() as u32 - 1)).collect();
    let loads = vmc.loads(&placement);
    let chip = |index: usize| {
        let (vm, is_held) = (&vmc.vms[index], *held == Some(index));
        html! {
            <button type="button" class={classes!("token", if is_held { "relaxed" } else { "waiting" })}
                aria-pressed={is_held.to_string()} title={names[index].clone()}
                onclick={on!(held => |_| held.set((!is_held).then_some(index)))}>
                { format!("VM {}.{} ", vm.job, vm.index) }<small>{ format!("{}·{}", vm.cpu, vm.memory) }</small>
            </button>
        }
    };
    let tile = |number: u32| {
        let (server, load) = (&vmc.servers[number as usize], loads[number as usize]);
        let put = held.filter(|&index| placement[index] != number).map(|index| {
            let mut moved = placement.clone();
            moved[index] = number;
            html! {
                <button type="button" class="token put"
                    onclick={on!(held, on_change => |_| { held.set(None); on_change.emit(moved.clone()) })}>{ format!("Put it on {number}") }</button>
            }
        });
        html! {
            <li data-testid="board-server">
                <b>{ format!("Server {number}") }</b>
                { gauge("CPU", load.cpu, server.cpu) }{ gauge("Memory", load.memory, server.memory) }
                <div class="tokens">{ for (0..placement.len()).filter(|&index| placement[index] == number).map(chip) }{ put }</div>
            </li>
        }
    };
    html! {
        <>
            <p class="muted">{ "Pick a VM, then a server. The small numbers are its CPU and memory." }</p>
            <ul class="plain-list board">{ for (0..vmc.servers.len() as u32).map(tile) }</ul>
        </>
    }
}
