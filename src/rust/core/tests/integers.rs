//! Mask-and-reject: exact by enumeration, and the same on every kernel.

mod common;

use common::{aes, bound, seeded};
use fairdraw_core::Source;
use fairdraw_core::integers::kernels::Kernel;
use fairdraw_core::integers::{Bounds, mask_and_reject, uniform_from_word};
use proptest::prelude::*;

#[test]
fn every_word_once_gives_every_value_equally_often() {
    const WORD: u32 = 13;
    for m in (1..=300).chain([1023, 1024, 1025, 4095, 4096, 4097, 8192]) {
        // Words count down to 0, which is always accepted, so the last draw ends on the last word.
        let mut words_left = 1u64 << WORD;
        let mut counts = vec![0; m as usize];
        while words_left > 0 {
            let value = mask_and_reject(m, |bits| {
                words_left -= 1;
                words_left >> (WORD - bits)
            });
            counts[value as usize] += 1;
        }
        let each = (1 << WORD) / m.next_power_of_two();
        assert!(counts.iter().all(|&count| count == each), "m = {m}");
    }
}

#[test]
fn uniforms_are_the_midpoints_of_a_52_bit_grid() {
    for word in [0, 4095, 4096, 1 << 63, 0x0123_4567_89ab_cdef, u64::MAX] {
        let expected = ((word >> 12) as f64 + 0.5) / (1u64 << 52) as f64;
        assert_eq!(uniform_from_word(word), expected);
        assert!(expected > 0.0 && expected < 1.0);
    }
}

#[test]
fn a_bound_of_one_consumes_nothing() {
    let mut stream = aes(1);
    assert_eq!(stream.below(1), 0);
    assert_eq!(stream.position(), 0);
}

fn check_kernels(seed: u64, start: u64, bounds: Bounds, count: usize) {
    let fresh = || {
        let mut stream = aes(seed);
        stream.seek(start);
        stream
    };
    let mut scalar = fresh();
    let expected: Vec<u64> = (0..count)
        .map(|i| scalar.below(bounds.after(i).first()))
        .collect();
    for kernel in Kernel::available() {
        let (mut stream, mut wide) = (fresh(), vec![u64::MAX; count]);
        kernel.fill_u64(&mut stream, bounds, &mut wide);
        assert_eq!(wide, expected, "{kernel:?} {bounds:?}");
        assert_eq!(
            stream.position(),
            scalar.position(),
            "{kernel:?} {bounds:?}"
        );
        if bounds.first() <= 1 << 32 {
            let (mut stream, mut narrow) = (fresh(), vec![u32::MAX; count]);
            kernel.fill_u32(&mut stream, bounds, &mut narrow);
            assert!(
                narrow.iter().map(|&v| u64::from(v)).eq(wide),
                "{kernel:?} {bounds:?}"
            );
            assert_eq!(
                stream.position(),
                scalar.position(),
                "{kernel:?} {bounds:?}"
            );
        }
    }
}

#[test]
fn kernels_follow_a_bound_that_falls_to_one_or_across_a_power_of_two() {
    for m in (1..400).chain([5000, 70_000]) {
        check_kernels(m, 0, Bounds::Falling(m), m as usize);
    }
    for bits in 11..53 {
        check_kernels(bits, 3, Bounds::Falling((1 << bits) + 700), 1500);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..seeded() })]

    #[test]
    fn kernels_match_the_scalar_definition(seed: u64, start in 0..70u64, m in bound(), count in 0..3000usize) {
        check_kernels(seed, start, Bounds::Fixed(m), count);
        check_kernels(seed, start, Bounds::Falling(m), count.min(m as usize));
    }

    #[test]
    fn kernels_make_the_scalar_uniforms(seed: u64, start in 0..70u64, count in 0..3000usize) {
        for kernel in Kernel::available() {
            let (mut scalar, mut stream) = (aes(seed), aes(seed));
            scalar.seek(start);
            stream.seek(start);
            let mut out = vec![0.0; count];
            kernel.fill_uniform(&mut stream, &mut out);
            prop_assert!(out.iter().all(|&u| u == scalar.uniform()));
            prop_assert_eq!(stream.position(), scalar.position());
        }
    }
}
