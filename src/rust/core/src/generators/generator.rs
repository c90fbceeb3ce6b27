//! A generator of any kind, together with the seed that made it.

use super::{Classic, ClassicKind, Cryptorandom, Stream, StreamKind};
use crate::{Error, Result};

/// The furthest position a jump may reach. Callers hold positions in doubles.
const JUMP_LIMIT: u64 = 1 << 53;

/// Every kind of generator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A counter-mode byte stream.
    Stream(StreamKind),
    /// The Python package's generator.
    Cryptorandom,
    /// An ordinary generator.
    Classic(ClassicKind),
}

/// Each kind's code in stored states, which must never change, and its public name.
const KINDS: &[(Kind, u8, &str)] = &[
    (Kind::Stream(StreamKind::Aes), 1, "aes"),
    (Kind::Stream(StreamKind::Sha256), 2, "sha256"),
    (Kind::Stream(StreamKind::Sha256Wide), 3, "sha256-wide"),
    (Kind::Cryptorandom, 4, "cryptorandom"),
    (Kind::Classic(ClassicKind::Lcg), 5, "lcg"),
    (Kind::Classic(ClassicKind::Randu), 6, "randu"),
    (Kind::Classic(ClassicKind::Minstd), 7, "minstd"),
    (Kind::Classic(ClassicKind::SuperDuper), 8, "super-duper"),
    (Kind::Classic(ClassicKind::WichmannHill), 9, "wichmann-hill"),
    (Kind::Classic(ClassicKind::Kiss), 10, "kiss"),
    (Kind::Classic(ClassicKind::Mt19937), 11, "mt19937"),
    (Kind::Classic(ClassicKind::Pcg32), 12, "pcg32"),
    (Kind::Classic(ClassicKind::Xorshift), 13, "xorshift"),
    (
        Kind::Classic(ClassicKind::LaggedFibonacci),
        14,
        "lagged-fibonacci",
    ),
];

impl Kind {
    /// The kind with this public name.
    pub fn from_name(name: &str) -> Result<Self> {
        let row = KINDS.iter().find(|row| row.2 == name);
        row.map(|row| row.0)
            .ok_or_else(|| Error::Invalid(format!("There is no generator named \"{name}\".")))
    }

    /// The public name.
    pub fn name(self) -> &'static str {
        self.row().2
    }

    pub(super) fn from_code(code: u32) -> Result<Self> {
        let row = KINDS.iter().find(|row| u32::from(row.1) == code);
        row.map(|row| row.0).ok_or(Error::Damaged)
    }

    pub(super) fn code(self) -> u8 {
        self.row().1
    }

    fn row(self) -> &'static (Kind, u8, &'static str) {
        let row = KINDS.iter().find(|row| row.0 == self);
        row.expect("every kind is in the table")
    }
}

/// The working state of a generator.
pub enum Engine {
    /// A counter-mode byte stream.
    Stream(Stream),
    /// The Python package's generator.
    Cryptorandom(Cryptorandom),
    /// An ordinary generator.
    Classic(Classic),
}

/// A kind, a seed and how far the generator has run.
pub struct Generator {
    pub(super) kind: Kind,
    pub(super) seed: String,
    /// Where draws come from.
    pub engine: Engine,
}

impl Generator {
    /// A generator at position 0.
    pub fn new(kind: Kind, seed: &str) -> Result<Self> {
        let engine = match kind {
            Kind::Stream(kind) => Engine::Stream(Stream::new(kind, seed.as_bytes())),
            Kind::Cryptorandom => Engine::Cryptorandom(Cryptorandom::new(seed.as_bytes())),
            Kind::Classic(kind) => Engine::Classic(Classic::new(kind, seed)?),
        };
        let seed = seed.to_owned();
        Ok(Self { kind, seed, engine })
    }

    /// The kind.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The seed.
    pub fn seed(&self) -> &str {
        &self.seed
    }

    /// Bytes consumed so far, or outputs for a classic generator.
    pub fn position(&self) -> u64 {
        match &self.engine {
            Engine::Stream(stream) => stream.position(),
            Engine::Cryptorandom(python) => python.position(),
            Engine::Classic(classic) => classic.position,
        }
    }

    /// The cost of a draw relative to the usual. `sha256-wide` hashes its whole seed each time.
    pub fn slowness(&self) -> u64 {
        match self.kind {
            Kind::Stream(StreamKind::Sha256Wide) => 1 + self.seed.len() as u64 / 64,
            _ => 1,
        }
    }

    /// Has the effect of drawing and discarding `bytes` bytes.
    pub fn jump(&mut self, bytes: u64) -> Result<()> {
        let position = self.position();
        if bytes > JUMP_LIMIT.saturating_sub(position) {
            return Err(Error::Invalid(format!(
                "`bytes` = {bytes} would take the position from {position} past 2^53, the limit. \
                 Use rng_stream() for separate streams."
            )));
        }
        match &mut self.engine {
            Engine::Stream(stream) => stream.seek(position + bytes),
            Engine::Cryptorandom(python) => python.jump(bytes)?,
            Engine::Classic(_) => return Err(Error::Classic),
        }
        Ok(())
    }
}
