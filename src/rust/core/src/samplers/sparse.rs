//! The form of [`indices`](super::indices) for a large sample that is a small part of its
//! population.
//!
//! The draws do not depend on `a`, so all are made first. An entry of `a` is read again after it
//! has changed only if it is drawn twice, or is among the last `size`. Two filters of a few bits an
//! item find a superset of those draws, and every other draw is its own output.

use super::{BATCH, integers};
use crate::integers::kernels::{Kernel, prefetch};
use crate::integers::{Bounds, Cell};
use crate::memory::{ensure_room, reserved, zeroed};
use crate::{Result, Source, Watch};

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
    ensure_room(size_of_val(out) as u128 + u128::from(Filter::bits(n, size) / 8))?;
    let kept = n - size as u64;
    for sample in out.chunks_mut(size) {
        integers(source, Bounds::Falling(n), 1, sample, watch)?;
        let mut drawn = Filter::new(n, size)?;
        let repeats = drawn.select(sample, watch, |word, bit, _| {
            std::mem::replace(word, *word | bit) & bit != 0
        })?;
        let mut repeated = Filter::new(n, 2 * repeats.len())?;
        watch.each(repeats.len(), |i| repeated.add(sample[repeats[i]].get()))?;
        drop(repeats);
        let steps = repeated.select(sample, watch, |word, bit, place| {
            (*word & bit != 0) | (place > kept)
        })?;
        let mut moved = Moved::new(steps.len())?;
        watch.each(steps.len(), |i| {
            if let Some(&later) = steps.get(i + AHEAD) {
                prefetch(&moved.0, moved.home(sample[later]));
            }
            let (cell, m) = (&mut sample[steps[i]], C::new(n - steps[i] as u64));
            let last = if drawn.may_hold(m.get()) {
                moved.get(m)
            } else {
                m
            };
            *cell = moved.replace(*cell, last);
        })?;
    }
    Ok(())
}

/// A set of places, in which those with the same low bits share a bit. The number of words is a
/// power of two.
struct Filter(Vec<u32>);

/// A filter of more words than this is not in the nearer caches.
const CACHED: usize = 1 << 17;

/// The index of a place's word among so many, and its bit there.
#[inline(always)]
fn locate(place: u64, words: usize) -> (usize, u32) {
    ((place / 32) as usize & (words - 1), 1 << (place % 32))
}

impl Filter {
    /// At least 16 for each of `count` places, unless one for each of all `n` is fewer.
    fn bits(n: u64, count: usize) -> u64 {
        n.min(16 * count as u64).next_power_of_two()
    }

    fn new(n: u64, count: usize) -> Result<Self> {
        zeroed(Self::bits(n, count).div_ceil(32)).map(Self)
    }

    #[inline]
    fn add(&mut self, place: u64) {
        let (word, bit) = locate(place, self.0.len());
        self.0[word] |= bit;
    }

    #[inline]
    fn may_hold(&self, place: u64) -> bool {
        let (word, bit) = locate(place, self.0.len());
        self.0[word] & bit != 0
    }

    /// The steps that pass a `test` of the place's word, its bit and the place itself. They are
    /// found without a branch for each.
    fn select<C: Cell>(
        &mut self,
        places: &[C],
        watch: &mut Watch,
        test: impl Fn(&mut u32, u32, u64) -> bool + Copy,
    ) -> Result<Vec<usize>> {
        let (mut steps, mut found) = (Vec::new(), [0u16; BATCH]);
        for (batch, start) in places.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let (words, found) = (&mut self.0[..], &mut found);
            let found = Kernel::active().run(
                #[inline(always)]
                move || {
                    assert!(!words.is_empty());
                    let mut count = 0;
                    for (i, place) in batch.iter().map(|place| place.get()).enumerate() {
                        if words.len() > CACHED
                            && let Some(later) = batch.get(i + 2 * AHEAD)
                        {
                            prefetch(words, locate(later.get(), words.len()).0);
                        }
                        let (word, bit) = locate(place, words.len());
                        found[count % BATCH] = i as u16;
                        count += usize::from(test(&mut words[word], bit, place));
                    }
                    &found[..count]
                },
            );
            reserved::<usize>(steps.try_reserve(found.len()), 2 * steps.len())?;
            steps.extend(found.iter().map(|&i| start + usize::from(i)));
            watch.tick(batch.len())?;
        }
        Ok(steps)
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
