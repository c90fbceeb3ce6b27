//! The loops that the vector kernels share.

use super::Layers;
use super::portable::{self, Progress, Rule, Word};
use bytemuck::Pod;
use std::hint::black_box;

/// Byte order within each 16 bytes that turns big-endian words of `W` into native ones.
pub fn byte_swap<W, const BYTES: usize>() -> [u8; BYTES] {
    std::array::from_fn(|i| ((i % 16) ^ (size_of::<W>() - 1)) as u8)
}

/// For each mask of eight lanes, a byte for each lane: how many of the lanes before it are set.
pub static RANKS: [u64; 256] = {
    let mut table = [0; 256];
    let mut entry = 0;
    while entry < 8 * 256 {
        let (mask, lane) = (entry / 8, entry % 8);
        table[mask] |= ((mask % (1 << lane)).count_ones() as u64) << (8 * lane);
        entry += 1;
    }
    table
};

/// From this falling bound up, a word is seldom so near it that the drops matter.
const HIGH: u64 = 1 << 14;

/// Scans a vector `V` of words at a time, given four operations on it:
///
/// - `candidates` swaps the bytes of each word and shifts it;
/// - `fits` gives a bit for each lane whose value is at most a limit less that lane's drop;
/// - `ranks` gives each lane the number of a mask's bits that come before it;
/// - `pack` moves the lanes of a mask to the front.
///
/// A falling bound drops with each lane that is kept, so the right mask is the one that comes back
/// when its ranks are the drops. Each try at that settles at least one more lane. The first try
/// starts from the bound of two vectors ago, so that no step waits for the last.
#[inline(always)]
pub fn scan<W: Word + Pod, V: Pod>(
    rule: Rule,
    bytes: &[u8],
    out: &mut [W],
    candidates: impl Fn(V) -> V,
    fits: impl Fn(V, V, u64) -> u32,
    ranks: impl Fn(u32) -> V,
    pack: impl Fn(V, u32) -> V,
) -> Progress {
    let lanes = (size_of::<V>() / size_of::<W>()) as u64;
    let mut limits = Limits([rule.max; 3]);
    let (mut progress, last) = if !rule.falling {
        sift(
            bytes,
            out,
            candidates,
            pack,
            #[inline(always)]
            |values| fits(values, V::zeroed(), rule.max),
        )
    } else if rule.max >= HIGH {
        let most_drops = vector::<W, V>(|_| 3 * lanes);
        sift(
            bytes,
            out,
            candidates,
            pack,
            #[inline(always)]
            |values| {
                let mut keep = fits(values, V::zeroed(), limits.earlier());
                if keep != fits(values, most_drops, limits.earlier()) {
                    keep = settle(values, black_box(keep), limits.now(), &fits, &ranks);
                }
                limits.lower(keep)
            },
        )
    } else {
        // With the usual drops, the first try is wrong once or twice each time that the bound
        // halves.
        let halfway = rule.max - out.len() as u64 / 2;
        let kept_in_256 = halfway << rule.shift >> (8 * size_of::<W>() - 8);
        let usual_drop = |words| words * kept_in_256 / 256;
        let drops = vector::<W, V>(|lane| usual_drop(2 * lanes + lane));
        limits.0 = [2, 1, 0].map(|ago| rule.max + usual_drop(ago * lanes));
        sift(
            bytes,
            out,
            candidates,
            pack,
            #[inline(always)]
            |values| {
                let keep = fits(values, drops, limits.earlier());
                limits.lower(settle(values, keep, limits.now(), &fits, &ranks))
            },
        )
    };
    if let Some((keep, taken)) = last {
        progress.read += fits(ranks(keep), V::zeroed(), taken as u64 - 1).count_ones() as usize;
        return progress;
    }
    let rest = portable::scan(
        Rule {
            max: limits.now(),
            ..rule
        },
        &bytes[progress.read * size_of::<W>()..],
        &mut out[progress.written..],
    );
    Progress {
        read: progress.read + rest.read,
        written: progress.written + rest.written,
    }
}

/// The largest value to keep at the start of each of three vectors, the present one last.
struct Limits([u64; 3]);

impl Limits {
    fn earlier(&self) -> u64 {
        self.0[0]
    }

    fn now(&self) -> u64 {
        self.0[2]
    }

    /// Moves past a vector with these lanes kept, and passes them on.
    #[inline(always)]
    fn lower(&mut self, keep: u32) -> u32 {
        self.0 = [
            self.0[1],
            self.0[2],
            self.0[2] - u64::from(keep.count_ones()),
        ];
        keep
    }
}

/// The right mask under a bound that falls from `max`, from any first try.
#[inline(always)]
fn settle<V: Pod>(
    values: V,
    mut keep: u32,
    max: u64,
    fits: &impl Fn(V, V, u64) -> u32,
    ranks: &impl Fn(u32) -> V,
) -> u32 {
    while fits(values, ranks(keep), max) != keep {
        // The box keeps this on a branch. Otherwise each step would wait for it.
        keep = black_box(fits(values, ranks(keep), max));
    }
    keep
}

/// The vector with this value in each lane.
#[inline(always)]
fn vector<W: Word + Pod, V: Pod>(value: impl Fn(u64) -> u64) -> V {
    let mut vector = [V::zeroed()];
    for (slot, lane) in bytemuck::cast_slice_mut(&mut vector).iter_mut().zip(0..) {
        *slot = W::new(value(lane));
    }
    vector[0]
}

/// Writes the lanes that `choose` keeps, until the whole vectors in `bytes` run out or `out` is
/// full. The vector that fills it does not count as read, but gives its mask and the lanes taken
/// from it.
#[inline(always)]
fn sift<W: Pod, V: Pod>(
    bytes: &[u8],
    out: &mut [W],
    candidates: impl Fn(V) -> V,
    pack: impl Fn(V, u32) -> V,
    mut choose: impl FnMut(V) -> u32,
) -> (Progress, Option<(u32, usize)>) {
    let lanes = size_of::<V>() / size_of::<W>();
    let (mut read, mut written) = (0, 0);
    for chunk in bytes.chunks_exact(size_of::<V>()) {
        let Some(slots) = out.get_mut(written..written + lanes + 1) else {
            break;
        };
        let values = candidates(bytemuck::pod_read_unaligned(chunk));
        let keep = choose(values);
        slots[..lanes].copy_from_slice(bytemuck::cast_slice(&[pack(values, keep)]));
        read += lanes;
        written += keep.count_ones() as usize;
    }
    for chunk in bytes[read * size_of::<W>()..].chunks_exact(size_of::<V>()) {
        let values = candidates(bytemuck::pod_read_unaligned(chunk));
        let (keep, slots) = (choose(values), &mut out[written..]);
        let taken = slots.len().min(keep.count_ones() as usize);
        slots[..taken].copy_from_slice(&bytemuck::cast_slice(&[pack(values, keep)])[..taken]);
        written += taken;
        if written == out.len() {
            return (Progress { read, written }, Some((keep, taken)));
        }
        read += lanes;
    }
    (Progress { read, written }, None)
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
