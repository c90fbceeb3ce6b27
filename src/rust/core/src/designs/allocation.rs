//! Shares a sample among strata.

use super::Variance;
use crate::{Result, Watch};
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// Splits `total` in proportion to `counts`. Each share is rounded down, and what is left goes to
/// the largest remainders, the earlier on a tie.
pub fn largest_remainders(total: u32, counts: &[u32]) -> Vec<u32> {
    let sum = counts.iter().map(|&count| u64::from(count)).sum::<u64>();
    if sum == 0 {
        return vec![0; counts.len()];
    }
    let quota = |i: usize| u64::from(total) * u64::from(counts[i]);
    let mut order: Vec<usize> = (0..counts.len()).collect();
    let mut shares: Vec<u32> = order.iter().map(|&i| (quota(i) / sum) as u32).collect();
    let left = (total - shares.iter().sum::<u32>()) as usize;
    order.select_nth_unstable_by_key(left, |&i| (Reverse(quota(i) % sum), i));
    for &i in &order[..left] {
        shares[i] += 1;
    }
    shares
}

/// A stratum's claim to one more unit, when it has n of its N. That would lower the sum of
/// N² S² / n by S² times `top / bottom`, which is N² / n(n + 1).
struct Bid<'a> {
    stratum: usize,
    variance: &'a Variance,
    top: u128,
    bottom: u128,
    /// About log2 of the gain, with 1 for a `bottom` of 0.
    log2: f64,
}

impl<'a> Bid<'a> {
    fn new(stratum: usize, size: u32, count: u32, variance: &'a Variance) -> Self {
        let top = u128::from(count).pow(2);
        let bottom = u128::from(size) * (u128::from(size) + 1);
        Self {
            stratum,
            variance,
            top,
            bottom,
            log2: variance.log2 + libm::log2(top as f64 / bottom.max(1) as f64),
        }
    }

    fn is_infinite(&self) -> bool {
        self.bottom == 0 && !self.variance.is_zero()
    }

    /// Infinite gains are compared by N² S².
    fn compare_gains(&self, other: &Self) -> Ordering {
        // The logarithms are good to 1e-11, so they settle all but the closest cases.
        if (self.log2 - other.log2).abs() > 1e-9 {
            return self.log2.total_cmp(&other.log2);
        }
        let ours = self.top * other.bottom.max(1);
        let theirs = other.top * self.bottom.max(1);
        self.variance.compare_times(ours, other.variance, theirs)
    }
}

impl Ord for Bid<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.is_infinite().cmp(&other.is_infinite()))
            .then_with(|| self.compare_gains(other))
            .then_with(|| (self.top * other.bottom).cmp(&(other.top * self.bottom)))
            .then(other.stratum.cmp(&self.stratum))
    }
}

impl PartialOrd for Bid<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Bid<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Bid<'_> {}

/// Raises `sizes` until they come to `total`, or each is its stratum's count N, so as to minimise
/// the sum of N² S² / n. `variances` has each S². No rounding can change the result.
///
/// Each unit goes where it lowers the sum most, which is optimal because the sum is convex (Wright
/// 2017). A tie goes as it would with equal variances, and then to the earlier stratum. It takes
/// time in proportion to `total` times the logarithm of the number of strata.
pub fn optimal_sizes(
    total: u32,
    sizes: &mut [u32],
    counts: &[u32],
    variances: &[Variance],
    watch: &mut Watch,
) -> Result<()> {
    let bid = |i: usize, size: u32| {
        (size < counts[i]).then(|| Bid::new(i, size, counts[i], &variances[i]))
    };
    let mut bids: BinaryHeap<_> = (0..sizes.len()).filter_map(|i| bid(i, sizes[i])).collect();
    let left = total.saturating_sub(sizes.iter().sum());
    watch.each(left as usize, |_| {
        if let Some(Bid { stratum, .. }) = bids.pop() {
            sizes[stratum] += 1;
            bids.extend(bid(stratum, sizes[stratum]));
        }
    })
}
