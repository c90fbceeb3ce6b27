//! Compares a generator's states with a design's outcomes, where logarithms are too close to call.

use num_bigint::BigInt;
use num_rational::Ratio;
use num_traits::{One, ToPrimitive};

/// The number of samples of `k` from `n`.
pub fn outcomes(n: u64, k: u64, replace: bool, ordered: bool) -> BigInt {
    let choose =
        |n: u64, k: u64| (0..k.min(n - k)).fold(BigInt::one(), |c, i| c * (n - i) / (i + 1));
    match (replace, ordered) {
        _ if n == 1 => BigInt::one(),
        (true, true) => BigInt::from(n).pow(k as u32),
        (true, false) => choose(n + k - 1, k),
        (false, true) => (0..k).map(|i| BigInt::from(n - i)).product(),
        (false, false) => choose(n, k),
    }
}

/// log2 of the product of the `(base, power)` pairs over `outcomes`, with the right sign however
/// near they are.
pub fn log2_surplus(factors: impl Iterator<Item = (u64, u32)>, outcomes: &BigInt) -> f64 {
    let states: BigInt = factors
        .map(|(base, power)| BigInt::from(base).pow(power))
        .product();
    let excess = Ratio::new_raw(states - outcomes, outcomes.clone());
    libm::log1p(excess.to_f64().unwrap_or(f64::NAN)) / std::f64::consts::LN_2
}
