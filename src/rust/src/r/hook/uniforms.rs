//! Uniforms made ahead of time, so that R's one call per number is cheap.

use fairdraw_core::Result;
use fairdraw_core::generators::{Generator, Snapshot};

const CAPACITY: usize = 1024;

/// The uniforms that follow one state. R overwrites the state without notice, so each use finds
/// its uniform from the state's own seed and position.
pub struct Uniforms {
    /// The state to which `values[0]` belongs.
    origin: Snapshot,
    values: [f64; CAPACITY],
    len: usize,
    /// Positioned after `values[len - 1]`.
    generator: Option<Generator>,
}

impl Uniforms {
    pub const fn new() -> Self {
        Self {
            origin: Snapshot::BLANK,
            values: [0.0; CAPACITY],
            len: 0,
            generator: None,
        }
    }

    /// The uniform that follows `state`, which moves past it, if that uniform is ready.
    #[inline(always)]
    pub fn take(&self, state: &mut Snapshot) -> Option<&f64> {
        let position = state.position();
        // A distance that is negative or not a multiple of 8 rotates into a huge index.
        let index = position
            .wrapping_sub(self.origin.position())
            .rotate_right(3);
        if index >= self.len as u64 || state.identity() != self.origin.identity() {
            return None;
        }
        state.set_position(position + 8);
        Some(&self.values[index as usize % CAPACITY])
    }

    /// Makes the uniforms that follow `state`: few at first, and more while they are all used.
    pub fn refill(&mut self, state: &Snapshot) -> Result<()> {
        let used = std::mem::take(&mut self.len);
        self.origin
            .set_position(self.origin.position() + 8 * used as u64);
        let (mut generator, len) = match self.generator.take() {
            Some(generator) if used > 0 && *state == self.origin => (generator, 2 * used),
            _ => {
                let generator = state.restore()?;
                self.origin = *state;
                (generator, 4)
            }
        };
        self.len = len.min(CAPACITY);
        let values = &mut self.values[..self.len];
        generator.engine.source().fill_uniform(values);
        self.generator = Some(generator);
        Ok(())
    }

    /// Makes the next [`take`](Self::take) fail.
    pub fn forget(&mut self) {
        self.len = 0;
    }
}
