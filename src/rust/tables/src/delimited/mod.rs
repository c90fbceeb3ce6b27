//! Reads delimited files as people save them.
//!
//! A first pass works out the [`layout`], and [`scan`] then counts the records and keeps the
//! columns that a design needs. A second gets the records that were drawn, by an [`Index`].
//! Reading only turns text into cells. Whether those are records is for the inspection to say, from
//! an [`Extract`].

#[allow(unsafe_code)]
mod bulk;
mod columns;
mod extract;
mod fetch;
mod keeper;
mod kinds;
mod layout;
mod measures;
mod numbers;
mod options;
mod records;
mod rows;
mod scan;
mod separator;
mod spanning;
mod split;
mod spool;
mod titles;
mod widths;

pub use columns::{Groups, Texts};
pub use extract::{Column, Extract, Place, RowHash, WHOLE_CELLS, end_rows, odd_rows};
pub use fetch::Index;
pub use kinds::{Kind, Likeness, has_years, likeness};
pub use layout::{Layout, layout};
pub use measures::{Numbers, Sense};
pub use numbers::Decimal;
pub use numbers::money::is_currency;
pub use options::{Header, Options};
pub use records::{MAX_RECORD, Passed, Records};
pub use rows::Row;
pub use scan::{Scan, Wanted, column_values, scan};
pub use separator::looks_delimited;
pub use spanning::spanning;
pub use split::{Dialect, is_blank, name_in};
pub use spool::{spool, unwritten};

use crate::{Error, Message};

/// What is wrong with a line, and what would settle it.
fn fault(line: u64, cause: impl std::fmt::Display, remedy: impl Into<String>) -> Error {
    Error::Table {
        cause: Message::at_line(line, cause),
        remedy: remedy.into(),
    }
}

/// Some of a user's text, fit for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = text.trim().chars().take(40).collect();
    if shown.len() < text.trim().len() {
        shown += "...";
    }
    format!("{shown:?}")
}
