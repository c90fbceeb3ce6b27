//! Draws of a known length.

use crate::boundary::{interrupted, respond};
use crate::transaction::draw;
use crate::vectors::{contents, filled, whole_numbers};
use extendr_api::prelude::*;
use fairdraw_core::generators::Engine;
use fairdraw_core::integers::{Bounds, Floor};
use fairdraw_core::{Error, Source, Watch, samplers, variates};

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

#[extendr]
fn rs_sample_rivest(n: f64, size: f64, seed: &str, replace: bool) -> Robj {
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 1);
        whole_numbers!(n, size, |out| samplers::rivest(
            seed, n as u64, replace, out, watch
        ))
    })
}

extendr_module! {
    mod draws;
    fn rs_bytes;
    fn rs_uniform;
    fn rs_integers;
    fn rs_sample;
    fn rs_normal;
    fn rs_exponential;
    fn rs_sample_weighted;
    fn rs_sample_by;
    fn rs_sample_rivest;
}
