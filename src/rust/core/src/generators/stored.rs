//! The stored form of a generator.
//!
//! Format 1, with numbers big-endian:
//!
//! | bytes | content |
//! | --- | --- |
//! | 4 | `FDRW` |
//! | 4 | format version |
//! | 1 | kind code |
//! | 8 | position |
//! | 4 | length of the seed |
//! | any | the seed, in UTF-8 |
//! | any | state that the seed and position do not give cheaply; none for byte streams |
//! | 4 | CRC-32 of all the above |
//!
//! Later formats must keep the first eight bytes and go on reading this one.

use super::fields::{MAGIC, Reader, check_header, ensure};
use super::{Engine, Generator, Kind, Stream};
use crate::{Error, Result};

const FORMAT: u32 = 1;

impl Generator {
    /// The generator in the current format.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(32 + self.seed.len());
        self.write_over(&mut out);
        out
    }

    /// [`to_bytes`](Self::to_bytes), in memory that the caller already has.
    pub fn write_over(&self, out: &mut Vec<u8>) {
        out.clear();
        out.extend(MAGIC.to_be_bytes());
        out.extend(FORMAT.to_be_bytes());
        out.push(self.kind.code());
        out.extend(self.position().to_be_bytes());
        out.extend((self.seed.len() as u32).to_be_bytes());
        out.extend(self.seed.as_bytes());
        match &self.engine {
            Engine::Stream(_) => {}
            Engine::Cryptorandom(python) => python.write(out),
            Engine::Classic(classic) => classic.write(out),
        }
        out.extend(crc32fast::hash(out).to_be_bytes());
    }

    /// Reads a generator stored by this or any earlier release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (body, checksum) = bytes.split_last_chunk().ok_or(Error::Damaged)?;
        let mut reader = Reader(body);
        check_header(reader.u32()?, reader.u32()?, FORMAT)?;
        ensure(crc32fast::hash(body) == u32::from_be_bytes(*checksum))?;
        let [code] = reader.array()?;
        let position = reader.u64()?;
        ensure(position < Stream::POSITION_LIMIT)?;
        let seed_len = reader.u32()? as usize;
        let seed = str::from_utf8(reader.bytes(seed_len)?).map_err(|_| Error::Damaged)?;
        let mut generator = Self::new(Kind::from_code(code.into())?, seed)?;
        match &mut generator.engine {
            Engine::Stream(stream) => stream.seek(position),
            Engine::Cryptorandom(python) => python.read(position, &mut reader)?,
            Engine::Classic(classic) => classic.read(position, &mut reader)?,
        }
        ensure(reader.0.is_empty())?;
        Ok(generator)
    }
}
