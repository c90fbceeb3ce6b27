//! Columns of text, held compactly.

use crate::Result;
use fairdraw_core::memory::{ensure_room, push, reserved};
use rustc_hash::FxHashMap;

/// Texts in UTF-8, end to end.
#[derive(Debug, Clone, Default)]
pub struct Texts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    /// Appends a text.
    pub fn push(&mut self, text: &[u8]) -> Result<()> {
        let needed = self.bytes.len() + text.len();
        if needed > self.bytes.capacity() {
            ensure_room(2 * needed as u128)?;
            reserved::<u8>(self.bytes.try_reserve(text.len()), needed)?;
        }
        self.bytes.extend_from_slice(text);
        Ok(push(&mut self.ends, needed)?)
    }

    /// Text `i`, which is empty if there are fewer.
    #[inline]
    pub fn get(&self, i: usize) -> &[u8] {
        let start = || i.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends
            .get(i)
            .map_or(&[], |&end| &self.bytes[start()..end])
    }

    /// The texts in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.ends.len()).map(|i| self.get(i))
    }
}

/// A column whose distinct values are numbered from 1 as they first appear.
#[derive(Debug, Clone, Default)]
pub struct Groups {
    /// Each record's number.
    pub numbers: Vec<i32>,
    /// Each number's text.
    pub values: Texts,
    known: FxHashMap<Box<[u8]>, i32>,
}

impl Groups {
    pub(super) fn push(&mut self, text: &[u8]) -> Result<()> {
        if let Some(&number) = self.known.get(text) {
            return Ok(push(&mut self.numbers, number)?);
        }
        let number = self.known.len() as i32 + 1;
        reserved::<[u64; 6]>(self.known.try_reserve(1), self.known.len())?;
        self.known.insert(text.into(), number);
        self.values.push(text)?;
        Ok(push(&mut self.numbers, number)?)
    }

    /// Keeps the first `records`, and the values that they have.
    pub(super) fn finish(&mut self, records: usize) {
        self.known = FxHashMap::default();
        self.numbers.truncate(records);
        let values = self.numbers.iter().copied().max().unwrap_or(0);
        self.values.ends.truncate(values as usize);
    }
}
