//! The form of [`indices`](super::indices) for a large sample that is a small part of its
//! population.
//!
//! The draws do not depend on `a`, so all are made first. An entry of `a` is read again after it
//! has changed only if it is drawn twice, or is among the last `size`. A tally of a few bytes an
//! item finds a superset of those draws, and every other draw is its own output.

use super::{BATCH, integers};
use crate::integers::kernels::{Kernel, prefetch};
use crate::integers::{Bounds, Cell};
use crate::memory::{ensure_room, reserved, zeroed};
use crate::{Result, Source, Watch};

/// The tally has at least this many counters an item, unless it has one for each place.
const COUNTERS: u64 = 16;

/// Steps to look ahead for memory that will be needed.
const AHEAD: usize = 16;

/// Stores only the entries of `a` that change and are read again.
pub fn sparse<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let counters = n.min(COUNTERS * size as u64).next_power_of_two();
    ensure_room(size_of_val(out) as u128 + u128::from(counters / 4))?;
    for sample in out.chunks_mut(size) {
        integers(source, Bounds::Falling(n), 1, sample, watch)?;
        let mut tally = Tally(zeroed(counters.div_ceil(16))?);
        for batch in sample.chunks(BATCH) {
            tally.add(batch);
            watch.tick(batch.len())?;
        }
        let steps = involved_steps(&tally, sample, n - size as u64, watch)?;
        let mut moved = Moved::new(steps.len())?;
        watch.each(steps.len(), |i| {
            if let Some(&later) = steps.get(i + AHEAD) {
                prefetch(&moved.0, moved.home(sample[later]));
            }
            let (cell, m) = (&mut sample[steps[i]], C::new(n - steps[i] as u64));
            let was_drawn = counter(&tally.0, m.get()) & ONCE != 0;
            let last = if was_drawn { moved.get(m) } else { m };
            *cell = moved.replace(*cell, last);
        })?;
    }
    Ok(())
}

/// The steps whose places are above `kept`, or may have been drawn twice.
fn involved_steps<C: Cell>(
    tally: &Tally,
    places: &[C],
    kept: u64,
    watch: &mut Watch,
) -> Result<Vec<usize>> {
    let (mut steps, mut found) = (Vec::new(), [0; BATCH]);
    for (batch, start) in places.chunks(BATCH).zip((0..).step_by(BATCH)) {
        let found = tally.find(batch, kept, &mut found);
        reserved::<usize>(steps.try_reserve(found.len()), 2 * steps.len())?;
        steps.extend(found.iter().map(|&i| start + usize::from(i)));
        watch.tick(batch.len())?;
    }
    Ok(steps)
}

/// Counts up to two for each place. Places with the same low bits share a counter. The number of
/// words is a power of two, and each holds 16 counters, whose two bits lie 16 apart.
struct Tally(Vec<u32>);

const ONCE: u32 = 1;
const TWICE: u32 = ONCE.rotate_left(16);

#[inline(always)]
fn counter(words: &[u32], place: u64) -> u32 {
    words[(place / 16) as usize & (words.len() - 1)] >> (place % 16)
}

/// A tally of more words than this is not in the nearer caches.
const CACHED: usize = 1 << 17;

#[inline(always)]
fn fetch_ahead<C: Cell>(words: &[u32], places: &[C], i: usize) {
    if words.len() > CACHED
        && let Some(later) = places.get(i + 2 * AHEAD)
    {
        prefetch(words, (later.get() / 16) as usize & (words.len() - 1));
    }
}

impl Tally {
    fn add<C: Cell>(&mut self, places: &[C]) {
        let words = &mut self.0[..];
        Kernel::active().run(
            #[inline(always)]
            move || {
                assert!(!words.is_empty());
                for (i, place) in places.iter().map(|place| place.get()).enumerate() {
                    fetch_ahead(words, places, i);
                    let word = &mut words[(place / 16) as usize & (words.len() - 1)];
                    let bit = ONCE << (place % 16);
                    *word |= bit | ((*word & bit) * TWICE);
                }
            },
        );
    }

    /// The indices in a batch that [`involved_steps`] wants, found without a branch for each.
    fn find<'a, C: Cell>(&self, places: &[C], kept: u64, found: &'a mut [u16; BATCH]) -> &'a [u16] {
        let words = &self.0[..];
        Kernel::active().run(
            #[inline(always)]
            move || {
                assert!(!words.is_empty());
                let mut count = 0;
                for (i, place) in places.iter().map(|place| place.get()).enumerate() {
                    fetch_ahead(words, places, i);
                    found[count % BATCH] = i as u16;
                    count += usize::from((counter(words, place) & TWICE != 0) | (place > kept));
                }
                &found[..count]
            },
        )
    }
}

/// The places whose items have changed, each with its item. A place of 0 is an empty slot.
struct Moved<C>(Vec<[C; 2]>);

impl<C: Cell> Moved<C> {
    fn new(most: usize) -> Result<Self> {
        zeroed(3 * most as u64 + 1).map(Self)
    }

    #[inline]
    fn home(&self, place: C) -> usize {
        let hash = place.get().wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((u128::from(hash) * self.0.len() as u128) >> 64) as usize
    }

    #[inline]
    fn slot(&self, place: C) -> usize {
        let mut slot = self.home(place);
        while self.0[slot][0] != place && self.0[slot][0] != C::from(0) {
            slot = if slot + 1 == self.0.len() {
                0
            } else {
                slot + 1
            };
        }
        slot
    }

    #[inline]
    fn get(&self, place: C) -> C {
        let [key, item] = self.0[self.slot(place)];
        if key == place { item } else { place }
    }

    #[inline]
    fn replace(&mut self, place: C, item: C) -> C {
        let slot = self.slot(place);
        let [key, old] = std::mem::replace(&mut self.0[slot], [place, item]);
        std::hint::select_unpredictable(key == place, old, place)
    }
}
