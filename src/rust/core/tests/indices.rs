//! Sampling with and without replacement.

mod common;

use common::{aes, bound, enumerate, falling_factorial, is_sample, seeded};
use fairdraw_core::integers::{Bounds, Cell};
use fairdraw_core::samplers::{dense, indices, integers, narrow, small, sparse};
use fairdraw_core::{Error, Result, Source, Watch};
use proptest::prelude::*;
use std::collections::HashMap;

type Sampler<C> = fn(&mut dyn Source, u64, usize, &mut [C], &mut Watch) -> Result<()>;

fn forms<C: Cell>() -> [Sampler<C>; 5] {
    [narrow::<C, u16>, narrow::<C, u32>, dense, small, sparse]
}

fn run<C: Clone + Default>(
    sampler: Sampler<C>,
    source: &mut dyn Source,
    n: u64,
    k: usize,
) -> Vec<C> {
    let mut out = vec![C::default(); k];
    sampler(source, n, k, &mut out, &mut Watch::never()).unwrap();
    out
}

fn by_definition(source: &mut dyn Source, n: u64, k: usize) -> Vec<f64> {
    let mut a = HashMap::new();
    let draw = |m: u64| {
        let j = source.below(m);
        let output = *a.get(&j).unwrap_or(&(j + 1));
        a.insert(j, *a.get(&(m - 1)).unwrap_or(&m));
        output as f64
    };
    (1..=n).rev().take(k).map(draw).collect()
}

#[test]
fn every_sequence_of_indices_gives_a_different_ordered_sample() {
    for sampler in forms::<i32>() {
        for n in 1..=7 {
            for k in 1..=n as usize {
                let outcomes = enumerate(|script| run(sampler, script, n, k));
                let count = falling_factorial(n, k);
                assert_eq!(outcomes.len(), count);
                for (sample, paths) in outcomes {
                    assert!(is_sample(&sample, n));
                    assert_eq!(paths, [count as u64]);
                }
            }
        }
    }
}

#[test]
fn the_forms_agree_where_one_takes_over_from_another() {
    for (n, k) in [
        (65_535, 65_535),
        (65_536, 65_536),
        (65_536, 65_535),
        (65_536, 4096),
        (65_537, 4096),
        (1_048_561, 65_535),
        (1_048_577, 65_536),
        (1 << 21, 200_000),
        ((1 << 21) + 1, 200_000),
        (2_100_000, 525_000),
        (2_100_001, 525_000),
        (i32::MAX as u64, 300_000),
        (300_000, 300_000),
    ] {
        let drawn: Vec<i32> = run(indices, &mut aes(n), n, k);
        assert!(
            drawn
                .into_iter()
                .map(f64::from)
                .eq(by_definition(&mut aes(n), n, k))
        );
    }
}

#[test]
fn failures_are_errors() {
    let mut out = vec![0.0; 1 << 18];
    let stopped = indices(
        &mut aes(1),
        1 << 40,
        out.len(),
        &mut out,
        &mut Watch::new(&|| true, 1),
    );
    assert_eq!(stopped, Err(Error::Interrupted));
    let refused = dense(&mut aes(1), 1 << 53, 1, &mut [0.0], &mut Watch::never());
    assert_eq!(refused, Err(Error::OutOfMemory(1 << 56)));
}

#[test]
fn the_sparse_form_tells_apart_places_that_share_a_bit() {
    for (n, k) in [(40, 2), (5000, 100), (1_000_000, 20_000), (1 << 53, 20_000)] {
        let (mut all, mut stream) = (vec![0.0; 40_000], aes(n));
        sparse(&mut aes(n), n, k, &mut all, &mut Watch::never()).unwrap();
        for sample in all.chunks(k) {
            assert_eq!(sample, by_definition(&mut stream, n, k));
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_form_equals_the_definition(seed: u64, n in 1..6000u64, share in 0.0..1.2f64) {
        let k = ((n as f64 * share) as usize).clamp(1, n as usize);
        let expected = by_definition(&mut aes(seed), n, k);
        for sampler in forms::<f64>() {
            prop_assert_eq!(&run(sampler, &mut aes(seed), n, k), &expected);
        }
        let whole: Vec<i32> = run(indices, &mut aes(seed), n, k);
        prop_assert!(whole.into_iter().map(f64::from).eq(expected));
    }

    #[test]
    fn a_sample_is_a_prefix_of_a_larger_one(seed: u64, n in bound(), k in 0..5000usize, fewer in 0..5000usize) {
        let k = k.min(n as usize);
        let larger: Vec<f64> = run(indices, &mut aes(seed), n, k);
        prop_assert_eq!(&larger, &by_definition(&mut aes(seed), n, k));
        let fewer = fewer.min(k);
        prop_assert_eq!(&run::<f64>(indices, &mut aes(seed), n, fewer), &larger[..fewer]);
    }

    #[test]
    fn many_samples_equal_repeated_calls(seed: u64, n in bound(), k in 1..300usize) {
        let k = k.min(n as usize);
        let mut all = vec![0.0; 3 * k];
        indices(&mut aes(seed), n, k, &mut all, &mut Watch::never()).unwrap();
        let mut stream = aes(seed);
        let expected: Vec<f64> = (0..3).flat_map(|_| by_definition(&mut stream, n, k)).collect();
        prop_assert_eq!(all, expected);
    }

    #[test]
    fn split_calls_equal_one_call(seed: u64, m in bound(), first in 0..3000usize, offset in -9..2i64) {
        let mut out = vec![0.0; 3000];
        let (head, tail) = out.split_at_mut(first);
        let mut stream = aes(seed);
        for part in [head, tail] {
            integers(&mut stream, Bounds::Fixed(m), offset, part, &mut Watch::never()).unwrap();
        }
        let mut scalar = aes(seed);
        prop_assert!(out.iter().all(|&v| v as i64 == scalar.below(m) as i64 + offset));
    }
}
