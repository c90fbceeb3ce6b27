//! Finds the records of a text, passes over blank ones, and knows the line of each.

use super::bulk::plain_records;
use super::fault;
use super::split::{Dialect, is_blank};
use crate::text::{Text, line_endings};
use crate::{Error, Result};

/// The longest record, in bytes of UTF-8.
pub const MAX_RECORD: usize = 1 << 24;

/// The most fields in a record.
pub const MAX_FIELDS: usize = 1 << 17;

/// How many of the lines that are passed over are listed.
const LISTED: usize = 100;

/// Where a record lies in its [`Block`], without its line ending.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub start: u32,
    pub end: u32,
    pub cells: u32,
    /// Whether a blank row comes just before it.
    pub after_blank: bool,
    /// Whether a cell has a line break.
    pub broken: bool,
    /// The line where it starts, from 1.
    pub line: u64,
}

impl Span {
    #[inline]
    pub fn of<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        &text[self.start as usize..self.end as usize]
    }
}

/// One or more records, not yet split into cells.
pub struct Block<'a> {
    pub text: &'a [u8],
    /// Where `text` starts in the whole.
    pub offset: u64,
    pub spans: &'a [Span],
}

/// What a reader has passed over or noticed so far.
#[derive(Debug, Clone, Default)]
pub struct Passed {
    /// How many rows were blank.
    pub blank_rows: u64,
    /// The lines of the first of them.
    pub blank_lines: Vec<u64>,
    /// The line of the first record that has a line break in a field.
    pub first_broken: Option<u64>,
}

/// Gives each record its line, and sets the blank ones aside.
#[derive(Default)]
struct Tally {
    spans: Vec<Span>,
    /// The lines that have been read.
    lines: u64,
    after_blank: bool,
    passed: Passed,
}

impl Tally {
    #[inline(always)]
    fn add(
        &mut self,
        text: &[u8],
        dialect: Dialect,
        [start, end, cells]: [usize; 3],
        broken: bool,
    ) {
        self.lines += 1;
        let line = self.lines;
        let record = &text[start..end];
        let ([b'"', first, ..] | [first, ..]) = *record else {
            return self.add_blank(line);
        };
        let filled = first > b'"' && first != dialect.mark() && first != 0xc2;
        if !filled && all_blank(record, dialect) {
            return self.add_blank(line);
        }
        self.spans.push(Span {
            start: start as u32,
            end: end as u32,
            cells: cells as u32,
            after_blank: std::mem::take(&mut self.after_blank),
            broken,
            line,
        });
    }

    #[cold]
    fn add_blank(&mut self, line: u64) {
        self.after_blank = true;
        self.passed.blank_rows += 1;
        if self.passed.blank_lines.len() < LISTED {
            self.passed.blank_lines.push(line);
        }
    }
}

#[inline(never)]
fn all_blank(record: &[u8], dialect: Dialect) -> bool {
    dialect.cells(record).all(|cell| is_blank(&cell))
}

/// A reader of records. It holds a piece of the text at a time.
pub struct Records<'a> {
    text: &'a mut dyn Text,
    /// The text from offset `base` on. What lies before `at` has been read.
    buffer: Vec<u8>,
    base: u64,
    at: usize,
    ended: bool,
    tally: Tally,
    pub(super) dialect: Dialect,
    /// Whether a record with a line break must have flawless quotes. A stray quote that meets
    /// another further on would swallow the lines between them.
    pub(super) wary: bool,
    /// See [`Options::sheet`](super::Options::sheet).
    pub(super) sheet: bool,
}

impl<'a> Records<'a> {
    /// A reader that takes each record as one field until it is given a dialect.
    pub fn new(text: &'a mut dyn Text) -> Self {
        Self {
            text,
            buffer: Vec::new(),
            base: 0,
            at: 0,
            ended: false,
            tally: Tally::default(),
            dialect: Dialect::default(),
            wary: false,
            sheet: false,
        }
    }

    /// What has been passed over or noticed so far.
    pub fn passed(&self) -> &Passed {
        &self.tally.passed
    }

    pub(super) fn line(&self) -> u64 {
        self.tally.lines + 1
    }

    fn unread(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    /// Drops what has been read, and reads on until so many bytes are at hand or the text ends.
    fn fill(&mut self, bytes: usize) -> Result<()> {
        while !self.ended && self.unread().len() < bytes {
            self.buffer.drain(..self.at);
            self.base += std::mem::take(&mut self.at) as u64;
            self.ended = !self.text.append(&mut self.buffer)?;
        }
        Ok(())
    }

    /// The text from here on, enough to judge the layout by, and whether it is all there is.
    pub(crate) fn preview(&mut self) -> Result<(&[u8], bool)> {
        let mut wanted = 1 << 17;
        loop {
            self.fill(wanted)?;
            let len = self.unread().len().min(wanted);
            let whole = self.ended && len == self.unread().len();
            if whole || wanted > MAX_RECORD || line_endings(0, &self.unread()[..len]) >= 20 {
                return Ok((&self.unread()[..len], whole));
            }
            wanted *= 4;
        }
    }

    /// Passes over lines up to the start of line `line`, and gives the start of the first few that
    /// are not blank. Quotes count only in a sheet.
    pub(super) fn skip_to_line(&mut self, line: u64) -> Result<Vec<String>> {
        let (mut skipped, mut current, mut quoted) = (Vec::new(), Vec::new(), false);
        while self.line() < line {
            self.fill(2)?;
            let ending = if quoted { 0 } else { ending_len(self.unread()) };
            if let (0, [byte, ..]) = (ending, self.unread()) {
                quoted ^= self.sheet && *byte == b'"';
                if current.len() < 200 {
                    current.push(*byte);
                }
                self.at += 1;
                continue;
            }
            if !is_blank(&current) && skipped.len() < LISTED {
                skipped.push(String::from_utf8_lossy(&current).into_owned());
            }
            if ending == 0 {
                break;
            }
            current.clear();
            self.at += ending;
            self.tally.lines += 1;
        }
        Ok(skipped)
    }

    /// Moves forward to a record's `offset`. Line numbers are then lost.
    pub(super) fn skip_to_offset(&mut self, offset: u64) -> Result<()> {
        while self.base + (self.buffer.len() as u64) < offset && !self.ended {
            self.at = self.buffer.len();
            self.fill(1)?;
        }
        let place = offset.saturating_sub(self.base) as usize;
        self.at = place.clamp(self.at, self.buffer.len());
        Ok(())
    }

    /// The next records that are not blank, at `most` so many, or `None` at the end.
    pub(super) fn next(&mut self, most: usize) -> Result<Option<Block<'_>>> {
        self.tally.spans.clear();
        loop {
            let outcome = self.find(most);
            // A fault is met again once the records before it have been given out.
            if !self.tally.spans.is_empty() {
                return Ok(Some(Block {
                    text: &self.buffer,
                    offset: self.base,
                    spans: &self.tally.spans,
                }));
            }
            outcome?;
            if self.ended {
                return Ok(None);
            }
            self.fill(2 * self.unread().len() + 1)?;
        }
    }

    /// Finds the whole records that are at hand.
    fn find(&mut self, most: usize) -> Result<()> {
        while self.tally.spans.len() < most && !self.unread().is_empty() {
            let (text, at, dialect) = (&self.buffer[..], self.at, self.dialect);
            let tally = &mut self.tally;
            // No record in so short a reach can be past a limit.
            let reach = &text[at..text.len().min(at + MAX_FIELDS)];
            let len = plain_records(reach, dialect.mark(), |start, end, cells| {
                tally.add(text, dialect, [at + start, at + end, cells], false);
                tally.spans.len() < most
            });
            self.at += len;
            if len == 0 && !self.find_one()? {
                break;
            }
        }
        Ok(())
    }

    /// Finds a record of any kind. False if more text is needed.
    fn find_one(&mut self) -> Result<bool> {
        let unread = self.unread();
        let extent = self.dialect.measure(unread);
        let (len, cells) = extent.map_or((unread.len(), 0), |extent| (extent.len, extent.cells));
        if len > MAX_RECORD || cells > MAX_FIELDS {
            return Err(too_long(self.line()));
        }
        // A CR may be half of a line ending.
        if !self.ended && len + 2 > unread.len() {
            return Ok(false);
        }
        let (breaks, ending) = (line_endings(0, &unread[..len]), ending_len(&unread[len..]));
        if extent.is_none_or(|extent| self.wary && extent.loose && breaks > 0) {
            return Err(unclosed(self.line()));
        }
        if breaks > 0 {
            let line = self.line();
            self.tally.passed.first_broken.get_or_insert(line);
        }
        let record = [self.at, self.at + len, cells];
        self.tally
            .add(&self.buffer, self.dialect, record, breaks > 0);
        self.tally.lines += if self.sheet { 0 } else { breaks };
        self.at += len + ending;
        Ok(true)
    }
}

fn ending_len(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

pub fn too_long(line: u64) -> Error {
    fault(
        line,
        "starts a record of more than 16 MiB or 131,072 fields, the limit",
        "Look there for a quote that is never closed, or save the table with fewer columns.",
    )
}

fn unclosed(line: u64) -> Error {
    fault(
        line,
        "has an unclosed quote, which would swallow the records after it",
        "Close it, or double it inside a quoted field. If the fields are split wrongly, pass \
         `sep`; if the line is a title, pass `skip`.",
    )
}
