//! The arms of a trial.

use crate::r::boundary::respond;
use crate::r::transaction::draw;
use crate::r::vectors::{contents, filled, optional, string_bytes, string_objects};
use extendr_api::prelude::*;
use fairdraw_core::designs::{self, Allocation};

#[extendr]
fn rs_assign_arms(
    count: f64,
    ratio: Robj,
    block_sizes: Robj,
    strata: Robj,
    balance: bool,
    names: Robj,
    rng: Robj,
) -> Robj {
    respond(|| {
        let texts = Vec::from_iter(string_objects(&names)?.iter().filter_map(string_bytes));
        let allocation = Allocation {
            ratio: contents(&ratio)?,
            block_sizes: contents(&block_sizes)?,
            balance,
            names: (!names.is_null()).then_some(&texts),
        };
        let strata = optional(&strata)?;
        let blocked = if block_sizes.is_empty() { 0.0 } else { count };
        draw(&rng, |engine, watch| {
            let (source, mut blocks) = (engine.cryptographic()?, ().into());
            let arms = filled(count, |arms| {
                blocks = filled(blocked, |blocks| {
                    designs::assign_arms(source, &allocation, strata, arms, blocks, watch)
                })?;
                Ok(())
            })?;
            Ok(list!(arm = arms, block = blocks).into())
        })
    })
}

extendr_module! {
    mod trial;
    fn rs_assign_arms;
}
