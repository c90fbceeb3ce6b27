//! The routines that make and end a stream. Only `borrow` and `give_back` call R.

use super::handle::{Handle, Origin};
use super::status::{Outcome, Status, contained, require};
use crate::r::boundary::{attempted, guarded_object};
use crate::r::ffi::*;
use crate::r::{hook, rng_object, session};
use extendr_api::GetSexp;
use fairdraw_core::generators::{Engine, Generator, Kind, Stream, os_key};
use fairdraw_core::integers::MAX_BOUND;
use fairdraw_core::{Error, Result};
use std::cell::Cell;
use std::ffi::{CStr, c_char};

/// As `max_seed_bytes` in `R/rng-seed.R`.
const MAX_SEED_BYTES: usize = 1 << 20;

/// # Safety
/// `text` must be null or a C string that outlives the result.
unsafe fn utf8<'a>(text: *const c_char) -> Option<&'a str> {
    // SAFETY: the caller's.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_str().ok())?
}

/// Writes a new handle to `out`.
///
/// # Safety
/// `out` must be null or writable.
unsafe fn hand_over(out: *mut *mut Handle, make: impl FnOnce() -> Outcome<Box<Handle>>) -> Status {
    let outcome = require(!out.is_null(), Status::BadArgument).and_then(|()| contained(make));
    // SAFETY: the caller's.
    outcome
        .map(|handle| unsafe { out.write(Box::into_raw(handle)) })
        .into()
}

pub unsafe extern "C" fn open(
    kind: *const c_char,
    seed: *const c_char,
    task: u64,
    out: *mut *mut Handle,
) -> Status {
    // SAFETY: the header asks for C strings, and a place for the result.
    unsafe {
        hand_over(out, || {
            let kind = utf8(kind).and_then(|name| Kind::from_name(name).ok());
            let kind = kind
                .filter(|kind| !matches!(kind, Kind::Classic(_)))
                .ok_or(Status::BadKind)?;
            let seed = utf8(seed).filter(|seed| (1..=MAX_SEED_BYTES).contains(&seed.len()));
            let seed = format!("{}/{task}", seed.ok_or(Status::BadSeed)?);
            require(task <= MAX_BOUND, Status::BadBound)?;
            require(seed.len() <= MAX_SEED_BYTES, Status::BadSeed)?;
            Ok(Handle::new(
                Generator::new(kind, &seed)?.engine,
                Origin::Task,
            ))
        })
    }
}

pub unsafe extern "C" fn close(handle: *mut Handle) {
    if !handle.is_null() {
        // SAFETY: it came from `hand_over`, and the client has finished with it.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// Runs `body`, which may call R under guards, so that no jump or error gets out.
fn with_r<T>(body: impl FnOnce() -> Result<T>) -> Outcome<T> {
    let (body, outcome) = (Cell::new(Some(body)), Cell::new(None));
    attempted(|| {
        let result = body.take().and_then(|body| contained(|| Ok(body())).ok());
        let jumping = matches!(result, Some(Err(Error::Interrupted)));
        outcome.set(result);
        if jumping {
            // SAFETY: a guard has just caught the jump, and this frame no longer owns anything.
            unsafe { fairdraw_resume() }
        }
    });
    match outcome.take() {
        Some(Err(Error::NoEntropy(_))) | None => Err(Status::Internal),
        Some(result) => result.map_err(|_| Status::BadGenerator),
    }
}

/// A copy of the hook's generator, or else a stream under a key from R's.
fn copy_default() -> Result<(Engine, Origin)> {
    if let Some(generator) = hook::current()? {
        // If `.Random.seed` was absent, the hook has only now been seeded.
        hook::store(&generator)?;
        let origin = Origin::Hook(generator.to_bytes());
        return Ok((generator.engine, origin));
    }
    let key = session::with_key(|key| key.map_or_else(os_key, Ok))?;
    Ok((Engine::Stream(Stream::from_key(key)), Origin::Fixed))
}

/// # Safety
/// `rng` must be protected, here and below.
unsafe fn is_generator(rng: SEXP) -> bool {
    // SAFETY: the caller's.
    unsafe { TYPEOF(rng) == SEXPTYPE::ENVSXP && Rf_inherits(rng, c"fairdraw_rng".as_ptr()) != 0 }
}

/// A copy of what `rng` stands for. R's own checks turn a seed into a generator.
unsafe fn copy(rng: SEXP) -> Result<(Engine, Origin)> {
    // SAFETY: the calls that can jump are guarded, and the function is protected by its call.
    unsafe {
        if rng == R_NilValue {
            return copy_default();
        }
        if is_generator(rng) {
            let generator = rng_object::take(rng)?.generator;
            let origin = Origin::Object(generator.to_bytes());
            return Ok((generator.engine, origin));
        }
        if Rf_isVectorAtomic(rng) == 0 {
            return Err(Error::Damaged);
        }
        let made = guarded_object(|| {
            let function = Rf_protect(R_ParseEvalString(
                c"fairdraw::rng_new".as_ptr(),
                R_BaseNamespace,
            ));
            let made = Rf_eval(Rf_protect(Rf_lang2(function, rng)), R_BaseNamespace);
            Rf_unprotect(2);
            made
        })?;
        Ok((
            rng_object::take(made.get())?.generator.engine,
            Origin::Fixed,
        ))
    }
}

pub unsafe extern "C" fn borrow(rng: SEXP, out: *mut *mut Handle) -> Status {
    // SAFETY: the header asks for a protected object, and a place for the result.
    unsafe {
        hand_over(out, || {
            require(!rng.is_null(), Status::BadArgument)?;
            let (engine, origin) = with_r(|| copy(rng))?;
            require(!matches!(engine, Engine::Classic(_)), Status::BadGenerator)?;
            Ok(Handle::new(engine, origin))
        })
    }
}

/// Moves what `rng` stands for to where `engine` is, if it still stands as `origin` says.
unsafe fn commit(rng: SEXP, engine: Engine, origin: Origin) -> Result<Status> {
    // SAFETY: the caller's.
    let (is_default, is_object) = unsafe { (rng == R_NilValue, is_generator(rng)) };
    let moved = match origin {
        Origin::Fixed if !is_object => return Ok(Status::Ok),
        // SAFETY: the caller's.
        Origin::Object(bytes) if is_object => unsafe {
            let mut taken = rng_object::take(rng)?;
            let moved = taken.generator.to_bytes() != bytes;
            if !moved {
                taken.generator.engine = engine;
                rng_object::store(rng, taken)?;
            }
            moved
        },
        Origin::Hook(bytes) if is_default => match hook::current()? {
            Some(mut generator) if generator.to_bytes() == bytes => {
                generator.engine = engine;
                hook::store(&generator).map(|()| false)?
            }
            _ => true,
        },
        _ => return Ok(Status::BadArgument),
    };
    Ok(if moved { Status::Moved } else { Status::Ok })
}

pub unsafe extern "C" fn give_back(handle: *mut Handle, rng: SEXP) -> Status {
    if handle.is_null() {
        return Status::BadArgument;
    }
    // SAFETY: the handle came from `hand_over`, and the header asks for a protected object.
    unsafe {
        let (engine, origin) = Box::from_raw(handle).into_parts();
        if rng.is_null() {
            return Status::BadArgument;
        }
        with_r(|| commit(rng, engine, origin)).unwrap_or_else(|status| status)
    }
}
