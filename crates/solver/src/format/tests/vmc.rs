//! VMC files.

use super::*;
use crate::encoding::encode;
use crate::model::Vmc;
use crate::random::Random;
use crate::testing::random_vmc;

const FILE: &str =
    "2\n0 40 40 10 30\n1 20 60 5 25\n3\n7 0 10 10 True\n7 1 10 10 True\n8 0 5 20 False 0,1\n1\n7 1 1\n";

fn vmc(text: &str) -> Vmc {
    match read_text(text) {
        Ok(Instance::Vmc(vmc)) => vmc,
        other => panic!("{other:?} from {text}"),
    }
}

#[test]
fn spellings_of_one_file_are_one_instance() {
    let plain = vmc(FILE);
    assert_eq!(
        (plain.servers[1].memory, &plain.vms[2].barred[..], plain.vms[1].home),
        (60, &[0, 1][..], Some(1))
    );
    let files = [
        FILE.replace('\n', " \r\n\r\n").replace("True", "TRUE"),
        FILE.replace(' ', ";").replace('\n', ";;\n").replace("0,1", "\"0,1\""),
        FILE.replace("0,1", "[0, 1]").replace("40 40", "40.0 4e1"),
        format!("# fleet\n{}", FILE.replacen('\n', " # servers: two\n", 1)),
        FILE.replace("\n0 40", "\n9 40").replace("0,1", "9,1"),
    ];
    files.iter().for_each(|file| assert_eq!(vmc(file), plain, "{file}"));
}

#[test]
fn written_and_converted_instances_keep_their_meaning() {
    for seed in 0..25 {
        let mut original = random_vmc(&mut Random::new(seed), 2, 3);
        assert_eq!(vmc(&crate::generate::vmc_text(&original)).vms, original.vms);
        original.set_budget([100.0, 10.0][seed as usize % 2]);
        let text = written(|out| write_opb(out, &encode(&original).unwrap().formula, false));
        assert_eq!(true_front(&read_text(&text).unwrap()), true_front(&Instance::Vmc(original)), "{text}");
    }
}

#[test]
fn broken_files_are_refused() {
    let with = |old, new| FILE.replacen(old, new, 1);
    assert_refused(
        read,
        &[
            (&with("2\n", "3\n"), 1, "3 servers, but 2 follow"),
            (&with("2\n", "1\n"), 3, "number of VMs"),
            (&with("2\n", "99999999999\n"), 1, "number of servers"),
            (&with("1 20", "0 20"), 3, "already a server"),
            (&with("40 40", "40,5 40"), 2, "expected a server"),
            (&with("40 40", "40.5 40"), 2, "whole number"),
            (&with("40 40", "4.000 40"), 2, "whole number"),
            (&with("40 40", "0 40"), 2, "CPU capacity"),
            (&with("40 40", "1e12 1e12"), 2, "too large"),
            (&with("10 30", "30 10"), 2, "full power"),
            (&with("7 1 10", "7 0 10"), 6, "already a VM"),
            (&with("True", "Maybe"), 5, "True or False"),
            (&with("5 20", "0 0"), 7, "some CPU"),
            (&with("0,1", "2"), 7, "no server 2"),
            (&with("7 1 1\n", "9 1 1\n"), 9, "no VM 1 of job 9"),
            (&with("1\n7 1 1\n", "2\n7 1 1\n7 1 0"), 10, "twice"),
            (&with("1\n7 1 1\n", ""), 7, "write 0"),
            (&format!("{FILE}7 0 0"), 10, "past the three blocks"),
            ("0\n0\n0", 1, "at least one server"),
        ],
    );
}
