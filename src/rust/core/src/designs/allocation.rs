//! Shares a sample among strata.

use std::cmp::Reverse;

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
