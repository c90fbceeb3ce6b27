//! Groups of rows, numbered in order of first appearance, so that no sort order matters.

use crate::memory::{push, reserved, zeroed};
use crate::{Result, Watch};
use rustc_hash::FxHashMap;

/// Keys below this are looked up in a table, which is some three times as fast as a map.
const SMALL: u64 = 1 << 16;

/// Numbers keys from 1 as they first appear.
#[derive(Default)]
pub struct Numbering {
    /// The row, from 1, where each number first appears.
    pub first: Vec<i32>,
    small: Vec<i32>,
    large: FxHashMap<u64, i32>,
}

impl Numbering {
    /// Sets `out[i]` to the number of `key(i)`, for fewer than 2^31 rows.
    pub fn fill(key: impl Fn(usize) -> u64, out: &mut [i32], watch: &mut Watch) -> Result<Self> {
        let mut numbering = Self {
            small: zeroed(SMALL.min(16 * out.len() as u64))?,
            ..Self::default()
        };
        for (block, numbers) in out.chunks_mut(4096).enumerate() {
            for (i, number) in numbers.iter_mut().enumerate() {
                let row = 4096 * block + i;
                let key = key(row);
                let known = match numbering.small.get(key.min(SMALL) as usize) {
                    Some(&known) => known,
                    None => numbering.large.get(&key).copied().unwrap_or(0),
                };
                *number = match known {
                    0 => numbering.add(key, row)?,
                    _ => known,
                };
            }
            watch.tick(numbers.len())?;
        }
        Ok(numbering)
    }

    #[cold]
    fn add(&mut self, key: u64, row: usize) -> Result<i32> {
        push(&mut self.first, row as i32 + 1)?;
        let number = self.first.len() as i32;
        if let Some(slot) = self.small.get_mut(key.min(SMALL) as usize) {
            *slot = number;
        } else {
            reserved::<(u64, i32)>(self.large.try_reserve(1), 2 * self.large.len())?;
            self.large.insert(key, number);
        }
        Ok(number)
    }
}

/// The members of each group, in their own order. Both count from 0 here.
pub struct Members {
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl Members {
    /// `numbers[i]` is the group of member `i`, from 1.
    pub fn new(numbers: &[i32], watch: &mut Watch) -> Result<Self> {
        let groups = numbers.iter().copied().max().unwrap_or(0) as usize;
        let mut starts = zeroed::<u32>(groups as u64 + 2)?;
        watch.each(numbers.len(), |i| starts[numbers[i] as usize + 1] += 1)?;
        for group in 1..starts.len() {
            starts[group] += starts[group - 1];
        }
        // Each entry moves from its group's start to its end, which is the next group's start.
        let mut members = zeroed(numbers.len() as u64)?;
        watch.each(numbers.len(), |i| {
            let next = &mut starts[numbers[i] as usize];
            members[*next as usize] = i as u32;
            *next += 1;
        })?;
        starts.pop();
        Ok(Self { starts, members })
    }

    pub fn groups(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, group: usize) -> &[u32] {
        &self.members[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}
