//! The SHA-256 state after the fixed start of a family of messages.
//!
//! `sha2::Sha256` would serve, but copying and padding it for each digest costs as much as the
//! compression does, and its state has no stable stored form. The compression is `sha2`'s.

use super::BLOCK;
use sha2::block_api::compress256;

/// SHA-256's eight working words between blocks.
pub type Chain = [u32; 8];

/// FIPS 180-4, section 5.3.3.
const INITIAL: Chain = [
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
];

/// The start of a message, with its whole blocks already compressed.
#[derive(Clone)]
pub struct Prefix {
    pub chain: Chain,
    /// Bytes so far, compressed or not.
    pub len: u64,
    /// The last `len % 64` bytes.
    pub tail: Vec<u8>,
}

impl Prefix {
    pub fn new(parts: &[&[u8]]) -> Self {
        let mut prefix = Self {
            chain: INITIAL,
            len: 0,
            tail: Vec::new(),
        };
        parts.iter().for_each(|part| prefix.push(part));
        prefix
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.len += bytes.len() as u64;
        self.tail.extend_from_slice(bytes);
        let (blocks, _) = self.tail.as_chunks();
        compress256(&mut self.chain, blocks);
        self.tail.drain(..64 * blocks.len());
    }

    /// Appends to `out` the padded blocks that end the message made of this prefix and `parts`.
    pub fn write_ending(&self, parts: &[&[u8]], out: &mut Vec<u8>) {
        let added: usize = parts.iter().map(|part| part.len()).sum();
        out.extend_from_slice(&self.tail);
        parts.iter().for_each(|part| out.extend_from_slice(part));
        out.push(0x80);
        out.resize((out.len() + 8).next_multiple_of(64) - 8, 0);
        out.extend_from_slice(&(8 * (self.len + added as u64)).to_be_bytes());
    }

    /// The digest of the message that `ending` completes.
    #[inline]
    pub fn digest(&self, ending: &[u8]) -> [u8; BLOCK] {
        let mut chain = self.chain;
        compress256(&mut chain, ending.as_chunks().0);
        bytemuck::cast(chain.map(u32::to_be))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The three examples of FIPS 180-2, appendix B, each split between prefix and ending.
    #[test]
    fn digests_are_the_nist_known_answers() {
        let cases = [
            (
                "abc".to_string(),
                "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            ),
            (
                "abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq".to_string(),
                "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1",
            ),
            (
                "a".repeat(1_000_000),
                "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0",
            ),
        ];
        for (message, expected) in cases {
            let (start, rest) = message.as_bytes().split_at(message.len() / 2);
            let prefix = Prefix::new(&[start]);
            let mut ending = Vec::new();
            prefix.write_ending(&[rest], &mut ending);
            assert_eq!(hex::encode(prefix.digest(&ending)), expected);
        }
    }
}
