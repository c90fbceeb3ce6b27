//! Weighted draws as a whole. The unit tests beside the code show exactness.

mod common;

use common::{Script, aes, is_sample, seeded};
use fairdraw_core::samplers::weighted;
use fairdraw_core::{Source, Watch};
use proptest::prelude::*;

fn run(
    source: &mut dyn Source,
    weights: &[f64],
    replace: bool,
    size: usize,
    times: usize,
) -> Vec<i32> {
    let mut out = vec![0; size * times];
    weighted(
        source,
        weights,
        replace,
        size,
        &mut out,
        &mut Watch::never(),
    )
    .unwrap();
    out
}

/// The first weight is a tiny part of one unit, and that unit is number 0. The draws that follow
/// it are the digits of the accept step, which only a run of zeros gets through.
#[test]
fn the_accept_step_decides_the_rounded_unit() {
    for replace in [true, false] {
        for (values, item) in [(vec![0], 1), (vec![0, 1, 5], 2), (vec![0, 0, 0, 1, 5], 2)] {
            let mut script = Script {
                values,
                bounds: Vec::new(),
            };
            assert_eq!(run(&mut script, &[1e-60, 1.0], replace, 1, 1), [item]);
            assert_eq!(script.bounds.len(), script.values.len());
        }
    }
}

fn any_weights() -> impl Strategy<Value = Vec<f64>> {
    let any_size = prop::num::f64::POSITIVE | prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL;
    let weight = prop_oneof![Just(0.0), 0.0..1.0, any_size];
    let weights = prop_oneof![
        prop::collection::vec(weight, 1..60),
        prop::collection::vec(0.0..1.0, 1..3000)
    ];
    weights.prop_filter("no positive weight", |weights| {
        weights.iter().any(|&w| w > 0.0)
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn drawing_all_gives_just_the_positive_weights(seed: u64, weights in any_weights()) {
        let positive = weights.iter().filter(|&&weight| weight > 0.0).count();
        let sample = run(&mut aes(seed), &weights, false, positive, 1);
        prop_assert!(is_sample(&sample, weights.len() as u64));
        let repeated = run(&mut aes(seed), &weights, true, 500, 1);
        prop_assert!(sample.iter().chain(&repeated).all(|&item| weights[item as usize - 1] > 0.0));
        prop_assert_eq!(run(&mut aes(seed), &weights, false, positive / 2, 1), &sample[..positive / 2]);
    }

    #[test]
    fn many_samples_equal_repeated_calls(seed: u64, weights in any_weights(), replace: bool) {
        let size = weights.iter().filter(|&&weight| weight > 0.0).count().div_ceil(2);
        let (mut one, mut other) = (aes(seed), aes(seed));
        let repeated: Vec<i32> = (0..3).flat_map(|_| run(&mut one, &weights, replace, size, 1)).collect();
        prop_assert_eq!(run(&mut other, &weights, replace, size, 3), repeated);
        prop_assert_eq!(one.position(), other.position());
    }
}
