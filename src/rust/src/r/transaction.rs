//! Runs a draw on the generator that `rng` stands for, and moves it only if the draw succeeds.

use crate::r::boundary::interrupted;
use crate::r::ffi::*;
use crate::r::{hook, rng_object, session};
use extendr_api::prelude::*;
use fairdraw_core::generators::{Engine, Generator, Stream, os_key};
use fairdraw_core::{Error, Watch};
use std::sync::Mutex;

/// The stream of the last call that had only a key, kept for its memory.
static SPARE: Mutex<Option<Stream>> = Mutex::new(None);

/// Runs `body` on a generator object, or on the default generator if `rng` is `NULL`.
pub fn draw<E: From<Error>>(
    rng: &Robj,
    body: impl FnOnce(&mut Engine, &mut Watch) -> Result<Robj, E>,
) -> Result<Robj, E> {
    // SAFETY: `rng` is protected.
    unsafe { draw_on(rng.get(), body) }
}

/// [`draw`] for a bare R object.
///
/// # Safety
/// `rng` must be protected.
pub unsafe fn draw_on<T, E: From<Error>>(
    rng: SEXP,
    body: impl FnOnce(&mut Engine, &mut Watch) -> Result<T, E>,
) -> Result<T, E> {
    // SAFETY: the caller's.
    unsafe {
        if rng != R_NilValue {
            let mut taken = rng_object::take(rng)?;
            let result = run(&mut taken.generator, body)?;
            rng_object::store(rng, taken)?;
            return Ok(result);
        }
    }
    if let Some(mut generator) = hook::current()? {
        let result = run(&mut generator, body)?;
        hook::store(&generator)?;
        return Ok(result);
    }
    // AES under a key from R's generator, or from the system if R's is not seeded.
    session::with_key(|key| {
        let key = key.map_or_else(os_key, Ok)?;
        let mut engine = match SPARE.lock().ok().and_then(|mut spare| spare.take()) {
            Some(mut stream) => {
                stream.restart_with_key(key);
                Engine::Stream(stream)
            }
            None => Engine::Stream(Stream::from_key(key)),
        };
        let result = body(&mut engine, &mut Watch::new(&interrupted, 1));
        if let (Engine::Stream(stream), Ok(mut spare)) = (engine, SPARE.lock()) {
            *spare = Some(stream);
        }
        result
    })
}

fn run<T, E: From<Error>>(
    generator: &mut Generator,
    body: impl FnOnce(&mut Engine, &mut Watch) -> Result<T, E>,
) -> Result<T, E> {
    let mut watch = Watch::new(&interrupted, generator.slowness());
    let result = body(&mut generator.engine, &mut watch)?;
    generator.engine.check()?;
    Ok(result)
}
