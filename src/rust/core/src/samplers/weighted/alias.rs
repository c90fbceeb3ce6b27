//! With replacement: an alias table of whole units. O(n) to build and O(1) a draw.

use super::units::{DIGIT_BITS, Scale};
use crate::integers::kernels::prefetch;
use crate::integers::{Bounds, Cell};
use crate::memory::zeroed;
use crate::samplers::BATCH;
use crate::{Result, Source, Watch};

/// Units in a column. A draw's height in its column also serves as one digit of the accept step.
const HEIGHT: u64 = 1 << DIGIT_BITS;

/// Column `i` holds units of item `i` at the bottom and of one other item above. Item `n` is the
/// padding that fills the last column, and drawing it means drawing again.
pub struct Table<'a> {
    weights: &'a [f64],
    scale: Scale,
    /// The item's own units in the low half, and the other item in the high half.
    columns: Vec<u64>,
}

impl<'a> Table<'a> {
    pub fn new(weights: &'a [f64], watch: &mut Watch) -> Result<Self> {
        let n = weights.len();
        let scale = Scale::for_total(weights, (n as u64 + 1) * HEIGHT, watch)?;
        let mut total = 0;
        watch.each(n, |i| total += scale.units(weights[i]))?;
        let count = total.div_ceil(HEIGHT).max(n as u64 + 1);

        // Until a column is closed, its entry is the number of units that its item has left.
        let mut columns = zeroed::<u64>(count)?;
        watch.each(n, |i| columns[i] = scale.units(weights[i]))?;
        columns[n] = count * HEIGHT - total;

        let len = columns.len();
        let is_heavy = |columns: &[u64], i: usize| columns[i] > HEIGHT;
        // Light columns stack up from the front of `stacks`, and heavy ones down from the back.
        let mut stacks = zeroed::<u32>(count)?;
        let (mut lights, mut heavy_top) = (0, len);
        watch.each(len, |i| {
            stacks[lights] = i as u32;
            stacks[heavy_top - 1] = i as u32;
            heavy_top -= usize::from(is_heavy(&columns, i));
            lights += usize::from(!is_heavy(&columns, i));
        })?;
        // The units fill the columns exactly, so while one is heavy, one is light, and the columns
        // left at the end are full. A donor always keeps a unit, at the foot of its own column.
        while let Some(&heavy) = stacks.get(heavy_top) {
            let light = stacks[lights - 1] as usize;
            columns[heavy as usize] -= HEIGHT - columns[light];
            columns[light] |= u64::from(heavy) << 32;
            let spent = usize::from(!is_heavy(&columns, heavy as usize));
            stacks[lights - 1] = heavy;
            lights = lights - 1 + spent;
            heavy_top += spent;
            watch.tick(1)?;
        }
        Ok(Self {
            weights,
            scale,
            columns,
        })
    }

    fn total(&self) -> u64 {
        self.columns.len() as u64 * HEIGHT
    }

    /// The item that owns `unit`, and whether that unit is subject to the accept step.
    #[inline]
    fn locate(&self, unit: u64) -> (usize, bool) {
        let (column, height) = ((unit / HEIGHT) as usize, unit % HEIGHT);
        let entry = self.columns[column];
        let own = height < u64::from(entry as u32);
        let item = std::hint::select_unpredictable(own, column, (entry >> 32) as usize);
        (item, height == 0 && own && item < self.weights.len())
    }

    /// Every integer drawn has the same bound, the accept step's too, so they can come in batches.
    /// Each output needs at least one, so a batch never reads past the last.
    pub fn fill<C: Cell>(
        &self,
        source: &mut dyn Source,
        out: &mut [C],
        watch: &mut Watch,
    ) -> Result<()> {
        let mut buffer = zeroed(out.len().min(BATCH) as u64)?;
        let mut filled = 0;
        while filled < out.len() {
            let batch = &mut buffer[..BATCH.min(out.len() - filled)];
            source.fill_u64(Bounds::Fixed(self.total()), batch);
            let mut units = batch.iter();
            while let Some(&unit) = units.next() {
                if let Some(later) = units.as_slice().get(32) {
                    prefetch(&self.columns, (later / HEIGHT) as usize);
                }
                let (item, doubtful) = self.locate(unit);
                let digit = || {
                    units
                        .next()
                        .map_or_else(|| source.below(self.total()), |u| *u)
                        % HEIGHT
                };
                if doubtful && !self.scale.accept(self.weights[item], digit) {
                    continue;
                }
                out[filled] = C::new(item as u64 + 1);
                filled += usize::from(item < self.weights.len());
            }
            watch.tick(batch.len())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::units::tests::{CASES, assert_exact};
    use super::*;

    #[test]
    fn every_unit_once_gives_each_item_exactly_its_weight() {
        for weights in CASES {
            let table = Table::new(weights, &mut Watch::never()).unwrap();
            let mut tally = vec![(0, 0); weights.len() + 1];
            for unit in 0..table.total() {
                let (item, doubtful) = table.locate(unit);
                tally[item].0 += 1;
                tally[item].1 += u64::from(doubtful);
            }
            for (&weight, (count, doubtful)) in weights.iter().zip(tally) {
                assert_eq!(doubtful, count.min(1));
                assert_exact(count, table.scale, weight);
            }
        }
    }
}
