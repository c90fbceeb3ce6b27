//! Samples of the items from 1 to `n`.

use crate::r::boundary::respond;
use crate::r::transaction::draw;
use crate::r::vectors::{contents, filled, whole_numbers};
use extendr_api::prelude::*;
use fairdraw_core::integers::Floor;
use fairdraw_core::{Source, samplers};

#[extendr]
fn rs_sample(n: f64, size: f64, times: f64, replace: bool, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| {
            let source = engine.cryptographic()?;
            whole_numbers!(n, size * times, |out| samplers::simple(
                source,
                n as u64,
                size as usize,
                replace,
                out,
                watch
            ))
        })
    })
}

#[extendr]
fn rs_sample_weighted(prob: Robj, size: f64, times: f64, replace: bool, rng: Robj) -> Robj {
    respond(|| {
        let weights = contents::<f64>(&prob)?;
        draw(&rng, |engine, watch| {
            let source = engine.cryptographic()?;
            filled::<i32>(size * times, |out| {
                samplers::weighted(source, weights, replace, size as usize, out, watch)
            })
        })
    })
}

#[extendr]
fn rs_sample_by(n: f64, size: f64, times: f64, method: &str, floor: bool, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| {
            let mut flawed = Floor(engine.source());
            let source: &mut dyn Source = if floor { &mut flawed } else { flawed.0 };
            whole_numbers!(n, size * times, |out| {
                samplers::by_method(method, source, n as u64, size as usize, out, watch)
            })
        })
    })
}

extendr_module! {
    mod sample;
    fn rs_sample;
    fn rs_sample_weighted;
    fn rs_sample_by;
}
