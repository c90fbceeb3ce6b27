mod common;

use common::{Script, enumerate};
use fairdraw_core::Watch;
use fairdraw_core::designs::{
    Allocation, Design, assign_arms, largest_remainders, odd_units, sample_frame,
};
use num_rational::Ratio;

fn chance(paths: &[u64]) -> Ratio<u64> {
    paths.iter().map(|&odds| Ratio::new(1, odds)).sum()
}

#[test]
fn largest_remainders_are_exact_and_ties_go_to_the_earlier() {
    assert_eq!(largest_remainders(10, &[6, 6, 2]), [4, 4, 2]);
    // The Alabama paradox: one more place in all costs the last stratum one.
    assert_eq!(largest_remainders(11, &[6, 6, 2]), [5, 5, 1]);
    assert_eq!(largest_remainders(2, &[1, 1, 1]), [1, 1, 0]);
    let half = (1 << 30) - 1;
    assert_eq!(
        largest_remainders(2 * half, &[half + 1, half]),
        [half, half]
    );
}

#[test]
fn every_unit_has_exactly_the_chance_that_the_ratio_gives() {
    let cases: [(&[i32], &[i32]); 5] = [
        (&[1, 1], &[]),
        (&[2, 1], &[]),
        (&[1, 3, 2], &[]),
        (&[1, 1], &[2, 4]),
        (&[2, 1], &[3, 6]),
    ];
    for ((ratio, block_sizes), count) in cases.iter().flat_map(|&c| (1..=5).map(move |n| (c, n))) {
        let lists = enumerate(|script| {
            let (allocation, mut arms) = (
                Allocation {
                    names: None,
                    ratio,
                    block_sizes,
                    balance: false,
                },
                vec![0; count],
            );
            assign_arms(
                script,
                &allocation,
                None,
                &mut arms,
                &mut [],
                &mut Watch::never(),
            )
            .unwrap();
            arms
        });
        for (arm, &share) in (1..).zip(ratio) {
            let share = Ratio::new(share as u64, ratio.iter().sum::<i32>() as u64);
            for unit in 0..count {
                let hits = lists.iter().filter(|(arms, _)| arms[unit] == arm);
                assert_eq!(
                    hits.map(|(_, paths)| chance(paths)).sum::<Ratio<u64>>(),
                    share
                );
            }
            let ideal = share * count as u64;
            for arms in lists.keys().filter(|_| block_sizes.is_empty()) {
                let got = Ratio::from(arms.iter().filter(|&&a| a == arm).count() as u64);
                assert!(got == ideal.floor() || got == ideal.ceil());
            }
        }
    }
}

/// The arms of strata of these `sizes`, end to end, with every draw taken from one source.
fn balanced(script: &mut Script, allocation: &Allocation, sizes: &[u64]) -> Vec<i32> {
    let (watch, mut arms) = (&mut Watch::never(), Vec::new());
    let odd = odd_units(script, allocation.ratio, sizes, watch).unwrap();
    for (&size, odd) in sizes.iter().zip(odd.chunks(allocation.ratio.len())) {
        let set = |_, arm, _| arms.push(arm);
        allocation
            .list(script, size as usize, Some(odd), watch, set)
            .unwrap();
    }
    arms
}

#[test]
fn balance_keeps_every_chance_exact_and_every_total_next_to_its_ideal() {
    let cases: [(&[i32], &[i32], &[u64]); 7] = [
        (&[1, 1], &[], &[3, 1, 3]),
        (&[2, 1], &[], &[1, 2, 4, 1]),
        (&[1, 1, 1], &[], &[2, 1, 2, 2]),
        (&[3, 1, 2], &[], &[1, 2, 1, 3]),
        (&[1, 2, 1, 1], &[], &[2, 1, 3]),
        (&[1, 1], &[2, 4], &[3, 1, 5]),
        (&[2, 1], &[3], &[4, 2, 1]),
    ];
    for (ratio, block_sizes, sizes) in cases {
        let allocation = Allocation {
            names: None,
            ratio,
            block_sizes,
            balance: true,
        };
        let lists = enumerate(|script| balanced(script, &allocation, sizes));
        for (arm, &share) in (1..).zip(ratio) {
            let share = Ratio::new(share as u64, ratio.iter().sum::<i32>() as u64);
            for unit in 0..sizes.iter().sum::<u64>() as usize {
                let hits = lists.iter().filter(|(arms, _)| arms[unit] == arm);
                assert_eq!(
                    hits.map(|(_, paths)| chance(paths)).sum::<Ratio<u64>>(),
                    share
                );
            }
            let is_near = |arms: &[i32]| {
                let ideal = share * arms.len() as u64;
                let got = Ratio::from(arms.iter().filter(|&&a| a == arm).count() as u64);
                got == ideal.floor() || got == ideal.ceil()
            };
            for arms in lists.keys() {
                assert!(is_near(arms));
                let mut rest = &arms[..];
                for &size in sizes {
                    assert!(is_near(rest.split_off(..size as usize).unwrap()));
                }
            }
        }
    }
}

#[test]
fn clusters_are_drawn_whole_and_equally_often() {
    let design = Design {
        rows: 6,
        strata: None,
        clusters: Some(&[1, 2, 1, 3, 2, 1]),
        measures: None,
        replace: false,
    };
    let samples = enumerate(|script| {
        sample_frame(script, &design, &[2], &mut Watch::never())
            .unwrap()
            .row
    });
    assert_eq!(samples.len(), 6);
    assert!(samples.contains_key(&vec![2, 5, 1, 3, 6]) && samples.contains_key(&vec![4, 2, 5]));
    assert!(samples.values().all(|paths| paths == &[6]));
}
