//! The generator of the Python package cryptorandom 0.4, for replaying its draws.

use super::BLOCK;
use super::fields::{Reader, ensure};
use super::sha_prefix::Prefix;
use crate::{Error, Result};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand_core::{Infallible, TryRng};

/// The longest jump, in bytes. It hashes one byte for each block, so this takes under a second.
const JUMP_LIMIT: u64 = 1 << 31;

/// Block `i` is the SHA-256 of the seed, a comma and `i` zero bytes.
#[derive(Clone)]
pub struct Cryptorandom {
    message: Prefix,
    /// The length of the message for block 0.
    start: u64,
    /// Bits kept for integers, and their number. The first integer drawn fills it.
    pool: Option<(BigUint, u32)>,
}

impl Cryptorandom {
    pub(super) fn new(seed: &[u8]) -> Self {
        let message = Prefix::new(&[seed, b","]);
        Self {
            start: message.len,
            message,
            pool: None,
        }
    }

    pub(super) fn position(&self) -> u64 {
        (self.message.len - self.start) * BLOCK as u64
    }

    pub(super) fn jump(&mut self, bytes: u64) -> Result<()> {
        if bytes > JUMP_LIMIT {
            return Err(Error::Invalid(format!(
                "`bytes` = {bytes} is over 2^31, the longest jump for a \"cryptorandom\" \
                 generator, which cannot jump in constant time. Make several jumps."
            )));
        }
        let blocks = bytes.div_ceil(BLOCK as u64) as usize;
        for done in (0..blocks).step_by(4096) {
            self.message.push(&[0; 4096][..(blocks - done).min(4096)]);
        }
        Ok(())
    }

    fn block(&mut self) -> [u8; BLOCK] {
        let mut ending = Vec::with_capacity(128);
        self.message.write_ending(&[], &mut ending);
        let block = self.message.digest(&ending);
        self.message.push(&[0]);
        block
    }

    fn number(&mut self) -> BigUint {
        BigUint::from_bytes_be(&self.block())
    }

    /// A whole block, rounded to the nearest double, over 2^256.
    pub fn fraction(&mut self) -> f64 {
        libm::ldexp(self.number().to_f64().unwrap_or(0.0), -256)
    }

    /// The lowest `count` bits of the pool, for `count` below 64.
    pub fn bits(&mut self, count: u32) -> u64 {
        let (mut pool, mut held) = self.pool.take().unwrap_or_else(|| (self.number(), 256));
        if held < count {
            pool |= self.number() << held;
            held += 256;
        }
        let low = pool.iter_u64_digits().next().unwrap_or(0);
        self.pool = Some((pool >> count, held - count));
        low & ((1 << count) - 1)
    }

    /// Writes the hash state, which would take time in proportion to the position to recompute:
    /// the chain (32 bytes), the uncompressed tail, 0 or 1 for whether the pool was ever filled,
    /// and if so its size in bits (4 bytes) and its value (32 bytes, little-endian).
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend(
            self.message
                .chain
                .iter()
                .flat_map(|word| word.to_be_bytes()),
        );
        out.extend(&self.message.tail);
        out.push(self.pool.is_some().into());
        if let Some((pool, held)) = &self.pool {
            out.extend(held.to_be_bytes());
            let mut bytes = pool.to_bytes_le();
            bytes.resize(BLOCK, 0);
            out.extend(bytes);
        }
    }

    pub(super) fn read(&mut self, position: u64, reader: &mut Reader) -> Result<()> {
        self.message.len = self.start + position / BLOCK as u64;
        for word in &mut self.message.chain {
            *word = reader.u32()?;
        }
        self.message.tail = reader.bytes((self.message.len % 64) as usize)?.to_vec();
        if reader.array()? != [0] {
            let held = reader.u32()?;
            ensure(held <= 256)?;
            self.pool = Some((BigUint::from_bytes_le(reader.bytes(BLOCK)?), held));
        }
        Ok(())
    }
}

/// Every call takes whole blocks and drops what it does not need.
impl TryRng for Cryptorandom {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> std::result::Result<u32, Infallible> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> std::result::Result<u64, Infallible> {
        Ok(u64::from_be_bytes(self.block().as_chunks().0[0]))
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> std::result::Result<(), Infallible> {
        for chunk in out.chunks_mut(BLOCK) {
            chunk.copy_from_slice(&self.block()[..chunk.len()]);
        }
        Ok(())
    }
}
