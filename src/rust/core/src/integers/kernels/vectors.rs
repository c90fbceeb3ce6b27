//! The loop that the vector kernels share.

use super::portable::{self, Progress, Rule, Word};
use bytemuck::Pod;

/// Byte order within each 16 bytes that turns big-endian words of `W` into native ones.
pub fn byte_swap<W, const BYTES: usize>() -> [u8; BYTES] {
    std::array::from_fn(|i| ((i % 16) ^ (size_of::<W>() - 1)) as u8)
}

/// Scans a vector `V` of words at a time, given three operations on it:
///
/// - `candidates` swaps the bytes of each word and shifts it;
/// - `at_most` gives a bit for each lane that is at most a limit;
/// - `pack` moves the lanes of a mask to the front.
///
/// Within one vector a falling bound drops by less than the number of lanes. So a lane is settled
/// unless it lies that close under the bound, and the rare vector with such a lane goes word by word.
#[inline(always)]
pub fn scan<W: Word + Pod, V: Pod>(
    rule: Rule,
    bytes: &[u8],
    out: &mut [W],
    candidates: impl Fn(V) -> V,
    at_most: impl Fn(V, u64) -> u32,
    pack: impl Fn(V, u32) -> V,
) -> Progress {
    let lanes = size_of::<V>() / size_of::<W>();
    let mut rule = rule;
    let mut progress = Progress::default();
    let mut chunks = bytes.chunks_exact(size_of::<V>());
    let read = |chunk| (chunk, candidates(bytemuck::pod_read_unaligned(chunk)));
    // Reading runs ahead of writing, because some processors make a load wait until they know
    // where every earlier store goes.
    let mut ahead = chunks.next().map(read);
    while let Some((chunk, values)) = ahead {
        ahead = chunks.next().map(read);
        let Some(slots) = out.get_mut(progress.written..progress.written + lanes) else {
            break;
        };
        let keep = at_most(values, rule.max);
        let kept = if rule.falling && keep != at_most(values, rule.max + 1 - lanes as u64) {
            portable::scan(rule, chunk, slots).written
        } else {
            slots.copy_from_slice(bytemuck::cast_slice(&[pack(values, keep)]));
            keep.count_ones() as usize
        };
        if rule.falling {
            rule.max -= kept as u64;
        }
        progress.read += lanes;
        progress.written += kept;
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
