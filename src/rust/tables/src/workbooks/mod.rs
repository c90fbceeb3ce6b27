//! Turns a sheet of an .xlsx, .xls or .ods workbook into CSV, which is then read as any table is.
//!
//! The crate calamine gives the cells' values. Each format's module also looks through the file
//! for what calamine leaves out, and gives that as [`Notes`](book::Notes).

mod book;
mod choice;
mod grid;
mod mask;
mod ods;
mod package;
mod values;
mod xls;
mod xlsx;

pub use choice::Choice;
pub use grid::Grid;

use crate::text::{self, Container};
use crate::{Error, Message, Result, Watch};
use book::{Book, Notes, damaged};
use grid::cell_name;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

/// A sheet that has been read.
pub struct Sheet {
    /// The name on its tab.
    pub name: String,
    /// Its cells as text.
    pub grid: Grid,
    /// What the user should hear of.
    pub warnings: Vec<Warning>,
}

/// What a rule has found in a sheet.
pub struct Warning {
    /// The rule's name.
    pub rule: &'static str,
    /// The sheet's rows that it is about, from 0.
    pub rows: Vec<u32>,
    /// The cause and the remedy.
    pub message: Message,
}

/// The chosen sheet, or `None` if the file is no workbook. Numbers get the decimal `mark`.
pub fn read(path: &Path, choice: &Choice, mark: char, watch: &mut Watch) -> Result<Option<Sheet>> {
    let attempt = || {
        let Some(mut book) = open(path, watch)? else {
            return Ok(None);
        };
        let name = choice::choose(&mut *book, choice, watch)?;
        let mut grid = Grid::new(mark);
        let notes = book.read(&name, &mut grid, watch)?;
        let warnings = review(&name, &grid, &notes)?;
        Ok(Some(Sheet {
            name,
            grid,
            warnings,
        }))
    };
    // calamine indexes some records without checking their length.
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| Err(damaged("a record is broken")))
}

fn open(path: &Path, watch: &mut Watch) -> Result<Option<Box<dyn Book>>> {
    Ok(Some(match text::container(path)? {
        Container::Other => return Ok(None),
        Container::Compound => Box::new(xls::open(path, watch)?),
        Container::OfficeOpen => Box::new(xlsx::open(path, watch)?),
        Container::OpenDocument => Box::new(ods::open(path, watch)?),
    }))
}

fn review(name: &str, grid: &Grid, notes: &Notes) -> Result<Vec<Warning>> {
    const RECALCULATE: &str = "Open it in a spreadsheet program, recalculate it, and save it.";
    let sheet = |what: String| Message::around(format!("Sheet {name:?} of "), "").and(what);
    if let Some(cell) = &notes.uncalculated {
        return Err(Error::Invalid(sheet(format!(
            "has a formula in {cell} whose value was never calculated. {RECALCULATE}"
        ))));
    }
    if grid.rows().next().is_none() {
        return Err(Error::Invalid(sheet(
            "is empty. Choose another with `sheet`.".into(),
        )));
    }
    let mut warnings = Vec::new();
    let mut warn = |rule, rows, what| {
        warnings.push(Warning {
            rule,
            rows,
            message: sheet(what),
        })
    };
    if notes.stale {
        let what = "has formulas whose stored values are marked as out of date.";
        warn(
            "stale_formulas",
            Vec::new(),
            format!("{what} {RECALCULATE}"),
        );
    }
    let hidden = Vec::from_iter(grid.rows().filter(|&row| notes.is_hidden(row)));
    if let Some(first) = hidden.first() {
        let (rows, first) = (count(hidden.len(), "row"), first + 1);
        let what = format!(
            "has {rows} hidden or filtered out, starting with row {first}. Hidden rows are read, \
             and can be drawn. Delete any that are not in the population."
        );
        warn("hidden_rows", hidden, what);
    }
    if let Some((place, error)) = &grid.first_error {
        let (errors, cell) = (count(grid.errors.len(), "error"), cell_name(*place));
        let what = format!(
            "has {errors} in place of values, starting with {error} in {cell}. An error is read \
             as text. Check the formulas."
        );
        warn("error_cells", grid.errors.clone(), what);
    }
    Ok(warnings)
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
