//! A loaded tanker, seen from above with its bow to the left.

use yew::prelude::*;

use crate::generate::picture::Tank;
use paretoscope_plot::{Theme, number, plural};

const TANK: (usize, usize) = (44, 36);
const BOW: usize = 46;

fn tank((index, tank): (usize, &Tank), theme: Theme) -> Html {
    let place = format!("translate({} {})", BOW + index / 2 * TANK.0, 6 + index % 2 * TANK.1);
    let colour = tank.cargo.map(|cargo| theme.series(cargo));
    html! {
        <g transform={place} class={classes!(tank.cargo.is_none().then_some("free"))}>
            <rect x="1.5" y="1.5" width={(TANK.0 - 3).to_string()} height={(TANK.1 - 3).to_string()} rx="4"
                fill={colour.map(|colour| colour.faded(0.25).css())} stroke={colour.map(|colour| colour.css())}/>
            <text x={(TANK.0 / 2).to_string()} y="17" class="cargo">
                { tank.cargo.map_or("free".into(), |cargo| format!("C{}", cargo + 1)) }
            </text>
            <text x={(TANK.0 / 2).to_string()} y="28">{ number(tank.capacity as f64) }</text>
        </g>
    }
}

pub fn picture(tanks: &[Tank], cargoes: &[i64], reactive: &[(usize, usize)], theme: Theme) -> Html {
    let (stern, beam) = (BOW + tanks.len().div_ceil(2) * TANK.0 + 6, 2 * TANK.1 + 12);
    let (middle, side) = (beam / 2, beam - 1);
    let hull = format!(
        "M{BOW} 1H{stern}q16 0 16 16V{}q0 16-16 16H{BOW}Q16 {side} 1 {middle}Q16 1 {BOW} 1z",
        side - 16
    );
    let free = plural(tanks.iter().filter(|tank| tank.cargo.is_none()).count(), "tank");
    let volumes: Vec<String> = (1..)
        .zip(cargoes)
        .map(|(cargo, &volume)| format!("C{cargo}\u{a0}{}", number(volume as f64)))
        .collect();
    let pairs: Vec<String> = reactive.iter().map(|(a, b)| format!("C{} and C{}", a + 1, b + 1)).collect();
    html! {
        <>
            <svg class="tanker" viewBox={format!("0 0 {} {beam}", stern + 18)} role="img"
                aria-label={format!("The ship, with {free} free")}>
                <path d={hull}/>
                { for tanks.iter().enumerate().map(|entry| tank(entry, theme)) }
            </svg>
            <p class="muted">
                { format!("Each tank shows its cargo and capacity. Volumes: {}.", volumes.join(", ")) }
                if !pairs.is_empty() { { format!(" Never neighbours: {}.", pairs.join("; ")) } }
            </p>
        </>
    }
}
