//! Splits text into records, passes over blank ones, and knows the line of each.

use super::fault;
use crate::Result;
use crate::text::{Text, line_endings};
use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

/// The longest record, in bytes of UTF-8.
pub const MAX_RECORD: usize = 1 << 24;

/// The most fields in a record.
const MAX_FIELDS: usize = 1 << 17;

/// How many of the blank lines are listed.
const LISTED: usize = 100;

/// The fields of one record, without their quotes.
#[derive(Default)]
pub struct Record {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    len: usize,
    /// The line where it starts, from 1.
    pub line: u64,
    /// Where it starts in the text.
    pub offset: u64,
    /// Whether a blank row comes just before it.
    pub after_blank: bool,
}

impl Record {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Field `i`, which is empty if the record is too short.
    #[inline]
    pub fn field(&self, i: usize) -> &[u8] {
        if i >= self.len {
            return &[];
        }
        &self.bytes[i.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[i]]
    }

    /// The same as text. Records are cut from UTF-8 at ASCII bytes, so it always is text.
    pub fn text(&self, i: usize) -> &str {
        str::from_utf8(self.field(i)).unwrap_or_default()
    }

    /// The indices of the fields that are not blank.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.len).filter(|&i| !is_blank(self.field(i)))
    }
}

/// Whether a field has only spaces, no-break spaces and control characters.
#[inline]
pub fn is_blank(mut field: &[u8]) -> bool {
    loop {
        field = match field {
            [] => return true,
            [..=b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] => rest,
            _ => return false,
        }
    }
}

/// A reader of records. It holds one record's text at a time.
pub struct Records<'a> {
    text: &'a mut dyn Text,
    /// The text from offset `base` on. What lies before `at` has been read.
    buffer: Vec<u8>,
    base: u64,
    at: usize,
    line: u64,
    after_cr: bool,
    separator: u8,
    parser: Reader,
    /// The length of the last record's text, which ends at `at`.
    last_len: usize,
    /// How many blank rows have been passed over.
    pub blank_rows: u64,
    /// The lines of the first of them.
    pub blank_lines: Vec<u64>,
    /// The line of the first record that has a line break in a field.
    pub first_broken: Option<u64>,
}

impl<'a> Records<'a> {
    /// A reader that takes each record as one field until it is given a separator.
    pub fn new(text: &'a mut dyn Text) -> Self {
        Self {
            text,
            buffer: Vec::new(),
            base: 0,
            at: 0,
            line: 1,
            after_cr: false,
            separator: 0,
            parser: parser_for(0),
            last_len: 0,
            blank_rows: 0,
            blank_lines: Vec::new(),
            first_broken: None,
        }
    }

    /// Text holds no NUL, so that serves for no separator.
    pub(super) fn set_separator(&mut self, separator: Option<u8>) {
        self.separator = separator.unwrap_or(0);
        self.parser = parser_for(self.separator);
    }

    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// Drops what has been read, and adds more. False if there is no more.
    fn refill(&mut self) -> Result<bool> {
        self.buffer.drain(..self.at);
        self.base += std::mem::take(&mut self.at) as u64;
        let before = self.buffer.len();
        while self.buffer.len() == before {
            if !self.text.append(&mut self.buffer)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whole lines from here on, enough to judge the layout by, and whether they are all there is.
    pub(crate) fn preview(&mut self) -> Result<(&[u8], bool)> {
        let mut wanted = 1 << 17;
        loop {
            let mut more = true;
            while more && self.buffer.len() - self.at < wanted {
                more = self.refill()?;
            }
            let unread = self.at..self.buffer.len().min(self.at + wanted);
            let enough = line_endings(0, &self.buffer[unread.clone()]) >= 20 || wanted > MAX_RECORD;
            if !more || enough {
                let split_ending = self.after_cr && self.buffer.get(self.at) == Some(&b'\n');
                return Ok((
                    &self.buffer[self.at + usize::from(split_ending)..unread.end],
                    !more,
                ));
            }
            wanted *= 4;
        }
    }

    /// Takes the next byte if it belongs to a line ending. True if it starts one.
    #[inline]
    fn take_ending(&mut self) -> Option<bool> {
        let byte @ (b'\r' | b'\n') = self.buffer[self.at] else {
            return None;
        };
        let starts = byte == b'\r' || !self.after_cr;
        (self.at, self.after_cr) = (self.at + 1, byte == b'\r');
        self.line += u64::from(starts);
        Some(starts)
    }

    /// Passes over lines, whatever quotes they hold, up to the start of line `line`. Gives the
    /// start of the first few that are not blank.
    pub(super) fn skip_to_line(&mut self, line: u64) -> Result<Vec<String>> {
        let (mut skipped, mut current) = (Vec::new(), Vec::new());
        while self.line < line && (self.at < self.buffer.len() || self.refill()?) {
            if self.take_ending().is_none() {
                if current.len() < 200 {
                    current.push(self.buffer[self.at]);
                }
                (self.at, self.after_cr) = (self.at + 1, false);
                continue;
            }
            if !is_blank(&current) && skipped.len() < LISTED {
                skipped.push(String::from_utf8_lossy(&current).into_owned());
            }
            current.clear();
        }
        Ok(skipped)
    }

    /// Moves forward to a record's `offset`. Line numbers are then lost.
    pub(super) fn skip_to_offset(&mut self, offset: u64) -> Result<()> {
        while self.base + (self.buffer.len() as u64) < offset {
            self.at = self.buffer.len();
            if !self.refill()? {
                return Ok(());
            }
        }
        self.at = self.at.max(offset.saturating_sub(self.base) as usize);
        Ok(())
    }

    fn note_blank(&mut self, line: u64) {
        self.blank_rows += 1;
        if self.blank_lines.len() < LISTED {
            self.blank_lines.push(line);
        }
    }

    /// Reads the next record that is not blank. False if there is none.
    pub(super) fn next(&mut self, record: &mut Record) -> Result<bool> {
        let blank_before = self.blank_rows;
        while self.at < self.buffer.len() || self.refill()? {
            match self.take_ending() {
                Some(true) => self.note_blank(self.line - 1),
                Some(false) => {}
                None => {
                    self.parse(record)?;
                    if record.filled().next().is_some() {
                        record.after_blank = self.blank_rows > blank_before;
                        return Ok(true);
                    }
                    self.note_blank(record.line);
                }
            }
        }
        Ok(false)
    }

    /// The text of the record that was read last, without its line ending.
    pub(super) fn raw(&self) -> &[u8] {
        let raw = &self.buffer[self.at - self.last_len..self.at];
        raw.strip_suffix(b"\n")
            .or(raw.strip_suffix(b"\r"))
            .unwrap_or(raw)
    }

    fn parse(&mut self, record: &mut Record) -> Result<()> {
        (record.line, record.offset) = (self.line, self.base + self.at as u64);
        let (mut read, mut written, mut fields, mut at_end) = (0, 0, 0, false);
        loop {
            if self.at + read == self.buffer.len() {
                at_end = !self.refill()?;
            }
            let (outcome, more_read, more_written, more_fields) = self.parser.read_record(
                &self.buffer[self.at + read..],
                &mut record.bytes[written..],
                &mut record.ends[fields..],
            );
            (read, written, fields) = (
                read + more_read,
                written + more_written,
                fields + more_fields,
            );
            if read > MAX_RECORD || fields > MAX_FIELDS {
                return Err(fault(
                    record.line,
                    "starts a record of more than 16 MiB or 131,072 fields, the limit",
                    "Look there for a quote that is never closed.",
                ));
            }
            match outcome {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => record.bytes.resize(2 * written + 256, 0),
                ReadRecordResult::OutputEndsFull => record.ends.resize(2 * fields + 16, 0),
                ReadRecordResult::Record | ReadRecordResult::End => break,
            }
        }
        (record.len, self.last_len, self.at) = (fields, read, self.at + read);
        self.after_cr = self.buffer[self.at - 1] == b'\r';
        self.line += 1;
        let broken = memchr::memchr2(b'\n', b'\r', self.raw()).is_some();
        if broken || at_end {
            self.check_quotes(record.line, broken)?;
        }
        Ok(())
    }

    /// The parser lets a stray quote swallow the lines that follow, so quoting that hides a line
    /// break must be flawless.
    #[cold]
    fn check_quotes(&mut self, line: u64, broken: bool) -> Result<()> {
        let quoting = quoting(self.raw(), self.separator);
        if quoting == Quoting::Unclosed || broken && quoting == Quoting::Loose {
            return Err(fault(
                line,
                "has an unclosed quote, which would swallow the records after it",
                "Close it, or double it inside a quoted field. If the fields are split wrongly, \
                 pass `sep`; if the line is a title, pass `skip`.",
            ));
        }
        if broken {
            self.first_broken.get_or_insert(line);
            self.line += line_endings(0, self.raw());
        }
        Ok(())
    }
}

fn parser_for(separator: u8) -> Reader {
    let mut parser = ReaderBuilder::new().delimiter(separator).build();
    // Otherwise it would drop a U+FEFF from whichever record it met first.
    parser.read_record(b"\n", &mut [0], &mut [0]);
    parser
}

/// How a record's quoted fields end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Sound,
    /// Text follows a closing quote.
    Loose,
    Unclosed,
}

pub fn quoting(mut raw: &[u8], separator: u8) -> Quoting {
    let mut verdict = Quoting::Sound;
    loop {
        let quoted = raw.first() == Some(&b'"');
        // A doubled quote closes the field and opens it again.
        while let [b'"', inside @ ..] = raw {
            let Some(close) = memchr::memchr(b'"', inside) else {
                return Quoting::Unclosed;
            };
            raw = &inside[close + 1..];
        }
        let end = memchr::memchr(separator, raw);
        if quoted && !is_blank(&raw[..end.unwrap_or(raw.len())]) {
            verdict = Quoting::Loose;
        }
        match end {
            Some(end) => raw = &raw[end + 1..],
            None => return verdict,
        }
    }
}
