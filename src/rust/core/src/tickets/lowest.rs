//! The lowest tickets of each stratum.

use super::ticket::{Holder, Id, Issuer};
use crate::memory::{ensure_room, push, reserved};
use crate::{Result, Watch};
use std::collections::BinaryHeap;

/// The holders of the `sizes[j]` lowest tickets of each stratum `j`, or all that it has, in one
/// list by ticket. `strata` gives each id's stratum, or else there is one. Memory follows the
/// result, not the ids.
pub fn lowest<'a>(
    key: &str,
    ids: impl ExactSizeIterator<Item = Id<'a>>,
    strata: Option<&[i32]>,
    sizes: &[i32],
    watch: &mut Watch,
) -> Result<Vec<Holder>> {
    let wanted: usize = sizes.iter().map(|&size| size as usize).sum();
    ensure_room(3 * (size_of::<Holder>() * wanted.min(ids.len())) as u128)?;
    let mut heaps = Vec::new();
    for _ in sizes {
        push(&mut heaps, BinaryHeap::new())?;
    }
    let mut issuer = Issuer::new(key);
    for (i, id) in ids.enumerate() {
        let stratum = strata.map_or(0, |strata| strata[i] as usize - 1);
        let (ticket, row) = (issuer.ticket(id, 1, watch)?, i as i32 + 1);
        let (tier, size) = (0, sizes[stratum] as usize);
        keep(&mut heaps[stratum], size, Holder { tier, ticket, row })?;
    }
    let (mut kept, count) = (Vec::new(), heaps.iter().map(BinaryHeap::len).sum());
    reserved::<Holder>(kept.try_reserve_exact(count), count)?;
    kept.extend(heaps.into_iter().flatten());
    kept.sort_unstable();
    Ok(kept)
}

/// Adds `holder` to the `size` lowest so far, if it is one of them.
fn keep(heap: &mut BinaryHeap<Holder>, size: usize, holder: Holder) -> Result<()> {
    if heap.len() < size {
        reserved::<Holder>(heap.try_reserve(1), 2 * heap.len())?;
        heap.push(holder);
    } else if let Some(mut highest) = heap.peek_mut()
        && holder < *highest
    {
        *highest = holder;
    }
    Ok(())
}
