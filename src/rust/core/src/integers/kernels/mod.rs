//! Mask-and-reject in bulk, on the widest instructions that the processor has.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod layers;
mod portable;
mod scatter;
#[cfg(target_arch = "x86_64")]
mod vectors;

use super::{Bounds, Whole, bit_length, uniform_from_word};
use crate::generators::Stream;
pub use layers::Layers;
use portable::{Progress, Rule, Word};
pub use scatter::{Card, prefetch};
use std::sync::OnceLock;

/// From this falling bound down, runs of one width are too short to pay for their setting up.
const LOW: u64 = 64;

/// Fewer values than this are quicker to find without a vector.
const FEW: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// An implementation that this processor can run. All give the same draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel(Level);

/// Calls the function of this name in the kernel's module.
macro_rules! dispatch {
    ($kernel:expr, $function:ident($($argument:expr),*)) => {
        match $kernel.0 {
            Level::Portable => portable::$function($($argument),*),
            // SAFETY: a `Kernel` comes only from `available`, which detects these features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::$function($($argument),*) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512::$function($($argument),*) },
        }
    };
}

impl Kernel {
    /// Every kernel that this processor can run, fastest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            (Level::Avx512, avx512::detected()),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, avx2::detected()),
            (Level::Portable, true),
        ];
        let detected = levels.into_iter().filter(|level| level.1);
        detected.map(|level| Self(level.0)).collect()
    }

    /// The available kernel that `FAIRDRAW_KERNEL` names at first use, or else the fastest.
    #[inline]
    pub fn active() -> Self {
        static ACTIVE: OnceLock<Kernel> = OnceLock::new();
        *ACTIVE.get_or_init(|| {
            let wanted = std::env::var("FAIRDRAW_KERNEL").unwrap_or_default();
            let available = Self::available();
            let named = available.iter().find(|kernel| kernel.name() == wanted);
            *named.unwrap_or(&available[0])
        })
    }

    /// `"avx512"`, `"avx2"` or `"portable"`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
        }
    }

    /// [`Source::fill_u32`](super::Source::fill_u32) on this kernel.
    pub fn fill_u32(self, stream: &mut Stream, bounds: Bounds, out: &mut [u32]) {
        let in_runs = match bounds {
            Bounds::Fixed(_) => out.len(),
            Bounds::Falling(m) => m.saturating_sub(LOW).min(out.len() as u64) as usize,
        };
        let (out, mut low) = out.split_at_mut(in_runs);
        fill(stream, bounds, out, |rule, bytes, out| {
            dispatch!(self, scan_u32(rule, bytes, out))
        });
        let mut bound = bounds.after(in_runs).first() as u32;
        while !low.is_empty() && bound > 1 {
            let (bytes, wanted) = (
                stream.peek(4, 8 * low.len()),
                low.len().min(bound as usize - 1),
            );
            let progress = self.run(
                #[inline(always)]
                || portable::scan_low(bound - 1, bytes, &mut low[..wanted]),
            );
            stream.consume(4 * progress.read);
            bound -= progress.written as u32;
            low = &mut low[progress.written..];
        }
        low.fill(0);
    }

    /// [`Source::fill_u64`](super::Source::fill_u64) on this kernel.
    pub fn fill_u64(self, stream: &mut Stream, bounds: Bounds, out: &mut [u64]) {
        // Bounds above 2^32 read 8-byte words, and the rest 4-byte words.
        let wide = match (bounds, bounds.first().saturating_sub(1 << 32)) {
            (Bounds::Fixed(_), 1..) => out.len(),
            (_, excess) => excess.min(out.len() as u64) as usize,
        };
        let (wide_out, narrow_out) = out.split_at_mut(wide);
        fill(stream, bounds, wide_out, |rule, bytes, out| {
            dispatch!(self, scan_u64(rule, bytes, out))
        });
        let mut bounds = bounds.after(wide);
        for chunk in narrow_out.chunks_mut(512) {
            let narrow = &mut [0; 512][..chunk.len()];
            self.fill_u32(stream, bounds, narrow);
            for (slot, value) in chunk.iter_mut().zip(narrow) {
                *slot = u64::from(*value);
            }
            bounds = bounds.after(chunk.len());
        }
    }

    /// Turns words into points for as long as each lies within its layer's inner edge, and says how
    /// many that were. There must be a word for each slot.
    pub fn inner_points(self, layers: Layers, bytes: &[u8], out: &mut [f64]) -> usize {
        dispatch!(self, inner_points(layers, bytes, out))
    }

    /// Writes `top`, `top - 1` and so on.
    pub fn count_down<C: Whole>(self, top: u64, cells: &mut [C]) {
        self.run(
            #[inline(always)]
            || {
                for (cell, step) in cells.iter_mut().zip(0..) {
                    *cell = C::new(top) - C::from(step);
                }
            },
        );
    }

    /// For each `i`, swaps `deck[start + i]` with the cell `picks[i]` places before the last.
    pub fn swap_with_picks<C: Whole>(self, deck: &mut [C], start: usize, picks: &[C]) {
        self.run(
            #[inline(always)]
            || scatter::swap_with_picks(deck, start, picks),
        );
    }

    /// Replaces each pick by the cell of `deck` that it names, and that by the last one still in
    /// it.
    pub fn deal<C: Whole, D: Card>(self, deck: &mut [D], picks: &mut [C]) {
        self.run(
            #[inline(always)]
            || scatter::deal(deck, picks),
        );
    }

    /// Runs a plain loop, which the compiler vectorises for this kernel's instructions.
    #[inline(always)]
    pub(crate) fn run<T>(self, plain: impl FnOnce() -> T) -> T {
        dispatch!(self, run(plain))
    }

    pub(super) fn add(self, offset: i32, cells: &mut [i32]) {
        self.run(
            #[inline(always)]
            || {
                cells
                    .iter_mut()
                    .for_each(|cell| *cell = cell.wrapping_add(offset))
            },
        );
    }

    /// Reads the bits of each cell as an integer, and replaces them by that plus `offset`.
    pub(super) fn make_doubles(self, offset: i64, cells: &mut [f64]) {
        self.run(
            #[inline(always)]
            || {
                for cell in cells {
                    *cell = (cell.to_bits() as i64 + offset) as f64;
                }
            },
        );
    }

    /// [`Source::fill_uniform`](super::Source::fill_uniform) on this kernel.
    pub fn fill_uniform(self, stream: &mut Stream, mut out: &mut [f64]) {
        while !out.is_empty() {
            let bytes = stream.peek(8, 8 * out.len());
            let count = out.len().min(bytes.len() / 8);
            self.run(
                #[inline(always)]
                || {
                    for (slot, word) in out.iter_mut().zip(bytes.as_chunks().0) {
                        *slot = uniform_from_word(u64::from_be_bytes(*word));
                    }
                },
            );
            stream.consume(8 * count);
            out = &mut out[count..];
        }
    }
}

/// Feeds `scan` with keystream, in runs over which the number of bits to keep is constant.
fn fill<W: Word>(
    stream: &mut Stream,
    mut bounds: Bounds,
    mut out: &mut [W],
    scan: impl Fn(Rule, &[u8], &mut [W]) -> Progress,
) {
    let size = size_of::<W>();
    while !out.is_empty() {
        let max = bounds.first() - 1;
        if max == 0 {
            return out.fill(W::new(0));
        }
        let bits = bit_length(max);
        let falling = matches!(bounds, Bounds::Falling(_));
        let mut run = out.len();
        if falling {
            run = (max + 1 - (1 << (bits - 1))).min(run as u64) as usize;
        }
        let rule = Rule {
            shift: 8 * size as u32 - bits,
            max,
            falling,
        };
        // A falling bound rejects about 0.4 words for each that it keeps.
        let rejected = if falling && run < out.len() {
            0.45
        } else {
            ((1u64 << bits) - max) as f32 / max as f32
        };
        let bytes = stream.peek(
            size,
            size * (4 + (out.len() as f32 * (1.01 + rejected)) as usize),
        );
        let progress = if run < FEW {
            portable::scan(rule, bytes, &mut out[..run])
        } else {
            scan(rule, bytes, &mut out[..run])
        };
        stream.consume(size * progress.read);
        bounds = bounds.after(progress.written);
        out = &mut out[progress.written..];
    }
}
