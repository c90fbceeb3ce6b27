//! Doubles as whole numbers of units, and the exact step that undoes the rounding.

use crate::integers::bit_length;
use crate::{Result, Watch};

/// The accept step compares digits of this many bits.
pub const DIGIT_BITS: u32 = 20;

/// `weight` as `mantissa * 2^exponent`.
#[inline]
fn split(weight: f64) -> (u64, i32) {
    let bits = weight.abs().to_bits();
    let (biased, fraction) = ((bits >> 52) as i32, bits & ((1 << 52) - 1));
    (fraction | u64::from(biased > 0) << 52, biased.max(1) - 1075)
}

/// Multiplication by 2 to this power.
#[derive(Debug, Clone, Copy)]
pub struct Scale(pub i32);

impl Scale {
    /// A scale at which the weights, of which one must be positive, sum to between about `target`
    /// and twice that. A rough sum decides it: that of the units when the largest weight has 32
    /// bits.
    pub fn for_total(weights: &[f64], target: u64, watch: &mut Watch) -> Result<Self> {
        let mut largest = 0;
        watch.each(weights.len(), |i| {
            largest = weights[i].abs().to_bits().max(largest)
        })?;
        let (mantissa, exponent) = split(f64::from_bits(largest));
        let rough = Self(32 - bit_length(mantissa) as i32 - exponent);
        let mut sum = 0;
        watch.each(weights.len(), |i| sum += rough.units(weights[i]))?;
        // The least d for which sum * 2^d is at least the target.
        let (sum_zeros, target_zeros) = (sum.leading_zeros(), target.leading_zeros());
        let short = sum << sum_zeros < target << target_zeros;
        Ok(Self(
            rough.0 + sum_zeros as i32 - target_zeros as i32 + i32::from(short),
        ))
    }

    /// The scaled weight, rounded up.
    #[inline]
    pub fn units(self, weight: f64) -> u64 {
        let (mantissa, exponent) = split(weight);
        match exponent + self.0 {
            up @ 0.. => mantissa << up,
            down => {
                let shift = (-down).min(63);
                (mantissa + ((1 << shift) - 1)) >> shift
            }
        }
    }

    /// True with probability the fractional part of the scaled weight, or surely if it has none.
    /// It compares that fraction with a random one, a digit at a time, until they differ.
    #[cold]
    pub fn accept(self, weight: f64, mut random_digit: impl FnMut() -> u64) -> bool {
        let low_bits = |value: u128, count: u32| value & ((1 << count.min(127)) - 1);
        let (mantissa, exponent) = split(weight);
        let places = (-(exponent + self.0)).max(0) as u32;
        // What is left of the fraction is rest / 2^places.
        let mut rest = low_bits(mantissa.into(), places);
        if rest == 0 {
            return true;
        }
        let digits = places.div_ceil(DIGIT_BITS);
        rest <<= digits * DIGIT_BITS - places;
        for below in (0..digits).rev().map(|digit| digit * DIGIT_BITS) {
            let (ours, theirs) = ((rest >> below.min(127)) as u64, random_digit());
            rest = low_bits(rest, below);
            if theirs != ours || rest == 0 {
                return theirs < ours;
            }
        }
        false
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use num_rational::BigRational;

    /// Weights at the edges of what a double holds, and some ordinary ones.
    pub const CASES: &[&[f64]] = &[
        &[1.0],
        &[0.1, 0.2, 0.7],
        &[0.0, 3.0, -0.0, 1.0, 0.0],
        &[1e308, 1e308, 1e308],
        &[f64::MAX, 5e-324],
        &[5e-324, 1e-323, 2.5e-323],
        &[2.2250738585072014e-308, 1e-310],
        &[1e300, 1e-300, 3e-300],
        &[1.0 / 3.0, 1e-9, 1e-17, 1.0 + f64::EPSILON, 1e-40, 0.25],
    ];

    fn exact(value: f64) -> BigRational {
        BigRational::from_float(value).unwrap()
    }

    /// The probability that `accept` says yes, found by trying its digits one place at a time.
    fn chance_of_accepting(scale: Scale, weight: f64) -> BigRational {
        const BASE: u64 = 1 << DIGIT_BITS;
        // The answer to these digits, or `None` if it asks for more.
        let answer = |digits: &[u64]| {
            let mut asked = 0;
            let answer = scale.accept(weight, || {
                asked += 1;
                digits.get(asked - 1).copied().unwrap_or(0)
            });
            (asked <= digits.len()).then_some(answer)
        };
        let (mut digits, mut reach, mut chance) = (Vec::new(), exact(1.0), exact(0.0));
        let all: Vec<u64> = (0..BASE).collect();
        while answer(&digits).is_none() {
            let next = |digit: &u64| answer(&[&digits[..], &[*digit]].concat());
            let yes = all.partition_point(|digit| next(digit) == Some(true)) as u64;
            assert!(yes + 1 == BASE || next(&(yes + 1)) == Some(false));
            reach /= exact(BASE as f64);
            chance += &reach * exact(yes as f64);
            digits.push(yes);
        }
        if digits.is_empty() { reach } else { chance }
    }

    /// Checks that `count` units, one of them subject to the accept step, are exactly the weight.
    pub fn assert_exact(count: u64, scale: Scale, weight: f64) {
        let mass = match count {
            0 => exact(0.0),
            _ => exact((count - 1) as f64) + chance_of_accepting(scale, weight),
        };
        assert_eq!(mass, exact(weight) * exact(2.0).pow(scale.0), "{weight:e}");
    }
}
