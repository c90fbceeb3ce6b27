//! Helpers for the integration tests.

#[path = "../../../core/tests/common/mod.rs"]
mod shared;

pub use shared::*;

/// Gives these bytes, at most so many at a time.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let count = out.len().min(self.1);
        self.0.read(&mut out[..count])
    }
}
