//! What the formats have in common.

use super::grid::Grid;
use crate::stated::{Address, Summary, Table};
use crate::{Error, Result, Watch};
use calamine::Data;
use std::fmt::Display;
use std::ops::Range;

/// A row that is lower than so many points does not show.
pub const LEAST_HEIGHT: f64 = 0.5;

/// An open workbook.
pub trait Book {
    /// Every sheet, in the order of the tabs.
    fn sheets(&self) -> &[calamine::Sheet];

    /// Whether the sheet in this place among them holds anything.
    fn has_data(&mut self, sheet: usize, watch: &mut Watch) -> Result<bool>;

    /// Adds the sheet's cells to `grid`.
    fn read(&mut self, sheet: usize, grid: &mut Grid, watch: &mut Watch) -> Result<Notes>;
}

/// What a sheet says beside its values.
#[derive(Default)]
pub struct Notes {
    /// Runs of hidden rows, from 0 and in order.
    pub hidden: Vec<Range<u32>>,
    /// The first formula that has no value.
    pub uncalculated: Option<Address>,
    /// Whether it has formulas, in a workbook that asks to be recalculated.
    pub stale: bool,
    pub summaries: Vec<Summary>,
    pub tables: Vec<Table>,
}

impl Notes {
    pub fn is_hidden(&self, row: u32) -> bool {
        let next = self.hidden.partition_point(|run| run.end <= row);
        self.hidden.get(next).is_some_and(|run| run.contains(&row))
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
