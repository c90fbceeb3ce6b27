//! Turns a sheet of an .xlsx, .xls or .ods workbook into CSV, which is then read as any table is.
//! What that text cannot show goes beside it, as [`Stated`].
//!
//! The crate calamine gives the values of .xlsx and .xls. It is handed a tidy copy of just what it
//! needs, and a further pass finds what it leaves out. An .ods file is read here, since calamine
//! would unfold all the empty cells between the filled ones.

mod book;
mod choice;
mod format;
mod formula;
mod grid;
mod ods;
mod package;
mod values;
mod xls;
mod xlsx;

pub use choice::Choice;
pub use format::Format;
pub use grid::Grid;

use crate::stated::{Stated, cell_name};
use crate::text::{self, Container};
use crate::{Error, Message, Result, Watch};
use book::{Book, Notes, damaged};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

/// The chosen sheet, or `None` if the file is no workbook. Numbers get the decimal `mark`.
pub fn read(
    path: &Path,
    choice: &Choice,
    mark: char,
    watch: &mut Watch,
) -> Result<Option<(Grid, Stated)>> {
    let attempt = || {
        let Some(mut book) = open(path, watch)? else {
            return Ok(None);
        };
        let sheet = choice::choose(&mut *book, choice, watch)?;
        let mut grid = Grid::new(mark);
        let notes = book.read(sheet, &mut grid, watch)?;
        let stated = review(&book.sheets()[sheet].name, &mut grid, notes)?;
        Ok(Some((grid, stated)))
    };
    // calamine indexes some records without checking their length.
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| Err(damaged("a record is broken")))
}

fn open(path: &Path, watch: &mut Watch) -> Result<Option<Box<dyn Book>>> {
    Ok(Some(match text::container(path)? {
        Container::Other => return Ok(None),
        Container::Compound => Box::new(xls::open(path)?),
        Container::OfficeOpen => Box::new(xlsx::open(path, watch)?),
        Container::OpenDocument => Box::new(ods::open(path, watch)?),
    }))
}

fn review(name: &str, grid: &mut Grid, mut notes: Notes) -> Result<Stated> {
    let refuse = |what: String| Message::around(format!("Sheet {name:?} of "), "").and(what);
    if let Some(cell) = notes.uncalculated.map(cell_name) {
        return Err(Error::Invalid(refuse(format!(
            "has a formula in {cell} whose value was never calculated. Open it in a spreadsheet \
             program, recalculate it, and save it."
        ))));
    }
    if grid.rows().next().is_none() {
        return Err(Error::Invalid(refuse(
            "is empty. Choose another with `sheet`.".into(),
        )));
    }
    notes.hidden.sort_by_key(|run| run.start);
    notes.tables.sort_by_key(|table| table.rows.start);
    Ok(Stated {
        name: name.replace('\0', ""),
        hidden: grid.rows().filter(|&row| notes.is_hidden(row)).collect(),
        summaries: formula::without_moving(notes.summaries),
        tables: notes.tables,
        stale: notes.stale,
        ..std::mem::take(&mut grid.stated)
    })
}
