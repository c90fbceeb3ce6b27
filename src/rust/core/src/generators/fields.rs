//! Reading and checking the fields of a stored state.

use crate::{Error, Result};

pub const MAGIC: u32 = u32::from_be_bytes(*b"FDRW");

/// Reads fields from the front of a stored state. Running out means damage.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or(Error::Damaged)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.bytes(N)?.try_into().map_err(|_| Error::Damaged)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_be_bytes)
    }
}

/// Fails as damaged unless `sound`.
pub fn ensure(sound: bool) -> Result<()> {
    if sound { Ok(()) } else { Err(Error::Damaged) }
}

/// Checks the two words that begin every stored state.
pub fn check_header(magic: u32, version: u32, current: u32) -> Result<()> {
    ensure(magic == MAGIC && version > 0)?;
    if version > current {
        return Err(Error::NewerFormat(version));
    }
    Ok(())
}
