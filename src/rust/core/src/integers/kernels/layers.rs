//! The quick step of a ziggurat: a word as a point in one of 1,024 layers.

use crate::integers::uniform_from_word;

/// The layers of a ziggurat.
#[derive(Clone, Copy)]
pub struct Layers {
    /// Layer `i` reaches to `edges[i]`, and lies under the density up to `edges[i + 1]`.
    pub edges: &'static [f64; 1025],
    /// Whether the distribution has a negative half.
    pub signed: bool,
}

impl Layers {
    /// Both edges of the layer of each word, whose big-endian bytes these are. Loading them in
    /// pairs is quicker than the processors' own gathers.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn edges_of<const N: usize>(self, words: &[[u8; 8]; N]) -> [[f64; 2]; N] {
        std::array::from_fn(|i| {
            let layer = u64::from_be_bytes(words[i]) as usize % 1024;
            [self.edges[layer], self.edges[layer + 1]]
        })
    }

    /// The layer that the lowest 10 bits name, and the point in it that the top 52 do.
    #[inline(always)]
    pub fn point(self, word: u64) -> (usize, f64) {
        let layer = word as usize % 1024;
        (layer, uniform_from_word(word) * self.edges[layer])
    }

    /// The bit that can change a double's sign.
    #[inline(always)]
    pub(super) fn sign_mask(self) -> u64 {
        u64::from(self.signed) << 63
    }

    /// `x`, or `-x` if there is a negative half and bit 10 is set.
    #[inline(always)]
    pub fn with_sign(self, x: f64, word: u64) -> f64 {
        f64::from_bits(x.to_bits() | (word << 53 & self.sign_mask()))
    }
}
