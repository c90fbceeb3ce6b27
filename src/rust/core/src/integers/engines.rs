//! How each kind of generator feeds mask-and-reject.

use super::kernels::Kernel;
use super::{Bounds, Source, mask_and_reject, uniform_from_word};
use crate::generators::{Classic, Cryptorandom, Engine, Stream};
use crate::{Error, Result};
use rand_core::Rng;

impl Engine {
    /// The generator as a source of integers and uniforms.
    pub fn source(&mut self) -> &mut dyn Source {
        match self {
            Self::Stream(stream) => stream,
            Self::Cryptorandom(python) => python,
            Self::Classic(classic) => classic,
        }
    }

    /// [`source`](Self::source), unless the generator is a classic one.
    pub fn cryptographic(&mut self) -> Result<&mut dyn Source> {
        match self {
            Self::Classic(_) => Err(Error::Classic),
            _ => Ok(self.source()),
        }
    }

    /// Fails if the draws made so far must be thrown away.
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Classic(classic) if classic.stuck => Err(Error::Stuck),
            _ => Ok(()),
        }
    }
}

impl Source for Stream {
    #[inline]
    fn below(&mut self, m: u64) -> u64 {
        mask_and_reject(m, |bits| match bits {
            0 => 0,
            1..=32 => u64::from(self.next_u32() >> (32 - bits)),
            _ => self.next_u64() >> (64 - bits),
        })
    }

    #[inline]
    fn uniform(&mut self) -> f64 {
        uniform_from_word(self.next_u64())
    }

    fn fill_u32(&mut self, bounds: Bounds, out: &mut [u32]) {
        Kernel::active().fill_u32(self, bounds, out);
    }

    fn fill_u64(&mut self, bounds: Bounds, out: &mut [u64]) {
        Kernel::active().fill_u64(self, bounds, out);
    }

    fn fill_uniform(&mut self, out: &mut [f64]) {
        Kernel::active().fill_uniform(self, out);
    }
}

impl Source for Cryptorandom {
    fn below(&mut self, m: u64) -> u64 {
        mask_and_reject(m, |count| self.bits(count))
    }

    fn uniform(&mut self) -> f64 {
        self.fraction()
    }
}

/// Outputs that one integer may use before the generator counts as stuck. A sound one needs at most
/// 53 a try, and succeeds more often than not.
const PATIENCE: u32 = 100_000;

/// Bits are the top bits of an output, or of several if one has too few. A range that is not a
/// power of two is cut into equal cells, and an output in the remainder is rejected.
impl Source for Classic {
    fn below(&mut self, m: u64) -> u64 {
        let (range, mut outputs) = (self.range(), 0);
        mask_and_reject(m, |mut wanted| {
            let mut bits = 0;
            while wanted > 0 && !self.stuck {
                let count = wanted.min(range.ilog2());
                let cell = self.output() / (range >> count) as u64;
                if cell >> count == 0 {
                    bits = bits << count | cell;
                    wanted -= count;
                }
                outputs += 1;
                self.stuck = outputs > PATIENCE;
            }
            bits
        })
    }

    fn uniform(&mut self) -> f64 {
        self.fraction()
    }
}
