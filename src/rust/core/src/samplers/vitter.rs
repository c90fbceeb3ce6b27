//! Algorithms X and Z of Vitter (1985), "Random sampling with a reservoir".
//!
//! After `t` items with a reservoir of `k`, the number of items to skip is at least `s` with
//! probability `(t + 1 - k) / (t + 1) * ... * (t + s - k) / (t + s)`. Both algorithms draw that
//! skip directly, in floating point, so they are not exact. `libm` rounds alike on all platforms.

use crate::integers::Cell;
use crate::{Error, Result, Source, Watch};
use libm::{expm1, log, log1p};

/// Vitter's switch-over: X while `t` is at most this many times `k`, and Z beyond.
const SWITCH: u64 = 22;

/// Each try of Z succeeds with probability above 0.95, so only a broken generator fails this many.
const MAX_TRIES: usize = 1000;

/// About `k log(n / k)` skips and as many integers; the order is not random.
pub fn reservoir_z<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let k = out.len() as u64;
    watch.each(out.len(), |i| out[i] = C::new(i as u64 + 1))?;
    let mut t = k;
    while t < n {
        let skip = if t <= SWITCH * k {
            skip_x(source, t, k, n)
        } else {
            skip_z(source, t as f64, k as f64)?
        };
        t = t.saturating_add(skip).saturating_add(1);
        if t <= n {
            out[source.below(k) as usize] = C::new(t);
        }
        watch.tick(8)?;
    }
    Ok(())
}

/// Inverts the distribution of the skip by a linear search.
fn skip_x(source: &mut dyn Source, t: u64, k: u64, n: u64) -> u64 {
    let v = source.uniform();
    let mut longer = 1.0;
    // Only a uniform of 0, which classic generators can give, would search to the end.
    let end = if v > 0.0 { n } else { t };
    let entering = (t + 1..=end).find(|&item| {
        longer *= (item - k) as f64 / item as f64;
        longer <= v
    });
    entering.unwrap_or(n + 1) - t - 1
}

/// Draws `x` from the density `g(x) = k / (t + x) * (t / (t + x))^k`, and keeps `s = floor(x)` with
/// probability `f(s) / (c g(x))`, where `f` is the skip's distribution and
/// `c = (t + 1) / (t - k + 1)`. A cheap lower bound `h` on `f` settles nearly every try.
fn skip_z(source: &mut dyn Source, t: f64, k: f64) -> Result<u64> {
    let rest = t - k + 1.0;
    for _ in 0..MAX_TRIES {
        let x = t * expm1(-log(source.uniform()) / k);
        let s = x.floor();
        // Logarithms of u c g(x), h(s) and f(s), each without the factor k that they share.
        let target = log(source.uniform() * (t + 1.0) / rest / (t + x)) - k * log1p(x / t);
        let h = -log(t + 1.0) - (k + 1.0) * log1p(s / rest);
        let f = || {
            // The product has k terms in one form and s in the other.
            let (terms, gap) = if k < s { (k, s) } else { (s, k) };
            let product: f64 = (0..terms as u64)
                .map(|i| log1p(-gap / (t + s - i as f64)))
                .sum();
            product - log(t + s + 1.0)
        };
        if x.is_infinite() || target <= h || target <= f() {
            return Ok(s as u64);
        }
    }
    Err(Error::Stuck)
}
