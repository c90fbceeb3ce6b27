//! Excel's binary format, a list of records. [MS-XLS] gives their numbers and layouts.

use super::book::{Loaded, MAX_CELLS, Notes, damaged, no_workbook, protected, too_many_cells};
use super::mask;
use crate::text::cause;
use crate::{Result, Watch};
use calamine::{Xls, XlsError, XlsOptions};
use fairdraw_core::memory::{ensure_room, push};
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use std::rc::Rc;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
const SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BEGIN: u16 = 0x0809;

type Mask = Option<Rc<str>>;

pub fn open(path: &Path, watch: &mut Watch) -> Result<Loaded<Xls<BufReader<File>>>> {
    let file = || File::open(path).map(BufReader::new).map_err(cause);
    let stream = stream_of(file()?)?;
    let (starts, masks) = globals(&stream)?;
    let notes = starts.into_iter().map(|start| {
        let sheet = stream.get(start..).unwrap_or_default();
        notes_of(sheet, &masks, watch)
    });
    let notes = notes.collect::<Result<_>>()?;
    drop(stream);
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS as usize;
    let reader = Xls::new_with_options(file()?, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => too_many_cells(),
        _ => damaged(error),
    })?;
    Ok(Loaded { reader, notes })
}

fn stream_of(file: BufReader<File>) -> Result<Vec<u8>> {
    let size = file.get_ref().metadata().map_err(cause)?.len();
    ensure_room(16 * u128::from(size))?;
    let mut compound = cfb::CompoundFile::open(file).map_err(damaged)?;
    // An .xlsx file with a password is wrapped in the older container.
    if compound.exists("EncryptedPackage") {
        return Err(protected());
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|it| compound.exists(it));
    let stream = compound.open_stream(name.ok_or_else(no_workbook)?);
    let mut bytes = Vec::new();
    let read = stream.and_then(|stream| stream.take(size).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(damaged)
}

/// The two bytes at `at` as a number, or 0.
fn word(bytes: &[u8], at: usize) -> u16 {
    let pair = bytes.get(at..).and_then(<[u8]>::first_chunk);
    pair.map_or(0, |pair| u16::from_le_bytes(*pair))
}

/// Each record's number and content.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (number, length) = (word(stream, 0), word(stream, 2));
        let content;
        (content, stream) = stream.get(4..)?.split_at_checked(length.into())?;
        Some((number, content))
    })
}

/// Where each sheet starts, and each style's mask.
fn globals(stream: &[u8]) -> Result<(Vec<usize>, Vec<Mask>)> {
    let (mut starts, mut styles, mut masks) = (Vec::new(), Vec::new(), FxHashMap::default());
    let from_1997 = word(stream, 4) >= 0x0600;
    for (number, content) in records(stream).take_while(|record| record.0 != END) {
        match number {
            PASSWORD => return Err(protected()),
            SHEET => {
                starts.push(usize::from(word(content, 0)) | usize::from(word(content, 2)) << 16)
            }
            STYLE => styles.push(word(content, 2)),
            FORMAT => {
                let code = format_code(content, from_1997).filter(|code| mask::pads(code));
                masks.extend(code.map(|code| (word(content, 0), Rc::from(code))));
            }
            _ => (),
        }
    }
    let mask = |format| masks.get(format).cloned();
    Ok((starts, styles.iter().map(mask).collect()))
}

fn format_code(content: &[u8], from_1997: bool) -> Option<String> {
    let text = content.get(if from_1997 { 5 } else { 3 }..)?;
    if from_1997 && content[4] & 1 == 1 {
        return Some(encoding_rs::UTF_16LE.decode(text).0.into());
    }
    Some(text.iter().map(|&byte| char::from(byte)).collect())
}

fn notes_of(sheet: &[u8], masks: &[Mask], watch: &mut Watch) -> Result<Notes> {
    let (mut notes, mut depth) = (Notes::default(), 0);
    for (number, content) in records(sheet) {
        let (row, first) = (u32::from(word(content, 0)), u32::from(word(content, 2)));
        // Each cell has its style and then its value, which in a run takes four bytes.
        let cells = match number {
            SHORT_NUMBERS => content.len().saturating_sub(6) / 6,
            NUMBER | SHORT_NUMBER | FORMULA => 1,
            _ => 0,
        };
        match number {
            // A chart within the sheet has its own beginning and end.
            BEGIN => depth += 1,
            END if depth == 1 => return Ok(notes),
            END => depth -= 1,
            _ if depth < 1 => break,
            _ if depth > 1 => continue,
            ROW if word(content, 12) & 0x20 != 0 => push(&mut notes.hidden, row..row + 1)?,
            _ => (),
        }
        for i in 0..cells {
            let mask = masks.get(usize::from(word(content, 4 + 6 * i)));
            let mask = mask.cloned().flatten();
            (notes.masks).extend(mask.map(|mask| ((row, first + i as u32), mask)));
        }
        watch.tick(1 + cells)?;
    }
    // calamine would give the rows that came before the break.
    Err(damaged("a sheet is cut short"))
}
