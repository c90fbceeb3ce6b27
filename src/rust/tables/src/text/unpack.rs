//! Unpacks gzip, bzip2 and zip. An archive that is damaged or cut short is an error, because a
//! sample of what is left would be biased.

use super::archive::{is_zip, member, only_member, open_zip, zip_error};
use super::failure::cause;
use super::signatures;
use crate::Result;
use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::GzDecoder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::PathBuf;
use zip::result::ZipError;

/// Where bytes come from.
pub enum Input<'a> {
    /// A file, and if it is a zip archive perhaps the name of the member to read.
    File(PathBuf, Option<String>),
    /// A reader. It can fail with one of our own errors by wrapping that in an [`io::Error`].
    Stream(Box<dyn Read + 'a>),
}

/// Runs `read` on the unpacked bytes of `input`.
pub fn with_bytes<T>(input: Input, read: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
    let (path, name) = match input {
        Input::Stream(stream) => return read(&mut unpacked(stream)?),
        Input::File(path, name) => (path, name),
    };
    if !is_zip(&path)? {
        return read(&mut unpacked(File::open(path).map_err(cause)?)?);
    }
    let mut zip = open_zip(&path)?;
    let name = name.map_or_else(|| only_member(&zip), Ok)?;
    let index = zip.index_for_name(&name);
    let index = index.ok_or_else(|| zip_error(ZipError::FileNotFound))?;
    read(&mut unpacked(member(&mut zip, index)?)?)
}

fn start_of(input: &mut impl Read) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(512).read_to_end(&mut start).map_err(cause)?;
    Ok(start)
}

fn unpacked<'a>(mut input: impl Read + 'a) -> Result<impl Read + 'a> {
    let start = start_of(&mut input)?;
    let whole = Cursor::new(start.clone()).chain(input);
    let mut bytes: Box<dyn Read + 'a> = match start[..] {
        [0x1f, 0x8b, ..] => Box::new(Gzip(Some(GzDecoder::new(BufReader::new(whole))))),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..]
        | [b'B', b'Z', b'h', _, 0x17, 0x72, 0x45, ..] => {
            Box::new(MultiBzDecoder::new(BufReader::new(whole)))
        }
        _ => Box::new(whole),
    };
    let start = start_of(&mut bytes)?;
    signatures::check(&start)?;
    Ok(Cursor::new(start).chain(bytes))
}

/// Gzip members one after another, and then perhaps the zeros that fill a tape's or disk's block.
struct Gzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.0.take() {
            let count = member.read(out)?;
            if count > 0 || out.is_empty() {
                self.0 = Some(member);
                return Ok(count);
            }
            let mut rest = member.into_inner();
            if rest.fill_buf()?.first().is_some_and(|&byte| byte != 0) {
                self.0 = Some(GzDecoder::new(rest));
            } else if rest
                .bytes()
                .find(|byte| !matches!(byte, Ok(0)))
                .transpose()?
                .is_some()
            {
                return Err(io::Error::other("data follow a run of zeros"));
            }
        }
        Ok(0)
    }
}
