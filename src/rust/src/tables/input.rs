//! Reads the input that `R/file-input.R` describes: a file by its path, or bytes from an R function.

use crate::r::arguments::{field, path};
use crate::r::boundary::{call, failure, progress, respond};
use crate::r::vectors::strings;
use extendr_api::prelude::*;
use fairdraw_tables::text::{self, Decoder, Input};
use fairdraw_tables::{Error, Result};
use std::io::{self, Read};

/// Bytes to ask R for at a time.
const CHUNK: f64 = 262_144.0;

/// What messages call the `input`.
pub fn name_of(input: &Robj) -> String {
    field(input, "name").as_str().unwrap_or_default().into()
}

/// [`respond`], for a `body` whose errors are about the `input`.
pub fn respond_about(input: &Robj, body: impl FnOnce() -> Result<Robj>) -> Robj {
    body().unwrap_or_else(|error| match (error.naming(&name_of(input)), error) {
        (_, Error::Core(error)) => respond(|| Err(error)),
        (message, Error::Undecodable(_)) => failure(list!(message, "fairdraw_undecodable")),
        (message, _) => failure(list!(message)),
    })
}

/// What [`with_bytes`] calls with the number of bytes read so far.
pub type OnRead<'a> = &'a mut dyn FnMut(u64) -> Result<()>;

/// Runs `read` on the unpacked bytes of `input`.
pub fn with_bytes<T>(
    input: &Robj,
    read: impl FnOnce(&mut dyn Read, OnRead) -> Result<T>,
) -> Result<T> {
    let (next, show) = (field(input, "read"), field(input, "show"));
    let source = if next.is_function() {
        Input::Stream(Box::new(Chunks::new(&next)))
    } else {
        let member = field(input, "member").as_str().map(String::from);
        Input::File(path(&field(input, "path")), member)
    };
    let mut on_read = progress(&show, 1 << 22);
    text::with_bytes(source, |bytes| read(bytes, &mut |done| Ok(on_read(done)?)))
}

/// Runs `read` on the text of `input`.
pub fn with_text<T>(input: &Robj, read: impl FnOnce(&mut Decoder) -> Result<T>) -> Result<T> {
    let encoding = text::encoding_for(field(input, "encoding").as_str())?;
    with_bytes(input, |bytes, on_read| {
        read(&mut Decoder::new(bytes, encoding, on_read))
    })
}

// A likely encoding and examples of the text in it, or nothing.
#[extendr]
fn rs_guess_encoding(input: Robj) -> Robj {
    respond_about(&input, || {
        let guess = with_bytes(&input, text::guess)?;
        let found = guess.map(|guess| [vec![guess.encoding.into()], guess.examples].concat());
        Ok(strings(found.unwrap_or_default().iter())?)
    })
}

/// Calls an R function that gives up to so many raw bytes each time, and none at the end.
struct Chunks<'a> {
    next: &'a Robj,
    chunk: Robj,
    used: usize,
    /// Set once R has jumped. Calling it again would lose that jump.
    failure: Option<Error>,
}

impl<'a> Chunks<'a> {
    fn new(next: &'a Robj) -> Self {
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
            match call(self.next, CHUNK) {
                Ok(chunk) => self.chunk = chunk,
                Err(error) => self.failure = Some(error.into()),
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

extendr_module! {
    mod input;
    fn rs_guess_encoding;
}
