//! From a file as it was saved to its text in UTF-8.

mod archive;
mod decode;
mod failure;
mod guess;
mod signatures;
mod unpack;

pub use archive::{Container, Zip, container, member, open_zip, zip_error};
pub use decode::{Charset, Decoder, Digest, encoding_for};
pub use failure::cause;
pub use guess::{Guess, guess};
pub use unpack::{Input, with_bytes};

use crate::Result;

/// Text that arrives a piece at a time.
pub trait Text {
    /// Appends the next piece, which may be empty. False once there is no more.
    fn append(&mut self, out: &mut Vec<u8>) -> Result<bool>;
}

impl Text for &[u8] {
    fn append(&mut self, out: &mut Vec<u8>) -> Result<bool> {
        let (piece, rest) = self.split_at(self.len().min(1 << 16));
        out.extend_from_slice(piece);
        *self = rest;
        Ok(!piece.is_empty())
    }
}

/// The number of line endings in `text`, each LF, CRLF or CR, if the byte before it was `before`.
pub fn line_endings(before: u8, text: &[u8]) -> u64 {
    let ends =
        |before: u8, byte: u8| u8::from((byte == b'\r') | (byte == b'\n') & (before != b'\r'));
    let Some((&first, rest)) = text.split_first() else {
        return 0;
    };
    // Short runs are counted in bytes, which vectorises.
    let runs = text
        .chunks(192)
        .zip(rest.chunks(192))
        .map(|(before, bytes)| {
            let each = before.iter().zip(bytes).map(|(&a, &b)| ends(a, b));
            u64::from(each.sum::<u8>())
        });
    u64::from(ends(before, first)) + runs.sum::<u64>()
}
