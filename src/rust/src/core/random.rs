//! Bytes, uniforms, integers and variates.

use crate::r::boundary::respond;
use crate::r::transaction::draw;
use crate::r::vectors::{contents, filled, whole_numbers};
use extendr_api::prelude::*;
use fairdraw_core::generators::Engine;
use fairdraw_core::integers::Bounds;
use fairdraw_core::{Error, samplers, variates};

#[extendr]
fn rs_bytes(n: f64, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| match engine {
            Engine::Stream(stream) => filled(n, |out| samplers::bytes(stream, out, watch)),
            Engine::Cryptorandom(python) => filled(n, |out| samplers::bytes(python, out, watch)),
            Engine::Classic(_) => Err(Error::Classic),
        })
    })
}

#[extendr]
fn rs_uniform(n: f64, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| {
            filled(n, |out| samplers::uniforms(engine.source(), out, watch))
        })
    })
}

#[extendr]
fn rs_integers(n: f64, min: f64, max: f64, rng: Robj) -> Robj {
    respond(|| {
        draw(&rng, |engine, watch| {
            let source = engine.cryptographic()?;
            let bounds = Bounds::Fixed((max as i64 - min as i64 + 1) as u64);
            whole_numbers!(max.max(-min), n, |out| {
                samplers::integers(source, bounds, min as i64, out, watch)
            })
        })
    })
}

#[extendr]
fn rs_normal(n: f64, mean: Robj, sd: Robj, rng: Robj) -> Robj {
    respond(|| {
        let (mean, sd) = (contents(&mean)?, contents(&sd)?);
        draw(&rng, |engine, watch| {
            filled(n, |out| variates::normals(engine, mean, sd, out, watch))
        })
    })
}

#[extendr]
fn rs_exponential(n: f64, rate: Robj, rng: Robj) -> Robj {
    respond(|| {
        let rate = contents(&rate)?;
        draw(&rng, |engine, watch| {
            filled(n, |out| variates::exponentials(engine, rate, out, watch))
        })
    })
}

extendr_module! {
    mod random;
    fn rs_bytes;
    fn rs_uniform;
    fn rs_integers;
    fn rs_normal;
    fn rs_exponential;
}
