//! What the caller has said about a file.

use super::numbers::Decimal;
use crate::stated::Stated;
use std::rc::Rc;

/// What the caller has said about the header.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Header {
    /// Nothing. One is expected.
    #[default]
    Detect,
    /// That there is one.
    Present,
    /// That it has just so many rows.
    Rows(usize),
}

/// What the caller has said about a file. The rest is detected.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The separator, which is `Some(None)` for a single column.
    pub separator: Option<Option<u8>>,
    /// Whether spaces before an opening quote are passed over, if the reading is settled.
    pub spaced: bool,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Lines to pass over at the top.
    pub skip: Option<u64>,
    /// Records to leave out at the end.
    pub skip_end: Option<u64>,
    /// The header.
    pub header: Header,
    /// What its workbook states, if the text is a sheet. Its lines are then its rows, so a break
    /// within a cell starts none.
    pub sheet: Option<Rc<Stated>>,
    /// The number of columns, if all the above are given and nothing is to be doubted. A stored
    /// plan is read like this, so that better detection can never change its population.
    pub settled: Option<usize>,
}
