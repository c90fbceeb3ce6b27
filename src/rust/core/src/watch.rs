//! Lets the caller stop a long computation.

use crate::{Error, Result};

/// Units of work between polls. A unit is about one draw, so this is at most milliseconds.
const STRIDE: u64 = 1 << 17;

/// Steps that [`Watch::each`] runs without counting, so that the compiler sees a plain loop.
const RUN: usize = 4096;

/// Counts work, and now and then asks the caller whether to stop.
pub struct Watch<'a> {
    should_stop: &'a dyn Fn() -> bool,
    stride: u64,
    done: u64,
}

impl<'a> Watch<'a> {
    /// Polls `should_stop`. `slowness` is the generator's cost per draw, relative to the usual.
    pub fn new(should_stop: &'a dyn Fn() -> bool, slowness: u64) -> Self {
        Self {
            should_stop,
            stride: STRIDE / slowness.max(1),
            done: 0,
        }
    }

    /// A watch that never stops anything.
    pub fn never() -> Self {
        Self::new(&|| false, 1)
    }

    /// Records `work` units, and fails if the caller wants a stop.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<()> {
        self.done += work as u64;
        if self.done >= self.stride {
            self.done = 0;
            if (self.should_stop)() {
                return Err(Error::Interrupted);
            }
        }
        Ok(())
    }

    /// Runs `step` on each of `0..count`, as one unit of work each.
    #[inline]
    pub fn each(&mut self, count: usize, mut step: impl FnMut(usize)) -> Result<()> {
        for start in (0..count).step_by(RUN) {
            let end = count.min(start + RUN);
            (start..end).for_each(&mut step);
            self.tick(end - start)?;
        }
        Ok(())
    }
}
