//! Runs a draw on the generator that `rng` stands for, and moves it only if the draw succeeds.

use crate::boundary::{guarded, guarded_object, interrupted, variable};
use crate::ffi::*;
use crate::{hook, session, vectors};
use extendr_api::prelude::*;
use fairdraw_core::generators::{Engine, Generator, Stream, os_key};
use fairdraw_core::{Error, Result, Watch};

/// The generator stored in the `state` variable of the environment `rng`.
pub fn load(rng: &Robj) -> Result<Generator> {
    if !rng.is_environment() {
        return Err(Error::Damaged);
    }
    // SAFETY: `rng` is a protected environment, and the calls are guarded.
    let state = guarded_object(|| unsafe {
        variable(rng.get(), Rf_install(c"state".as_ptr())).unwrap_or(R_NilValue)
    })?;
    Generator::from_bytes(state.as_raw_slice().ok_or(Error::Damaged)?)
}

/// Stores `generator` in `rng`, which [`load`] has accepted.
pub fn store(rng: &Robj, generator: &Generator) -> Result<()> {
    let state = vectors::copied(&generator.to_bytes())?;
    // SAFETY: both objects are protected, and the calls are guarded.
    guarded(|| unsafe { Rf_defineVar(Rf_install(c"state".as_ptr()), state.get(), rng.get()) })
}

/// Runs `body` on a generator object, or on the default generator if `rng` is `NULL`.
pub fn draw(
    rng: &Robj,
    body: impl FnOnce(&mut Engine, &mut Watch) -> Result<Robj>,
) -> Result<Robj> {
    let hooked = if rng.is_null() {
        hook::current()?
    } else {
        None
    };
    let mut generator = match hooked {
        Some(generator) => generator,
        None if rng.is_null() => return draw_with_key(body),
        None => load(rng)?,
    };
    let mut watch = Watch::new(&interrupted, generator.slowness());
    let result = body(&mut generator.engine, &mut watch)?;
    generator.engine.check()?;
    if rng.is_null() {
        hook::store(&generator)?;
    } else {
        store(rng, &generator)?;
    }
    Ok(result)
}

/// Runs `body` on AES under a key from R's generator, or from the system if R's is not seeded.
fn draw_with_key(body: impl FnOnce(&mut Engine, &mut Watch) -> Result<Robj>) -> Result<Robj> {
    session::with_key(|key| {
        let mut engine = Engine::Stream(Stream::from_key(key.map_or_else(os_key, Ok)?));
        body(&mut engine, &mut Watch::new(&interrupted, 1))
    })
}
