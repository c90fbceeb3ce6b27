//! The flawed way to make integers, for study.

use super::Source;

/// Makes each integer as `floor(m * u)` from one uniform of the wrapped source.
pub struct Floor<'a>(pub &'a mut dyn Source);

impl Source for Floor<'_> {
    fn below(&mut self, m: u64) -> u64 {
        // The product can round up to m.
        ((m as f64 * self.0.uniform()) as u64).min(m - 1)
    }

    fn uniform(&mut self) -> f64 {
        self.0.uniform()
    }
}
