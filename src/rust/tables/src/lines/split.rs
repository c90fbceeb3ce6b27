//! Splits chunks of text into lines, and keeps a reservoir of them.

use crate::{Error, Message, Result, Source};
use fairdraw_core::memory::reserved;
use fairdraw_core::samplers::reservoir::{choose_slot, place};

/// The longest line that can be kept, in bytes.
const MAX_LINE: usize = i32::MAX as usize;

#[derive(Clone, Copy)]
enum Fate {
    Header,
    Slot(usize),
    Skipped,
}

/// A reservoir of lines. LF, CRLF and CR all end a line. A line's fate is drawn when it starts,
/// so one that is passed over is never held in memory.
#[derive(Default)]
pub struct LineSampler {
    /// The first line, if a header was asked for and the text has one.
    pub header: Option<Vec<u8>>,
    /// The sample so far, in random order, as UTF-8.
    pub sample: Vec<Vec<u8>>,
    /// Lines begun so far, not counting the header.
    pub seen: u64,
    size: u64,
    wants_header: bool,
    /// The fate of the line that has begun but not ended.
    open: Option<Fate>,
    line: Vec<u8>,
    after_cr: bool,
}

impl LineSampler {
    /// A sampler that keeps `size` lines, and the first line apart if `header`.
    pub fn new(size: u64, header: bool) -> Self {
        Self {
            size,
            wants_header: header,
            ..Self::default()
        }
    }

    /// Marks the end of the text.
    pub fn finish(&mut self) -> Result<()> {
        self.end_line()
    }

    /// The number of the line that the next byte belongs to.
    fn line_number(&self) -> u64 {
        let in_header = matches!(self.open, Some(Fate::Header));
        self.seen + u64::from(self.header.is_some() || in_header) + u64::from(self.open.is_none())
    }

    /// Takes the next piece of the text.
    pub fn feed(&mut self, source: &mut dyn Source, text: &[u8]) -> Result<()> {
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', text) {
            if !(self.after_cr && end == start && text[end] == b'\n') {
                self.extend_line(source, &text[start..end])?;
                self.end_line()?;
            }
            self.after_cr = text[end] == b'\r';
            start = end + 1;
        }
        if start < text.len() {
            self.after_cr = false;
            self.extend_line(source, &text[start..])?;
        }
        Ok(())
    }

    fn extend_line(&mut self, source: &mut dyn Source, text: &[u8]) -> Result<()> {
        let fate = *self.open.get_or_insert_with(|| {
            if self.wants_header && self.header.is_none() {
                return Fate::Header;
            }
            self.seen += 1;
            choose_slot(source, self.seen - 1, self.size).map_or(Fate::Skipped, Fate::Slot)
        });
        if matches!(fate, Fate::Skipped) {
            return Ok(());
        }
        let len = self.line.len() + text.len();
        if len > MAX_LINE {
            return Err(Error::Invalid(Message::at_line(
                self.line_number(),
                "is longer than 2^31 - 1 bytes, the most that a string holds",
            )));
        }
        reserved::<u8>(self.line.try_reserve(text.len()), len)?;
        self.line.extend_from_slice(text);
        Ok(())
    }

    fn end_line(&mut self) -> Result<()> {
        match self.open.take() {
            Some(Fate::Header) => self.header = Some(std::mem::take(&mut self.line)),
            Some(Fate::Slot(slot)) => {
                place(
                    &mut self.sample,
                    self.size,
                    slot,
                    std::mem::take(&mut self.line),
                )?;
            }
            Some(Fate::Skipped) | None => {}
        }
        Ok(())
    }
}
