//! The textbook ways to draw a simple random sample, for study and for replaying other tools.

use super::indices;
use super::vitter::reservoir_z;
use crate::integers::Cell;
use crate::memory::{ensure_room, reserved, set_for};
use crate::{Error, Result, Source, Watch};
use std::collections::BinaryHeap;

/// Samples `size` of `n` by the method of this public name.
pub fn by_method<C: Cell>(
    method: &str,
    source: &mut dyn Source,
    n: u64,
    size: usize,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let sampler = match method {
        "indices" => return indices(source, n, size, out, watch),
        "fisher-yates" => fisher_yates,
        "floyd" => floyd,
        "reservoir-r" => reservoir_r,
        "reservoir-z" => reservoir_z,
        "sequential" => sequential,
        "pikk" => pikk,
        _ => return Err(Error::Invalid(format!("There is no method \"{method}\"."))),
    };
    out.chunks_mut(size.max(1))
        .try_for_each(|sample| sampler(source, n, sample, watch))
}

/// The first `k` steps of the shuffle that swaps `a[i]` with `a[i + j]`, for `j` below `n - i`.
/// `k` integers; random order.
///
/// This is [`indices`] seen in a mirror, in both the draws and the items.
fn fisher_yates<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    struct Mirrored<'a>(&'a mut dyn Source);

    impl Source for Mirrored<'_> {
        fn below(&mut self, m: u64) -> u64 {
            m - 1 - self.0.below(m)
        }

        fn uniform(&mut self) -> f64 {
            1.0 - self.0.uniform()
        }
    }

    indices(&mut Mirrored(source), n, out.len(), out, watch)?;
    watch.each(out.len(), |i| out[i] = C::new(n + 1 - out[i].get()))
}

/// Cormen's recursion, as Floyd's loop. `k` integers; the order is not random.
fn floyd<C: Cell>(source: &mut dyn Source, n: u64, out: &mut [C], watch: &mut Watch) -> Result<()> {
    let mut drawn = set_for(out)?;
    for (t, cell) in (n - out.len() as u64 + 1..).zip(out) {
        let j = 1 + source.below(t);
        let item = if drawn.contains(&j) { t } else { j };
        drawn.insert(item);
        *cell = C::new(item);
        watch.tick(1)?;
    }
    Ok(())
}

/// Waterman's Algorithm R. `n - k` integers; the order is not random.
fn reservoir_r<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let k = out.len() as u64;
    watch.each(out.len(), |i| out[i] = C::new(i as u64 + 1))?;
    for t in k + 1..=n {
        let j = source.below(t);
        if j < k {
            out[j as usize] = C::new(t);
        }
        watch.tick(1)?;
    }
    Ok(())
}

/// Fan, Muller and Rezucha: take each item with probability wanted / left. At most `n` integers;
/// increasing order.
fn sequential<C: Cell>(
    source: &mut dyn Source,
    n: u64,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let (mut taken, mut passed) = (0, 0);
    while taken < out.len() {
        if source.below(n - passed) < (out.len() - taken) as u64 {
            out[taken] = C::new(passed + 1);
            taken += 1;
        }
        passed += 1;
        watch.tick(1)?;
    }
    Ok(())
}

/// Permute indices and keep `k`: the items with the smallest of `n` uniforms, smallest first.
/// The order is random, except that a tie goes to the lower item.
fn pikk<C: Cell>(source: &mut dyn Source, n: u64, out: &mut [C], watch: &mut Watch) -> Result<()> {
    ensure_room(size_of_val(out) as u128 + 16 * out.len() as u128)?;
    let mut smallest = BinaryHeap::new();
    reserved::<(u64, u64)>(smallest.try_reserve_exact(out.len()), out.len())?;
    for item in 1..=n {
        // Doubles that are not negative sort as their bits do.
        let entry = (source.uniform().to_bits(), item);
        if smallest.len() < out.len() {
            smallest.push(entry);
        } else if let Some(mut largest) = smallest.peek_mut().filter(|top| entry < **top) {
            *largest = entry;
        }
        watch.tick(1)?;
    }
    while let Some((_, item)) = smallest.pop() {
        out[smallest.len()] = C::new(item);
        watch.tick(1)?;
    }
    Ok(())
}
