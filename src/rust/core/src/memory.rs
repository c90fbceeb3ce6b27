//! Allocation that fails with an error. The standard collections abort instead.

use crate::{Error, Result};
use bytemuck::Zeroable;
use rustc_hash::FxHashSet;
use std::collections::TryReserveError;
use std::fs::read_to_string;

/// A vector of zeros. Large ones are mapped lazily, so the call itself is quick.
pub fn zeroed<T: Zeroable>(len: u64) -> Result<Vec<T>> {
    ensure_room(u128::from(len) * size_of::<T>() as u128)?;
    usize::try_from(len)
        .ok()
        .and_then(|len| bytemuck::try_zeroed_vec(len).ok())
        .ok_or(out_of_memory::<T>(len))
}

/// Refuses work that is about to fill `bytes` of memory that the system does not have. Linux
/// grants such requests, and kills the process once the pages are used. Elsewhere this does
/// nothing.
pub fn ensure_room(bytes: u128) -> Result<()> {
    const WORTH_ASKING: u128 = 1 << 28;
    if bytes >= WORTH_ASKING && available().is_some_and(|available| bytes > available) {
        return Err(Error::OutOfMemory(bytes));
    }
    Ok(())
}

/// Available memory, capped by a container's limit, plus free swap.
fn available() -> Option<u128> {
    let report = read_to_string("/proc/meminfo").ok()?;
    let field = |name: &str| {
        let line = report.lines().find_map(|line| line.strip_prefix(name))?;
        Some(1024 * line.split_whitespace().next()?.parse::<u128>().ok()?)
    };
    let limit = read_to_string("/sys/fs/cgroup/memory.max").unwrap_or_default();
    let limit = limit.trim().parse().unwrap_or(u128::MAX);
    Some(field("MemAvailable:")?.min(limit) + field("SwapFree:")?)
}

/// An empty set with room for an item for each cell of `out`, which is about to be filled too.
pub fn set_for<C>(out: &[C]) -> Result<FxHashSet<u64>> {
    ensure_room(size_of_val(out) as u128 + 20 * out.len() as u128)?;
    let mut set = FxHashSet::default();
    reserved::<u64>(set.try_reserve(out.len()), out.len())?;
    Ok(set)
}

/// Appends `value`.
pub fn push<T>(vector: &mut Vec<T>, value: T) -> Result<()> {
    if vector.len() == vector.capacity() {
        ensure_room(size_of_val(&vector[..]) as u128)?;
        reserved::<T>(vector.try_reserve(1), 2 * vector.len())?;
    }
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
