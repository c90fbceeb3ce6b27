//! The C interface, for other packages. `inst/include/fairdraw.h` documents it.
//!
//! Clients are compiled against [`Routines`], the first fields of a handle and the status
//! codes, so none of those may change. To add a routine, put it at the end of the table, here and
//! in the header, and raise the version in both.

mod ahead;
mod draws;
mod handle;
mod lifetime;
mod status;

use crate::r::ffi::{SEXP, fairdraw_pin_library};
use fairdraw_core::integers::kernels::Kernel;
use handle::Handle;
use status::Status;
use std::ffi::{c_char, c_int};

const VERSION: c_int = 1;

#[repr(C)]
struct Routines {
    open: unsafe extern "C" fn(*const c_char, *const c_char, u64, *mut *mut Handle) -> Status,
    close: unsafe extern "C" fn(*mut Handle),
    borrow: unsafe extern "C" fn(SEXP, *mut *mut Handle) -> Status,
    give_back: unsafe extern "C" fn(*mut Handle, SEXP) -> Status,
    below: extern "C" fn(Option<&mut Handle>, u64) -> u64,
    uniform: extern "C" fn(Option<&mut Handle>) -> f64,
    normal: extern "C" fn(Option<&mut Handle>) -> f64,
    exponential: extern "C" fn(Option<&mut Handle>) -> f64,
    fill_bytes: unsafe extern "C" fn(Option<&mut Handle>, *mut u8, usize) -> Status,
    fill_below: unsafe extern "C" fn(Option<&mut Handle>, u64, *mut u64, usize) -> Status,
    fill_falling: unsafe extern "C" fn(Option<&mut Handle>, u64, *mut u64, usize) -> Status,
    fill_uniform: unsafe extern "C" fn(Option<&mut Handle>, *mut f64, usize) -> Status,
    fill_normal: unsafe extern "C" fn(Option<&mut Handle>, f64, f64, *mut f64, usize) -> Status,
    fill_exponential: unsafe extern "C" fn(Option<&mut Handle>, f64, *mut f64, usize) -> Status,
    sample: Sample<c_int>,
    sample_large: Sample<f64>,
    sample_weighted: unsafe extern "C" fn(
        Option<&mut Handle>,
        *const f64,
        usize,
        c_int,
        *mut c_int,
        usize,
    ) -> Status,
}

type Sample<C> = unsafe extern "C" fn(Option<&mut Handle>, u64, c_int, *mut C, usize) -> Status;

static ROUTINES: Routines = Routines {
    open: lifetime::open,
    close: lifetime::close,
    borrow: lifetime::borrow,
    give_back: lifetime::give_back,
    below: draws::below,
    uniform: draws::uniform,
    normal: draws::normal,
    exponential: draws::exponential,
    fill_bytes: draws::fill_bytes,
    fill_below: draws::fill_below,
    fill_falling: draws::fill_falling,
    fill_uniform: draws::fill_uniform,
    fill_normal: draws::fill_normal,
    fill_exponential: draws::fill_exponential,
    sample: draws::sample::<c_int, { c_int::MAX as u64 }>,
    sample_large: draws::sample::<f64, { fairdraw_core::integers::MAX_BOUND }>,
    sample_weighted: draws::sample_weighted,
};

/// The routines for a header of this version, unless it is later than ours.
#[unsafe(no_mangle)]
extern "C" fn fairdraw_interface(version: c_int) -> Option<&'static Routines> {
    // This reads the environment, which a worker thread cannot safely do.
    Kernel::active();
    // SAFETY: the call touches no R or Rust state.
    unsafe { fairdraw_pin_library() };
    (1..=VERSION).contains(&version).then_some(&ROUTINES)
}
