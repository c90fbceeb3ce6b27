//! The list of records that an .xls workbook is. [MS-XLS] gives their numbers and layouts.

use crate::stated::Address;
use crate::workbooks::book::{LEAST_HEIGHT, Notes, damaged, protected};
use crate::workbooks::format::Format;
use crate::{Result, Watch};
use fairdraw_core::memory::push;
use rustc_hash::FxHashMap;
use std::ops::Range;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const NAME: u16 = 0x0018;
const PASSWORD: u16 = 0x002f;
const CONTINUE: u16 = 0x003c;
const SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00bd;
const RICH_TEXT: u16 = 0x00d6;
const STYLE: u16 = 0x00e0;
const SHARED_TEXT: u16 = 0x00fd;
const NUMBER: u16 = 0x0203;
const TEXT: u16 = 0x0204;
const FLAG_OR_ERROR: u16 = 0x0205;
const FORMULA_TEXT: u16 = 0x0207;
const ROW: u16 = 0x0208;
const ARRAY_FORMULA: u16 = 0x0221;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const SHARED_FORMULA: u16 = 0x04bc;
const BEGIN: u16 = 0x0809;

/// The two bytes at `at` as a number, or 0.
fn word(bytes: &[u8], at: usize) -> u16 {
    let pair = bytes.get(at..).and_then(<[u8]>::first_chunk);
    pair.map_or(0, |pair| u16::from_le_bytes(*pair))
}

/// From `at` on, each record's number, its content, and where all of it lies.
fn records(stream: &[u8], mut at: usize) -> impl Iterator<Item = (u16, &[u8], Range<usize>)> {
    std::iter::from_fn(move || {
        let start = at;
        at = start.checked_add(4 + usize::from(word(stream, start.checked_add(2)?)))?;
        Some((word(stream, start), stream.get(start + 4..at)?, start..at))
    })
}

/// The records of one cell, or of a run of numbers.
pub struct Entry {
    pub row: u32,
    column: u32,
    /// One for each cell.
    pub styles: Vec<u16>,
    pub is_number: bool,
    /// Where the records lie. A formula's text or result may follow it.
    bytes: Range<usize>,
}

impl Entry {
    fn of(number: u16, content: &[u8], bytes: Range<usize>) -> Option<Self> {
        // Each cell has its style and then its value, which in a run takes four bytes.
        let (cells, is_number) = match number {
            SHORT_NUMBERS => (content.len().saturating_sub(6) / 6, true),
            NUMBER | SHORT_NUMBER => (1, true),
            FORMULA | FLAG_OR_ERROR | TEXT | RICH_TEXT | SHARED_TEXT => (1, false),
            _ => return None,
        };
        Some(Self {
            row: word(content, 0).into(),
            column: word(content, 2).into(),
            styles: (0..cells).map(|i| word(content, 4 + 6 * i)).collect(),
            is_number,
            bytes,
        })
    }

    /// The column after its last.
    pub fn end(&self) -> u32 {
        self.column + self.styles.len() as u32
    }

    /// Its cells, and their styles.
    pub fn cells(&self) -> impl Iterator<Item = (Address, u16)> {
        let addresses = (self.column..).map(|column| (self.row, column));
        addresses.zip(self.styles.iter().copied())
    }
}

/// The records that come before the sheets.
#[derive(Default)]
pub struct Globals {
    /// Where they end.
    end: usize,
    /// For each sheet, where its start is written down.
    pointers: Vec<usize>,
    /// Where the records of defined names start.
    names: Vec<usize>,
    /// Each style's format, and the formats that show digits, by their numbers.
    styles: Vec<u16>,
    formats: FxHashMap<u16, Format>,
}

impl Globals {
    pub fn of(stream: &[u8]) -> Result<Self> {
        let (mut globals, from_1997) = (Self::default(), word(stream, 4) >= 0x0600);
        for (number, content, bytes) in records(stream, 0) {
            match number {
                END => {
                    return Ok(Self {
                        end: bytes.end,
                        ..globals
                    });
                }
                PASSWORD => return Err(protected()),
                SHEET if content.len() >= 4 => push(&mut globals.pointers, bytes.start + 4)?,
                NAME => push(&mut globals.names, bytes.start)?,
                STYLE => push(&mut globals.styles, word(content, 2))?,
                FORMAT => {
                    let format = format_code(content, from_1997).map(|code| Format::new(&code));
                    let format = format.filter(Format::is_numeric);
                    (globals.formats).extend(format.map(|format| (word(content, 0), format)));
                }
                _ => (),
            }
        }
        Err(damaged("it is cut short"))
    }

    pub fn format(&self, style: u16) -> Option<&Format> {
        self.formats.get(self.styles.get(usize::from(style))?)
    }

    /// A sheet's entries in reading order, and its hidden rows.
    pub fn entries(
        &self,
        stream: &[u8],
        sheet: usize,
        watch: &mut Watch,
    ) -> Result<(Vec<Entry>, Notes)> {
        let at = *self.pointers.get(sheet).unwrap_or(&stream.len());
        let start = usize::from(word(stream, at)) | usize::from(word(stream, at + 2)) << 16;
        let (mut entries, mut notes, mut depth) = (Vec::<Entry>::new(), Notes::default(), 0);
        for (number, content, bytes) in records(stream, start) {
            let last = entries.last_mut().filter(|it| it.bytes.end == bytes.start);
            match (number, last) {
                // A chart within the sheet has its own beginning and end.
                (BEGIN, _) => depth += 1,
                (END, _) if depth == 1 => {
                    entries.sort_by_key(|entry| (entry.row, entry.column));
                    return Ok((entries, notes));
                }
                (END, _) => depth -= 1,
                _ if depth < 1 => break,
                _ if depth > 1 => (),
                (ROW, _) if is_hidden(content) => {
                    let row = u32::from(word(content, 0));
                    push(&mut notes.hidden, row..row + 1)?
                }
                (CONTINUE | SHARED_FORMULA | ARRAY_FORMULA, Some(last)) => {
                    last.bytes.end = bytes.end
                }
                // A record for a table of values can lie between a formula and its text.
                (FORMULA_TEXT, _) => {
                    if let Some(last) = entries.last_mut() {
                        last.bytes.end = bytes.end;
                    }
                }
                _ => {
                    if let Some(entry) = Entry::of(number, content, bytes) {
                        push(&mut entries, entry)?;
                    }
                }
            }
            watch.tick(1 + content.len() / 8)?;
        }
        Err(damaged("a sheet is cut short"))
    }

    /// A copy of the `stream` in which one `sheet` has these `entries`, and no other has any.
    pub fn with_only(&self, stream: &[u8], sheet: usize, entries: &[Entry]) -> Vec<u8> {
        let mut copy = stream[..self.end].to_vec();
        for (i, &at) in self.pointers.iter().enumerate() {
            let start = if i == sheet { self.end } else { self.end - 4 };
            copy[at..at + 4].copy_from_slice(&(start as u32).to_le_bytes());
        }
        // No cell's value needs the names, and calamine stumbles over some. No record has this number.
        for &at in &self.names {
            copy[at..at + 2].fill(0xff);
        }
        for entry in entries {
            copy.extend(&stream[entry.bytes.clone()]);
        }
        copy.extend(END.to_le_bytes().into_iter().chain([0, 0]));
        copy
    }
}

/// A row's height is in twentieths of a point, and counts if it was set by hand.
fn is_hidden(row: &[u8]) -> bool {
    let (height, flags) = (f64::from(word(row, 6) & 0x7fff) / 20.0, word(row, 12));
    flags & 0x20 != 0 || flags & 0x40 != 0 && height < LEAST_HEIGHT
}

fn format_code(content: &[u8], from_1997: bool) -> Option<String> {
    let text = content.get(if from_1997 { 5 } else { 3 }..)?;
    if from_1997 && content[4] & 1 == 1 {
        return Some(encoding_rs::UTF_16LE.decode(text).0.into());
    }
    Some(text.iter().map(|&byte| char::from(byte)).collect())
}
