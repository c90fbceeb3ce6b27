//! Exact arithmetic for the diagnostics.

use crate::r::boundary::respond;
use crate::r::vectors::{contents, filled};
use extendr_api::prelude::*;
use fairdraw_core::generators::{Lcg, parse_numbers};
use fairdraw_core::numerics::{
    floor_shares, has_full_period, log2_surplus, outcomes, shortest_dual_vector,
};
use fairdraw_core::{Error, Result};

// Two numbers for each pair of `m` and `bits`: see `floor_shares`.
#[extendr]
fn rs_floor_shares(m: Robj, bits: Robj) -> Robj {
    respond(|| {
        let (m, bits) = (contents::<f64>(&m)?, contents::<f64>(&bits)?);
        filled::<f64>(2.0 * m.len() as f64, |out| {
            for (pair, (&m, &bits)) in out.as_chunks_mut().0.iter_mut().zip(m.iter().zip(bits)) {
                let (each, extra) = floor_shares(m as u64, bits as u32);
                *pair = [each as f64, extra as f64];
            }
            Ok(())
        })
    })
}

/// Reads `a,c,m`.
fn lcg(constants: &str) -> Result<Lcg> {
    match parse_numbers(constants)?[..] {
        [a, c, m] => Lcg::new(a, c, m),
        _ => Err(Error::Invalid("An LCG has three constants.".into())),
    }
}

#[extendr]
fn rs_has_full_period(constants: &str) -> Robj {
    respond(|| Ok(has_full_period(lcg(constants)?).into()))
}

#[extendr]
fn rs_shortest_vector(constants: &str, dimension: f64) -> Robj {
    respond(|| {
        let vector = shortest_dual_vector(lcg(constants)?, dimension as usize);
        Ok(vector.iter().map(|&entry| entry as f64).collect_robj())
    })
}

// The R code calls this only for counts of modest length.
#[extendr]
fn rs_log2_surplus(
    bases: &[f64],
    powers: &[f64],
    n: f64,
    size: f64,
    replace: bool,
    ordered: bool,
) -> f64 {
    let factors = bases
        .iter()
        .zip(powers)
        .map(|(&base, &power)| (base as u64, power as u32));
    log2_surplus(factors, &outcomes(n as u64, size as u64, replace, ordered))
}

extendr_module! {
    mod judge;
    fn rs_log2_surplus;
    fn rs_floor_shares;
    fn rs_has_full_period;
    fn rs_shortest_vector;
}
