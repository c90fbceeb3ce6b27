//! Turns a file's bytes into UTF-8, or says why it cannot. It never guesses a code page.

use crate::{Error, Result};
use encoding_rs::{DecoderResult, Encoding, UTF_8};

/// How files that are not readable text begin, and what to do about each.
const SIGNATURES: &[(&[u8], &str)] = &[
    (
        b"PK\x03\x04",
        "is a zip archive, such as an .xlsx file. Unpack it, or save it as text",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "is an Office document, such as an .xls file. Save it as text",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "is compressed with zstd. Pass pipe(\"zstd -dc ...\")",
    ),
    (
        b"\xfd7zXZ\0",
        "gives xz data. Pass its path, or an xzfile() connection",
    ),
    (b"\xff\xfe\0\0", "is in UTF-32. Save it as UTF-8"),
    (b"\0\0\xfe\xff", "is in UTF-32. Save it as UTF-8"),
];

/// Decodes a text chunk by chunk. A byte-order mark wins over the declared encoding.
pub struct Decoder {
    inner: encoding_rs::Decoder,
    buffer: Vec<u8>,
    started: bool,
}

impl Decoder {
    /// A decoder for the encoding with this WHATWG label, or for UTF-8.
    pub fn new(label: Option<&str>) -> Result<Self> {
        let encoding = label.map_or(Ok(UTF_8), |label| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                Error::Invalid(format!(
                    "`encoding` = \"{label}\" is not known. Use a name such as \"UTF-8\", \
                     \"UTF-16LE\", \"windows-1252\" or \"latin1\"."
                ))
            })
        })?;
        Ok(Self {
            inner: encoding.new_decoder(),
            buffer: vec![0; 1 << 16],
            started: false,
        })
    }

    /// Passes the text of `chunk` to `sink`, up to the first invalid byte. False if there is one.
    pub(super) fn decode(
        &mut self,
        mut chunk: &[u8],
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<bool> {
        if !std::mem::replace(&mut self.started, true)
            && let Some((_, advice)) = SIGNATURES.iter().find(|row| chunk.starts_with(row.0))
        {
            return Err(Error::Invalid(format!("`file` {advice}.")));
        }
        let last = chunk.is_empty();
        loop {
            let (outcome, read, written) =
                self.inner
                    .decode_to_utf8_without_replacement(chunk, &mut self.buffer, last);
            sink(&self.buffer[..written])?;
            chunk = &chunk[read..];
            match outcome {
                DecoderResult::OutputFull => {}
                DecoderResult::InputEmpty => return Ok(true),
                DecoderResult::Malformed(..) => return Ok(false),
            }
        }
    }

    pub(super) fn malformed(&self, line: u64) -> Error {
        Error::Invalid(format!(
            "Line {line} of `file` is not valid {}. Name its encoding, for example with \
             `encoding = \"windows-1252\"`.",
            self.inner.encoding().name()
        ))
    }
}

pub(super) fn nul_byte(line: u64) -> Error {
    Error::Invalid(format!(
        "Line {line} of `file` holds a NUL byte, so it is not text, or is UTF-16 without a \
         byte-order mark. For that, pass `encoding = \"UTF-16LE\"` or \"UTF-16BE\"."
    ))
}
