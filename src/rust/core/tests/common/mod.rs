//! Helpers for the integration tests.
#![allow(dead_code)]

use fairdraw_core::Source;
use fairdraw_core::generators::{Stream, StreamKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;

pub const KINDS: [StreamKind; 3] = [StreamKind::Aes, StreamKind::Sha256, StreamKind::Sha256Wide];

/// Property tests draw the same cases on every run.
pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn aes(seed: u64) -> Stream {
    Stream::new(StreamKind::Aes, seed.to_string().as_bytes())
}

/// Bounds of every bit length, half of them next to a power of two.
pub fn bound() -> impl Strategy<Value = u64> {
    (0..=53u32, any::<u64>(), 0..6u64).prop_map(|(bits, raw, edge)| {
        let power = 1u64 << bits;
        let m = if edge < 3 {
            power + edge - 1
        } else {
            1 + raw % power
        };
        m.clamp(1, 1 << 53)
    })
}

/// A source that plays a given sequence of integers, then zeros, and notes each bound.
#[derive(Default)]
pub struct Script {
    pub values: Vec<u64>,
    pub bounds: Vec<u64>,
}

impl Source for Script {
    fn below(&mut self, m: u64) -> u64 {
        self.bounds.push(m);
        self.values
            .resize(self.values.len().max(self.bounds.len()), 0);
        self.values[self.bounds.len() - 1]
    }

    fn uniform(&mut self) -> f64 {
        panic!("an exact sampler drew a uniform")
    }
}

/// Runs `sampler` on every sequence of integers that it can ask for. Gives for each outcome the
/// paths that led to it, each as the reciprocal of its probability.
pub fn enumerate<T: Ord>(mut sampler: impl FnMut(&mut Script) -> T) -> BTreeMap<T, Vec<u64>> {
    let mut outcomes = BTreeMap::<T, Vec<u64>>::new();
    let mut script = Script::default();
    loop {
        let outcome = sampler(&mut script);
        let paths = outcomes.entry(outcome).or_default();
        paths.push(script.bounds.iter().product());
        let Some(last) =
            (0..script.bounds.len()).rfind(|&i| script.values[i] + 1 < script.bounds[i])
        else {
            return outcomes;
        };
        script.values.truncate(last + 1);
        script.values[last] += 1;
        script.bounds.clear();
    }
}

/// `n (n - 1) ... (n - k + 1)`.
pub fn falling_factorial(n: u64, k: usize) -> usize {
    (0..k as u64).map(|i| n - i).product::<u64>() as usize
}

pub fn is_sample(values: &[i32], n: u64) -> bool {
    let distinct: std::collections::BTreeSet<_> = values.iter().collect();
    distinct.len() == values.len() && values.iter().all(|&v| v >= 1 && v as u64 <= n)
}
