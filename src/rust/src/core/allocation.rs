//! Shares a sample out among strata.

use crate::r::boundary::{interrupted, respond};
use crate::r::vectors::{contents, copied, optional};
use extendr_api::prelude::*;
use fairdraw_core::Watch;
use fairdraw_core::designs::{self, Spread, Variance};

#[extendr]
fn rs_largest_remainders(total: i32, counts: Robj) -> Robj {
    respond(|| {
        let counts = bytemuck::cast_slice(contents::<i32>(&counts)?);
        let shares = designs::largest_remainders(total as u32, counts);
        copied::<i32>(bytemuck::cast_slice(&shares))
    })
}

// Without `values`, the strata's variances are equal.
#[extendr]
fn rs_optimal_sizes(
    total: i32,
    floors: Robj,
    counts: Robj,
    values: Robj,
    times: Robj,
    strata: Robj,
    clusters: Robj,
) -> Robj {
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 16);
        let counts = bytemuck::cast_slice(contents::<i32>(&counts)?);
        let variances = match optional(&values)? {
            None => vec![Variance::one(); counts.len()],
            Some(values) => {
                let spread = Spread {
                    values,
                    times: optional(&times)?,
                    strata: optional(&strata)?,
                    clusters: optional(&clusters)?,
                };
                designs::variances(spread, counts, watch)?
            }
        };
        let mut sizes: Vec<u32> = bytemuck::cast_slice(contents::<i32>(&floors)?).to_vec();
        designs::optimal_sizes(total as u32, &mut sizes, counts, &variances, watch)?;
        copied::<i32>(bytemuck::cast_slice(&sizes))
    })
}

extendr_module! {
    mod allocation;
    fn rs_largest_remainders;
    fn rs_optimal_sizes;
}
