//! The common calls of `sample_unbiased()` and `sample_int_unbiased()`.
//!
//! Checking arguments in R takes longer than a small sample does, and so does wrapping them for
//! extendr. These routines take R's objects as they are. They give `NULL` unless the arguments are
//! plain and valid and the draw succeeds, and the R code then goes the long way, which says why.

use crate::boundary::guarded;
use crate::ffi::*;
use crate::transaction::draw_on;
use crate::vectors::{allocate_bare, unwritten};
use extendr_api::metadata::{Arg, Func, Metadata};
use fairdraw_core::integers::MAX_BOUND;
use fairdraw_core::{Error, samplers};

/// A bare number from 0 to 2^53, without its fraction.
///
/// # Safety
/// `x` must be a protected R object, here and below.
unsafe fn count(x: SEXP) -> Option<f64> {
    // SAFETY: the type and length are checked before an element is read.
    let count = unsafe {
        match TYPEOF(x) {
            _ if Rf_isObject(x).into() => return None,
            SEXPTYPE::REALSXP if XLENGTH(x) == 1 => REAL_ELT(x, 0),
            SEXPTYPE::INTSXP if XLENGTH(x) == 1 => f64::from(INTEGER_ELT(x, 0)),
            _ => return None,
        }
    };
    (0.0..=MAX_BOUND as f64)
        .contains(&count)
        .then_some(count as u64 as f64)
}

unsafe fn flag(x: SEXP) -> Option<bool> {
    // SAFETY: as above.
    let value =
        unsafe { (TYPEOF(x) == SEXPTYPE::LGLSXP && XLENGTH(x) == 1).then(|| Rf_asLogical(x))? };
    (value >= 0).then_some(value > 0)
}

/// Samples from 1..`n`, or from the elements of `x` if there is one.
unsafe fn sample(
    x: Option<SEXP>,
    n: f64,
    size: Option<f64>,
    [replace, prob, rng]: [SEXP; 3],
) -> SEXP {
    // SAFETY: the calls that can jump are guarded, and each new object is protected in the one slot
    // before R allocates again. No frame that resuming a jump leaves owns anything.
    unsafe {
        let plain = prob == R_NilValue
            && (rng == R_NilValue || Rf_inherits(rng, c"fairdraw_rng".as_ptr()) != 0)
            && (1.0..=f64::from(i32::MAX)).contains(&n);
        let (Some(size), Some(replace), true) = (size, flag(replace), plain) else {
            return R_NilValue;
        };
        if size > n && !replace {
            return R_NilValue;
        }
        let mut slot = 0;
        R_ProtectWithIndex(R_NilValue, &mut slot);
        let keep = |object: &SEXP| R_Reprotect(*object, slot);
        let outcome = draw_on(rng, |engine, watch| {
            let drawn = allocate_bare(SEXPTYPE::INTSXP, size, 4).inspect(keep)?;
            let out = unwritten::<i32>(drawn, size as usize);
            samplers::simple(
                engine.cryptographic()?,
                n as u64,
                out.len(),
                replace,
                out,
                watch,
            )?;
            // Subsetting can fail too, so it is part of the transaction.
            x.map_or(Ok(drawn), |x| guarded(|| subset(x, drawn)).inspect(keep))
        });
        Rf_unprotect(1);
        if let Err(Error::Interrupted) = outcome {
            fairdraw_resume();
        }
        outcome.unwrap_or(R_NilValue)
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

unsafe extern "C" fn quick_indices(
    n: SEXP,
    size: SEXP,
    replace: SEXP,
    prob: SEXP,
    rng: SEXP,
) -> SEXP {
    // SAFETY: `.Call()` protects its arguments.
    unsafe {
        sample(
            None,
            count(n).unwrap_or(0.0),
            count(size),
            [replace, prob, rng],
        )
    }
}

/// `size` counts unless the sample is to be `whole`.
unsafe extern "C" fn quick_elements(
    x: SEXP,
    whole: SEXP,
    size: SEXP,
    replace: SEXP,
    prob: SEXP,
    rng: SEXP,
) -> SEXP {
    use SEXPTYPE::*;
    // SAFETY: `.Call()` protects its arguments.
    unsafe {
        let is_vector = matches!(TYPEOF(x), LGLSXP | INTSXP | REALSXP | STRSXP | VECSXP);
        let is_plain = || !bool::from(Rf_isObject(x)) || Rf_isFactor(x) != 0;
        let (x, n) = match count(x).filter(|&n| n >= 1.0) {
            Some(n) => (None, n),
            None if is_vector && is_plain() && XLENGTH(x) > 1 => (Some(x), XLENGTH(x) as f64),
            None => return R_NilValue,
        };
        let size = if flag(whole) == Some(true) {
            Some(n)
        } else {
            count(size)
        };
        sample(x, n, size, [replace, prob, rng])
    }
}

/// Has extendr register these routines beside its own, with no R wrappers.
pub fn get_quick_metadata() -> Metadata {
    let argument = |_| Arg {
        name: "",
        arg_type: "SEXP",
        default: None,
    };
    let routine = |name, arguments, func_ptr| Func {
        doc: "",
        rust_name: name,
        mod_name: name,
        r_name: name,
        c_name: name,
        args: (0..arguments).map(argument).collect(),
        return_type: "SEXP",
        func_ptr,
        hidden: true,
        invisible: None,
    };
    Metadata {
        name: "quick",
        functions: vec![
            routine("quick_indices", 5, quick_indices as *const u8),
            routine("quick_elements", 6, quick_elements as *const u8),
        ],
        impls: Vec::new(),
    }
}
