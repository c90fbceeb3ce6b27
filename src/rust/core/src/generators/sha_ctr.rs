//! SHA-256 of a seed and a decimal counter.

use super::BLOCK;
use super::sha_prefix::Prefix;
use std::ops::Range;

/// Block `i` is the digest of `prefix`, then `i` in decimal, then `suffix`.
pub struct ShaCtr {
    prefix: Prefix,
    suffix: Vec<u8>,
    /// The padded ends of two successive messages. Later ones differ only in their digits.
    endings: [Vec<u8>; 2],
}

impl ShaCtr {
    /// The messages `seed,i`.
    pub fn counter_last(seed: &[u8]) -> Self {
        Self::new(Prefix::new(&[seed, b","]), Vec::new())
    }

    /// The messages `i,seed`.
    pub fn counter_first(seed: &[u8]) -> Self {
        Self::new(Prefix::new(&[]), [b",", seed].concat())
    }

    fn new(prefix: Prefix, suffix: Vec<u8>) -> Self {
        Self {
            prefix,
            suffix,
            endings: Default::default(),
        }
    }

    /// Writes consecutive blocks of the stream, starting with block `first`.
    ///
    /// Hashing a message whose digits were written just now stalls the processor. So two messages
    /// take turns, and each is brought up to date while the other is hashed.
    pub fn fill(&mut self, first: u64, out: &mut [[u8; BLOCK]]) {
        let mut digits = [0, 1].map(|turn| self.write_ending(turn, first + turn as u64));
        for (i, block) in out.iter_mut().enumerate() {
            let turn = i % 2;
            *block = self.prefix.digest(&self.endings[turn]);
            if !add_two(&mut self.endings[turn][digits[turn].clone()]) {
                digits[turn] = self.write_ending(turn, first + i as u64 + 2);
            }
        }
    }

    /// Writes out the ending for `counter`, and says where its digits are.
    fn write_ending(&mut self, turn: usize, counter: u64) -> Range<usize> {
        let (text, ending) = (counter.to_string(), &mut self.endings[turn]);
        ending.clear();
        self.prefix
            .write_ending(&[text.as_bytes(), &self.suffix], ending);
        self.prefix.tail.len()..self.prefix.tail.len() + text.len()
    }
}

/// Adds two to a decimal number in place. False if the sum needs another digit.
fn add_two(digits: &mut [u8]) -> bool {
    let mut carry = 2;
    for digit in digits.iter_mut().rev() {
        *digit += carry;
        if *digit <= b'9' {
            return true;
        }
        (*digit, carry) = (*digit - 10, 1);
    }
    false
}
