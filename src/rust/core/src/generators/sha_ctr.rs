//! SHA-256 of a seed and a decimal counter.

use super::BLOCK;
use super::sha_prefix::Prefix;

/// Block `i` is the digest of `prefix`, then `i` in decimal, then `suffix`.
pub struct ShaCtr {
    prefix: Prefix,
    suffix: Vec<u8>,
    /// The padded end of the message for one counter. The next differs only in its digits.
    ending: Vec<u8>,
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
            ending: Vec::new(),
        }
    }

    /// Writes consecutive blocks of the stream, starting with block `first`.
    pub fn fill(&mut self, first: u64, out: &mut [[u8; BLOCK]]) {
        let mut digits = 0..0;
        for (counter, block) in (first..).zip(out) {
            if !increment(&mut self.ending[digits.clone()]) {
                let text = counter.to_string();
                self.ending.clear();
                self.prefix
                    .write_ending(&[text.as_bytes(), &self.suffix], &mut self.ending);
                digits = self.prefix.tail.len()..self.prefix.tail.len() + text.len();
            }
            *block = self.prefix.digest(&self.ending);
        }
    }
}

/// Adds one to a decimal number in place. False if the sum needs another digit.
fn increment(digits: &mut [u8]) -> bool {
    for digit in digits.iter_mut().rev() {
        if *digit < b'9' {
            *digit += 1;
            return true;
        }
        *digit = b'0';
    }
    false
}
