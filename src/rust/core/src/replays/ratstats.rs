//! Replays the single-stage sampler of RAT-STATS 2010.

use crate::generators::{Classic, ClassicKind, Engine, Generator, Kind};
use crate::{Error, Result, Watch, memory};

/// Fills `out` with different units of `1..=n`, in the order of selection. Repeats are skipped, so
/// a sample of all `n` takes about `n ln n` draws. Fails if `out` is longer than `n`.
pub fn ratstats(seed: f64, n: u32, out: &mut [i32], watch: &mut Watch) -> Result<()> {
    if out.len() > n as usize {
        return Err(Error::Invalid("`size` must be at most `n`.".into()));
    }
    let mut uniforms = wichmann_hill(seed)?;
    let mut seen = memory::set_for(out)?;
    while seen.len() < out.len() {
        let unit = 1 + (uniforms.fraction() * f64::from(n)) as u64;
        if seen.insert(unit) {
            out[seen.len() - 1] = unit as i32;
        }
        watch.tick(1)?;
    }
    Ok(())
}

/// The seed is folded into 16 bits. Those start a 24-bit LCG, which gives the three parts' seeds.
fn wichmann_hill(seed: f64) -> Result<Classic> {
    let bits = seed.to_bits();
    let folded = ((bits >> 48) ^ (bits >> 32)) & 0xffff;
    let mut x = 256 * folded + 134;
    let parts = [30269, 30307, 30323].map(|modulus| {
        loop {
            x = (1_140_671_485 * x + 12_820_163) % (1 << 24);
            let part = ((modulus * x) >> 24) + 1;
            if part < modulus {
                break part.to_string();
            }
        }
    });
    let kind = Kind::Classic(ClassicKind::WichmannHill);
    match Generator::new(kind, &parts.join(","))?.engine {
        Engine::Classic(classic) => Ok(classic),
        _ => unreachable!("a classic kind has a classic engine"),
    }
}
