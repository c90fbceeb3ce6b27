//! AES-256 in counter mode.

use super::BLOCK;
use aes::Aes256Enc;
use ctr::cipher::{Array, KeyIvInit, StreamCipherCore, StreamCipherSeekCore};

/// The stream is defined with a 128-bit counter. Positions are below 2^64 bytes, where the
/// 64-bit counter agrees with it and runs at twice the speed.
pub struct AesCtr(ctr::CtrCore<Aes256Enc, ctr::flavors::Ctr64BE>);

impl AesCtr {
    pub fn new(key: [u8; 32]) -> Self {
        Self(ctr::CtrCore::new(&key.into(), &Array::default()))
    }

    /// Writes consecutive blocks of the stream, starting with block `first`.
    pub fn fill(&mut self, first: u64, out: &mut [[u8; BLOCK]]) {
        let (blocks, _) = Array::slice_as_chunks_mut(out.as_flattened_mut());
        self.0.set_block_pos(2 * first);
        self.0.write_keystream_blocks(blocks);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// NIST SP 800-38A, F.5.5: the output blocks of CTR-AES256.
    #[test]
    fn the_cipher_gives_the_nist_counter_mode_blocks() {
        let key = hex::decode("603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4");
        let counter = hex::decode("f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff");
        let core = ctr::CtrCore::new_from_slices(&key.unwrap(), &counter.unwrap());
        let mut out = [[0; BLOCK]; 2];
        AesCtr(core.unwrap()).fill(0, &mut out);
        assert_eq!(
            hex::encode(out.as_flattened()),
            "0bdf7df1591716335e9a8b15c860c5025a6e699d536119065433863c8f657b94\
             1bc12c9c01610d5d0d8bd6a3378eca622956e1c8693536b1bee99c73a31576b6"
        );
    }

    /// NIST AESAVS, ECBKeySbox256, count 0: the plaintext is zero, as is our first counter.
    #[test]
    fn the_first_block_is_the_nist_known_answer() {
        let key = hex::decode("c47b0294dbbbee0fec4757f22ffeee3587ca4730c3d33b691df38bab076bc558");
        let mut out = [[0; BLOCK]];
        AesCtr::new(key.unwrap().try_into().unwrap()).fill(0, &mut out);
        assert_eq!(
            hex::encode(&out[0][..16]),
            "46f2fb342d6f0ab477476fc501242c5f"
        );
    }
}
