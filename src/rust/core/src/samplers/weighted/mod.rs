//! Weighted sampling that is exact for the doubles given.
//!
//! The weights are multiplied by a power of two, which loses nothing, and rounded up to whole
//! units. A draw picks one unit uniformly. Each item's first unit stands for the part that was
//! rounded, and is kept only with the probability that makes up the difference; otherwise the draw
//! starts again. So an item's chance is exactly proportional to its weight.

mod alias;
mod tree;
mod units;

use crate::integers::Cell;
use crate::{Error, Result, Source, Watch};

/// Samples of `size` items, for fewer than 2^31 weights. Each draw takes an item with probability
/// its weight over the sum of those that remain.
pub fn weighted<C: Cell>(
    source: &mut dyn Source,
    weights: &[f64],
    replace: bool,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let positive = count_positive(weights, watch)?;
    if positive == 0 && size > 0 {
        return Err(Error::Invalid("`prob` has no positive weight.".into()));
    }
    if positive < size && !replace {
        return Err(Error::Invalid(format!(
            "`prob` has too few positive weights ({positive}) to draw `size` = {size} without \
             replacement. Lower `size` or set `replace = TRUE`."
        )));
    }
    if out.is_empty() {
        Ok(())
    } else if replace {
        alias::Table::new(weights, watch)?.fill(source, out, watch)
    } else {
        tree::fill(source, weights, positive, size, out, watch)
    }
}

/// Also refuses any weight that is not a finite number of at least zero.
fn count_positive(weights: &[f64], watch: &mut Watch) -> Result<usize> {
    let valid = |weight: f64| (0.0..=f64::MAX).contains(&weight);
    let (mut positive, mut invalid) = (0, 0);
    watch.each(weights.len(), |i| {
        positive += usize::from(weights[i] > 0.0);
        invalid += usize::from(!valid(weights[i]));
    })?;
    if invalid == 0 {
        return Ok(positive);
    }
    let i = weights.iter().take_while(|&&weight| valid(weight)).count();
    let fault = match weights[i] {
        weight if weight.is_nan() => "NA or NaN".into(),
        weight if weight.is_infinite() => "infinite".into(),
        weight => format!("negative ({weight:?})"),
    };
    Err(Error::Invalid(format!(
        "`prob[{}]` is {fault}. Weights must be finite and at least zero.",
        i + 1
    )))
}
