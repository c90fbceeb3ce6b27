//! Unpacks gzip, bzip2 and zip. An archive that is damaged or cut short is an error, because a
//! sample of what is left would be biased.

use crate::{Error, Result};
use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::GzDecoder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::PathBuf;
use zip::ZipArchive;

/// Where bytes come from.
pub enum Input<'a> {
    /// A file, and if it is a zip archive perhaps the name of the member to read.
    File(PathBuf, Option<String>),
    /// A reader. It can fail with one of our own errors by wrapping that in an [`io::Error`].
    Stream(Box<dyn Read + 'a>),
}

/// Runs `read` on the unpacked bytes of `input`.
pub fn with_bytes<T>(input: Input, read: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
    let (path, member) = match input {
        Input::Stream(stream) => return read(&mut unpacked(stream)?),
        Input::File(path, member) => (path, member),
    };
    let mut file = File::open(path).map_err(cause)?;
    let zipped = start_of(&mut file)?.starts_with(b"PK\x03\x04");
    file.rewind().map_err(cause)?;
    if !zipped {
        return read(&mut unpacked(file)?);
    }
    let broken = |error| {
        Error::Invalid(format!(
            "`file` is a zip archive that cannot be read ({error}). Get it again, or unpack it."
        ))
    };
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(broken)?;
    let name = member.map_or_else(|| only_member(&archive), Ok)?;
    read(&mut unpacked(archive.by_name(&name).map_err(broken)?)?)
}

fn only_member(archive: &ZipArchive<impl Read + Seek>) -> Result<String> {
    let clutter = |name: &str| {
        name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store")
    };
    let names = archive.file_names().flatten().map(String::from);
    let names: Vec<String> = names.filter(|name| !clutter(name)).collect();
    let is_workbook = |name: &String| name == "[Content_Types].xml" || name == "mimetype";
    Err(Error::Invalid(match &names[..] {
        [name] => return Ok(name.clone()),
        _ if names.iter().any(is_workbook) => {
            "`file` is a zip archive that holds a workbook, such as an .xlsx or .ods file. Save \
             it as CSV."
                .into()
        }
        _ => format!(
            "`file` is a zip archive of {} files, not one: {}. Choose one with unz().",
            names.len(),
            names[..names.len().min(5)].join(", ")
        ),
    }))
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
    let signed =
        |row: &&(usize, &[u8], &str)| start.get(row.0..).is_some_and(|s| s.starts_with(row.1));
    match SIGNATURES.iter().find(signed) {
        Some((_, _, advice)) => Err(Error::Invalid(format!("`file` {advice}."))),
        None => Ok(Cursor::new(start).chain(bytes)),
    }
}

const TAR: &str = "is a tar archive. Unpack it, and pass the file inside";
const UTF_32: &str = "is in UTF-32. Save it as UTF-8";

/// Where files that are not readable text have which bytes, and what to do about each.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"PK\x03\x04", "gives a zip archive. Pass its path"),
    (
        0,
        b"\xd0\xcf\x11\xe0",
        "is an Office document, such as an .xls file. Save it as text",
    ),
    (
        0,
        b"\x28\xb5\x2f\xfd",
        "is compressed with zstd. Pass pipe(\"zstd -dc ...\")",
    ),
    (
        0,
        b"\xfd7zXZ\0",
        "gives xz data. Pass its path, or an xzfile() connection",
    ),
    (0, b"\xff\xfe\0\0", UTF_32),
    (0, b"\0\0\xfe\xff", UTF_32),
    (257, b"ustar\0", TAR),
    (257, b"ustar  \0", TAR),
];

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

/// Our own error, if `error` wraps one, and otherwise one that explains it.
pub fn cause(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| {
        Error::Invalid(match other.raw_os_error() {
            Some(_) => format!("Cannot read `file`: {other}."),
            None => format!(
                "`file` is a compressed file that is damaged or cut short ({other}). Get it again."
            ),
        })
    })
}
