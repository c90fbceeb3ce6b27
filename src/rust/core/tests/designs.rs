mod common;

use common::enumerate;
use fairdraw_core::Watch;
use fairdraw_core::designs::{Allocation, Design, assign_arms, largest_remainders, sample_frame};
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
            let (allocation, mut arms) = (Allocation { ratio, block_sizes }, vec![0; count]);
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
