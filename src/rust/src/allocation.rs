//! Shares a sample out among strata.

use crate::boundary::respond;
use crate::vectors::{contents, copied};
use extendr_api::prelude::*;
use fairdraw_core::designs;

#[extendr]
fn rs_largest_remainders(total: i32, counts: Robj) -> Robj {
    respond(|| {
        let counts = bytemuck::cast_slice(contents::<i32>(&counts)?);
        let shares = designs::largest_remainders(total as u32, counts);
        copied::<i32>(bytemuck::cast_slice(&shares))
    })
}

extendr_module! {
    mod allocation;
    fn rs_largest_remainders;
}
