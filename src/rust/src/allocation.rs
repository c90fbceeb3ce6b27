//! Shares a sample out among strata.

use crate::boundary::{interrupted, respond};
use crate::vectors::{contents, copied};
use extendr_api::prelude::*;
use fairdraw_core::{Watch, designs};

#[extendr]
fn rs_largest_remainders(total: i32, counts: Robj) -> Robj {
    respond(|| {
        let counts = bytemuck::cast_slice(contents::<i32>(&counts)?);
        let shares = designs::largest_remainders(total as u32, counts);
        copied::<i32>(bytemuck::cast_slice(&shares))
    })
}

#[extendr]
fn rs_optimal_sizes(total: i32, floors: Robj, counts: Robj, variances: Robj) -> Robj {
    respond(|| {
        let mut sizes: Vec<u32> = bytemuck::cast_slice(contents::<i32>(&floors)?).to_vec();
        designs::optimal_sizes(
            total as u32,
            &mut sizes,
            bytemuck::cast_slice(contents::<i32>(&counts)?),
            contents(&variances)?,
            &mut Watch::new(&interrupted, 4),
        )?;
        copied::<i32>(bytemuck::cast_slice(&sizes))
    })
}

extendr_module! {
    mod allocation;
    fn rs_largest_remainders;
    fn rs_optimal_sizes;
}
