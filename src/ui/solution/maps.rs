//! Solutions that lie on a map, once for each objective: tours, and facilities with their flows.

use yew::prelude::*;

use crate::generate::picture::{Flow, Spot};
use crate::model::Axis;

/// `places` are numbered from 1 in their order.
fn map(caption: &str, summary: &str, links: Html, places: impl Iterator<Item = Spot>) -> Html {
    html! {
        <figure>
            <svg viewBox="-9 -9 118 118" role="img" aria-label={format!("{caption}: {summary}")}>
                <g class="links">{ links }</g>
                for (index, spot) in places.enumerate() {
                    <g transform={format!("translate({} {})", spot.x, spot.y)}>
                        <circle r="6"/><text y="2.5">{ index + 1 }</text>
                    </g>
                }
            </svg>
            <figcaption class="muted">{ caption }</figcaption>
        </figure>
    }
}

fn from_one(indices: &[usize]) -> String {
    indices.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(", ")
}

pub fn tour(maps: &[Vec<Spot>], tour: &[usize], axes: &[Axis]) -> Html {
    let summary = format!("the tour visits {}", from_one(tour));
    let draw = |(cities, axis): (&Vec<Spot>, &Axis)| {
        let corners: Vec<String> =
            tour.iter().map(|&city| format!("{},{}", cities[city].x, cities[city].y)).collect();
        let links = html! { <polygon points={corners.join(" ")} stroke-width="1.6"/> };
        map(&axis.name, &summary, links, cities.iter().copied())
    };
    html! { <div class="maps">{ for maps.iter().zip(axes).map(draw) }</div> }
}

/// Too many cities for numbers: each is a dot.
pub fn routes(routes: &[(String, Vec<[u16; 2]>)]) -> Html {
    let draw = |(name, corners): &(String, Vec<[u16; 2]>)| {
        let [width, height] =
            [0, 1].map(|axis| corners.iter().map(|corner| corner[axis]).max().unwrap_or(0) + 40);
        let (mut line, mut dots) = (String::new(), String::new());
        for [x, y] in corners {
            line += &format!("{x},{y} ");
            dots += &format!("M{x} {y}h0");
        }
        html! {
            <figure>
                <svg viewBox={format!("-20 -20 {width} {height}")} role="img" aria-label={format!("The tour on {name}")}>
                    <g class="links">
                        <polygon points={line} stroke-width="4"/>
                        <path d={dots} stroke-width="13" stroke-linecap="round"/>
                    </g>
                </svg>
                <figcaption class="muted">{ name }</figcaption>
            </figure>
        }
    };
    html! { <div class="maps">{ for routes.iter().map(draw) }</div> }
}

pub fn assignment(sites: &[Spot], site_of: &[usize], flows: &[Flow], axes: &[Axis]) -> Html {
    let summary = format!("the facilities stand at sites {}", from_one(site_of));
    let draw = |(objective, axis): (usize, &Axis)| {
        let most = flows.iter().map(|flow| flow.amounts[objective]).max().unwrap_or(0).max(1);
        let link = |flow: &Flow| {
            let [from, to] = [flow.between.0, flow.between.1].map(|facility| sites[site_of[facility]]);
            let share = flow.amounts[objective] as f64 / most as f64;
            html! {
                <path d={format!("M{} {}L{} {}", from.x, from.y, to.x, to.y)}
                    stroke-width={format!("{:.2}", 3.2 * share * share)} opacity={format!("{:.2}", 0.25 + 0.6 * share)}/>
            }
        };
        map(&axis.name, &summary, flows.iter().map(link).collect(), site_of.iter().map(|&site| sites[site]))
    };
    html! {
        <>
            <div class="maps">{ for axes.iter().enumerate().map(draw) }</div>
            <p class="muted">{ "Numbers are facilities. A thicker line is a heavier flow, and should be short." }</p>
        </>
    }
}
