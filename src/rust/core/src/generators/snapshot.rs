//! A byte-stream generator as a fixed number of 32-bit words, for hosts that copy state around.
//!
//! Format 1:
//!
//! | words | content |
//! | --- | --- |
//! | 1 | `FDRW` |
//! | 1 | format version |
//! | 1 | kind code |
//! | 1 | length of the seed in bytes |
//! | 4 | the start of SHA-256 of the kind code and the seed |
//! | 2 | position, low word first |
//! | 512 | the seed in UTF-8, packed big-endian and padded with zeros |
//!
//! Later formats must keep the length and the first two words, and go on reading this one.

use super::fields::{MAGIC, check_header, ensure};
use super::{Engine, Generator, Kind, Stream};
use crate::{Error, Result};
use sha2::{Digest, Sha256};

const FORMAT: u32 = 1;

/// A generator's whole state. Any bits may be written into it; reading checks them.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub struct Snapshot {
    header: [u32; 8],
    position: [u32; 2],
    seed: [u32; Self::MAX_SEED / 4],
}

impl Snapshot {
    /// The longest seed, in bytes.
    pub const MAX_SEED: usize = 2048;
    /// The length in words.
    pub const WORDS: usize = size_of::<Self>() / 4;
    /// All zeros, which is no generator.
    pub const BLANK: Self = Self {
        header: [0; 8],
        position: [0; 2],
        seed: [0; Self::MAX_SEED / 4],
    };

    /// The snapshot made of these words, if there are as many as it needs.
    pub fn from_words(words: &[u32]) -> Option<Self> {
        let (header, rest) = words.split_first_chunk()?;
        let (position, seed) = rest.split_first_chunk()?;
        Some(Self {
            header: *header,
            position: *position,
            seed: seed.try_into().ok()?,
        })
    }

    /// The words, in the order in which they lie in memory.
    pub fn to_words(&self) -> Vec<u32> {
        [&self.header[..], &self.position, &self.seed].concat()
    }

    /// Records a byte-stream generator.
    pub fn new(generator: &Generator) -> Result<Self> {
        let (kind, seed) = (generator.kind, generator.seed.as_bytes());
        if !matches!(kind, Kind::Stream(_)) {
            return Err(Error::Invalid(format!(
                "The hook cannot run on a \"{}\" generator. Use the kind \"aes\", \"sha256\" or \
                 \"sha256-wide\".",
                kind.name()
            )));
        }
        if seed.len() > Self::MAX_SEED {
            return Err(Error::Invalid(format!(
                "`seed` has {} bytes, but the hook's limit is {}. Use a shorter seed.",
                seed.len(),
                Self::MAX_SEED
            )));
        }
        let mut snapshot = Self::BLANK;
        let digest = Sha256::new_with_prefix([kind.code()])
            .chain_update(seed)
            .finalize();
        let fields = [MAGIC, FORMAT, kind.code().into(), seed.len() as u32];
        snapshot.header[..4].copy_from_slice(&fields);
        pack(&digest[..16], &mut snapshot.header[4..]);
        pack(seed, &mut snapshot.seed);
        snapshot.set_position(generator.position());
        Ok(snapshot)
    }

    /// The generator that was recorded.
    pub fn restore(&self) -> Result<Generator> {
        let kind = self.kind()?;
        let bytes = self.seed.map(u32::to_be_bytes);
        let seed = bytes.as_flattened().get(..self.header[3] as usize);
        let seed = seed.and_then(|seed| str::from_utf8(seed).ok());
        let mut generator = Generator::new(kind, seed.ok_or(Error::Damaged)?)?;
        ensure(self.position() < Stream::POSITION_LIMIT)?;
        if let Engine::Stream(stream) = &mut generator.engine {
            stream.seek(self.position());
        }
        ensure(Self::new(&generator)? == *self)?;
        Ok(generator)
    }

    /// The kind, which can be read even if the rest is damaged.
    pub fn kind(&self) -> Result<Kind> {
        check_header(self.header[0], self.header[1], FORMAT)?;
        let kind = Kind::from_code(self.header[2])?;
        ensure(matches!(kind, Kind::Stream(_)))?;
        Ok(kind)
    }

    /// Bytes consumed so far.
    #[inline]
    pub fn position(&self) -> u64 {
        u64::from(self.position[0]) | u64::from(self.position[1]) << 32
    }

    /// Moves to `position`.
    #[inline]
    pub fn set_position(&mut self, position: u64) {
        self.position = [position as u32, (position >> 32) as u32];
    }

    /// A 128-bit digest of the kind and seed, which is quick to compare.
    #[inline]
    pub fn identity(&self) -> &[u32] {
        &self.header[4..]
    }
}

fn pack(bytes: &[u8], words: &mut [u32]) {
    for (word, chunk) in words.iter_mut().zip(bytes.chunks(4)) {
        let mut padded = [0; 4];
        padded[..chunk.len()].copy_from_slice(chunk);
        *word = u32::from_be_bytes(padded);
    }
}
