//! Keeps R's errors and interrupts, which are `longjmp`s, from crossing Rust frames.
//!
//! Each R call that can jump runs under [`guarded`], which catches the jump and reports it as
//! [`Error::Interrupted`]. Rust unwinds by ordinary returns, and the R code then calls
//! [`rs_resume`] to send the jump on to wherever it was going.

use crate::r::ffi::*;
use extendr_api::prelude::*;
use fairdraw_core::{Error, Result};
use std::ffi::c_void;

/// Runs R API calls that may jump. `Copy` ensures that the skipped frames own nothing.
pub fn guarded<T: Copy, F: Fn() -> T + Copy>(body: F) -> Result<T> {
    run_under(fairdraw_guard, body).ok_or(Error::Interrupted)
}

/// Like [`guarded`], but a jump ends here, unseen by any handler, and gives `None`.
pub fn attempted<T: Copy, F: Fn() -> T + Copy>(body: F) -> Option<T> {
    run_under(fairdraw_attempt, body)
}

#[inline(always)]
fn run_under<T: Copy, F: Fn() -> T + Copy>(
    catcher: unsafe extern "C" fn(extern "C" fn(*mut c_void), *mut c_void),
    body: F,
) -> Option<T> {
    extern "C" fn run<T, F: Fn() -> T>(data: *mut c_void) {
        // SAFETY: `data` is the `call` below, which outlives `catcher`.
        let (body, result) = unsafe { &mut *data.cast::<(F, Option<T>)>() };
        *result = Some(body());
    }
    let mut call: (F, Option<T>) = (body, None);
    // SAFETY: `run` is instantiated for the type of `call`.
    unsafe { catcher(run::<T, F>, (&raw mut call).cast()) };
    call.1
}

/// [`guarded`] for calls that give an R object, which is protected before R allocates again.
pub fn guarded_object(body: impl Fn() -> SEXP + Copy) -> Result<Robj> {
    // SAFETY: the pointer has just come from R.
    guarded(body).map(|object| unsafe { Robj::from_sexp(object) })
}

/// Whether R is unwinding because of Ctrl-C or a time limit.
pub fn interrupted() -> bool {
    // SAFETY: we are on R's thread, and the jump is caught.
    guarded(|| unsafe { R_CheckUserInterrupt() }).is_err()
}

/// Calls an R function on one number.
pub fn call(function: &Robj, number: f64) -> Result<Robj> {
    // SAFETY: the calls are guarded, and `function` is protected.
    guarded_object(|| unsafe {
        let call = Rf_protect(Rf_lang2(function.get(), Rf_protect(Rf_ScalarReal(number))));
        let value = Rf_eval(call, R_GlobalEnv);
        Rf_unprotect(2);
        value
    })
}

/// Something to call now and then with the work done so far. It passes that on to the R function
/// `show` once every `stride`, and fails on an interrupt.
pub fn progress(show: &Robj, stride: u64) -> impl FnMut(u64) -> Result<()> {
    let mut due = 0;
    move |done| {
        if done >= due {
            due = done + stride;
            call(show, done as f64)?;
        }
        if interrupted() {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }
}

/// The value of `symbol` in `environment` itself, if it has one.
///
/// # Safety
/// The arguments must be an environment and a symbol. Forcing a promise may jump.
pub unsafe fn variable(environment: SEXP, symbol: SEXP) -> Option<SEXP> {
    // SAFETY: the caller's.
    unsafe { (R_existsVarInFrame(environment, symbol) != 0).then(|| Rf_eval(symbol, environment)) }
}

/// Whether writing into `value`, which came from [`variable`], is the same as assigning to it. An
/// active binding may have given a copy, and must hear of the change.
///
/// # Safety
/// `symbol` must have a binding in `environment`.
pub unsafe fn can_write_in_place(environment: SEXP, symbol: SEXP, value: SEXP) -> bool {
    // SAFETY: the caller's.
    unsafe {
        fairdraw_is_shared(value) == 0
            && R_BindingIsActive(symbol, environment) == 0
            && R_BindingIsLocked(symbol, environment) == 0
    }
}

/// The value of `body`, or its failure.
pub fn respond(body: impl FnOnce() -> Result<Robj>) -> Robj {
    body().unwrap_or_else(|error| match error {
        Error::Interrupted => failure(List::new(0)),
        _ => failure(list!(error.to_string())),
    })
}

/// A `fairdraw_failure`. Its `parts` are the message and perhaps a class for the condition, or
/// nothing if a jump is waiting to be resumed.
pub fn failure(mut parts: List) -> Robj {
    parts
        .set_class(["fairdraw_failure"])
        .expect("a list takes a class");
    parts.into()
}

// It takes no argument, so the wrapper that it jumps out of owns nothing.
#[extendr]
fn rs_resume() {
    // SAFETY: the R code calls this only straight after a guard has caught a jump.
    unsafe { fairdraw_resume() }
}

extendr_module! {
    mod boundary;
    fn rs_resume;
}
