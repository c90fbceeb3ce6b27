//! Making, reading and moving generator objects.

use crate::r::boundary::respond;
use crate::r::rng_object::{describe, load, store, take};
use crate::r::vectors;
use extendr_api::prelude::*;
use fairdraw_core::generators::{Generator, Kind, os_digits};
use fairdraw_core::integers::kernels::Kernel;

#[extendr]
fn rs_generator_state(kind: &str, seed: &str) -> Robj {
    respond(|| vectors::copied(&Generator::new(Kind::from_name(kind)?, seed)?.to_bytes()))
}

#[extendr]
fn rs_generator_info(rng: Robj) -> Robj {
    respond(|| Ok(describe(&load(&rng)?)))
}

#[extendr]
fn rs_jump(rng: Robj, bytes: f64) -> Robj {
    respond(|| {
        // SAFETY: `rng` is protected.
        unsafe {
            let mut taken = take(rng.get())?;
            taken.generator.jump(bytes as u64)?;
            store(rng.get(), taken)?;
        }
        Ok(rng)
    })
}

#[extendr]
fn rs_random_seed(bits: f64) -> Robj {
    respond(|| Ok(os_digits(bits as u32)?.into()))
}

#[extendr]
fn rs_kernel() -> &'static str {
    Kernel::active().name()
}

extendr_module! {
    mod rng;
    fn rs_generator_state;
    fn rs_generator_info;
    fn rs_jump;
    fn rs_random_seed;
    fn rs_kernel;
}
