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

/// The position in a Mersenne Twister's `.Random.seed`, if 16 more uniforms would change nothing
/// else, and no other variable shares the vector. Moving that in place takes a fraction of the time
/// that R takes to store a new vector.
///
/// # Safety
/// `seed` must be a protected R object. The call may jump.
unsafe fn twister_position(seed: SEXP) -> Option<*mut i32> {
    const TWISTER: i32 = 3;
    // SAFETY: the type and length are checked before the data are read.
    unsafe {
        if TYPEOF(seed) != SEXPTYPE::INTSXP || XLENGTH(seed) != 626 || fairdraw_is_shared(seed) != 0
        {
            return None;
        }
        let [kinds, position, first_word] = INTEGER(seed).cast::<[i32; 3]>().read();
        // R would reseed a state of zeros.
        let plain = kinds % 100 == TWISTER && (1..=624 - 16).contains(&position) && first_word != 0;
        plain.then(|| INTEGER(seed).add(1))
    }
}

/// Runs `body` on an AES key made of the top 16 bits of R's next 16 uniforms, or on `None` if there
/// is no `.Random.seed`. If `body` fails, R's generator goes back to where it was.
pub fn with_key<T>(body: impl FnOnce(Option<[u8; 32]>) -> Result<T>) -> Result<T> {
    // SAFETY: the calls are guarded, and the draws lie between a load and a store of the state.
    // Nothing allocates between unprotecting `seed` here and protecting it again below.
    let drawn = guarded(|| unsafe {
        let seed = Rf_protect(seed_variable()?);
        GetRNGstate();
        let key = [(); 16].map(|()| ((65536.0 * unif_rand()) as u16).to_be());
        // R has replaced the variable if it could not use its kinds, which every R can for 10403.
        let position = twister_position(seed)
            .filter(|_| *INTEGER(seed) == 10403 || seed_variable() == Some(seed));
        if let Some(position) = position {
            *position += 16;
        } else {
            // Otherwise R may write the new state into this very vector.
            MARK_NOT_MUTABLE(seed);
            PutRNGstate();
        }
        Rf_unprotect(1);
        Some((seed, position, bytemuck::cast(key)))
    })?;
    let Some((seed, position, key)) = drawn else {
        return body(None);
    };
    // SAFETY: guards leave R's protection stack as they found it, and `position` lies in `seed`. R
    // has just read the same variable, so assigning it cannot fail; a guard would overwrite the
    // jump that may be waiting.
    unsafe {
        Rf_protect(seed);
        let result = body(Some(key));
        match (&result, position) {
            (Ok(_), _) => {}
            (Err(_), Some(position)) => *position -= 16,
            (Err(_), None) => Rf_defineVar(R_SeedsSymbol, seed, R_GlobalEnv),
        }
        Rf_unprotect(1);
        result
    }
}
