//! Runs of independent draws.

use super::BATCH;
use crate::integers::{Bounds, Cell};
use crate::{Result, Source, Watch};
use rand_core::Rng;

/// Fills `out` with `offset` plus an integer under each bound in turn. With `Bounds::Fixed(n)` and
/// an offset of 1, this is sampling with replacement.
pub fn integers<C: Cell>(
    source: &mut dyn Source,
    mut bounds: Bounds,
    offset: i64,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    for batch in out.chunks_mut(BATCH) {
        C::fill(source, bounds, offset, batch);
        bounds = bounds.after(batch.len());
        watch.tick(batch.len())?;
    }
    Ok(())
}

/// Fills `out` with uniforms.
pub fn uniforms(source: &mut dyn Source, out: &mut [f64], watch: &mut Watch) -> Result<()> {
    for batch in out.chunks_mut(BATCH) {
        source.fill_uniform(batch);
        watch.tick(batch.len())?;
    }
    Ok(())
}

/// Fills `out` with bytes.
pub fn bytes(rng: &mut impl Rng, out: &mut [u8], watch: &mut Watch) -> Result<()> {
    for batch in out.chunks_mut(8 * BATCH) {
        rng.fill_bytes(batch);
        watch.tick(BATCH)?;
    }
    Ok(())
}

/// Eight integers below 2^32 from `source`, as 64 hexadecimal digits: the key from which strata
/// have their streams, and ids their tickets.
pub fn draw_key(source: &mut dyn Source) -> String {
    [(); 8]
        .map(|()| format!("{:08x}", source.below(1 << 32)))
        .concat()
}
