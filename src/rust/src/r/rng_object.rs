//! Generators as R holds them: an environment whose `state` is the stored format.

use crate::r::boundary::{can_write_in_place, guarded, variable};
use crate::r::ffi::*;
use extendr_api::prelude::*;
use fairdraw_core::generators::Generator;
use fairdraw_core::{Error, Result};
use std::sync::Mutex;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// A generator that is being drawn from, and its stored form from before the draw.
pub struct Taken {
    pub generator: Generator,
    stored: Vec<u8>,
}

/// The generator that was stored last. A run of small draws then pays once for hashing the seed and
/// expanding the key, and throws no keystream away.
static LAST: Mutex<Option<Box<Taken>>> = Mutex::new(None);

/// The symbol `state`, which R never frees.
///
/// # Safety
/// The first call may jump.
unsafe fn state_symbol() -> SEXP {
    static SYMBOL: AtomicPtr<SEXPREC> = AtomicPtr::new(std::ptr::null_mut());
    if SYMBOL.load(Relaxed).is_null() {
        // SAFETY: the caller's.
        SYMBOL.store(unsafe { Rf_install(c"state".as_ptr()) }, Relaxed);
    }
    SYMBOL.load(Relaxed)
}

/// The raw vector `state` in `rng`, with its bytes, which last until R next runs.
///
/// # Safety
/// `rng` must be protected. The call may jump.
unsafe fn state<'a>(rng: SEXP) -> Option<(SEXP, &'a [u8])> {
    // SAFETY: each type is checked before it is relied on.
    unsafe {
        let state = (TYPEOF(rng) == SEXPTYPE::ENVSXP).then(|| variable(rng, state_symbol()))??;
        let length = if TYPEOF(state) == SEXPTYPE::RAWSXP {
            XLENGTH(state) as usize
        } else {
            0
        };
        (length > 0).then(|| {
            (
                state,
                std::slice::from_raw_parts(RAW(state).cast_const(), length),
            )
        })
    }
}

/// # Safety
/// `rng` must be protected.
unsafe fn stored_bytes<'a>(rng: SEXP) -> Result<&'a [u8]> {
    // SAFETY: the call is guarded.
    let found = guarded(|| unsafe { state(rng) })?;
    found.map(|(_, bytes)| bytes).ok_or(Error::Damaged)
}

/// A copy of the generator in `rng`.
pub fn load(rng: &Robj) -> Result<Generator> {
    // SAFETY: `rng` is protected.
    Generator::from_bytes(unsafe { stored_bytes(rng.get())? })
}

/// The generator in `rng`, to draw from and then [`store`].
///
/// # Safety
/// `rng` must be protected.
pub unsafe fn take(rng: SEXP) -> Result<Box<Taken>> {
    // SAFETY: the caller's.
    let bytes = unsafe { stored_bytes(rng)? };
    match LAST.lock().ok().and_then(|mut last| last.take()) {
        Some(last) if last.stored == bytes => Ok(last),
        _ => Ok(Box::new(Taken {
            generator: Generator::from_bytes(bytes)?,
            stored: bytes.to_vec(),
        })),
    }
}

/// Stores the generator in `rng`.
///
/// # Safety
/// `rng` must be protected, and have passed [`take`].
pub unsafe fn store(rng: SEXP, mut taken: Box<Taken>) -> Result<()> {
    taken.generator.write_over(&mut taken.stored);
    let bytes = &taken.stored;
    // SAFETY: the calls are guarded, and the vector is protected and as long as the bytes.
    guarded(|| unsafe {
        let write = |state| RAW(state).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        match state(rng) {
            // A clone, or a state saved for undoing, makes it shared.
            Some((state, old))
                if old.len() == bytes.len() && can_write_in_place(rng, state_symbol(), state) =>
            {
                write(state)
            }
            _ => {
                let state = Rf_protect(Rf_allocVector(SEXPTYPE::RAWSXP, bytes.len() as isize));
                write(state);
                Rf_defineVar(state_symbol(), state, rng);
                Rf_unprotect(1);
            }
        }
    })?;
    if let Ok(mut last) = LAST.lock() {
        *last = Some(taken);
    }
    Ok(())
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
