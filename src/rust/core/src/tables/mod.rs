//! Reads delimited files as people save them.
//!
//! A first pass, [`scan`], works out the layout, counts the records and keeps the columns that a
//! design needs. A second, [`fetch`], gets the records that were drawn. Where a file could mean two
//! populations, the scan says so and does not choose.

mod cells;
mod columns;
mod fetch;
mod headers;
mod layout;
mod numbers;
mod records;
mod scan;
mod separator;
mod spool;
mod totals;

pub use columns::{Groups, Texts};
pub use fetch::{Checkpoint, fetch};
pub use layout::{Header, Layout, Options, layout};
pub use numbers::{Decimal, Numbers};
pub use records::{MAX_RECORD, Records};
pub use scan::{Scan, Wanted, scan};
pub use separator::looks_delimited;
pub use spool::{spool, unwritten};
pub use totals::mentions_total;

use crate::Error;

/// What is wrong with a line, and what would settle it.
fn fault(line: u64, cause: impl std::fmt::Display, remedy: impl Into<String>) -> Error {
    Error::Table {
        cause: format!("Line {line} of `file` {cause}."),
        remedy: remedy.into(),
    }
}

/// Some of a user's text, fit for a message.
fn excerpt(text: &str) -> String {
    let mut shown: String = text.trim().chars().take(40).collect();
    if shown.len() < text.trim().len() {
        shown += "...";
    }
    format!("{shown:?}")
}
