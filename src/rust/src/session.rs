//! R's own generator and its `.Random.seed`.

use crate::boundary::{guarded, variable};
use crate::ffi::*;
use extendr_api::prelude::*;
use fairdraw_core::Result;

/// `.Random.seed`, if it exists.
///
/// # Safety
/// The call may jump.
pub unsafe fn seed_variable() -> Option<SEXP> {
    // SAFETY: both are R's own constants.
    unsafe { variable(R_GlobalEnv, R_SeedsSymbol) }
}

/// The words of a `.Random.seed` that belongs to a user-supplied generator.
///
/// # Safety
/// `seed` must be an R object that outlives the result. The call may jump.
pub unsafe fn user_words<'a>(seed: SEXP) -> Option<&'a [u32]> {
    /// The last two digits of `.Random.seed[1]` for `RNGkind("user-supplied")`.
    const USER_SUPPLIED: u32 = 5;
    // SAFETY: the type and length are checked before the data are read.
    let all = unsafe {
        if TYPEOF(seed) != SEXPTYPE::INTSXP || XLENGTH(seed) == 0 {
            return None;
        }
        std::slice::from_raw_parts(INTEGER(seed).cast::<u32>(), XLENGTH(seed) as usize)
    };
    (all[0] % 100 == USER_SUPPLIED).then(|| &all[1..])
}

/// `.Random.seed`, if it exists. While it is held, R replaces it and never writes into it.
pub fn saved_seed() -> Result<Option<Robj>> {
    // SAFETY: the call is guarded, and its result is protected before R allocates again.
    unsafe { Ok(guarded(|| seed_variable())?.map(|seed| Robj::from_sexp(seed))) }
}

/// Assigns `.Random.seed` after a failure. A guard would overwrite the jump that may be waiting.
pub fn put_back(seed: &Robj) {
    // SAFETY: `seed` is protected. R has just assigned the same variable, so this cannot fail.
    unsafe { Rf_defineVar(R_SeedsSymbol, seed.get(), R_GlobalEnv) }
}

/// An AES key made of the top 16 bits of R's next 16 uniforms.
pub fn draw_key() -> Result<[u8; 32]> {
    // SAFETY: the calls are guarded, and the draws lie between a load and a store of the state.
    guarded(|| unsafe {
        let mut key = [0; 32];
        GetRNGstate();
        for pair in key.as_chunks_mut().0 {
            *pair = ((65536.0 * unif_rand()) as u16).to_be_bytes();
        }
        PutRNGstate();
        key
    })
}
