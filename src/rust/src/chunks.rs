//! Reads bytes from an R function.

use crate::boundary::guarded_object;
use crate::ffi::*;
use extendr_api::prelude::*;
use std::io::{self, Read};

/// Calls an R function that gives a raw vector each time, and an empty one at the end.
pub struct Chunks<'a> {
    next: &'a Robj,
    chunk: Robj,
    used: usize,
    /// Set once R has jumped. Calling it again would lose that jump.
    failure: Option<fairdraw_core::Error>,
}

impl<'a> Chunks<'a> {
    pub fn new(next: &'a Robj) -> Self {
        Self {
            next,
            chunk: ().into(),
            used: 0,
            failure: None,
        }
    }

    fn unread(&self) -> &[u8] {
        &self.chunk.as_raw_slice().unwrap_or_default()[self.used..]
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.unread().is_empty() && self.failure.is_none() {
            (self.chunk, self.used) = (().into(), 0);
            let next = self.next;
            // SAFETY: the calls are guarded, and `next` is protected.
            let outcome = guarded_object(|| unsafe {
                let chunk = Rf_eval(Rf_protect(Rf_lang1(next.get())), R_GlobalEnv);
                Rf_unprotect(1);
                chunk
            });
            match outcome {
                Ok(chunk) => self.chunk = chunk,
                Err(error) => self.failure = Some(error),
            }
        }
        if let Some(error) = &self.failure {
            return Err(io::Error::other(error.clone()));
        }
        let count = self.unread().read(out)?;
        self.used += count;
        Ok(count)
    }
}
