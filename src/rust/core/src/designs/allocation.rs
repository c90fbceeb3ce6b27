//! Shares a sample among strata.

use crate::{Result, Watch};
use std::cmp::Reverse;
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

/// Raises `sizes` until they come to `total`, or each is its stratum's count N, so as to minimise
/// the sum of N² S² / n. `variances` has each S², finite and at least zero.
///
/// Each unit goes where it lowers the sum most, which is optimal because the sum is convex (Wright
/// 2017). A tie goes as it would with equal variances, and then to the earlier stratum. It takes
/// time in proportion to `total` times the logarithm of the number of strata.
pub fn optimal_sizes(
    total: u32,
    sizes: &mut [u32],
    counts: &[u32],
    variances: &[f64],
    watch: &mut Watch,
) -> Result<()> {
    // Doubles that are not negative sort as their bits do.
    let bid = |i: usize, size: u32| {
        let (square, n) = (f64::from(counts[i]).powi(2), f64::from(size));
        let (gain, tie) = match size {
            0 if variances[i] > 0.0 => (f64::INFINITY, square * variances[i]),
            0 => (0.0, f64::INFINITY),
            _ => {
                let plain = square / (n * (n + 1.0));
                (plain * variances[i], plain)
            }
        };
        (size < counts[i]).then_some((gain.to_bits(), tie.to_bits(), Reverse(i)))
    };
    let mut bids: BinaryHeap<_> = (0..sizes.len()).filter_map(|i| bid(i, sizes[i])).collect();
    let left = total.saturating_sub(sizes.iter().sum());
    watch.each(left as usize, |_| {
        if let Some((_, _, Reverse(i))) = bids.pop() {
            sizes[i] += 1;
            bids.extend(bid(i, sizes[i]));
        }
    })
}
