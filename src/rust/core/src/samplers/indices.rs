//! Sampling without replacement by random indices.
//!
//! The definition: start with `a = 1..n` and `m = n`. For each item, draw `j` below `m`, output
//! `a[j]`, set `a[j] = a[m - 1]` and lower `m`. It takes one integer per item, the order is
//! random, and a sample is a prefix of every larger one. The four forms below differ only in how
//! they store `a`.

use super::{BATCH, integers};
use crate::integers::kernels::{Kernel, prefetch};
use crate::integers::{Bounds, Cell};
use crate::memory::{ensure_room, reserved, zeroed};
use crate::{Result, Source, Watch};
use rustc_hash::FxHashMap;

/// Up to this size, the table of [`small`] stays in cache, and is over twice as fast as the filters.
const SMALL: usize = 8192;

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
        narrow(source, n, size, out, watch)
    } else if n <= 8 * size as u64 {
        dense(source, n, size, out, watch)
    } else if size <= SMALL {
        small(source, n, size, out, watch)
    } else {
        sparse(source, n, size, out, watch)
    }
}

/// For an `n` below 2^16. It stores all of `a` in two bytes an item, which stay in cache, and draws
/// straight into `out`, so that waiting for that memory overlaps with making the keystream.
pub fn narrow<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let (n, kernel) = (n as usize, Kernel::active());
    let deck: &mut [u16] = if n <= 128 {
        &mut [0; 128][..n]
    } else {
        &mut vec![0; n]
    };
    for sample in out.chunks_mut(size) {
        kernel.count_up(deck);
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
/// which each other entry was last replaced. The entry that a step moved away does not change again.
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

/// Stores only the entries of `a` that change and are read again.
///
/// The draws do not depend on `a`, so all are made first. An entry is read again only if it is
/// drawn twice or is among the last `size`. Filters of a few bytes per item find a superset of
/// those, and every other draw is its own output.
pub fn sparse<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    // The filters take 2.5 bytes an item. About 2 size / n of the items need a map entry, of up to
    // 50 bytes while the map grows.
    let each = 3 + 100 * size as u128 / u128::from(n);
    ensure_room(size_of_val(out) as u128 + each * size as u128)?;
    let mut moved = FxHashMap::<u64, u64>::default();
    for sample in out.chunks_mut(size) {
        integers(source, Bounds::Falling(n), 1, sample, watch)?;
        let repeated = repeats(sample, watch)?;
        moved.clear();
        let mut m = n;
        for batch in sample.chunks_mut(BATCH) {
            let room = moved.try_reserve(batch.len());
            reserved::<(u64, u64)>(room, 2 * moved.len())?;
            for cell in batch.iter_mut() {
                let place = cell.get();
                if place > n - size as u64 || repeated.contains(place) {
                    let last = moved.get(&m).copied().unwrap_or(m);
                    *cell = C::new(moved.insert(place, last).unwrap_or(place));
                }
                m -= 1;
            }
            watch.tick(batch.len())?;
        }
    }
    Ok(())
}

/// A filter that holds every value that occurs twice in `values`, and a few others.
fn repeats<C: Cell>(values: &[C], watch: &mut Watch) -> Result<Filter> {
    let mut seen = Filter::new(values.len() / 4)?;
    let mut repeated = Filter::new(values.len() / 16)?;
    for batch in values.chunks(BATCH) {
        for (i, value) in batch.iter().enumerate() {
            if let Some(later) = batch.get(i + 16) {
                prefetch(&seen.0, seen.locate(later.get()).0);
            }
            if seen.insert(value.get()) {
                repeated.insert(value.get());
            }
        }
        watch.tick(batch.len())?;
    }
    Ok(repeated)
}

/// A Bloom filter that keeps each value's three bits in one word, for one memory access a value.
struct Filter(Vec<u64>);

impl Filter {
    fn new(words: usize) -> Result<Self> {
        zeroed(words as u64 + 1).map(Self)
    }

    #[inline]
    fn locate(&self, value: u64) -> (usize, u64) {
        let hash = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let word = (u128::from(hash) * self.0.len() as u128) >> 64;
        let bit = |from: u32| 1 << ((hash >> from) & 63);
        (word as usize, bit(8) | bit(14) | bit(20))
    }

    #[inline]
    fn contains(&self, value: u64) -> bool {
        let (word, bits) = self.locate(value);
        self.0[word] & bits == bits
    }

    /// Adds `value`, and says whether it may have been there already.
    #[inline]
    fn insert(&mut self, value: u64) -> bool {
        let (word, bits) = self.locate(value);
        let before = self.0[word];
        self.0[word] |= bits;
        before & bits == bits
    }
}
