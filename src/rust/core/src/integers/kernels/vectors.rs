//! The loops that the vector kernels share.

use super::Layers;
use super::portable::{self, Progress, Rule, Word};
use bytemuck::Pod;

/// Byte order within each 16 bytes that turns big-endian words of `W` into native ones.
pub fn byte_swap<W, const BYTES: usize>() -> [u8; BYTES] {
    std::array::from_fn(|i| ((i % 16) ^ (size_of::<W>() - 1)) as u8)
}

/// Scans a vector `V` of words at a time, given four operations on it:
///
/// - `candidates` swaps the bytes of each word and shifts it;
/// - `at_most` gives a bit for each lane that is at most a limit;
/// - `pack` moves the lanes of a mask to the front;
/// - `first_misfit` gives the first lane `i` whose value plus `i` is above a limit, or a large number.
///
/// A falling bound drops with each lane that is kept. The lanes are first compared with a bound
/// that is a vector out of date, so that no step waits for the last. If those then all fit where
/// they land, they are the right ones, and the rare vector where they do not goes word by word.
#[inline(always)]
pub fn scan<W: Word + Pod, V: Pod>(
    rule: Rule,
    bytes: &[u8],
    out: &mut [W],
    candidates: impl Fn(V) -> V,
    at_most: impl Fn(V, u64) -> u32,
    pack: impl Fn(V, u32) -> V,
    first_misfit: impl Fn(V, u64) -> u32,
) -> Progress {
    let lanes = size_of::<V>() / size_of::<W>();
    let (mut rule, mut earlier_max) = (rule, rule.max);
    let mut progress = Progress::default();
    for chunk in bytes.chunks_exact(size_of::<V>()) {
        let Some(slots) = out.get_mut(progress.written..progress.written + lanes) else {
            break;
        };
        let values = candidates(bytemuck::pod_read_unaligned(chunk));
        let keep = at_most(values, earlier_max);
        let (packed, mut kept) = (pack(values, keep), keep.count_ones());
        slots.copy_from_slice(bytemuck::cast_slice(&[packed]));
        if rule.falling {
            if first_misfit(packed, rule.max) < kept {
                kept = portable::scan(rule, chunk, slots).written as u32;
            }
            (earlier_max, rule.max) = (rule.max, rule.max - u64::from(kept));
        }
        progress.read += lanes;
        progress.written += kept as usize;
    }
    let rest = portable::scan(
        rule,
        &bytes[progress.read * size_of::<W>()..],
        &mut out[progress.written..],
    );
    Progress {
        read: progress.read + rest.read,
        written: progress.written + rest.written,
    }
}

/// See [`uniform_from_word`](crate::integers::uniform_from_word).
pub const ALMOST_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

/// `points` gives the points of `N` words, and a bit for each that is not within its inner edge.
#[inline(always)]
pub fn inner_points<const N: usize>(
    layers: Layers,
    bytes: &[u8],
    out: &mut [f64],
    points: impl Fn(&[[u8; 8]; N]) -> ([f64; N], u32),
) -> usize {
    let mut taken = 0;
    for (slots, words) in out
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(bytes.as_chunks().0.as_chunks().0)
    {
        let outside;
        (*slots, outside) = points(words);
        if outside != 0 {
            return taken + outside.trailing_zeros() as usize;
        }
        taken += N;
    }
    taken + portable::inner_points(layers, &bytes[8 * taken..], &mut out[taken..])
}
