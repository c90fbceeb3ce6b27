//! The common calls of the samplers, and of the functions for uniforms and variates.
//!
//! Checking arguments in R takes longer than a small draw does, and so does wrapping them for
//! extendr. These routines take R's objects as they are. They give `NULL` unless the arguments are
//! plain and valid and the draw succeeds, and the R code then goes the long way, which says why.

use crate::r::boundary::guarded;
use crate::r::ffi::*;
use crate::r::transaction::draw_on;
use crate::r::vectors::{Element, allocate_bare, unwritten};
use extendr_api::metadata::{Arg, Func, Metadata};
use fairdraw_core::generators::Engine;
use fairdraw_core::integers::{Cell, MAX_BOUND};
use fairdraw_core::{Error, Result, Watch, samplers, variates};

/// A bare finite number.
///
/// # Safety
/// Each `SEXP` must be a protected R object, here and below.
unsafe fn number(x: SEXP) -> Option<f64> {
    // SAFETY: the type and length are checked before an element is read.
    unsafe {
        match TYPEOF(x) {
            _ if Rf_isObject(x).into() => None,
            SEXPTYPE::REALSXP if XLENGTH(x) == 1 => Some(REAL_ELT(x, 0)).filter(|x| x.is_finite()),
            // The least integer is R's NA.
            SEXPTYPE::INTSXP if XLENGTH(x) == 1 => Some(INTEGER_ELT(x, 0))
                .filter(|&x| x != i32::MIN)
                .map(f64::from),
            _ => None,
        }
    }
}

/// A bare number from 0 to 2^53, without its fraction.
unsafe fn count(x: SEXP) -> Option<u64> {
    // SAFETY: the caller's.
    let count = unsafe { number(x)? };
    (0.0..=MAX_BOUND as f64)
        .contains(&count)
        .then_some(count as u64)
}

unsafe fn flag(x: SEXP) -> Option<bool> {
    // SAFETY: the type and length are checked before an element is read.
    let value =
        unsafe { (TYPEOF(x) == SEXPTYPE::LGLSXP && XLENGTH(x) == 1).then(|| Rf_asLogical(x))? };
    (value >= 0).then_some(value > 0)
}

/// A new vector that `fill` writes from `rng`, or the elements of `x` that it names. This may
/// resume a jump, so no caller may own anything.
unsafe fn draw<T: Element>(
    rng: SEXP,
    length: u64,
    x: Option<SEXP>,
    fill: impl Fn(&mut Engine, &mut [T], &mut Watch) -> Result<()> + Copy,
) -> Option<SEXP> {
    // SAFETY: the calls that can jump are guarded, and each new object is protected in the one slot
    // before R allocates again.
    unsafe {
        if rng != R_NilValue && Rf_inherits(rng, c"fairdraw_rng".as_ptr()) == 0 {
            return None;
        }
        let mut slot = 0;
        R_ProtectWithIndex(R_NilValue, &mut slot);
        let keep = |object: &SEXP| R_Reprotect(*object, slot);
        let outcome = draw_on(rng, |engine, watch| {
            let drawn = allocate_bare(T::KIND, length as f64, size_of::<T>()).inspect(keep)?;
            fill(engine, unwritten(drawn, length as usize), watch)?;
            // Subsetting can fail too, so it is part of the transaction.
            x.map_or(Ok(drawn), |x| guarded(|| subset(x, drawn)).inspect(keep))
        });
        Rf_unprotect(1);
        if let Err(Error::Interrupted) = outcome {
            fairdraw_resume();
        }
        outcome.ok()
    }
}

/// `x[i]`. The call may jump.
unsafe fn subset(x: SEXP, i: SEXP) -> SEXP {
    // SAFETY: the call is protected while it runs.
    unsafe {
        let elements = Rf_eval(Rf_protect(Rf_lang3(R_BracketSymbol, x, i)), R_BaseNamespace);
        Rf_unprotect(1);
        elements
    }
}

/// Samples from 1..`n`, or from the elements of `x` if there is one.
unsafe fn sample(
    x: Option<SEXP>,
    n: u64,
    size: u64,
    [replace, prob, rng]: [SEXP; 3],
) -> Option<SEXP> {
    fn simple<C: Cell>(
        n: u64,
        replace: bool,
    ) -> impl Fn(&mut Engine, &mut [C], &mut Watch) -> Result<()> + Copy {
        move |engine, out, watch| {
            samplers::simple(engine.cryptographic()?, n, out.len(), replace, out, watch)
        }
    }
    // SAFETY: the caller's.
    unsafe {
        let replace = flag(replace)?;
        if prob != R_NilValue || n == 0 || size > n && !replace {
            None
        } else if n <= i32::MAX as u64 {
            draw(rng, size, x, simple::<i32>(n, replace))
        } else {
            draw(rng, size, x, simple::<f64>(n, replace))
        }
    }
}

/// Defines routines for `.Call()`, whose bodies give `None` to decline. It has extendr register
/// them beside its own, with no R wrappers.
macro_rules! routines {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident),*) $body:block)*) => {
        $(
            $(#[$doc])*
            unsafe extern "C" fn $name($($argument: SEXP),*) -> SEXP {
                // SAFETY: `.Call()` protects its arguments, and no body owns anything.
                unsafe {
                    let attempt = || $body;
                    attempt().unwrap_or(R_NilValue)
                }
            }
        )*

        pub fn get_quick_metadata() -> Metadata {
            let functions = vec![
                $(describe(stringify!($name), &[$(stringify!($argument)),*], $name as *const u8)),*
            ];
            Metadata { name: "quick", functions, impls: Vec::new() }
        }
    };
}

routines! {
    fn quick_indices(n, size, replace, prob, rng) {
        sample(None, count(n)?, count(size)?, [replace, prob, rng])
    }

    /// `size` counts unless the sample is to be `whole`.
    fn quick_elements(x, whole, size, replace, prob, rng) {
        use SEXPTYPE::*;
        let is_vector = matches!(TYPEOF(x), LGLSXP | INTSXP | REALSXP | STRSXP | VECSXP);
        let is_plain = || !bool::from(Rf_isObject(x)) || Rf_isFactor(x) != 0;
        let (x, n) = match count(x).filter(|&n| n >= 1) {
            Some(n) => (None, n),
            None if is_vector && is_plain() && XLENGTH(x) > 1 => (Some(x), XLENGTH(x) as u64),
            None => return None,
        };
        let size = if flag(whole)? { n } else { count(size)? };
        sample(x, n, size, [replace, prob, rng])
    }

    fn quick_uniform(n, rng) {
        draw(rng, count(n)?, None, |engine, out, watch| {
            samplers::uniforms(engine.source(), out, watch)
        })
    }

    fn quick_normal(n, mean, sd, rng) {
        let (mean, sd) = (number(mean)?, number(sd).filter(|&sd| sd >= 0.0)?);
        draw(rng, count(n)?, None, |engine, out, watch| {
            variates::normals(engine, &[mean], &[sd], out, watch)
        })
    }

    fn quick_exponential(n, rate, rng) {
        let rate = number(rate).filter(|&rate| rate > 0.0)?;
        draw(rng, count(n)?, None, |engine, out, watch| {
            variates::exponentials(engine, &[rate], out, watch)
        })
    }
}

fn describe(name: &'static str, arguments: &[&'static str], func_ptr: *const u8) -> Func {
    let argument = |&name| Arg {
        name,
        arg_type: "SEXP",
        default: None,
    };
    Func {
        doc: "",
        rust_name: name,
        mod_name: name,
        r_name: name,
        c_name: name,
        args: arguments.iter().map(argument).collect(),
        return_type: "SEXP",
        func_ptr,
        hidden: true,
        invisible: None,
    }
}
