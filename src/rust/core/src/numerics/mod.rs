//! Exact number theory for the diagnostics.

mod counts;
mod period;
mod spectral;

pub use counts::{log2_surplus, outcomes};
pub use period::has_full_period;
pub use spectral::shortest_dual_vector;

/// How the floor method spreads 2^`bits` words over `m` values, for `bits` below 128: the words
/// that every value gets, and the number of values that get one more.
pub fn floor_shares(m: u64, bits: u32) -> (u128, u64) {
    let (words, m) = (1u128 << bits, u128::from(m));
    (words / m, (words % m) as u64)
}
