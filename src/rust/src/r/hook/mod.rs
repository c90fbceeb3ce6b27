//! R's user-supplied generator, as the R code and the samplers see it.

mod routines;
mod uniforms;

use crate::r::boundary::{guarded, respond};
use crate::r::ffi::*;
use crate::r::rng_object::{describe, load};
use crate::r::{session, vectors};
use extendr_api::prelude::*;
use fairdraw_core::generators::{Generator, Snapshot};
use fairdraw_core::{Error, Result};
use routines::{Role, with_hook};

/// Whether R is calling our generator. If so, its state has been loaded from `.Random.seed`.
///
/// R does not say whose generator it holds, so this asks it for a uniform and sees whether we
/// answer. The state is not stored afterwards, so the question moves nothing.
fn is_on() -> Result<bool> {
    if !with_hook(|hook| hook.attached) {
        return Ok(false);
    }
    // SAFETY: the calls are guarded, and the state is loaded before the draw.
    guarded(|| unsafe {
        let might_be_ours = session::seed_variable().is_none_or(|seed| {
            session::user_words(seed).is_some_and(|words| words.len() >= Snapshot::WORDS)
        });
        might_be_ours && {
            GetRNGstate();
            with_hook(|hook| {
                hook.probing = true;
                hook.uniforms.forget();
            });
            unif_rand();
            !with_hook(|hook| std::mem::take(&mut hook.probing))
        }
    })
}

/// The hook's generator, if the hook is on.
pub fn current() -> Result<Option<Generator>> {
    if !is_on()? {
        return Ok(None);
    }
    let restored = with_hook(|hook| hook.state.restore());
    restored
        .map(Some)
        .map_err(|error| Error::Invalid(routines::explain(&error).to_string_lossy().into_owned()))
}

/// Makes `generator`, which came from [`current`], the hook's state.
pub fn store(generator: &Generator) -> Result<()> {
    let state = Snapshot::new(generator)?;
    with_hook(|hook| hook.state = state);
    // SAFETY: the call is guarded.
    guarded(|| unsafe { PutRNGstate() })
}

#[extendr]
fn rs_hook_is_on() -> Robj {
    respond(|| Ok(is_on()?.into()))
}

#[extendr]
fn rs_hook_info() -> Robj {
    respond(|| Ok(current()?.as_ref().map_or(().into(), describe)))
}

#[extendr]
fn rs_hook_words(rng: Robj) -> Robj {
    respond(|| {
        let words = Snapshot::new(&load(&rng)?)?.to_words();
        vectors::copied::<i32>(bytemuck::cast_slice(&words))
    })
}

#[extendr]
fn rs_hook_is_first() -> bool {
    routines::found_first()
}

#[extendr]
fn rs_hook_is_attached() -> bool {
    with_hook(|hook| hook.attached)
}

#[extendr]
fn rs_hook_role(role: &str) {
    let role = match role {
        "attach" => Role::Attach,
        "detach" => Role::Detach,
        _ => Role::Guard,
    };
    with_hook(|hook| hook.role = role);
}

// Sets `stand_ins` from three addresses of getNativeSymbolInfo(), any of which may be NULL.
#[extendr]
fn rs_hook_stand_ins(rand: Robj, nseed: Robj, seedloc: Robj) {
    let stand_ins = [rand, nseed, seedloc].map(|address| match address.rtype() {
        // SAFETY: it is an external pointer.
        Rtype::ExternalPtr => unsafe { R_ExternalPtrAddrFn(address.get()) },
        _ => std::ptr::null(),
    });
    with_hook(|hook| hook.stand_ins = stand_ins);
}

// Sets the R function that hears of each seeding, or removes it with NULL.
#[extendr]
fn rs_hook_guard(guard: Robj) {
    let guard = guard.is_function().then_some(guard);
    drop(with_hook(|hook| std::mem::replace(&mut hook.guard, guard)));
    // SAFETY: the call touches no R or Rust state.
    unsafe { fairdraw_pin_library() }
}

// Copies the state that R holds in memory to `.Random.seed`, or the other way.
#[extendr]
fn rs_copy_r_state(to_variable: bool) -> Robj {
    let copy = if to_variable {
        PutRNGstate
    } else {
        GetRNGstate
    };
    // SAFETY: the call is guarded.
    respond(|| guarded(|| unsafe { copy() }).map(Robj::from))
}

extendr_module! {
    mod hook;
    fn rs_hook_is_on;
    fn rs_hook_info;
    fn rs_hook_words;
    fn rs_hook_is_first;
    fn rs_hook_is_attached;
    fn rs_hook_role;
    fn rs_hook_stand_ins;
    fn rs_hook_guard;
    fn rs_copy_r_state;
}
