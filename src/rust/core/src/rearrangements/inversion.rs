//! The shifts under which a rearrangement is a hit.
//!
//! In the data's units, a linear statistic under the shift `mu` is `a - mu * b`. There `a` is the
//! statistic of the data, and `b` that of a unit shift alone. Unmoved, they are the effect and 1,
//! and `b` is never beyond 1 or -1. So each rearrangement is a hit on one interval of shifts.

/// A test to be inverted.
pub struct Inversion {
    /// The observed statistic under no shift.
    pub effect: f64,
    /// Whether absolute values are compared.
    pub absolute: bool,
    /// How far rounding may have moved a `b` from 1 or -1.
    pub tolerance: f64,
}

impl Inversion {
    /// The least and greatest shifts under which a rearrangement is a hit. Unless `absolute`, the
    /// least is for the upper tail and the greatest for the lower one.
    #[inline]
    fn ends(&self, a: f64, b: f64) -> (f64, f64) {
        if (if self.absolute { b.abs() } else { b }) >= 1.0 - self.tolerance {
            return (f64::NEG_INFINITY, f64::INFINITY);
        }
        // Where the statistic meets the observed one, and where it meets its negative.
        let residual = a - self.effect * b;
        let meets = self.effect - residual / (1.0 - b);
        if !self.absolute {
            return (meets, meets);
        }
        let mirrors = self.effect + residual / (1.0 + b);
        (meets.min(mirrors), meets.max(mirrors))
    }

    /// Of one batch, the least shifts that are below `lower`, and the greatest above `upper`.
    pub fn ends_beyond(&self, a: &[f64], b: &[f64], lower: f64, upper: f64) -> [Vec<f64>; 2] {
        let (mut lows, mut highs) = (vec![0.0; a.len()], vec![0.0; a.len()]);
        let (mut low_count, mut high_count) = (0, 0);
        // Every end is written and only some are counted, since a branch would be hard to predict.
        for (&a, &b) in a.iter().zip(b) {
            let (low, high) = self.ends(a, b);
            (lows[low_count], highs[high_count]) = (low, high);
            low_count += usize::from(low < lower);
            high_count += usize::from(high > upper);
        }
        lows.truncate(low_count);
        highs.truncate(high_count);
        [lows, highs]
    }
}

/// Keeps the lowest `count` of the `ends`, with the highest of those last.
pub fn keep_lowest(ends: &mut Vec<f64>, count: usize) {
    if (1..=ends.len()).contains(&count) {
        ends.select_nth_unstable_by(count - 1, f64::total_cmp);
    }
    ends.truncate(count);
}
