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
use crate::{Error, Result, Watch};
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
    /// What the user should hear of, each with the name of its rule.
    pub warnings: Vec<(&'static str, String)>,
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

fn review(name: &str, grid: &Grid, notes: &Notes) -> Result<Vec<(&'static str, String)>> {
    const RECALCULATE: &str = "Open it in a spreadsheet program, recalculate it, and save it.";
    let sheet = format!("Sheet {name:?} of `file`");
    if let Some(cell) = &notes.uncalculated {
        return Err(Error::Invalid(format!(
            "{sheet} has a formula in {cell} whose value was never calculated. {RECALCULATE}"
        )));
    }
    if grid.rows().next().is_none() {
        return Err(Error::Invalid(format!(
            "{sheet} is empty. Choose another with `sheet`."
        )));
    }
    let mut warnings = Vec::new();
    if notes.stale {
        let text = format!("{sheet} has formulas whose stored values are marked as out of date.");
        warnings.push(("stale_formulas", format!("{text} {RECALCULATE}")));
    }
    let mut hidden = grid.rows().filter(|&row| notes.is_hidden(row));
    if let Some(first) = hidden.next() {
        let (rows, first) = (count(1 + hidden.count(), "row"), first + 1);
        let text = format!(
            "{sheet} has {rows} hidden or filtered out, starting with row {first}. Hidden rows \
             are read, and can be drawn. Delete any that are not in the population."
        );
        warnings.push(("hidden_rows", text));
    }
    if let Some((place, error)) = &grid.first_error {
        let (errors, cell) = (count(grid.errors, "error"), cell_name(*place));
        let text = format!(
            "{sheet} has {errors} in place of values, starting with {error} in {cell}. An error \
             is read as text. Check the formulas."
        );
        warnings.push(("error_cells", text));
    }
    Ok(warnings)
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
