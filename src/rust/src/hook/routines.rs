//! The four routines that R calls for `RNGkind("user-supplied")`.
//!
//! They have other names here, so that loading the package offers R nothing. The small library
//! built from `src/hook/register.c` gives them R's names once the hook is switched on.

use super::uniforms::Uniforms;
use crate::ffi::*;
use crate::session;
use fairdraw_core::generators::{Generator, Kind, Snapshot, StreamKind, os_digits};
use fairdraw_core::{Error, Result};
use std::ffi::{CStr, c_int};

pub struct Hook {
    /// R copies `.Random.seed` into and out of this.
    pub state: Snapshot,
    pub uniforms: Uniforms,
    /// Whether the R code wants R to copy our state. R reads the answer only when it seeds.
    pub wanted: bool,
    /// The answer that R last read.
    pub attached: bool,
    /// Whether the next draw is only a test of whose generator R calls.
    pub probing: bool,
    /// Whether R has seeded us since the last draw.
    just_seeded: bool,
}

static mut HOOK: Hook = Hook {
    state: Snapshot::BLANK,
    uniforms: Uniforms::new(),
    wanted: false,
    attached: false,
    probing: false,
    just_seeded: false,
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
        Error::NoEntropy(_) => c"The operating system gave no random bytes. Call set.seed().",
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
    // set.seed() stores `.Random.seed` before any draw. So if there is none, R has seeded us from
    // the clock, with so few bits that forked children can collide. The system does better.
    // SAFETY: R has just read the same variable, so reading it cannot jump.
    let unseeded = with_hook(|hook| std::mem::take(&mut hook.just_seeded))
        && unsafe { session::seed_variable() }.is_none();
    with_hook(|hook| {
        if unseeded {
            hook.state = start(hook.state.kind()?, &os_digits(256)?)?;
        }
        if std::mem::take(&mut hook.probing) {
            return Ok(());
        }
        hook.uniforms.refill(&hook.state)
    })
}

fn start(kind: Kind, seed: &str) -> Result<Snapshot> {
    Snapshot::new(&Generator::new(kind, seed)?)
}

/// R passes the seed after 50 rounds of `s = 69069 s + 1`. This undoes them.
fn unscramble(scrambled: u32) -> i32 {
    const INVERSE: u32 = 2_783_094_533;
    const { assert!(INVERSE.wrapping_mul(69069) == 1) };
    (0..50).fold(scrambled, |s, _| s.wrapping_sub(1).wrapping_mul(INVERSE)) as i32
}

#[unsafe(no_mangle)]
extern "C" fn fairdraw_unif_init(scrambled: u32) {
    // set.seed() does not load `.Random.seed`, so the kind there may be newer than ours.
    // SAFETY: R has just read the same variable, and the words are copied at once.
    let stored = unsafe { session::seed_variable().and_then(|seed| session::user_words(seed)) }
        .and_then(Snapshot::from_words);
    let first = found_first();
    with_hook(|hook| {
        let kind = stored
            .and_then(|state| state.kind().ok())
            .or(hook.state.kind().ok());
        let kind = kind.unwrap_or(Kind::Stream(StreamKind::Aes));
        hook.state = start(kind, &unscramble(scrambled).to_string()).unwrap_or(Snapshot::BLANK);
        hook.uniforms.forget();
        hook.just_seeded = true;
        hook.attached = hook.wanted && first;
    });
}

/// R keeps the last length it read even for a later generator that declares none, so leaving
/// means declaring zero.
#[unsafe(no_mangle)]
extern "C" fn fairdraw_unif_nseed() -> *const c_int {
    if with_hook(|hook| hook.wanted) && found_first() {
        &(Snapshot::WORDS as c_int)
    } else {
        &0
    }
}

#[unsafe(no_mangle)]
extern "C" fn fairdraw_unif_seedloc() -> *mut Snapshot {
    // SAFETY: this takes an address and reads nothing.
    unsafe { &raw mut HOOK.state }
}
