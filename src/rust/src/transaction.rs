//! Runs a draw on the generator that `rng` stands for, and moves it only if the draw succeeds.

use crate::boundary::interrupted;
use crate::rng_object::{load, store};
use crate::{hook, session};
use extendr_api::prelude::*;
use fairdraw_core::generators::{Engine, Stream, os_key};
use fairdraw_core::{Result, Watch};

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
