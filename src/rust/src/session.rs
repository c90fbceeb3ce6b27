//! R's own generator and its `.Random.seed`.

use crate::boundary::{guarded, variable};
use crate::ffi::*;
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

/// Runs `body` on an AES key made of the top 16 bits of R's next 16 uniforms, or on `None` if there
/// is no `.Random.seed`. If `body` fails, R's generator goes back to where it was.
pub fn with_key<T>(body: impl FnOnce(Option<[u8; 32]>) -> Result<T>) -> Result<T> {
    // SAFETY: the calls are guarded, and the draws lie between a load and a store of the state.
    // Nothing allocates between unprotecting `seed` here and protecting it again below.
    let drawn = guarded(|| unsafe {
        let seed = Rf_protect(seed_variable()?);
        // Otherwise R may write the new state into this very vector.
        MARK_NOT_MUTABLE(seed);
        GetRNGstate();
        let key = [(); 16].map(|()| ((65536.0 * unif_rand()) as u16).to_be());
        PutRNGstate();
        Rf_unprotect(1);
        Some((seed, bytemuck::cast(key)))
    })?;
    let Some((seed, key)) = drawn else {
        return body(None);
    };
    // SAFETY: guards leave R's protection stack as they found it. R has just assigned the same
    // variable, so assigning cannot fail; a guard would overwrite the jump that may be waiting.
    unsafe {
        Rf_protect(seed);
        let result = body(Some(key));
        if result.is_err() {
            Rf_defineVar(R_SeedsSymbol, seed, R_GlobalEnv);
        }
        Rf_unprotect(1);
        result
    }
}
