//! R vectors that samplers read and write directly.

use crate::r::boundary::{guarded, interrupted};
use crate::r::ffi::*;
use extendr_api::prelude::*;
use fairdraw_core::memory::ensure_room;
use fairdraw_core::{Error, Result, Watch};

/// R's longest vector.
const MAX_LENGTH: f64 = (1u64 << 52) as f64;

/// The Rust type of the elements of an R vector.
pub trait Element: Copy {
    const KIND: SEXPTYPE;
    const DATA: unsafe extern "C" fn(SEXP) -> *mut Self;
}

impl Element for u8 {
    const KIND: SEXPTYPE = SEXPTYPE::RAWSXP;
    const DATA: unsafe extern "C" fn(SEXP) -> *mut Self = RAW;
}

impl Element for i32 {
    const KIND: SEXPTYPE = SEXPTYPE::INTSXP;
    const DATA: unsafe extern "C" fn(SEXP) -> *mut Self = INTEGER;
}

impl Element for f64 {
    const KIND: SEXPTYPE = SEXPTYPE::REALSXP;
    const DATA: unsafe extern "C" fn(SEXP) -> *mut Self = REAL;
}

/// A new vector that nothing protects yet.
pub fn allocate_bare(kind: SEXPTYPE, length: f64, element_size: usize) -> Result<SEXP> {
    let bytes = || length as u128 * element_size as u128;
    if length > MAX_LENGTH {
        return Err(Error::OutOfMemory(bytes()));
    }
    // SAFETY: the call is guarded, and gives NULL if R has no room.
    let vector = guarded(|| unsafe {
        Some(fairdraw_allocate(kind, length as isize)).filter(|&x| x != R_NilValue)
    })?;
    let vector = vector.ok_or_else(|| Error::OutOfMemory(bytes()))?;
    // Asked only now, because allocating makes R free its garbage.
    ensure_room(length as u64 as u128 * element_size as u128)?;
    Ok(vector)
}

fn allocate(kind: SEXPTYPE, length: f64, element_size: usize) -> Result<Robj> {
    // SAFETY: the pointer has just come from R.
    allocate_bare(kind, length, element_size).map(|vector| unsafe { Robj::from_sexp(vector) })
}

/// The elements of a new vector, all of which must be written. They are not zeroed first, since
/// that would cost as much as the draws.
///
/// # Safety
/// The vector must have this type and length, be ours alone, and be protected while they are used.
pub unsafe fn unwritten<'a, T: Element>(vector: SEXP, length: usize) -> &'a mut [T] {
    if length == 0 {
        // R's pointer for an empty vector need not be aligned.
        return &mut [];
    }
    // SAFETY: the caller's. The memory comes from outside Rust, and any bits in it are a valid `T`.
    unsafe {
        let data = T::DATA(vector);
        fairdraw_expect_writes(data.cast(), length * size_of::<T>());
        std::slice::from_raw_parts_mut(data, length)
    }
}

/// A new vector, all of which `fill` must write.
pub fn filled<T: Element>(length: f64, fill: impl FnOnce(&mut [T]) -> Result<()>) -> Result<Robj> {
    let vector = allocate(T::KIND, length, size_of::<T>())?;
    // SAFETY: it is new and protected.
    fill(unsafe { unwritten(vector.get(), length as usize) })?;
    Ok(vector)
}

/// A copy of `values` as an R vector.
pub fn copied<T: Element>(values: &[T]) -> Result<Robj> {
    filled(values.len() as f64, |out| {
        out.copy_from_slice(values);
        Ok(())
    })
}

/// A character vector of UTF-8 `texts`, each without NUL bytes and shorter than 2^31 bytes.
pub fn strings(texts: impl ExactSizeIterator<Item: AsRef<[u8]>>) -> Result<Robj> {
    let watch = &mut Watch::new(&interrupted, 1);
    let vector = allocate(SEXPTYPE::STRSXP, texts.len() as f64, size_of::<SEXP>())?;
    for (i, text) in texts.enumerate() {
        let text = text.as_ref();
        // SAFETY: the calls are guarded, and the vector is protected and long enough.
        guarded(|| unsafe {
            let string = Rf_mkCharLenCE(text.as_ptr().cast(), text.len() as i32, cetype_t::CE_UTF8);
            SET_STRING_ELT(vector.get(), i as isize, string);
        })?;
        watch.tick(8 + text.len() / 8)?;
    }
    Ok(vector)
}

/// The contents of a vector of this type, and none for any other. R may have to allocate them, as
/// it does for `1:n`.
pub fn contents<T: Element>(vector: &Robj) -> Result<&[T]> {
    // SAFETY: the call is guarded, and the data last as long as the vector.
    unsafe {
        if TYPEOF(vector.get()) != T::KIND || vector.is_empty() {
            return Ok(&[]);
        }
        let data = guarded(|| T::DATA(vector.get()))?;
        Ok(std::slice::from_raw_parts(data, vector.len()))
    }
}

/// [`contents`], unless the vector is `NULL`.
pub fn optional<T: Element>(vector: &Robj) -> Result<Option<&[T]>> {
    (!vector.is_null()).then(|| contents(vector)).transpose()
}

/// The elements of a character vector, and none for any other.
pub fn string_objects(vector: &Robj) -> Result<&[SEXP]> {
    if !vector.is_string() || vector.is_empty() {
        return Ok(&[]);
    }
    // SAFETY: the call is guarded, and the data last as long as the vector.
    unsafe {
        let data = guarded(|| STRING_PTR_RO(vector.get()))?;
        Ok(std::slice::from_raw_parts(data, vector.len()))
    }
}

/// The bytes of a string in its own encoding, or `None` for `NA`.
pub fn string_bytes(string: &SEXP) -> Option<&[u8]> {
    // SAFETY: the string comes from `string_objects`, so its vector keeps it alive.
    unsafe {
        let bytes =
            || std::slice::from_raw_parts(R_CHAR(*string).cast(), XLENGTH(*string) as usize);
        (*string != R_NaString).then(bytes)
    }
}

/// [`filled`] with R integers if `largest` is one, and with doubles otherwise, as in `sample()`.
macro_rules! whole_numbers {
    ($largest:expr, $length:expr, |$out:ident| $fill:expr) => {
        if $largest <= f64::from(i32::MAX) {
            $crate::r::vectors::filled::<i32>($length, |$out| $fill)
        } else {
            $crate::r::vectors::filled::<f64>($length, |$out| $fill)
        }
    };
}
pub(crate) use whole_numbers;
