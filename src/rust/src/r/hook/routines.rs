//! The four routines that R calls for `RNGkind("user-supplied")`.
//!
//! They have other names here, so that loading the package offers R nothing. The small library
//! built from `src/hook/register.c` gives them R's names once the hook is switched on.

use super::uniforms::Uniforms;
use crate::r::ffi::*;
use crate::r::session;
use extendr_api::{GetSexp, Robj};
use fairdraw_core::generators::{Generator, Kind, Snapshot, StreamKind, os_digits};
use fairdraw_core::{Error, Result};
use std::ffi::{CStr, c_int, c_void};

/// How to answer when R seeds a user-supplied generator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Someone else is seeding. The R function `guard` decides whose generator is meant.
    Guard,
    /// Have R copy our state.
    Attach,
    /// Have R copy nothing. It keeps the last length that it read, even for a later generator that
    /// declares none.
    Detach,
}

pub struct Hook {
    /// R copies `.Random.seed` into and out of this.
    pub state: Snapshot,
    pub uniforms: Uniforms,
    pub role: Role,
    pub guard: Option<Robj>,
    /// Another library's `user_unif_rand`, `user_unif_nseed` and `user_unif_seedloc`, to offer in
    /// place of ours, or nulls. Our `user_unif_init` stays, so R takes up that generator without
    /// restarting it.
    pub stand_ins: [*const c_void; 3],
    /// Whether R copies our state. That can change only when R seeds.
    pub attached: bool,
    /// Whether the next draw is only a test of whose generator R calls.
    pub probing: bool,
}

static mut HOOK: Hook = Hook {
    state: Snapshot::BLANK,
    uniforms: Uniforms::new(),
    role: Role::Detach,
    guard: None,
    stand_ins: [std::ptr::null(); 3],
    attached: false,
    probing: false,
};

/// Runs `body`, which must not call R, on the hook's state.
#[inline(always)]
pub fn with_hook<T>(body: impl FnOnce(&mut Hook) -> T) -> T {
    let hook = &raw mut HOOK;
    // SAFETY: R draws on one thread only, and cannot touch the state or call us during `body`.
    body(unsafe { &mut *hook })
}

/// Whether R's search for a user-supplied generator would now find ours.
pub fn found_first() -> bool {
    let (name, anywhere) = (c"user_unif_rand".as_ptr(), c"".as_ptr());
    // SAFETY: both strings are static, and the search does not jump.
    let found = unsafe { R_FindSymbol(name, anywhere, std::ptr::null_mut()) };
    found == fairdraw_unif_rand as *const _
}

/// What to tell the user when `.Random.seed` cannot be used.
pub fn explain(error: &Error) -> &'static CStr {
    match error {
        Error::NewerFormat(_) => {
            c"`.Random.seed` was saved by a newer fairdraw. Upgrade the package, or start afresh \
              with set.seed() or restore_rng()."
        }
        _ => {
            c"`.Random.seed` is damaged, or is not a state of fairdraw's generator. Assign a \
              saved state again, or start afresh with set.seed() or restore_rng()."
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn fairdraw_unif_rand() -> *const f64 {
    match take() {
        Some(uniform) => uniform,
        None => refill_and_take(),
    }
}

#[inline(always)]
fn take() -> Option<*const f64> {
    with_hook(|hook| hook.uniforms.take(&mut hook.state).map(std::ptr::from_ref))
}

/// As `extern "C"` it cannot unwind, so its caller needs no stack frame.
#[cold]
#[inline(never)]
extern "C" fn refill_and_take() -> *const f64 {
    let problem = if with_hook(|hook| hook.attached) {
        match prepare() {
            Ok(()) => return take().unwrap_or(&0.5),
            Err(error) => explain(&error),
        }
    } else {
        c"`.Random.seed` belongs to fairdraw's hook, which is off. Call use_unbiased_rng(), then \
          assign the state again."
    };
    // SAFETY: this jumps, but no frame between here and R owns anything.
    unsafe { fairdraw_stop(problem.as_ptr()) }
}

/// Readies the next uniform, unless this is a probe.
fn prepare() -> Result<()> {
    with_hook(|hook| {
        if std::mem::take(&mut hook.probing) {
            return Ok(());
        }
        hook.uniforms.refill(&hook.state)
    })
}

/// R passes the seed after 50 rounds of `s = 69069 s + 1`. This undoes them.
fn unscramble(scrambled: u32) -> i32 {
    const INVERSE: u32 = 2_783_094_533;
    const { assert!(INVERSE.wrapping_mul(69069) == 1) };
    (0..50).fold(scrambled, |s, _| s.wrapping_sub(1).wrapping_mul(INVERSE)) as i32
}

/// Where the state after a seeding comes from. The codes are `seeding_sources` in R.
enum SeedSource {
    Given,
    System,
    Unchanged,
}

/// Calls the guard with `seed`, or with `NULL` if R has already given it to another library.
///
/// # Safety
/// The call may jump, and may seed R again. No caller may own anything.
unsafe fn ask_guard(seed: Option<i32>) -> SeedSource {
    // SAFETY: the guard is protected for as long as the hook holds it.
    unsafe {
        let Some(guard) = with_hook(|hook| hook.guard.as_ref().map(|guard| guard.get())) else {
            return SeedSource::Given;
        };
        let seed = Rf_protect(seed.map_or(R_NilValue, |seed| Rf_ScalarInteger(seed)));
        let answer = Rf_eval(Rf_protect(Rf_lang2(guard, seed)), R_GlobalEnv);
        Rf_unprotect(2);
        match Rf_asInteger(answer) {
            1 => SeedSource::System,
            2 => SeedSource::Unchanged,
            _ => SeedSource::Given,
        }
    }
}

/// Restarts the current kind with `seed`, or with one from the system.
fn restart(seed: Option<i32>) {
    // set.seed() does not load `.Random.seed`, so the kind there may be newer than ours.
    // SAFETY: R has just read the same variable, and the words are copied at once.
    let stored = unsafe { session::seed_variable().and_then(|seed| session::user_words(seed)) }
        .and_then(Snapshot::from_words);
    with_hook(|hook| {
        let kind = stored
            .and_then(|state| state.kind().ok())
            .or(hook.state.kind().ok());
        let kind = kind.unwrap_or(Kind::Stream(StreamKind::Aes));
        let seed = seed.map_or_else(|| os_digits(256), |seed| Ok(seed.to_string()));
        let state = seed.and_then(|seed| Snapshot::new(&Generator::new(kind, &seed)?));
        hook.state = state.unwrap_or(Snapshot::BLANK);
        hook.uniforms.forget();
    });
}

extern "C" fn fairdraw_unif_init(scrambled: u32) {
    let seed = unscramble(scrambled);
    if with_hook(|hook| hook.role) == Role::Guard && found_first() {
        // SAFETY: this frame owns nothing.
        match unsafe { ask_guard(Some(seed)) } {
            SeedSource::Given => restart(Some(seed)),
            SeedSource::System => restart(None),
            SeedSource::Unchanged => {}
        }
    }
}

/// R still asks for this after finding another library's generator, unless that one has it too. So
/// it serves as a tripwire.
extern "C" fn fairdraw_unif_nseed() -> *const c_int {
    let attached = match with_hook(|hook| hook.role) {
        Role::Guard => {
            found_first() || {
                // SAFETY: this frame owns nothing.
                unsafe { ask_guard(None) };
                found_first()
            }
        }
        role => role == Role::Attach,
    };
    with_hook(|hook| hook.attached = attached);
    if attached {
        &(Snapshot::WORDS as c_int)
    } else {
        &0
    }
}

extern "C" fn fairdraw_unif_seedloc() -> *mut Snapshot {
    // SAFETY: this takes an address and reads nothing.
    unsafe { &raw mut HOOK.state }
}

/// What `register.c` offers R as `user_unif_rand`, `user_unif_nseed`, `user_unif_seedloc` and
/// `user_unif_init`, for `index` from 0 to 3.
#[unsafe(no_mangle)]
extern "C" fn fairdraw_hook_routine(index: c_int) -> *const c_void {
    let stand_in = with_hook(|hook| hook.stand_ins.get(index as usize).copied());
    stand_in
        .filter(|routine| !routine.is_null())
        .unwrap_or(match index {
            0 => fairdraw_unif_rand as _,
            1 => fairdraw_unif_nseed as _,
            2 => fairdraw_unif_seedloc as _,
            _ => fairdraw_unif_init as _,
        })
}
