//! Generated instances are frozen, feasible, and priced as their pictures say.

use super::*;
use crate::format::read_text;
use crate::format::result::Presenter;
use crate::model::{Instance, Solution};
use crate::settings::Settings;
use crate::testing::{feasible_points, solve};

fn recipe(text: &str) -> Recipe {
    text.parse().unwrap()
}

/// Links hold recipes, so a change here breaks links that people have shared.
#[test]
fn the_text_of_each_recipe_is_frozen() {
    let frozen = [
        ("vmc", 0xb3a7_acc5),
        ("vmc servers=32 load=25 placed=0 seed=2", 0xadd5_9209),
        ("vmc servers=128 load=90 placed=100 seed=18446744073709551615", 0x7f93_4493),
        ("vmc servers=128 load=75 placed=100 shape=trace seed=2", 0x2616_4f70),
        ("vmc servers=8 shape=trace", 0x0a6b_0144),
        ("knapsack", 0xeb27_1eec),
        ("knapsack items=100 objectives=3 capacity=20 seed=2", 0x5219_bf74),
        ("knapsack items=100 profits=tiers", 0x4451_85a1),
        ("qap", 0x9700_ea35),
        ("qap facilities=9 objectives=3 seed=2", 0x43b4_b8e0),
        ("tanks", 0x9de1_7a59),
        ("tanks tanks=33 cargoes=14 seed=2", 0xcecb_cc3f),
        ("tsp", 0x692d_4783),
        ("tsp cities=11 seed=2", 0xc0dc_6ac9),
        ("tsp cities=15 seed=3", 0xabb5_0e60),
    ];
    let checksum = |text| {
        let mut crc = flate2::Crc::new();
        crc.update(recipe(text).text().as_bytes());
        crc.sum()
    };
    assert_eq!(frozen.map(|(text, _)| (text, checksum(text))), frozen);
}

#[test]
fn the_smallest_and_largest_of_each_family_read_back() {
    for &family in Family::ALL {
        for bound in [|parameter: &Parameter| parameter.least, |parameter: &Parameter| parameter.most] {
            let values = family
                .parameters()
                .iter()
                .map(|parameter| (parameter.key, parameter.write(bound(parameter))));
            let recipe = Recipe::new(family, values).unwrap();
            assert_eq!(recipe.to_string().parse(), Ok(recipe.clone()));
            assert!(read_text(&recipe.text()).is_ok(), "{recipe}");
        }
    }
    for wrong in [
        "vmc servers=257",
        "vmc load",
        "vmc colour=3",
        "vmc shape=1",
        "tanks tanks=6 cargoes=4",
        "sudoku",
        "",
    ] {
        assert!(wrong.parse::<Recipe>().is_err(), "{wrong}");
    }
}

#[test]
fn vmc_meets_its_load_and_needs_no_migration() {
    let sizes =
        [8, 32, 128].into_iter().flat_map(|servers| [(servers, 25, 1), (servers, 75, 2), (servers, 90, 3)]);
    for ((servers, load, seed), shape) in sizes.flat_map(|size| [(size, "mixed"), (size, "trace")]) {
        let draw = |placed| {
            let text = recipe(&format!(
                "vmc servers={servers} load={load} placed={placed} shape={shape} seed={seed}"
            ))
            .text();
            let Ok(Instance::Vmc(vmc)) = read_text(&text) else { panic!("{text}") };
            vmc
        };
        let (all, mut half) = (draw(100), draw(50));
        half.set_budget(0.0);
        let homes: Vec<u32> = all.vms.iter().map(|vm| vm.home.unwrap()).collect();
        assert_eq!(half.check(&homes), Ok(()));
        assert_eq!(half.vms.iter().filter(|vm| vm.home.is_some()).count(), homes.len().div_ceil(2));
        let Picture::Servers(hosts) = Picture::of_placement(&half, &homes) else { panic!() };
        let total = |part: fn(&picture::Host) -> i64| hosts.iter().map(part).sum::<i64>();
        let cpu = 100 * total(|host| host.cpu_used) / total(|host| host.server.cpu);
        let memory = 100 * total(|host| host.memory_used) / total(|host| host.server.memory);
        // First fit leaves CPU unused on the servers with little memory.
        let least = if shape == "trace" { load.min(80) } else { load } - 2;
        assert!(
            (least..=load).contains(&cpu.max(memory)),
            "{servers} servers: {cpu}% and {memory}% for {load}%"
        );
    }
}

/// Links and the keys of kept work hold a recipe's text, and earlier releases do not know the parameter.
#[test]
fn a_recipe_names_its_shape_only_if_that_is_not_the_default() {
    let names = |text| (recipe(text).to_string(), recipe(text).file_name());
    assert_eq!(
        names("vmc shape=mixed"),
        ("vmc servers=8 load=50 placed=50 seed=1".into(), "vmc-8-50-50-1.vmc".into())
    );
    assert_eq!(names("vmc shape=trace").0, "vmc servers=8 load=50 placed=50 shape=trace seed=1");
}

/// The figures are those of the two instances that survive of the papers' benchmark.
#[test]
fn the_trace_shape_has_the_statistics_of_the_papers_instances() {
    for (load, vms, servers_in_use) in [(25, 556.0, 50.0), (75, 1113.0, 111.0)] {
        let statistics = |seed| {
            let text =
                recipe(&format!("vmc servers=128 load={load} placed=100 shape=trace seed={seed}")).text();
            let Ok(Instance::Vmc(vmc)) = read_text(&text) else { panic!("{text}") };
            let jobs: Vec<_> = vmc.vms.chunk_by(|a, b| a.job == b.job).collect();
            assert!(vmc.vms.iter().all(|vm| vm.apart) && jobs.iter().all(|job| job.len() <= 30));
            let alone = jobs.iter().filter(|job| job.len() == 1).count() as f64;
            let homes: std::collections::BTreeSet<_> = vmc.vms.iter().map(|vm| vm.home).collect();
            [vmc.vms.len() as f64, homes.len() as f64, 1.0 - alone / vmc.vms.len() as f64]
        };
        let all: Vec<[f64; 3]> = (1..=6).map(statistics).collect();
        for (index, (expected, slack)) in
            [(vms, 0.25), (servers_in_use, 0.1), (0.8, 0.05)].into_iter().enumerate()
        {
            let mean = all.iter().map(|figures| figures[index]).sum::<f64>() / 6.0;
            assert!((mean / expected - 1.0).abs() < slack, "{mean} for {expected}");
        }
    }
}

/// The costs of what a picture shows, after checking that it is a solution of its problem.
fn costs_shown(picture: Picture) -> Vec<i64> {
    match picture {
        Picture::Routes(_) => unreachable!(),
        Picture::Knapsack { capacity, items } => {
            let packed = || items.iter().filter(|item| item.packed);
            assert!(packed().map(|item| item.weight).sum::<i64>() <= capacity);
            (0..2).map(|kind| packed().map(|item| item.profits[kind]).sum()).collect()
        }
        Picture::Assignment { sites, site_of, flows } => {
            let length = |(a, b): (usize, usize)| sites[site_of[a]].distance(sites[site_of[b]]);
            (0..2)
                .map(|kind| flows.iter().map(|flow| flow.amounts[kind] * length(flow.between)).sum())
                .collect()
        }
        Picture::Tanker { tanks, cargoes, .. } => {
            let room = |cargo| {
                tanks.iter().filter(|tank| tank.cargo == cargo).map(|tank| tank.capacity).sum::<i64>()
            };
            assert!(cargoes.iter().enumerate().all(|(cargo, &volume)| room(Some(cargo)) >= volume));
            vec![room(None), tanks.iter().filter(|tank| tank.cargo.is_some()).count() as i64]
        }
        Picture::Tour { maps, tour } => {
            let legs = || tour.iter().zip(tour.iter().cycle().skip(1));
            maps.iter().map(|map| legs().map(|(&a, &b)| map[a].distance(map[b])).sum()).collect()
        }
        Picture::Servers(_) => unreachable!(),
    }
}

#[test]
fn pictures_show_what_the_objectives_count() {
    let settings = Settings::from_pairs([("algorithm", "cld")]).unwrap();
    for family in ["knapsack items=8", "qap facilities=4", "tanks tanks=6 cargoes=3", "tsp cities=6"] {
        for seed in 0..5 {
            let text = recipe(&format!("{family} seed={seed}")).text();
            let (instance, reopened) =
                (read_text(&text).unwrap(), Recipe::of_text(&text.replace('\n', "\r\n")).unwrap());
            let (presenter, front) = (Presenter::new(&instance), solve(&instance, &settings, 1, 100).front());
            assert!(!front.is_empty(), "{reopened}");
            for point in front {
                let Solution::Assignment(assignment) = &point.solution else { panic!() };
                let shown = costs_shown(reopened.picture(presenter.true_names(assignment)).unwrap());
                assert_eq!(
                    shown.into_iter().map(Into::into).collect::<Vec<crate::model::Cost>>(),
                    presenter.costs(&point)
                );
            }
            assert_eq!(Recipe::of_text(&text.replacen(" +", " +1", 1)), None);
        }
    }
}

#[test]
fn the_solutions_of_a_tsp_are_its_tours() {
    assert_eq!(feasible_points(&read_text(&recipe("tsp cities=6").text()).unwrap()).len(), 5 * 4 * 3 * 2 / 2);
}
