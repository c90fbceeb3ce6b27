//! Turns a file's bytes into UTF-8, or says why it cannot.

use super::{Text, cause, line_endings};
use crate::{Error, Message, Result};
use encoding_rs::{DecoderResult, Encoding, UTF_8};
use fairdraw_core::memory::reserved;
use std::io::Read;

/// Names that R or Windows use, and those of the WHATWG standard.
const ALIASES: &[(&str, &str)] = &[
    ("CP874", "windows-874"),
    ("CP932", "Shift_JIS"),
    ("CP936", "GBK"),
    ("CP949", "EUC-KR"),
    ("CP950", "Big5"),
    ("CP1200", "UTF-16LE"),
    ("CP1201", "UTF-16BE"),
    ("CP10000", "macintosh"),
    ("CP65001", "UTF-8"),
    ("LATIN-1", "latin1"),
    ("LATIN-9", "ISO-8859-15"),
    ("LATIN9", "ISO-8859-15"),
    ("MACROMAN", "macintosh"),
    ("UCS-2BE", "UTF-16BE"),
    ("UCS-2LE", "UTF-16LE"),
    ("UTF-8-BOM", "UTF-8"),
];

/// The standard takes these for windows-1252, which would let any byte pass.
const ASCII: [&str; 3] = ["ASCII", "US-ASCII", "ANSI_X3.4-1968"];

/// The encoding that a file is said to be in.
#[derive(Debug, Clone, Copy)]
pub struct Charset {
    encoding: &'static Encoding,
    only_ascii: bool,
}

/// The encoding with this name, or UTF-8.
pub fn encoding_for(label: Option<&str>) -> Result<Charset> {
    let only_ascii = label.is_some_and(|label| ASCII.contains(&label.to_uppercase().trim()));
    let named = label.filter(|_| !only_ascii);
    Ok(Charset {
        encoding: named.map_or(Ok(UTF_8), standard_encoding)?,
        only_ascii,
    })
}

fn standard_encoding(label: &str) -> Result<&'static Encoding> {
    let name = label.to_uppercase().replace("WINDOWS-", "CP");
    let alias = ALIASES.iter().find(|row| row.0 == name);
    let standard = alias.map_or(label.trim_end_matches("-BOM"), |row| row.1);
    Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| {
        Error::Invalid(format!(
            "`encoding` = \"{label}\" is not known. Use a name such as \"UTF-8\", \"UTF-16LE\", \
             \"windows-1252\" or \"CP932\"."
        ).into())
    })
}

/// The length and CRC-32 of some bytes, which tell whether a file has changed by accident.
pub type Digest = (u64, u32);

/// Bytes to read at a time.
const PIECE: usize = 1 << 16;

/// The text of some bytes. A byte-order mark wins over the declared encoding.
pub struct Decoder<'a> {
    bytes: &'a mut dyn Read,
    /// Hears how many bytes have been read so far, and may stop the reading.
    on_read: &'a mut dyn FnMut(u64) -> Result<()>,
    inner: encoding_rs::Decoder,
    only_ascii: bool,
    /// Whether the text is UTF-8 and `inner` holds no part of a character, so that it can be
    /// passed by.
    direct: bool,
    buffer: Vec<u8>,
    decoded: Vec<u8>,
    total: u64,
    checksum: crc32fast::Hasher,
    lines: u64,
    last_byte: u8,
    ended: bool,
}

impl<'a> Decoder<'a> {
    /// Reads `bytes`, calling `on_read` with their running count.
    pub fn new(
        bytes: &'a mut dyn Read,
        charset: Charset,
        on_read: &'a mut dyn FnMut(u64) -> Result<()>,
    ) -> Self {
        Self {
            bytes,
            on_read,
            inner: charset.encoding.new_decoder(),
            only_ascii: charset.only_ascii,
            direct: false,
            buffer: vec![0; PIECE],
            // No byte grows to more than three, and a few may be held over from the last piece.
            decoded: vec![0; 3 * PIECE + 64],
            total: 0,
            checksum: crc32fast::Hasher::new(),
            lines: 0,
            last_byte: 0,
            ended: false,
        }
    }

    /// The standard name of the encoding in use.
    pub fn encoding(&self) -> &'static str {
        self.inner.encoding().name()
    }

    /// Reads the remaining bytes without decoding them, and gives the digest of all.
    pub fn digest(&mut self) -> Result<Digest> {
        while !self.ended {
            self.read()?;
        }
        Ok((self.total, self.checksum.clone().finalize()))
    }

    fn read(&mut self) -> Result<usize> {
        let count = self.bytes.read(&mut self.buffer).map_err(cause)?;
        self.checksum.update(&self.buffer[..count]);
        if self.total == 0 && Encoding::for_bom(&self.buffer[..count]).is_some() {
            self.only_ascii = false;
        }
        self.total += count as u64;
        self.ended = count == 0;
        (self.on_read)(self.total)?;
        Ok(count)
    }
}

impl Text for Decoder<'_> {
    fn append(&mut self, out: &mut Vec<u8>) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        let count = self.read()?;
        let bytes = &self.buffer[..count];
        let (text, valid) = if self.only_ascii {
            let length = Encoding::ascii_valid_up_to(bytes);
            (&bytes[..length], length == count)
        } else if self.direct && Encoding::utf8_valid_up_to(bytes) == count {
            (bytes, true)
        } else {
            let (outcome, _, written) = (self.inner).decode_to_utf8_without_replacement(
                bytes,
                &mut self.decoded,
                self.ended,
            );
            self.direct = self.inner.encoding() == UTF_8 && bytes.last().is_some_and(u8::is_ascii);
            (
                &self.decoded[..written],
                outcome == DecoderResult::InputEmpty,
            )
        };
        let nul = memchr::memchr(0, text);
        let text = &text[..nul.unwrap_or(text.len())];
        self.lines += line_endings(self.last_byte, text);
        self.last_byte = *text.last().unwrap_or(&self.last_byte);
        let line = self.lines + 1;
        if nul.is_some() {
            return Err(Error::Undecodable(
                Message::at_line(
                    line,
                    "holds a NUL byte, so it is not text, or is UTF-16 without a byte-order mark",
                )
                .and("For that, pass `encoding = \"UTF-16LE\"` or \"UTF-16BE\"."),
            ));
        }
        if !valid {
            let name = if self.only_ascii {
                "ASCII"
            } else {
                self.encoding()
            };
            let cause = Message::at_line(line, format!("is not valid {name}"));
            return Err(Error::Undecodable(cause.and(
                "Correct that line, or name the file's encoding, for example with \
                 `encoding = \"windows-1252\"`.",
            )));
        }
        reserved::<u8>(out.try_reserve(text.len()), out.len() + text.len())?;
        out.extend_from_slice(text);
        Ok(true)
    }
}
