//! An exact sample, in random order, of a stream whose length is not known.
//!
//! Item `t` draws one integer `j` below `t`. While the reservoir is filling, the item takes slot
//! `j` and what was there moves to the end: the streaming Fisher-Yates shuffle. Once it is full,
//! the item replaces slot `j` if there is one. The slots are a uniformly ordered sample at every
//! moment, so looking at them needs no draw.

use crate::memory::push;
use crate::{Result, Source};

/// The slot for the item that follows `seen` others, or `None` if it is passed over.
#[inline]
pub fn choose_slot(source: &mut dyn Source, seen: u64, size: u64) -> Option<usize> {
    let slot = source.below(seen + 1);
    (slot < size).then_some(slot as usize)
}

/// Puts `item` in the slot that [`choose_slot`] gave.
pub fn place<T>(slots: &mut Vec<T>, size: u64, slot: usize, item: T) -> Result<()> {
    let held = slots.len();
    if (held as u64) < size {
        push(slots, item)?;
        slots.swap(slot, held);
    } else {
        slots[slot] = item;
    }
    Ok(())
}
