//! The routines that draw. None calls R.
//!
//! # Safety
//! A pointer that is not null must lead to as many values as its count says.

use super::ahead::Draw;
use super::handle::Handle;
use super::status::{Outcome, Status, require};
use crate::r::ffi::fairdraw_expect_writes;
use fairdraw_core::generators::Engine;
use fairdraw_core::integers::{Bounds, Cell, MAX_BOUND};
use fairdraw_core::variates::{self, Shape};
use fairdraw_core::{Error, Watch, samplers};
use std::ffi::c_int;

pub extern "C" fn below(handle: Option<&mut Handle>, m: u64) -> u64 {
    let single = |engine: &mut Engine| engine.source().below(m);
    let drawn = match (handle, m) {
        (Some(handle), 1) => handle.draw(|engine| Ok(single(engine))),
        (Some(handle), 2..=MAX_BOUND) => handle.repeatable(Draw::Below(m), single),
        _ => Err(Status::BadBound),
    };
    drawn.unwrap_or(u64::MAX)
}

pub extern "C" fn uniform(handle: Option<&mut Handle>) -> f64 {
    let drawn = handle.and_then(|handle| handle.draw(|engine| Ok(engine.source().uniform())).ok());
    drawn.unwrap_or(f64::NAN)
}

#[inline(always)]
fn variate(handle: Option<&mut Handle>, shape: Shape) -> f64 {
    let single = |engine: &mut Engine| match engine {
        // The same draw, with no call for each word.
        Engine::Stream(stream) => shape.draw(stream).to_bits(),
        _ => shape.draw(engine.source()).to_bits(),
    };
    let drawn = handle.and_then(|handle| handle.repeatable(Draw::Variate(shape), single).ok());
    drawn.map_or(f64::NAN, f64::from_bits)
}

pub extern "C" fn normal(handle: Option<&mut Handle>) -> f64 {
    variate(handle, Shape::Normal)
}

pub extern "C" fn exponential(handle: Option<&mut Handle>) -> f64 {
    variate(handle, Shape::Exponential)
}

/// `data` as a slice may start: C may give null for no values.
fn start_of<T>(data: *mut T, count: usize) -> Outcome<*mut T> {
    if count == 0 {
        return Ok(std::ptr::dangling_mut());
    }
    let fits = count <= isize::MAX as usize / size_of::<T>();
    require(
        fits && !data.is_null() && data.is_aligned(),
        Status::BadArgument,
    )
    .map(|()| data)
}

/// Runs `body`, and puts the engine back if that fails. A sampler may run out of memory midway.
fn atomically(engine: &mut Engine, body: impl FnOnce(&mut Engine) -> Outcome) -> Outcome {
    let (position, copy) = match engine {
        Engine::Stream(stream) => (stream.position(), None),
        Engine::Cryptorandom(python) => (0, Some(python.clone())),
        Engine::Classic(_) => return Err(Status::BadGenerator),
    };
    body(engine).inspect_err(|_| match (engine, copy) {
        (Engine::Stream(stream), _) => stream.seek(position),
        (engine, Some(copy)) => *engine = Engine::Cryptorandom(copy),
        _ => {}
    })
}

/// Has `body` fill `out`.
unsafe fn fill<T>(
    handle: Option<&mut Handle>,
    out: *mut T,
    count: usize,
    body: impl FnOnce(&mut Engine, &mut [T], &mut Watch) -> Outcome,
) -> Status {
    let Some(handle) = handle else {
        return Status::BadArgument;
    };
    let outcome = handle.draw(|engine| {
        // SAFETY: the caller's.
        let out = unsafe { std::slice::from_raw_parts_mut(start_of(out, count)?, count) };
        // SAFETY: it is advice about memory that is ours to write, and does not call R.
        unsafe { fairdraw_expect_writes(out.as_mut_ptr().cast(), size_of_val(out)) };
        atomically(engine, |engine| body(engine, out, &mut Watch::never()))
    });
    outcome.into()
}

pub unsafe extern "C" fn fill_bytes(
    handle: Option<&mut Handle>,
    out: *mut u8,
    count: usize,
) -> Status {
    let body = |engine: &mut Engine, out: &mut [u8], watch: &mut Watch| match engine {
        Engine::Stream(stream) => Ok(samplers::bytes(stream, out, watch)?),
        Engine::Cryptorandom(python) => Ok(samplers::bytes(python, out, watch)?),
        Engine::Classic(_) => Err(Error::Classic.into()),
    };
    // SAFETY: the caller's.
    unsafe { fill(handle, out, count, body) }
}

pub unsafe extern "C" fn fill_below(
    handle: Option<&mut Handle>,
    m: u64,
    out: *mut u64,
    count: usize,
) -> Status {
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, _| {
            require((1..=MAX_BOUND).contains(&m), Status::BadBound)?;
            engine.source().fill_u64(Bounds::Fixed(m), out);
            Ok(())
        })
    }
}

/// Integers below `m`, `m - 1` and so on, for the header's shuffle.
pub unsafe extern "C" fn fill_falling(
    handle: Option<&mut Handle>,
    m: u64,
    out: *mut u64,
    count: usize,
) -> Status {
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, _| {
            check_sizes(m, MAX_BOUND, false, count)?;
            engine.source().fill_u64(Bounds::Falling(m), out);
            Ok(())
        })
    }
}

pub unsafe extern "C" fn fill_uniform(
    handle: Option<&mut Handle>,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, watch| {
            Ok(samplers::uniforms(engine.source(), out, watch)?)
        })
    }
}

pub unsafe extern "C" fn fill_normal(
    handle: Option<&mut Handle>,
    mean: f64,
    sd: f64,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, watch| {
            require(
                mean.is_finite() && sd.is_finite() && sd >= 0.0,
                Status::BadArgument,
            )?;
            Ok(variates::normals(engine, &[mean], &[sd], out, watch)?)
        })
    }
}

pub unsafe extern "C" fn fill_exponential(
    handle: Option<&mut Handle>,
    rate: f64,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, watch| {
            require(rate.is_finite() && rate > 0.0, Status::BadArgument)?;
            Ok(variates::exponentials(engine, &[rate], out, watch)?)
        })
    }
}

/// Whether `count` items can be drawn from `n`, which may be at most `limit`.
fn check_sizes(n: u64, limit: u64, replace: bool, count: usize) -> Outcome {
    let enough = count as u64 <= n || replace && n > 0;
    require(n <= limit && enough, Status::BadBound)
}

pub unsafe extern "C" fn sample<C: Cell, const LIMIT: u64>(
    handle: Option<&mut Handle>,
    n: u64,
    replace: c_int,
    out: *mut C,
    count: usize,
) -> Status {
    let replace = replace != 0;
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, watch| {
            check_sizes(n, LIMIT, replace, count)?;
            Ok(samplers::simple(
                engine.source(),
                n,
                count,
                replace,
                out,
                watch,
            )?)
        })
    }
}

pub unsafe extern "C" fn sample_weighted(
    handle: Option<&mut Handle>,
    prob: *const f64,
    n: usize,
    replace: c_int,
    out: *mut c_int,
    count: usize,
) -> Status {
    let replace = replace != 0;
    // SAFETY: the caller's.
    unsafe {
        fill(handle, out, count, |engine, out, watch| {
            check_sizes(n as u64, c_int::MAX as u64, replace, count)?;
            let weights = std::slice::from_raw_parts(start_of(prob.cast_mut(), n)?, n);
            Ok(samplers::weighted(
                engine.source(),
                weights,
                replace,
                count,
                out,
                watch,
            )?)
        })
    }
}
