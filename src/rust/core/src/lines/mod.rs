//! Samples the lines of a text in one pass.

mod decode;
mod split;

use crate::{Error, Result, Source, Watch};
use bzip2::bufread::MultiBzDecoder;
pub use decode::Decoder;
use flate2::bufread::MultiGzDecoder;
pub use split::LineSampler;
use std::io::{self, BufRead, Read};

/// Feeds all of `input` to `sampler`, unpacking gzip and bzip2 on the way. An archive that is cut
/// short is an error, because a sample of what is left would be biased.
///
/// `input` can fail with one of our own errors by wrapping it in an [`io::Error`].
pub fn read_all(
    sampler: &mut LineSampler,
    source: &mut dyn Source,
    decoder: &mut Decoder,
    mut input: impl BufRead,
    watch: &mut Watch,
) -> Result<()> {
    let mut text: Box<dyn Read> = match input.fill_buf().map_err(cause)? {
        [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(input)),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..]
        | [b'B', b'Z', b'h', _, 0x17, 0x72, 0x45, ..] => Box::new(MultiBzDecoder::new(input)),
        _ => Box::new(input),
    };
    let mut buffer = vec![0; 1 << 16];
    loop {
        let count = text.read(&mut buffer).map_err(cause)?;
        if count == 0 {
            return sampler.feed(source, decoder, &[]);
        }
        for part in buffer[..count].chunks(2048) {
            sampler.feed(source, decoder, part)?;
            watch.tick(part.len())?;
        }
    }
}

fn cause(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| {
        Error::Invalid(format!(
            "`file` is a compressed file that is damaged or cut short ({other}). Get it again."
        ))
    })
}
