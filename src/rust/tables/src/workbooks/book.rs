//! What the formats have in common.

use super::grid::{Grid, Place};
use crate::{Error, Result, Watch};
use calamine::{Data, Reader};
use rustc_hash::FxHashMap;
use std::fmt::Display;
use std::fs::File;
use std::io::BufReader;
use std::ops::Range;
use std::rc::Rc;

/// The most cells in an .xls or .ods workbook, with the empty ones between them. calamine holds
/// them all at once.
pub const MAX_CELLS: u64 = 20_000_000;

/// An open workbook.
pub trait Book {
    /// Every sheet, in the order of the tabs.
    fn sheets(&self) -> &[calamine::Sheet];

    fn has_data(&mut self, sheet: &str, watch: &mut Watch) -> Result<bool>;

    /// Adds the sheet's cells to `grid`.
    fn read(&mut self, sheet: &str, grid: &mut Grid, watch: &mut Watch) -> Result<Notes>;
}

/// What a sheet says beside its values.
#[derive(Default)]
pub struct Notes {
    /// Runs of hidden rows, from 0 and in order.
    pub hidden: Vec<Range<u32>>,
    /// The first formula that has no value.
    pub uncalculated: Option<String>,
    /// Whether it has formulas, in a workbook that asks to be recalculated.
    pub stale: bool,
    /// Number formats that pad with zeros, where calamine does not give them.
    pub masks: FxHashMap<Place, Rc<str>>,
}

impl Notes {
    pub fn is_hidden(&self, row: u32) -> bool {
        let next = self.hidden.partition_point(|run| run.end <= row);
        self.hidden.get(next).is_some_and(|run| run.contains(&row))
    }
}

/// A workbook that calamine has read whole, and the notes on each of its sheets.
pub struct Loaded<R> {
    pub reader: R,
    pub notes: Vec<Notes>,
}

impl<R: Reader<BufReader<File>, Error: Display>> Book for Loaded<R> {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.reader.sheets_metadata()
    }

    fn has_data(&mut self, sheet: &str, _: &mut Watch) -> Result<bool> {
        let range = self.reader.worksheet_range(sheet).map_err(damaged)?;
        Ok(range.used_cells().any(|cell| is_filled(cell.2)))
    }

    fn read(&mut self, sheet: &str, grid: &mut Grid, watch: &mut Watch) -> Result<Notes> {
        let index = self.sheets().iter().position(|each| each.name == sheet);
        let notes = index.and_then(|index| self.notes.get_mut(index));
        let notes = std::mem::take(notes.ok_or_else(|| damaged("a sheet is missing"))?);
        let range = self.reader.worksheet_range(sheet).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let place = (top + row as u32, left + column as u32);
            grid.add(place, value, notes.masks.get(&place).map(|mask| &**mask))?;
            watch.tick(16)?;
        }
        Ok(notes)
    }
}

pub fn is_filled(value: &Data) -> bool {
    match value {
        Data::String(text) => !text.trim().is_empty(),
        _ => *value != Data::Empty,
    }
}

pub fn damaged(cause: impl Display) -> Error {
    let cause: String = cause.to_string().chars().take(100).collect();
    Error::file(format!(
        "is a workbook that cannot be read ({}). Get it again, or open it in a spreadsheet \
         program and save it anew.",
        cause.replace(char::is_control, " ")
    ))
}

pub fn protected() -> Error {
    Error::file(
        "is a workbook that is locked with a password. Open it, and save a copy without one.",
    )
}

pub fn no_workbook() -> Error {
    Error::file("is a document, but not a workbook. Save its table as .xlsx or CSV.")
}

pub fn too_many_cells() -> Error {
    Error::file(
        "spans more than 20 million cells, the limit for an .xls or .ods workbook. Delete \
         any stray cell far from the table, or save the sheet as .xlsx or CSV.",
    )
}
