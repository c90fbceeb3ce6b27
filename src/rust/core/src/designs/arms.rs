//! Assigns units to the arms of a trial.

use super::strata::{Units, for_each_stratum};
use crate::memory::zeroed;
use crate::{Result, Source, Watch, samplers};

/// How units are shared among arms.
pub struct Allocation<'a> {
    /// Each arm's positive share. Their sum is below 2^31.
    pub ratio: &'a [i32],
    /// The lengths that a block may have, each a multiple of that sum. With none, a stratum is
    /// shared out as a whole.
    pub block_sizes: &'a [i32],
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
    let count = arms.len();
    let stratum = |source: &mut dyn Source, _, units: Units, watch: &mut Watch| {
        let (mut done, mut block) = (0, 0);
        while done < units.len() {
            let length = match allocation.block_sizes {
                [] => units.len(),
                sizes => sizes[source.below(sizes.len() as u64) as usize] as usize,
            };
            let ends = arm_ends(source, allocation.ratio, length as u64);
            // The last block is the start of a whole one.
            let mut places = zeroed::<i32>(length.min(units.len() - done) as u64)?;
            samplers::indices(source, length as u64, places.len(), &mut places, watch)?;
            block += 1;
            watch.each(places.len(), |i| {
                let unit = units.get(done + i);
                arms[unit] = 1 + ends.partition_point(|&end| end < places[i] as u64) as i32;
                if let Some(slot) = blocks.get_mut(unit) {
                    *slot = block;
                }
            })?;
            watch.tick(ends.len())?;
            done += places.len();
        }
        Ok(())
    };
    for_each_stratum(source, count, strata, watch, stratum)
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
