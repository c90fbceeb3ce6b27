//! The number theory against brute force and published values.

use fairdraw_core::generators::Lcg;
use fairdraw_core::numerics::{has_full_period, shortest_dual_vector};

#[test]
fn full_period_agrees_with_running_the_generator() {
    for m in 1..=50u64 {
        for (a, c) in (0..m).flat_map(|a| (0..m).map(move |c| (a, c))) {
            let returns = (1..=m).scan(0, |x, _| {
                *x = (a * *x + c) % m;
                Some(*x)
            });
            let period = returns.take_while(|&x| x != 0).count() as u64 + 1;
            let lcg = Lcg::new(a.into(), c.into(), m.into()).unwrap();
            assert_eq!(has_full_period(lcg), period == m, "{a} {c} {m}");
        }
    }
}

/// The squared length of the vector found, after checking that it is in the lattice.
fn spectral(a: u128, m: u128, dimension: usize) -> i128 {
    let vector = shortest_dual_vector(Lcg::new(a, 0, m).unwrap(), dimension);
    let horner =
        |sum: u128, &x: &i64| (sum * a % m + i128::from(x).rem_euclid(m as i128) as u128) % m;
    assert_eq!(vector.iter().rev().fold(0, horner), 0);
    vector.iter().map(|&x| i128::from(x).pow(2)).sum()
}

/// The least squared length in the lattice, among vectors with no entry beyond `reach`.
fn brute_force(a: i128, m: i128, dimension: u32, reach: i128) -> Option<i128> {
    let side = 2 * reach + 1;
    let length = |code: i128| {
        let entries = (0..dimension).map(|i| code / side.pow(i) % side - reach);
        let (sum, length) = entries.fold((0, 0), |(sum, length), x| {
            ((sum * a + x) % m, length + x * x)
        });
        (sum == 0 && length > 0).then_some(length)
    };
    (0..side.pow(dimension)).filter_map(length).min()
}

#[test]
fn the_spectral_test_agrees_with_brute_force() {
    for m in [2, 7, 64, 101, 256] {
        for a in (0..m).step_by(1 + m as usize / 100 * 2) {
            for dimension in 2..=6 {
                let found = spectral(a, m, dimension as usize);
                assert_eq!(
                    brute_force(a as i128, m as i128, dimension, found.isqrt()),
                    Some(found)
                );
            }
        }
    }
}

/// Knuth, The Art of Computer Programming, volume 2, section 3.3.4, table 1.
#[test]
fn the_spectral_test_gives_the_published_values() {
    let rows = [
        (137, 256, [274, 30, 14, 6, 4]),
        (65539, 1 << 29, [536_936_458, 118, 116, 116, 116]),
        (69069, 1 << 32, [4_243_209_856, 2_072_544, 52804, 6990, 242]),
        (
            16807,
            (1 << 31) - 1,
            [282_475_250, 408_197, 21682, 4439, 895],
        ),
        (
            6_364_136_223_846_793_005,
            1 << 64,
            [
                8_810_664_174_654_508_192,
                6_398_304_806_574,
                4_112_636_266,
                45_662_836,
                1_846_368,
            ],
        ),
    ];
    for (a, m, expected) in rows {
        assert_eq!(
            [2, 3, 4, 5, 6].map(|dimension| spectral(a, m, dimension)),
            expected
        );
    }
}
