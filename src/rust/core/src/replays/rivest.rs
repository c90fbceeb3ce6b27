//! Rivest's `sampler.py`, as used in election audits.

use crate::generators::{Stream, StreamKind};
use crate::integers::Cell;
use crate::memory::set_for;
use crate::{Result, Watch};
use rand_core::Rng;

/// Draw `i`, from 1, is 1 + SHA-256(`seed,i`) mod `n`. Without replacement, repeats are skipped.
/// Taking a remainder is not exact, but the bias is below `n / 2^256`.
pub fn rivest<C: Cell>(
    seed: &str,
    n: u64,
    replace: bool,
    out: &mut [C],
    watch: &mut Watch,
) -> Result<()> {
    let mut stream = Stream::new(StreamKind::Sha256, seed.as_bytes());
    stream.seek(32);
    let mut drawn = set_for(if replace { &[] } else { &*out })?;
    for cell in out {
        *cell = loop {
            watch.tick(4)?;
            let remainder = (0..4).fold(0, |high: u128, _| {
                (high << 64 | u128::from(stream.next_u64())) % u128::from(n)
            });
            if replace || drawn.insert(remainder as u64) {
                break C::new(remainder as u64 + 1);
            }
        };
    }
    Ok(())
}
