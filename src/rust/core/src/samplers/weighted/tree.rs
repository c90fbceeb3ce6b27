//! Without replacement: a tree of sums of whole units. O(n) to build and O(log n) a draw.

use super::units::{DIGIT_BITS, Scale};
use crate::integers::Cell;
use crate::memory::zeroed;
use crate::{Result, Source, Watch};

/// The total that a new tree aims at. It stays below 2^53, the largest bound.
const TARGET: u64 = 1 << 51;

/// The tree is rebuilt on a finer scale when the remaining items average fewer units than this,
/// since the accept step would become common. Each rebuild gains at least 9 of a double's 2,098
/// binary places, so their number is bounded whatever the size of the sample.
const MIN_AVERAGE: u64 = 1 << 10;

/// A Fenwick tree: `sums[i]` covers the items from `i & (i + 1)` to `i`.
struct Tree {
    scale: Scale,
    sums: Vec<u64>,
    total: u64,
}

impl Tree {
    fn new(weights: &[f64], watch: &mut Watch) -> Result<Self> {
        let scale = Scale::for_total(weights, TARGET, watch)?;
        let mut sums = zeroed::<u64>(weights.len() as u64)?;
        let mut total = 0;
        watch.each(weights.len(), |i| {
            let units = scale.units(weights[i]);
            total += units;
            sums[i] += units;
            let sum = sums[i];
            if let Some(parent) = sums.get_mut(i | (i + 1)) {
                *parent += sum;
            }
        })?;
        Ok(Self { scale, sums, total })
    }

    /// With the items' units laid end to end, the item that owns `unit`, and whether it is its
    /// first.
    fn locate(&self, mut unit: u64) -> (usize, bool) {
        let mut item = 0;
        for level in (0..=self.sums.len().ilog2()).rev() {
            let sum = self
                .sums
                .get(item + (1 << level) - 1)
                .map_or(u64::MAX, |sum| *sum);
            let beyond = sum <= unit;
            unit -= std::hint::select_unpredictable(beyond, sum, 0);
            item += usize::from(beyond) << level;
        }
        (item, unit == 0)
    }

    /// Adds the weight's units to `item` if `sign` is 1, and takes them away if it is -1.
    fn change(&mut self, mut item: usize, weight: f64, sign: i64) {
        let units = sign * self.scale.units(weight) as i64;
        self.total = self.total.wrapping_add_signed(units);
        while let Some(sum) = self.sums.get_mut(item) {
            *sum = sum.wrapping_add_signed(units);
            item |= item + 1;
        }
    }

    /// Draws and removes items until `out` is full or the scale is too coarse for the `left`
    /// positive weights. Returns how many it drew.
    fn take<C: Cell>(
        &mut self,
        source: &mut dyn Source,
        weights: &[f64],
        left: usize,
        out: &mut [C],
        watch: &mut Watch,
    ) -> Result<usize> {
        let mut taken = 0;
        while taken < out.len() && self.total >= MIN_AVERAGE * (left - taken) as u64 {
            let (item, doubtful) = self.locate(source.below(self.total));
            if !doubtful
                || self
                    .scale
                    .accept(weights[item], || source.below(1 << DIGIT_BITS))
            {
                self.change(item, weights[item], -1);
                out[taken] = C::new(item as u64 + 1);
                taken += 1;
            }
            watch.tick(8)?;
        }
        Ok(taken)
    }
}

/// Builds one tree, and puts each sample's items back for the next.
pub fn fill<C: Cell>(
    source: &mut dyn Source,
    weights: &[f64],
    positive: usize,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let mut tree = Tree::new(weights, watch)?;
    let mut samples = out.chunks_mut(size).peekable();
    while let Some(sample) = samples.next() {
        let taken = tree.take(source, weights, positive, sample, watch)?;
        if taken < size {
            finish(source, weights, positive, taken, sample, watch)?;
        }
        if samples.peek().is_some() {
            watch.each(taken, |i| {
                let item = sample[i].get() as usize - 1;
                tree.change(item, weights[item], 1);
            })?;
        }
    }
    Ok(())
}

/// Completes a sample of which `taken` items are drawn, on trees of the weights that remain.
fn finish<C: Cell>(
    source: &mut dyn Source,
    weights: &[f64],
    positive: usize,
    mut taken: usize,
    sample: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let mut rest = zeroed(weights.len() as u64)?;
    watch.each(weights.len(), |i| rest[i] = weights[i])?;
    while taken < sample.len() {
        watch.each(taken, |i| rest[sample[i].get() as usize - 1] = 0.0)?;
        let mut tree = Tree::new(&rest, watch)?;
        taken += tree.take(source, &rest, positive - taken, &mut sample[taken..], watch)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::units::tests::{CASES, assert_exact};
    use super::*;

    /// The first unit that belongs to `item` or a later one, by bisection on `locate`.
    fn first_unit(tree: &Tree, item: usize) -> u64 {
        let (mut low, mut high) = (0, tree.total);
        while low < high {
            let middle = low.midpoint(high);
            if tree.locate(middle).0 < item {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    fn assert_tree_exact(tree: &Tree, weights: &[f64]) {
        for (item, &weight) in weights.iter().enumerate() {
            let (first, end) = (first_unit(tree, item), first_unit(tree, item + 1));
            assert_exact(end - first, tree.scale, weight);
            for unit in [first, first + 1, end.max(1) - 1] {
                if (first..end).contains(&unit) {
                    assert_eq!(tree.locate(unit), (item, unit == first));
                }
            }
        }
    }

    #[test]
    fn units_are_exactly_the_weights_after_each_removal_and_rebuild() {
        for weights in CASES {
            let mut tree = Tree::new(weights, &mut Watch::never()).unwrap();
            let mut rest = weights.to_vec();
            while let Some(item) = rest.iter().position(|&weight| weight > 0.0) {
                assert_tree_exact(&tree, &rest);
                assert_tree_exact(&Tree::new(&rest, &mut Watch::never()).unwrap(), &rest);
                tree.change(item, std::mem::take(&mut rest[item]), -1);
            }
            assert_eq!(tree.total, 0);
        }
    }
}
