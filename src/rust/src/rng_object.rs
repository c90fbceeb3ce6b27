//! Generators as R holds them: an environment whose `state` is the stored format.

use crate::boundary::{guarded, guarded_object, variable};
use crate::ffi::*;
use crate::vectors;
use extendr_api::prelude::*;
use fairdraw_core::generators::Generator;
use fairdraw_core::{Error, Result};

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

/// The kind, seed and position, as a list.
pub fn describe(generator: &Generator) -> Robj {
    list!(
        kind = generator.kind().name(),
        seed = generator.seed(),
        position = generator.position() as f64
    )
    .into()
}
