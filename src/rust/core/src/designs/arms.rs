//! Assigns units to the arms of a trial.

use super::strata::{Units, for_each_stratum};
use crate::memory::zeroed;
use crate::{Result, Source, Watch, samplers};

mod balance;

pub use balance::odd_units;

/// How units are shared among arms.
pub struct Allocation<'a> {
    /// Each arm's positive share. Their sum is below 2^31.
    pub ratio: &'a [i32],
    /// The lengths that a block may have, each a multiple of that sum. With none, a stratum is
    /// shared out as a whole.
    pub block_sizes: &'a [i32],
    /// Whether the strata's odd units are shared out together, by [`odd_units`].
    pub balance: bool,
    /// The names from which the strata have their streams, if not from their numbers.
    pub names: Option<&'a [&'a [u8]]>,
}

/// Sets each unit's arm. If there are blocks, it also sets each unit's block within its stratum.
pub fn assign_arms(
    source: &mut dyn Source,
    allocation: &Allocation,
    strata: Option<&[i32]>,
    arms: &mut [i32],
    blocks: &mut [i32],
    watch: &mut Watch,
) -> Result<()> {
    let (count, width) = (arms.len(), allocation.ratio.len());
    let odd = match strata {
        Some(strata) if allocation.balance => {
            let sizes = sizes_of(strata, watch)?;
            Some(odd_units(source, allocation.ratio, &sizes, watch)?)
        }
        _ => None,
    };
    let stratum = |source: &mut dyn Source, index: usize, units: Units, watch: &mut Watch| {
        let odd = odd.as_ref().map(|odd| &odd[index * width..][..width]);
        allocation.list(source, units.len(), odd, watch, |i, arm, block| {
            arms[units.get(i)] = arm;
            if let Some(slot) = blocks.get_mut(units.get(i)) {
                *slot = block;
            }
        })
    };
    for_each_stratum(source, count, strata, allocation.names, watch, stratum)
}

fn sizes_of(strata: &[i32], watch: &mut Watch) -> Result<Vec<u64>> {
    let mut sizes = zeroed(strata.iter().copied().max().unwrap_or(0) as u64)?;
    watch.each(strata.len(), |i| sizes[strata[i] as usize - 1] += 1)?;
    Ok(sizes)
}

impl Allocation<'_> {
    /// Calls `set(unit, arm, block)` for each of one stratum's `count` units, from 0. `odd` says
    /// which arms get an odd unit, if that is already settled.
    pub fn list(
        &self,
        source: &mut dyn Source,
        count: usize,
        odd: Option<&[bool]>,
        watch: &mut Watch,
        mut set: impl FnMut(usize, i32, i32),
    ) -> Result<()> {
        let (mut done, mut block) = (0, 0);
        while done < count {
            let left = (count - done) as u64;
            let length = match self.block_sizes {
                [] => left,
                sizes => sizes[source.below(sizes.len() as u64) as usize] as u64,
            };
            let (length, ends) = match odd {
                Some(odd) if length >= left => (left, settled_ends(self.ratio, left, odd)),
                _ => (length, arm_ends(source, self.ratio, length)),
            };
            // The last block may be the start of a whole one.
            let mut places = zeroed::<i32>(length.min(left))?;
            samplers::indices(source, length, places.len(), &mut places, watch)?;
            block += 1;
            watch.each(places.len(), |i| {
                let arm = 1 + ends.partition_point(|&end| end < places[i] as u64);
                set(done + i, arm as i32, block);
            })?;
            watch.tick(ends.len())?;
            done += places.len();
        }
        Ok(())
    }
}

/// Where each arm's places end, among `length`. The ideal ends are rounded down after one random
/// shift, so every count is its ideal rounded up or down, and is that ideal on average.
fn arm_ends(source: &mut dyn Source, ratio: &[i32], length: u64) -> Vec<u64> {
    let sum: u64 = ratio.iter().map(|&share| share as u64).sum();
    let shift = if length.is_multiple_of(sum) {
        0
    } else {
        source.below(sum)
    };
    let running = ratio.iter().scan(0, |running, &share| {
        *running += share as u64;
        Some((length * *running + shift) / sum)
    });
    running.collect()
}

/// The same, when each count is its ideal rounded down, or up if the arm gets an `odd` unit.
fn settled_ends(ratio: &[i32], length: u64, odd: &[bool]) -> Vec<u64> {
    let sum: u64 = ratio.iter().map(|&share| share as u64).sum();
    let running = ratio.iter().zip(odd).scan(0, |end, (&share, &odd)| {
        *end += length * share as u64 / sum + u64::from(odd);
        Some(*end)
    });
    running.collect()
}
