//! Measures of size as whole numbers, with nothing rounded.

use crate::integers::bit_length;
use crate::{Result, Watch};
use num_bigint::{BigInt, BigUint};
use num_rational::Ratio;
use num_traits::{NumAssignRef, NumRef, ToPrimitive};
use std::ops::Shl;

/// A whole number: `u128` where that is wide enough, and `BigUint` elsewhere.
pub trait Mass:
    Clone
    + Ord
    + NumRef
    + NumAssignRef
    + ToPrimitive
    + From<u64>
    + Shl<u32, Output = Self>
    + Into<BigUint>
    + TryFrom<BigUint>
{
}

impl Mass for u128 {}
impl Mass for BigUint {}

/// The double nearest to `top / bottom`.
pub fn quotient<T: Mass>(top: &T, bottom: &T) -> f64 {
    let exact = |mass: &T| mass.to_u64().filter(|&value| value <= 1 << 53);
    if let (Some(top), Some(bottom)) = (exact(top), exact(bottom)) {
        return top as f64 / bottom as f64;
    }
    let big = |mass: &T| BigInt::from(mass.clone().into());
    let ratio = Ratio::new_raw(big(top), big(bottom));
    ratio.to_f64().unwrap_or(f64::NAN)
}

/// The size of a `value` other than zero, as `odd * 2^exponent`.
#[inline]
pub(super) fn split(value: f64) -> (u64, i32) {
    let (mantissa, exponent, _) = num_traits::Float::integer_decode(value);
    let zeros = mantissa.trailing_zeros();
    (mantissa >> zeros, i32::from(exponent) + zeros as i32)
}

/// The sizes of some units, each the exact sum of one or more doubles.
#[derive(Clone, Copy)]
pub struct Measures<'a> {
    values: &'a [f64],
    ends: Option<&'a [u32]>,
    /// Every value is a multiple of 2 to this power.
    lowest: i32,
    /// The sum of all masses has at most this many bits.
    pub(super) bits: u32,
}

impl<'a> Measures<'a> {
    /// The values must be finite and at least zero. Unit `i` has those from `ends[i - 1]` up to
    /// `ends[i]`, or without `ends` the one value `i`.
    pub fn new(values: &'a [f64], ends: Option<&'a [u32]>, watch: &mut Watch) -> Result<Self> {
        let (mut lowest, mut highest) = (i32::MAX, i32::MIN);
        watch.each(values.len(), |i| {
            if values[i] > 0.0 {
                let (odd, exponent) = split(values[i]);
                lowest = lowest.min(exponent);
                highest = highest.max(exponent + bit_length(odd) as i32);
            }
        })?;
        let widest = highest.saturating_sub(lowest).max(0) as u32;
        Ok(Self {
            values,
            ends,
            lowest,
            bits: widest + bit_length(values.len() as u64),
        })
    }

    pub(super) fn units(&self) -> usize {
        self.ends.map_or(self.values.len(), <[u32]>::len)
    }

    /// A unit's size, times the least power of two that makes every value whole.
    #[inline]
    pub(super) fn mass<T: Mass>(&self, unit: usize) -> T {
        let Some(ends) = self.ends else {
            return self.scaled(self.values[unit]);
        };
        let start = unit.checked_sub(1).map_or(0, |before| ends[before]);
        let values = &self.values[start as usize..ends[unit] as usize];
        let add = |sum: T, &value: &f64| sum + self.scaled::<T>(value);
        values.iter().fold(T::zero(), add)
    }

    #[inline]
    fn scaled<T: Mass>(&self, value: f64) -> T {
        if value > 0.0 {
            let (odd, exponent) = split(value);
            T::from(odd) << (exponent - self.lowest) as u32
        } else {
            T::zero()
        }
    }
}
