//! R's own generator and its `.Random.seed`.

use crate::r::boundary::{attempted, can_write_in_place, guarded, variable};
use crate::r::ffi::*;
use fairdraw_core::{Error, Result};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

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

/// `.Random.seed[1]` as R last stored it for us, and so one that this R can use.
static KINDS: AtomicI32 = AtomicI32::new(0);

/// Takes the key straight from a Mersenne Twister's `.Random.seed`, if that changes only its
/// position and the vector can be written in place. Having R make the uniforms and store a new
/// vector takes longer than a small sample does. It gives the place of the position too.
///
/// # Safety
/// `seed` must be a protected R object. The call may jump.
unsafe fn key_in_place(seed: SEXP) -> Option<([u16; 16], *mut i32)> {
    const TWISTER: i32 = 3;
    // SAFETY: the type and length are checked before the data are read.
    unsafe {
        if TYPEOF(seed) != SEXPTYPE::INTSXP
            || XLENGTH(seed) != 626
            || !can_write_in_place(R_GlobalEnv, R_SeedsSymbol, seed)
        {
            return None;
        }
        let [kinds, position, words @ ..] = &mut *INTEGER(seed).cast::<[i32; 626]>();
        // R would reseed a state of zeros.
        let usable = *kinds == KINDS.load(Relaxed) && *kinds % 100 == TWISTER && words[0] != 0;
        if !usable || !(1..=624 - 16).contains(position) {
            return None;
        }
        let key = std::array::from_fn(|i| top_of_output(words[*position as usize + i] as u32));
        *position += 16;
        // Compiled code that is calling back into R will store R's own copy, so that must move too.
        GetRNGstate();
        Some((key, INTEGER(seed).add(1)))
    }
}

/// The top 16 bits of MT19937's output for a word of its state. The tempering's last step does not
/// reach them.
fn top_of_output(mut word: u32) -> u16 {
    word ^= word >> 11;
    word ^= (word << 7) & 0x9d2c_5680;
    word ^= (word << 15) & 0xefc6_0000;
    (word >> 16) as u16
}

/// Takes the key from any generator. `seed` keeps the state from before.
///
/// # Safety
/// `seed` must be `.Random.seed`, and protected. The call may jump.
unsafe fn key_from_uniforms(seed: SEXP) -> [u16; 16] {
    // SAFETY: the draws lie between a load and a store of the state.
    unsafe {
        GetRNGstate();
        let key = [(); 16].map(|()| (65536.0 * unif_rand()) as u16);
        // Otherwise R may write the new state into this very vector.
        MARK_NOT_MUTABLE(seed);
        PutRNGstate();
        if let Some(stored) = seed_variable() {
            KINDS.store(Rf_asInteger(stored), Relaxed);
        }
        key
    }
}

/// Runs `body` on an AES key made of the top 16 bits of R's next 16 uniforms, or on `None` if there
/// is no `.Random.seed`. If `body` fails, R's generator goes back to where it was.
pub fn with_key<T, E: From<Error>>(
    body: impl FnOnce(Option<[u8; 32]>) -> Result<T, E>,
) -> Result<T, E> {
    // SAFETY: the calls are guarded. Nothing allocates between unprotecting `seed` here and
    // protecting it again below.
    let drawn = guarded(|| unsafe {
        let seed = Rf_protect(seed_variable()?);
        let (key, position) = key_in_place(seed).unzip();
        let key = key.unwrap_or_else(|| key_from_uniforms(seed));
        Rf_unprotect(1);
        Some((seed, position, bytemuck::cast(key.map(u16::to_be))))
    })?;
    let Some((seed, position, key)) = drawn else {
        return body(None);
    };
    // SAFETY: guards leave R's protection stack as they found it, and `position` lies in `seed`. A
    // guard around the assignment would overwrite the jump that may be waiting.
    unsafe {
        Rf_protect(seed);
        let result = body(Some(key));
        match (&result, position) {
            (Ok(_), _) => {}
            (Err(_), Some(position)) => *position -= 16,
            (Err(_), None) => _ = attempted(|| Rf_defineVar(R_SeedsSymbol, seed, R_GlobalEnv)),
        }
        Rf_unprotect(1);
        result
    }
}
