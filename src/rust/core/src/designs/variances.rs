//! The variance of a column within each stratum, with nothing rounded.

use super::masses::split;
use crate::memory::ensure_room;
use crate::{Result, Watch};
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};
use std::cmp::Ordering;

/// A variance, as `top / bottom`, up to a factor that all strata share.
#[derive(Clone, Debug)]
pub struct Variance {
    top: BigUint,
    bottom: u64,
    /// Near enough to compare variances that are not close.
    pub(super) log2: f64,
}

impl Variance {
    /// The variance of every stratum when nothing is known of it.
    pub fn one() -> Self {
        Self::new(1u8.into(), 1)
    }

    fn new(top: BigUint, bottom: u64) -> Self {
        let dropped = top.bits().saturating_sub(64);
        let leading = (&top >> dropped).to_f64().unwrap_or(f64::NAN);
        let log2 = libm::log2(leading / bottom as f64) + dropped as f64;
        Self { top, bottom, log2 }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    /// Compares this variance times `ours` with the `other` times `theirs`.
    pub(super) fn compare_times(&self, ours: u128, other: &Self, theirs: u128) -> Ordering {
        if !self.is_zero() && self.top == other.top && self.bottom == other.bottom {
            return ours.cmp(&theirs);
        }
        (&self.top * other.bottom * ours).cmp(&(&other.top * self.bottom * theirs))
    }
}

/// A column of finite numbers, with what is known of each row.
#[derive(Clone, Copy)]
pub struct Spread<'a> {
    /// Each row's number.
    pub values: &'a [f64],
    /// How many rows each stands for, if not one.
    pub times: Option<&'a [f64]>,
    /// Each row's stratum, unless there is only one.
    pub strata: Option<&'a [i32]>,
    /// Each row's cluster, if the units are clusters. A cluster's value is the sum over its rows.
    pub clusters: Option<&'a [i32]>,
}

/// The sample variance among each stratum's units, of which it has `counts`. That of a single unit
/// is zero.
pub fn variances(spread: Spread, counts: &[u32], watch: &mut Watch) -> Result<Vec<Variance>> {
    let values = spread.values;
    let (mut lowest, mut highest) = (i32::MAX, i32::MIN);
    for (_, exponent) in values.iter().filter(|&&x| x != 0.0).map(|&x| split(x)) {
        (lowest, highest) = (lowest.min(exponent), highest.max(exponent));
    }
    // A value, times the least power of two that makes every value whole.
    let whole = |row: usize| {
        if values[row] == 0.0 {
            return BigInt::ZERO;
        }
        let (odd, exponent) = split(values[row]);
        BigInt::from(odd as i64 * values[row].signum() as i64) << (exponent - lowest) as u32
    };
    let times = |row: usize| spread.times.map_or(1, |times| times[row] as u64);
    let stratum = |row: usize| spread.strata.map_or(0, |strata| strata[row] as usize - 1);

    let clusters = spread.clusters.and_then(|numbers| numbers.iter().max());
    let clusters = clusters.map_or(0, |&count| count as usize);
    let bytes_each = 80 + highest.saturating_sub(lowest).max(0) as u128 / 8;
    ensure_room(bytes_each * (clusters as u128 + 5 * counts.len() as u128))?;

    let mut moments = vec![(BigInt::ZERO, BigInt::ZERO); counts.len()];
    let mut add = |stratum: usize, value: &BigInt, times: u64| {
        let all = value * times;
        moments[stratum].1 += &all * value;
        moments[stratum].0 += all;
    };
    if let Some(numbers) = spread.clusters {
        let mut sums = vec![(0, BigInt::ZERO); clusters];
        watch.each(values.len(), |row| {
            let cluster = &mut sums[numbers[row] as usize - 1];
            cluster.0 = stratum(row);
            cluster.1 += whole(row) * times(row);
        })?;
        watch.each(clusters, |i| add(sums[i].0, &sums[i].1, 1))?;
    } else {
        watch.each(values.len(), |i| add(stratum(i), &whole(i), times(i)))?;
    }
    let variance = |((sum, squares), &count): ((BigInt, BigInt), &u32)| {
        let n = u64::from(count);
        let top = squares * n - &sum * &sum;
        Variance::new(top.into_parts().1, (n * n.saturating_sub(1)).max(1))
    };
    Ok(moments.into_iter().zip(counts).map(variance).collect())
}
