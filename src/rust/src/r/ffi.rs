//! The C routines that the bindings call: R's, and our own in `src/*.c`.

// `SEXP` is a plain pointer, but the lint objects to the way its target is declared.
#![allow(improper_ctypes)]

pub use extendr_ffi::{
    GetRNGstate, INTEGER, MARK_NOT_MUTABLE, PutRNGstate, R_CHAR, R_GlobalEnv, R_NaString,
    R_NilValue, RAW, REAL, Rf_allocVector, Rf_defineVar, Rf_install, Rf_isObject, Rf_mkCharLenCE,
    Rf_protect, Rf_unprotect, SET_STRING_ELT, SEXP, SEXPREC, SEXPTYPE, TYPEOF, XLENGTH, cetype_t,
};
use std::ffi::{c_char, c_int, c_void};

unsafe extern "C" {
    pub static R_BaseNamespace: SEXP;
    pub static R_BracketSymbol: SEXP;
    pub static R_SeedsSymbol: SEXP;
    pub fn INTEGER_ELT(vector: SEXP, index: isize) -> c_int;
    pub fn REAL_ELT(vector: SEXP, index: isize) -> f64;
    pub fn Rf_inherits(object: SEXP, class: *const c_char) -> u8;
    pub fn Rf_isFactor(object: SEXP) -> u8;
    pub fn Rf_isVectorAtomic(object: SEXP) -> u8;
    pub fn Rf_lang3(function: SEXP, first: SEXP, second: SEXP) -> SEXP;
    pub fn R_BindingIsActive(symbol: SEXP, environment: SEXP) -> u8;
    pub fn R_BindingIsLocked(symbol: SEXP, environment: SEXP) -> u8;
    pub fn R_CheckUserInterrupt();
    pub fn R_ExternalPtrAddrFn(pointer: SEXP) -> *const c_void;
    pub fn R_ParseEvalString(code: *const c_char, environment: SEXP) -> SEXP;
    pub fn R_ProtectWithIndex(object: SEXP, index: *mut c_int);
    pub fn R_Reprotect(object: SEXP, index: c_int);
    pub fn R_existsVarInFrame(environment: SEXP, symbol: SEXP) -> c_int;
    pub fn R_FindSymbol(
        name: *const c_char,
        package: *const c_char,
        symbol: *mut c_void,
    ) -> *const c_void;
    pub fn STRING_PTR_RO(vector: SEXP) -> *const SEXP;
    pub fn Rf_ScalarReal(value: f64) -> SEXP;
    pub fn Rf_ScalarInteger(value: c_int) -> SEXP;
    pub fn Rf_asInteger(value: SEXP) -> c_int;
    pub fn Rf_asLogical(value: SEXP) -> c_int;
    pub fn Rf_lang2(function: SEXP, argument: SEXP) -> SEXP;
    pub fn Rf_eval(expression: SEXP, environment: SEXP) -> SEXP;
    pub fn unif_rand() -> f64;

    pub fn fairdraw_allocate(kind: SEXPTYPE, length: isize) -> SEXP;
    pub fn fairdraw_attempt(body: extern "C" fn(*mut c_void), data: *mut c_void);
    pub fn fairdraw_expect_writes(data: *mut c_void, bytes: usize);
    pub fn fairdraw_guard(body: extern "C" fn(*mut c_void), data: *mut c_void);
    pub fn fairdraw_is_shared(object: SEXP) -> c_int;
    pub fn fairdraw_pin_library();
    pub fn fairdraw_resume();
    pub fn fairdraw_stop(message: *const c_char) -> !;
}
