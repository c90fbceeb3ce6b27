//! Sampling without replacement by random indices.
//!
//! The definition: start with `a = 1..n` and `m = n`. For each item, draw `j` below `m`, output
//! `a[j]`, set `a[j] = a[m - 1]` and lower `m`. It takes one integer per item, the order is
//! random, and a sample is a prefix of every larger one. The three forms below, and [`sparse`],
//! differ only in how they store `a`.

use super::{BATCH, integers, sparse};
use crate::integers::kernels::{Card, Kernel};
use crate::integers::{Bounds, Cell};
use crate::memory::{ensure_room, reserved, zeroed};
use crate::{Result, Source, Watch};

/// A deck of more items than this would come as fresh memory in every call, which is slow.
const REUSED: u64 = 1 << 21;

/// Simple random samples of `size` from `n`, with or without replacement.
pub fn simple<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    replace: bool,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    if replace {
        integers(source, Bounds::Fixed(n), 1, out, watch)
    } else {
        indices(source, n, size, out, watch)
    }
}

/// Samples `size` of `n`, in time and memory proportional to `size`.
pub fn indices<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    if out.is_empty() {
        Ok(())
    } else if n <= (32 * size as u64 + 512).min(u16::MAX.into()) {
        narrow::<C, u16>(source, n, size, out, watch)
    } else if n > size as u64 && n <= (16 * size as u64).min(REUSED) {
        narrow::<C, u32>(source, n, size, out, watch)
    } else if n <= 4 * size as u64 {
        dense(source, n, size, out, watch)
    } else if size <= u16::MAX.into() {
        small(source, n, size, out, watch)
    } else {
        sparse(source, n, size, out, watch)
    }
}

/// For an `n` that a card holds. It stores all of `a` in cards, which stay in cache, and draws
/// straight into `out`, so that waiting for that memory overlaps with making the keystream.
pub fn narrow<C: Cell, D: Card>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let (n, kernel) = (n as usize, Kernel::active());
    let (tiny, mut large) = (&mut [D::new(0); 128][..], Vec::new());
    for sample in out.chunks_mut(size) {
        let deck = if n <= tiny.len() {
            tiny.iter_mut()
                .zip(1..)
                .for_each(|(card, i)| *card = D::new(i));
            &mut *tiny
        } else {
            large.clear();
            reserved::<D>(large.try_reserve_exact(n), n)?;
            kernel.run(
                #[inline(always)]
                || large.extend((0..n as u32).map(|i| D::new(i + 1))),
            );
            &mut large[..]
        };
        for (number, picks) in sample.chunks_mut(BATCH).enumerate() {
            let left = n - number * BATCH;
            C::fill(source, Bounds::Falling(left as u64), 0, picks);
            kernel.deal(&mut deck[..left], picks);
        }
        watch.tick(size + n / 32)?;
    }
    Ok(())
}

/// Stores all of `a`. A whole permutation is made in `out` itself.
pub fn dense<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let picks = &mut [C::from(0); BATCH];
    let whole = n == size as u64;
    let mut deck = zeroed(if whole { 0 } else { n })?;
    ensure_room((size_of_val(&deck[..]) + size_of_val(out)) as u128)?;
    for sample in out.chunks_mut(size) {
        if whole {
            deal(source, sample, size, picks, watch)?;
            continue;
        }
        deal(source, &mut deck, size, picks, watch)?;
        for (to, from) in sample.chunks_mut(BATCH).zip(deck[..size].chunks(BATCH)) {
            to.copy_from_slice(from);
            watch.tick(to.len())?;
        }
    }
    Ok(())
}

/// Leaves a sample at the front of `deck`. The deck holds `a` backwards, so the slot that each
/// step frees is the one where its output belongs.
fn deal<C: Cell>(
    source: &mut dyn Source,
    deck: &mut [C],
    size: usize,
    picks: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let (n, kernel) = (deck.len(), Kernel::active());
    for (number, cells) in deck.chunks_mut(BATCH).enumerate() {
        let top = n - number * BATCH;
        kernel.count_down(top as u64, cells);
        watch.tick(cells.len())?;
    }
    for start in (0..size).step_by(BATCH) {
        let picks = &mut picks[..BATCH.min(size - start)];
        C::fill(source, Bounds::Falling((n - start) as u64), 0, picks);
        kernel.swap_with_picks(deck, start, picks);
        watch.tick(picks.len())?;
    }
    Ok(())
}

/// For a `size` below 2^16. It stores the last `size` entries of `a`, and a table of the step at
/// which each other entry was last replaced. The entry that a step moved away does not change
/// again.
pub fn small<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let mut steps = vec![0u16; (8 * size).next_power_of_two()];
    let mask = steps.len() - 1;
    let mut scratch = vec![C::from(0); 2 * size];
    let (places, last) = scratch.split_at_mut(size);
    for (number, sample) in out.chunks_mut(size).enumerate() {
        if number > 0 {
            steps.fill(0);
        }
        Kernel::active().count_down(n, last);
        integers(source, Bounds::Falling(n), 1, sample, watch)?;
        places.copy_from_slice(sample);
        for (step, &place) in places.iter().enumerate() {
            let from_end = n - place.get();
            if from_end < size as u64 {
                sample[step] = last[from_end as usize];
                last[from_end as usize] = last[step];
                continue;
            }
            // The places are uniform, so they need no hash.
            let mut slot = place.get() as usize & mask;
            while let Some(earlier) = usize::from(steps[slot]).checked_sub(1) {
                if places[earlier] == place {
                    sample[step] = last[earlier];
                    break;
                }
                slot = (slot + 1) & mask;
            }
            steps[slot] = step as u16 + 1;
        }
    }
    Ok(())
}
