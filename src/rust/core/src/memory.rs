//! Allocation that fails with an error. The standard collections abort instead.

use crate::{Error, Result};
use bytemuck::Zeroable;
use std::collections::TryReserveError;

/// A vector of zeros. Large ones are mapped lazily, so the call itself is quick.
pub fn zeroed<T: Zeroable>(len: u64) -> Result<Vec<T>> {
    usize::try_from(len)
        .ok()
        .and_then(|len| bytemuck::try_zeroed_vec(len).ok())
        .ok_or(out_of_memory::<T>(len))
}

/// Appends `value`.
pub fn push<T>(vector: &mut Vec<T>, value: T) -> Result<()> {
    reserved::<T>(vector.try_reserve(1), 2 * vector.len())?;
    vector.push(value);
    Ok(())
}

/// Turns the outcome of reserving room for `len` values of `T` into our error.
pub fn reserved<T>(outcome: std::result::Result<(), TryReserveError>, len: usize) -> Result<()> {
    outcome.map_err(|_| out_of_memory::<T>(len as u64))
}

fn out_of_memory<T>(len: u64) -> Error {
    Error::OutOfMemory(u128::from(len) * size_of::<T>() as u128)
}
