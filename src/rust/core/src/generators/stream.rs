//! A seekable, buffered byte stream over any of the counter-mode generators.

use super::BLOCK;
use super::aes_ctr::AesCtr;
use super::sha_ctr::ShaCtr;
use rand_core::{Infallible, TryCryptoRng, TryRng};
use sha2::{Digest, Sha256};

/// The most blocks made at once: 8 KiB, which stays in the first-level cache.
const MAX_BLOCKS: usize = 256;

/// The widest AES instructions make this many blocks in the time that a quarter of them take
/// singly.
const AES_BATCH: usize = 32;

/// The generators that are plain byte streams.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StreamKind {
    /// AES-256 of a counter, under the key SHA-256(seed).
    Aes,
    /// SHA-256(`seed,i`).
    Sha256,
    /// SHA-256(`i,seed`).
    Sha256Wide,
}

enum Blocks {
    Aes(Box<AesCtr>),
    Sha(ShaCtr),
}

/// A byte stream and a position in it. The buffer never shows in the output.
pub struct Stream {
    blocks: Blocks,
    /// Its first `filled` bytes are the stream's, from position `base` on.
    buffer: Vec<u8>,
    filled: usize,
    base: u64,
    /// Where drawing began, since the last seek.
    start: u64,
    /// Bytes of `buffer` already consumed.
    used: usize,
}

impl Stream {
    /// Stored positions must be below this, so that no amount of drawing overflows one.
    pub const POSITION_LIMIT: u64 = 1 << 63;

    /// The stream of `seed`, at position 0.
    pub fn new(kind: StreamKind, seed: &[u8]) -> Self {
        match kind {
            StreamKind::Aes => Self::from_key(Sha256::digest(seed).into()),
            StreamKind::Sha256 => Self::over(Blocks::Sha(ShaCtr::counter_last(seed))),
            StreamKind::Sha256Wide => Self::over(Blocks::Sha(ShaCtr::counter_first(seed))),
        }
    }

    /// The AES stream under `key` itself.
    pub fn from_key(key: [u8; 32]) -> Self {
        Self::over(Blocks::Aes(Box::new(AesCtr::new(key))))
    }

    /// The same as [`from_key`](Self::from_key), in the memory that this stream already has.
    pub fn restart_with_key(&mut self, key: [u8; 32]) {
        match &mut self.blocks {
            Blocks::Aes(aes) => **aes = AesCtr::new(key),
            blocks => *blocks = Blocks::Aes(Box::new(AesCtr::new(key))),
        }
        self.seek(0);
    }

    fn over(blocks: Blocks) -> Self {
        Self {
            blocks,
            buffer: Vec::new(),
            filled: 0,
            base: 0,
            start: 0,
            used: 0,
        }
    }

    /// Bytes consumed so far.
    pub fn position(&self) -> u64 {
        self.base + self.used as u64
    }

    /// Moves to `position`, in constant time.
    pub fn seek(&mut self, position: u64) {
        (self.base, self.start) = (position, position);
        (self.filled, self.used) = (0, 0);
    }

    /// The next bytes, at least `need` of them (at most 32), without consuming any.
    /// `expect` is how many the caller thinks it will use in all.
    #[inline]
    pub fn peek(&mut self, need: usize, expect: usize) -> &[u8] {
        if self.filled - self.used < need {
            self.refill(expect.max(need));
        }
        &self.buffer[self.used..self.filled]
    }

    /// Consumes bytes that [`peek`](Self::peek) has shown.
    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.used += count;
    }

    /// It makes what is expected, or a quarter of what has been drawn so far. So a short call
    /// throws little away, and a long one works in large batches.
    #[inline(never)]
    fn refill(&mut self, expect: usize) {
        let position = self.position();
        self.used = (position % BLOCK as u64) as usize;
        self.base = position - self.used as u64;
        let wanted = ((self.used + expect) as u64).max((position - self.start) / 4);
        let mut count = wanted.div_ceil(BLOCK as u64).min(MAX_BLOCKS as u64) as usize;
        if count % AES_BATCH > AES_BATCH / 4 && matches!(self.blocks, Blocks::Aes(_)) {
            count = count.next_multiple_of(AES_BATCH);
        }
        self.filled = count * BLOCK;
        if self.buffer.len() < self.filled {
            self.buffer.resize(self.filled, 0);
        }
        let first = self.base / BLOCK as u64;
        let (out, _) = self.buffer[..self.filled].as_chunks_mut();
        match &mut self.blocks {
            Blocks::Aes(aes) => aes.fill(first, out),
            Blocks::Sha(sha) => sha.fill(first, out),
        }
    }

    #[inline]
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let mut bytes = [0; N];
        bytes.copy_from_slice(&self.peek(N, N)[..N]);
        self.consume(N);
        bytes
    }
}

/// Words are big-endian.
impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::from_be_bytes(self.take()))
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_be_bytes(self.take()))
    }

    fn try_fill_bytes(&mut self, mut out: &mut [u8]) -> Result<(), Infallible> {
        while !out.is_empty() {
            let bytes = self.peek(1, out.len());
            let count = bytes.len().min(out.len());
            out[..count].copy_from_slice(&bytes[..count]);
            self.consume(count);
            out = &mut out[count..];
        }
        Ok(())
    }
}

impl TryCryptoRng for Stream {}
