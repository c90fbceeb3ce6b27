//! The textbook samplers and the reservoir.

mod common;

use common::{Script, aes, enumerate, falling_factorial, is_sample, seeded};
use fairdraw_core::samplers::by_method;
use fairdraw_core::samplers::reservoir::{choose_slot, place};
use fairdraw_core::{Source, Watch};
use num_rational::Ratio;
use proptest::prelude::*;
use std::collections::BTreeMap;

fn run(method: &str, source: &mut dyn Source, n: u64, k: usize) -> Vec<i32> {
    let mut out = vec![0; k];
    by_method(method, source, n, k, &mut out, &mut Watch::never()).unwrap();
    out
}

fn sorted(mut sample: Vec<i32>) -> Vec<i32> {
    sample.sort_unstable();
    sample
}

fn choose(n: u64, k: usize) -> usize {
    falling_factorial(n, k) / falling_factorial(k as u64, k)
}

/// Checks that `sampler` gives each of `count` samples with probability exactly `1 / count`.
fn assert_uniform(n: u64, count: usize, sampler: impl FnMut(&mut Script) -> Vec<i32>) {
    let outcomes = enumerate(sampler);
    assert_eq!(outcomes.len(), count);
    for (sample, paths) in outcomes {
        assert!(is_sample(&sample, n));
        let chance: Ratio<u64> = paths.into_iter().map(|ways| Ratio::new(1, ways)).sum();
        assert_eq!(chance, Ratio::new(1, count as u64));
    }
}

fn small_cases() -> impl Iterator<Item = (u64, usize)> {
    (1..=7).flat_map(|n| (1..=n as usize).map(move |k| (n, k)))
}

#[test]
fn the_integer_methods_give_every_subset_exactly_the_same_chance() {
    for method in ["floyd", "reservoir-r", "sequential"] {
        for (n, k) in small_cases() {
            assert_uniform(n, choose(n, k), |script| sorted(run(method, script, n, k)));
        }
    }
}

#[test]
fn fisher_yates_and_the_reservoir_give_every_order_exactly_the_same_chance() {
    for (n, k) in small_cases() {
        let count = falling_factorial(n, k);
        assert_uniform(n, count, |script| run("fisher-yates", script, n, k));
        assert_uniform(n, count, |script| {
            let mut slots = Vec::new();
            for seen in 0..n {
                if let Some(slot) = choose_slot(script, seen, k as u64) {
                    place(&mut slots, k as u64, slot, seen as i32 + 1).unwrap();
                }
            }
            slots
        });
    }
}

/// Pearson's statistic against equal cells, in standard deviations from its mean.
fn deviation(counts: impl Iterator<Item = usize>, cells: usize, total: usize) -> f64 {
    let squares: f64 = counts.map(|count| (count * count) as f64).sum();
    let statistic = squares * cells as f64 / total as f64 - total as f64;
    (statistic - (cells - 1) as f64) / (2.0 * (cells - 1) as f64).sqrt()
}

#[test]
fn the_floating_point_methods_give_even_subset_frequencies() {
    // Algorithm Z takes over once more than 22 k items have passed.
    let around_the_switch = [
        (22, 1),
        (23, 1),
        (24, 1),
        (25, 1),
        (300, 1),
        (44, 2),
        (47, 2),
        (120, 2),
    ];
    let z = [(2, 1), (5, 2), (8, 7), (75, 3)]
        .into_iter()
        .chain(around_the_switch);
    let cases = z
        .map(|case| ("reservoir-z", case))
        .chain([("pikk", (6, 3))]);
    for (method, (n, k)) in cases {
        let (mut stream, mut counts, times) = (aes(n), BTreeMap::new(), 600_000);
        for _ in 0..times {
            let sample = sorted(run(method, &mut stream, n, k));
            *counts.entry(sample).or_insert(0) += 1;
        }
        assert!(counts.keys().all(|sample| is_sample(sample, n)));
        let z = deviation(counts.into_values(), choose(n, k), times);
        assert!(z < 4.0, "{method} {n} {k}: {z}");
    }
}

#[test]
fn algorithm_z_is_even_and_frugal_on_a_huge_population() {
    let (n, k, times) = (1_000_000_000_000, 40, 2000);
    let (mut stream, mut out) = (aes(1), vec![0.0; k * times]);
    by_method(
        "reservoir-z",
        &mut stream,
        n,
        k,
        &mut out,
        &mut Watch::never(),
    )
    .unwrap();
    for cell in [
        |item: u64| (item - 1) / 10_000_000_000,
        |item: u64| item % 100,
    ] {
        let mut counts = [0; 100];
        out.iter()
            .for_each(|&item| counts[cell(item as u64) as usize] += 1);
        assert!(deviation(counts.into_iter(), 100, out.len()) < 4.0);
    }
    // About k log(n / k) = 958 entries a sample, each from two uniforms and 1.6 words.
    assert!(stream.position() < times as u64 * 958 * 24);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn fisher_yates_is_the_plain_shuffle(seed: u64, n in 1..9000usize, k in 1..900usize) {
        let (k, mut stream) = (k.min(n), aes(seed));
        let mut a: Vec<i32> = (1..=n as i32).collect();
        for i in 0..k {
            a.swap(i, i + stream.below((n - i) as u64) as usize);
        }
        prop_assert_eq!(run("fisher-yates", &mut aes(seed), n as u64, k), &a[..k]);
    }
}
