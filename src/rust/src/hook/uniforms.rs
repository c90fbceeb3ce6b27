//! Uniforms made ahead of time, so that R's one call per number is cheap.

use fairdraw_core::Result;
use fairdraw_core::generators::{Generator, Snapshot};

const CAPACITY: usize = 1024;

/// The uniforms that follow one state. R overwrites the state without notice, so each use first
/// checks that it is still the one they were made for.
pub struct Uniforms {
    /// The state to which `values[next]` belongs.
    expected: Snapshot,
    values: [f64; CAPACITY],
    next: usize,
    len: usize,
    /// Positioned after `values[len - 1]`.
    generator: Option<Generator>,
}

impl Uniforms {
    pub const fn new() -> Self {
        Self {
            expected: Snapshot::BLANK,
            values: [0.0; CAPACITY],
            next: 0,
            len: 0,
            generator: None,
        }
    }

    /// The uniform that follows `state`, which moves past it, if that uniform is ready.
    #[inline(always)]
    pub fn take(&mut self, state: &mut Snapshot) -> Option<&f64> {
        let position = state.position();
        let ready = self.next < self.len
            && position == self.expected.position()
            && state.identity() == self.expected.identity();
        let value = self.values.get(self.next).filter(|_| ready)?;
        self.next += 1;
        state.set_position(position + 8);
        self.expected.set_position(position + 8);
        Some(value)
    }

    /// Makes the uniforms that follow `state`: few at first, and more while they are all used.
    pub fn refill(&mut self, state: &Snapshot) -> Result<()> {
        let continues = self.next == self.len && self.len > 0 && *state == self.expected;
        let len = if continues { 2 * self.len } else { 4 };
        self.forget();
        let mut generator = match self.generator.take() {
            Some(generator) if continues => generator,
            _ => state.restore()?,
        };
        self.len = len.min(CAPACITY);
        let values = &mut self.values[..self.len];
        generator.engine.source().fill_uniform(values);
        self.expected = *state;
        self.generator = Some(generator);
        Ok(())
    }

    /// Makes the next [`take`](Self::take) fail.
    pub fn forget(&mut self) {
        (self.next, self.len) = (0, 0);
    }
}
