//! Excel's binary format. calamine holds all of a sheet's rectangle, empty cells included, so it is
//! given the sheet in bands of rows that are fairly full.

mod records;

use super::book::{Book, Notes, damaged, is_filled, no_workbook, protected};
use super::formula;
use super::grid::Grid;
use super::values::{Cell, Look};
use crate::text::cause;
use crate::{Result, Watch};
use calamine::{Reader, Sheet, Xls};
use fairdraw_core::memory::{ensure_room, push, reserved};
use records::{Entry, Globals};
use std::fs::File;
use std::io::{BufReader, Cursor, Read, Write};
use std::path::Path;

/// A band may span so many cells, or so many for each that holds something.
const BAND: usize = 1 << 19;
const SPARSENESS: usize = 8;

pub struct Workbook {
    stream: Vec<u8>,
    globals: Globals,
    sheets: Vec<Sheet>,
}

pub fn open(path: &Path) -> Result<Workbook> {
    let stream = stream_of(File::open(path).map(BufReader::new).map_err(cause)?)?;
    let globals = Globals::of(&stream)?;
    let mut book = Workbook {
        stream,
        globals,
        sheets: Vec::new(),
    };
    book.sheets = book.load(0, &[])?.sheets_metadata().to_vec();
    Ok(book)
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
    reserved::<u8>(bytes.try_reserve(size as usize), size as usize)?;
    let read = stream.and_then(|stream| stream.take(size).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(damaged)
}

/// The first of some `entries` that make a band.
fn first_band(entries: &[Entry]) -> &[Entry] {
    let (mut width, mut cells, mut end) = (0, 0, 0);
    for row in entries.chunk_by(|a, b| a.row == b.row) {
        width = row.iter().map(Entry::end).fold(width, u32::max);
        cells += row.iter().map(|entry| entry.styles.len()).sum::<usize>();
        let span = (row[0].row - entries[0].row + 1) as usize * width as usize;
        if end > 0 && span > BAND.max(SPARSENESS * cells) {
            break;
        }
        end += row.len();
    }
    &entries[..end]
}

impl Workbook {
    /// calamine's reading of a copy in which one `sheet` has these `entries`, and no other has any.
    fn load(&self, sheet: usize, entries: &[Entry]) -> Result<Xls<Cursor<Vec<u8>>>> {
        let stream = self.globals.with_only(&self.stream, sheet, entries);
        let mut compound = cfb::CompoundFile::create(Cursor::new(Vec::new())).map_err(damaged)?;
        let written = compound.create_stream("Workbook").and_then(|mut part| {
            part.write_all(&stream)?;
            part.flush()
        });
        written.map_err(damaged)?;
        Xls::new(compound.into_inner()).map_err(damaged)
    }

    /// Shows `visit` each cell of some `entries` in reading order, with its formula or else "".
    fn each_cell(
        &self,
        sheet: usize,
        mut entries: &[Entry],
        mut visit: impl FnMut((u32, u32), &Cell, &str) -> Result<()>,
    ) -> Result<()> {
        let name = &self.sheets[sheet].name;
        if self.sheets.iter().filter(|it| it.name == *name).count() > 1 {
            return Err(damaged("two sheets have one name"));
        }
        while !entries.is_empty() {
            let band = first_band(entries);
            let mut reader = self.load(sheet, band)?;
            let values = reader.worksheet_range(name).map_err(damaged)?;
            let formulas = reader.worksheet_formula(name).map_err(damaged)?;
            // If a cell is there twice, the later one counts.
            let cells = band.iter().flat_map(Entry::cells);
            let mut cells = cells.peekable();
            while let Some((address, style)) = cells.next() {
                let is_last = cells.peek().is_none_or(|next| next.0 != address);
                let Some(data) = values.get_value(address).filter(|_| is_last) else {
                    continue;
                };
                let formula = formulas.get_value(address).map_or("", String::as_str);
                let cell = Cell {
                    data,
                    look: self.globals.format(style).map_or(Look::Plain, Look::Format),
                    computed: !formula.is_empty(),
                };
                visit(address, &cell, formula)?;
            }
            entries = &entries[band.len()..];
        }
        Ok(())
    }
}

impl Book for Workbook {
    fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    fn has_data(&mut self, sheet: usize, watch: &mut Watch) -> Result<bool> {
        let (entries, _) = self.globals.entries(&self.stream, sheet, watch)?;
        let mut found = entries.iter().any(|entry| entry.is_number);
        if !found {
            self.each_cell(sheet, &entries, |_, cell, _| {
                found |= is_filled(cell.data);
                Ok(watch.tick(16)?)
            })?;
        }
        Ok(found)
    }

    fn read(&mut self, sheet: usize, grid: &mut Grid, watch: &mut Watch) -> Result<Notes> {
        let (entries, mut notes) = self.globals.entries(&self.stream, sheet, watch)?;
        self.each_cell(sheet, &entries, |address, cell, text| {
            // calamine is given no names of ranges, and does not know every sign in a formula.
            let (sheet, text) = (&self.sheets[sheet].name, text.replace("#REF!", "name"));
            let summary = match text.starts_with("Unrecognised formula") {
                true => Some(formula::unreadable(address)),
                false => formula::summary(&text, address, sheet, &[]),
            };
            if let Some(summary) = summary {
                push(&mut notes.summaries, summary)?;
            }
            grid.add(address, cell)?;
            Ok(watch.tick(16)?)
        })?;
        Ok(notes)
    }
}
