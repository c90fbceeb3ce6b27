//! How each kind of generator feeds mask-and-reject.

use super::kernels::Kernel;
use super::{Bounds, Source, mask_and_reject, uniform_from_word};
use crate::generators::{Cryptorandom, Engine, Stream};
use rand_core::Rng;

impl Engine {
    /// The generator as a source of integers and uniforms.
    pub fn source(&mut self) -> &mut dyn Source {
        match self {
            Self::Stream(stream) => stream,
            Self::Cryptorandom(python) => python,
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
