//! Quick access to random places in memory.

use crate::integers::Whole;

/// A deck of up to this many cells stays in cache. A larger one is prefetched `AHEAD` swaps on.
const CACHED: usize = 1 << 17;
const AHEAD: usize = 32;

/// Picks are read this many at a time, so that reading one need not wait for the last swap.
const GROUP: usize = 8;

/// See [`Kernel::swap_with_picks`](super::Kernel::swap_with_picks).
#[inline(always)]
pub fn swap_with_picks<C: Whole>(deck: &mut [C], start: usize, picks: &[C]) {
    let n = deck.len();
    assert!(start + picks.len() <= n && C::all_below(picks, n as u64));
    let cells = deck.as_mut_ptr();
    let place = |pick: C| cells.wrapping_add(n).wrapping_sub(1 + pick.get() as usize);
    // SAFETY: the assertion puts both cells inside the deck. Checking each swap costs a third more.
    let swap = |i: usize, other: *mut C| unsafe { cells.add(start + i).swap(other) };
    let (groups, rest) = picks.as_chunks::<GROUP>();
    let swap_group = |number: usize, group: &[C; GROUP]| {
        for (i, other) in group.map(place).into_iter().enumerate() {
            swap(number * GROUP + i, other);
        }
    };
    let fetch = |picks: &[C]| picks.iter().for_each(|&pick| prefetch_address(place(pick)));
    let mut done = 0;
    if n - start > CACHED && picks.len() > AHEAD {
        fetch(&picks[..AHEAD]);
        for (group, later) in groups.iter().zip(&groups[AHEAD / GROUP..]) {
            fetch(later);
            swap_group(done, group);
            done += 1;
        }
    }
    for (number, group) in groups.iter().enumerate().skip(done) {
        swap_group(number, group);
    }
    for (i, &pick) in rest.iter().enumerate() {
        swap(groups.len() * GROUP + i, place(pick));
    }
}

/// The type of a deck's items. The narrower it is, the more of the deck stays in cache.
pub trait Card: Copy + Into<u32> {
    /// The card for a value that fits.
    fn new(value: u32) -> Self;
}

impl Card for u16 {
    #[inline(always)]
    fn new(value: u32) -> Self {
        value as Self
    }
}

impl Card for u32 {
    #[inline(always)]
    fn new(value: u32) -> Self {
        value
    }
}

/// See [`Kernel::deal`](super::Kernel::deal).
#[inline(always)]
pub fn deal<C: Whole, D: Card>(deck: &mut [D], picks: &mut [C]) {
    let m = deck.len();
    assert!(picks.len() <= m && (picks.is_empty() || C::all_below(picks, m as u64)));
    let cells = deck.as_mut_ptr();
    let mut end = cells.wrapping_add(m);
    // SAFETY: the assertion puts both cells inside the deck.
    let take =
        |last: *mut D, pick: C| unsafe { cells.add(pick.get() as usize).replace(*last).into() };
    let (groups, rest) = picks.as_chunks_mut::<GROUP>();
    for group in groups {
        let picks = *group;
        let items: [u32; GROUP] = std::array::from_fn(|i| take(end.wrapping_sub(1 + i), picks[i]));
        // Stores set the pace, so the items go out two in one.
        for (slots, pair) in group.as_chunks_mut().0.iter_mut().zip(items.as_chunks().0) {
            C::store_pair(slots, *pair);
        }
        end = end.wrapping_sub(GROUP);
    }
    for pick in rest {
        end = end.wrapping_sub(1);
        *pick = C::new(take(end, *pick).into());
    }
}

/// Hints that `slice[index]` will be needed soon. The index may be out of range.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    prefetch_address(slice.as_ptr().wrapping_add(index));
}

#[inline(always)]
fn prefetch_address<T>(address: *const T) {
    // SAFETY: a prefetch never faults, and every x86-64 processor has SSE.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
