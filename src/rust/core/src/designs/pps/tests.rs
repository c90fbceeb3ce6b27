//! Enumerates every random choice, in rational arithmetic. `chance.rs` tests the choices
//! themselves.

use super::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

const POPULATIONS: &[&[f64]] = &[
    &[1.0, 2.0, 3.0, 4.0, 5.0],
    &[1.0, 1.0, 1.0, 1.0],
    &[0.1, 0.2, 0.0, 0.3, 0.7],
    &[100.0, 1.0, 30.0, 2.0, 3.0],
    &[1e308, 1e308, 1.7e308, 0.9e308],
    &[5e-324, 1e-323, 2.5e-323, 5e-324],
    &[1e308, 5e-324, 1e308, 1.0],
    &[1.0 / 3.0, 1e-17, 1.0 + f64::EPSILON, 0.25],
];

type Law = BTreeMap<Vec<u32>, BigRational>;

/// The definition: cap the shares that reach 1, rescale the rest, and repeat.
fn wanted(weights: &[f64], size: usize) -> Vec<BigRational> {
    let exact = |weight: &f64| BigRational::from_float(*weight).unwrap();
    let mut shares: Vec<_> = weights.iter().map(exact).collect();
    let mut open: Vec<usize> = (0..weights.len()).filter(|&i| weights[i] > 0.0).collect();
    let mut places = size;
    loop {
        let sum: BigRational = open.iter().map(|&i| &shares[i]).sum();
        for &i in &open {
            shares[i] = (&shares[i] * BigInt::from(places) / &sum).min(One::one());
        }
        let before = open.len();
        open.retain(|&i| !shares[i].is_one());
        places -= before - open.len();
        if open.len() == before {
            return shares;
        }
    }
}

fn orders(units: &[u32]) -> Vec<Vec<u32>> {
    let starting_with = |&first: &u32| {
        let rest: Vec<u32> = units.iter().copied().filter(|&u| u != first).collect();
        orders(&rest)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    match units {
        [] => vec![Vec::new()],
        _ => units.iter().flat_map(starting_with).collect(),
    }
}

fn ratio<T: Mass>(top: T, bottom: &T) -> BigRational {
    BigRational::new(top.into().into(), bottom.clone().into().into())
}

fn pivotal_law<T: Mass>(shares: &Exact<T>) -> Law {
    let (mut law, orders) = (Law::new(), orders(&shares.others));
    for order in &orders {
        for answers in 0..1u32 << order.len() {
            let (mut sample, mut asked) = (shares.certain.clone(), 0);
            let mut path = BigRational::new(1.into(), orders.len().into());
            let answer = |top: T, bottom: &T| {
                let (yes, chance) = (answers >> asked & 1 == 1, ratio(top, bottom));
                path *= if yes {
                    chance
                } else {
                    BigRational::one() - chance
                };
                asked += 1;
                yes
            };
            let (order, select) = (order.iter().copied(), |unit| sample.push(unit));
            shares
                .pivotal(order, answer, select, &mut Watch::never())
                .unwrap();
            sample.sort_unstable();
            *law.entry(sample).or_default() += path;
        }
    }
    law.retain(|_, chance| !chance.is_zero());
    law
}

/// Starts that give the same sample lie in one interval, so bisection finds them all.
fn systematic_law<T: Mass>(shares: &Exact<T>) -> Law {
    let sample_from = |start: &T| {
        let mut sample = shares.certain.clone();
        let select = |unit| sample.push(unit);
        shares
            .systematic(start.clone(), select, &mut Watch::never())
            .unwrap();
        sample
    };
    if shares.total.is_zero() {
        return Law::from([(shares.certain.clone(), One::one())]);
    }
    let (mut law, mut start) = (Law::new(), T::zero());
    while start < shares.total {
        let (sample, mut same, mut end) =
            (sample_from(&start), start.clone(), shares.total.clone());
        while same.clone() + T::one() < end {
            let middle = (same.clone() + &end) / T::from(2);
            *if sample_from(&middle) == sample {
                &mut same
            } else {
                &mut end
            } = middle.clone();
        }
        law.insert(sample, ratio(end.clone() - start, &shares.total));
        start = end;
    }
    law
}

fn chance_of(law: &Law, units: &[usize]) -> BigRational {
    let holds = |sample: &[u32]| units.iter().all(|&unit| sample.contains(&(unit as u32)));
    law.iter()
        .filter(|entry| holds(entry.0))
        .map(|entry| entry.1)
        .sum()
}

fn check<T: Mass>(measures: Measures, wanted: &[BigRational], size: usize) {
    let shares = Exact::<T>::new(measures, size, false, &mut Watch::never()).unwrap();
    let pivotal = pivotal_law(&shares);
    for law in [&pivotal, &systematic_law(&shares)] {
        assert!(law.keys().all(|sample| sample.len() == size));
        assert!(chance_of(law, &[]).is_one());
        for (unit, wanted) in wanted.iter().enumerate() {
            assert_eq!(chance_of(law, &[unit]), *wanted);
            assert_eq!(Some(shares.of(unit)), wanted.to_f64());
        }
    }
    if size - shares.certain.len() >= 2 {
        for pair in orders(&shares.others) {
            assert!(!chance_of(&pivotal, &[pair[0] as usize, pair[1] as usize]).is_zero());
        }
    }
}

#[test]
fn marginals_and_size_are_exact_and_every_pivotal_pair_can_occur() {
    for weights in POPULATIONS {
        let measures = Measures::new(weights, None, &mut Watch::never()).unwrap();
        for size in 1..=weights.iter().filter(|&&weight| weight > 0.0).count() {
            check::<BigUint>(measures, &wanted(weights, size), size);
            if measures.bits < 100 {
                check::<u128>(measures, &wanted(weights, size), size);
            }
        }
    }
}

#[test]
fn a_sum_of_measures_is_not_rounded() {
    let values = [1e16, 1.0, 1e16, 1e308, 1e308];
    let measures = Measures::new(&values[..3], Some(&[2, 3]), &mut Watch::never()).unwrap();
    let share = |top: u64| ratio(u128::from(top), &20_000_000_000_000_001);
    check::<u128>(
        measures,
        &[share(10u64.pow(16) + 1), share(10u64.pow(16))],
        1,
    );
    let measures = Measures::new(&values, Some(&[3, 5]), &mut Watch::never()).unwrap();
    let shares = shares(measures, 1, false, &mut Watch::never()).unwrap();
    assert_eq!(shares.of(1), 1.0);
    assert!((shares.of(0) / 1e-292 - 1.0).abs() < 1e-15);
}

#[test]
fn both_widths_draw_the_same() {
    use crate::generators::{Stream, StreamKind};
    let weights: Vec<f64> = (1..400).map(|i| (f64::from(i) / 50.0).exp()).collect();
    let watch = &mut Watch::never();
    let measures = Measures::new(&weights, None, watch).unwrap();
    let narrow = Exact::<u128>::new(measures, 90, false, watch).unwrap();
    let wide = Exact::<BigUint>::new(measures, 90, false, watch).unwrap();
    for method in [Method::Pivotal, Method::Systematic] {
        let samples = [&narrow as &dyn Shares, &wide].map(|shares| {
            let (source, mut out) = (&mut Stream::new(StreamKind::Aes, b"1"), [0; 90]);
            shares.draw(source, method, &mut out, watch).unwrap();
            (out, source.position())
        });
        assert_eq!(samples[0], samples[1]);
    }
}
