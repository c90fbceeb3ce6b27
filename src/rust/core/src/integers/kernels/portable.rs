//! The branch-free scalar kernel, and the terms that all kernels share.

use super::Layers;

/// A word of keystream: `u32` or `u64`.
pub trait Word: Copy {
    fn new(value: u64) -> Self;

    /// The big-endian value of exactly one word of bytes.
    fn read(bytes: &[u8]) -> u64;
}

macro_rules! impl_word {
    ($($word:ty),*) => {$(
        impl Word for $word {
            #[inline(always)]
            fn new(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn read(bytes: &[u8]) -> u64 {
                Self::from_be(bytemuck::pod_read_unaligned(bytes)).into()
            }
        }
    )*};
}
impl_word!(u32, u64);

/// Keep `word >> shift` when it is at most `max`. If `falling`, each value kept lowers `max` by
/// one; the caller asks for so few values that `shift` stays right and `max` stays positive.
#[derive(Clone, Copy)]
pub struct Rule {
    pub shift: u32,
    pub max: u64,
    pub falling: bool,
}

/// Words read and values written. A scan stops as soon as either side runs out.
#[derive(Default)]
pub struct Progress {
    pub read: usize,
    pub written: usize,
}

/// Stores every candidate and moves on only past the good ones, so that a rejection, which no
/// processor can predict, costs no branch.
#[inline(always)]
pub fn scan<W: Word>(rule: Rule, bytes: &[u8], out: &mut [W]) -> Progress {
    let mut progress = Progress::default();
    for word in bytes.chunks_exact(size_of::<W>()) {
        let Some(slot) = out.get_mut(progress.written) else {
            break;
        };
        let candidate = W::read(word) >> rule.shift;
        *slot = W::new(candidate);
        // Only the last comparison waits for the word before.
        let fallen = if rule.falling { progress.written } else { 0 };
        progress.written += usize::from((fallen as u64) < (rule.max + 1).saturating_sub(candidate));
        progress.read += 1;
    }
    progress
}

/// A [`scan`] with a falling `max`, whose width follows it. It must stay positive.
#[inline(always)]
pub fn scan_low(mut max: u32, bytes: &[u8], out: &mut [u32]) -> Progress {
    let mut progress = Progress::default();
    for word in bytes.as_chunks().0 {
        let Some(slot) = out.get_mut(progress.written) else {
            break;
        };
        *slot = u32::from_be_bytes(*word).wrapping_shr(max.leading_zeros());
        let kept = *slot <= max;
        max -= u32::from(kept);
        progress.written += usize::from(kept);
        progress.read += 1;
    }
    progress
}

pub use {scan as scan_u32, scan as scan_u64};

#[inline(always)]
pub fn inner_points(layers: Layers, bytes: &[u8], out: &mut [f64]) -> usize {
    for (i, (slot, word)) in out.iter_mut().zip(bytes.as_chunks().0).enumerate() {
        let word = u64::from_be_bytes(*word);
        let (layer, x) = layers.point(word);
        if x >= layers.edges[layer + 1] {
            return i;
        }
        *slot = layers.with_sign(x, word);
    }
    out.len()
}

#[inline(always)]
pub fn run<T>(plain: impl FnOnce() -> T) -> T {
    plain()
}
