//! Bounded integers and uniforms from any generator.

mod cell;
mod engines;
mod floor;
#[allow(unsafe_code)]
pub mod kernels;
mod whole;

pub use cell::Cell;
pub use floor::Floor;
pub use whole::Whole;

/// The largest bound: every integer up to it is a double.
pub const MAX_BOUND: u64 = 1 << 53;

/// The number of bits needed to write `value`.
#[inline]
pub fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// An integer below `m`, exactly uniform if `bits(b)` gives `b` fair bits.
///
/// This is the definition that every kernel must match. It takes fewer than two tries on average.
#[inline]
pub fn mask_and_reject(m: u64, mut bits: impl FnMut(u32) -> u64) -> u64 {
    let width = bit_length(m - 1);
    loop {
        let candidate = bits(width);
        if candidate < m {
            return candidate;
        }
    }
}

/// `(x + 0.5) / 2^52` for the top 52 bits `x` of `word`.
#[inline]
pub fn uniform_from_word(word: u64) -> f64 {
    // The bits make 1 + x / 2^52 and the subtraction is exact. Unlike a cast, this vectorises.
    f64::from_bits(1f64.to_bits() | (word >> 12)) - (1.0 - f64::EPSILON / 2.0)
}

/// The exclusive upper bounds of a run of draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bounds {
    /// `m, m, m, ...`
    Fixed(u64),
    /// `m, m - 1, m - 2, ...`, for at most `m` draws.
    Falling(u64),
}

impl Bounds {
    /// The bound of the first draw.
    #[inline]
    pub fn first(self) -> u64 {
        let (Self::Fixed(m) | Self::Falling(m)) = self;
        m
    }

    /// The bounds that remain after `draws` draws.
    #[inline]
    pub fn after(self, draws: usize) -> Self {
        match self {
            Self::Fixed(_) => self,
            Self::Falling(m) => Self::Falling(m - draws as u64),
        }
    }
}

/// What a sampler needs of a generator. The `fill` methods are shortcuts for repeated single
/// draws: an override must give the same values and consume the same bits.
pub trait Source {
    /// An integer below `m`, for `m` from 1 to [`MAX_BOUND`].
    fn below(&mut self, m: u64) -> u64;

    /// A number between 0 and 1.
    fn uniform(&mut self) -> f64;

    /// One integer for each slot, with bounds of at most 2^32.
    fn fill_u32(&mut self, bounds: Bounds, out: &mut [u32]) {
        for (i, slot) in out.iter_mut().enumerate() {
            *slot = self.below(bounds.after(i).first()) as u32;
        }
    }

    /// One integer for each slot.
    fn fill_u64(&mut self, bounds: Bounds, out: &mut [u64]) {
        for (i, slot) in out.iter_mut().enumerate() {
            *slot = self.below(bounds.after(i).first());
        }
    }

    /// One uniform for each slot.
    fn fill_uniform(&mut self, out: &mut [f64]) {
        out.fill_with(|| self.uniform());
    }
}
