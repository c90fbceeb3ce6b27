//! What the rules are given, and what they say.

use crate::delimited::{Column, Extract, Header, Kind, Layout, Options, RowHash, excerpt};
use crate::{Message, Result};

/// What is known of a table that came from a file.
#[derive(Debug, Clone, Copy)]
pub struct File<'a> {
    /// How it was read.
    pub layout: &'a Layout,
    /// What the caller said about it.
    pub options: &'a Options,
}

/// What the rows of a list stand for, if each should be there once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    /// People or things, which the list may or may not name.
    Units,
    /// The batches of a manifest.
    Batches,
}

/// A table to inspect. Rules number rows as its extract does.
pub struct Subject<'a> {
    /// The columns' names.
    pub names: &'a [String],
    /// Its cells.
    pub extract: &'a Extract,
    /// `None` for a data frame.
    pub file: Option<File<'a>>,
    /// If no row should be repeated, the hash of each in the whole table.
    pub listing: Option<(Listing, &'a [RowHash])>,
    /// The columns of a file that are read as ids, strata or clusters.
    pub grouped: &'a [usize],
    /// Gives a column's numbers in the whole table, with 0 where there is none, if they can be had.
    /// That may mean reading a file again.
    pub whole_column: &'a dyn Fn(usize) -> Result<Option<Vec<f64>>>,
}

/// What a rule has found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Doubt {
    /// Whether it is so nearly certain that nothing should be drawn.
    pub certain: bool,
    /// The line or row that it is mainly about, if there is one.
    pub line: Option<u64>,
    /// The records that it is about, from 0. There are none if it is about a title or a header.
    pub records: Vec<usize>,
    /// A sentence that says what was found, and where.
    pub cause: Message,
    /// What to do about it.
    pub remedy: String,
}

impl Subject<'_> {
    pub(super) fn rows(&self) -> usize {
        self.extract.places.len()
    }

    pub(super) fn columns(&self) -> &[Column] {
        &self.extract.columns
    }

    pub(super) fn kinds(&self, row: usize) -> impl Iterator<Item = Kind> {
        self.columns().iter().map(move |column| column.kinds[row])
    }

    /// The columns in which a row is not blank.
    pub(super) fn filled(&self, row: usize) -> impl Iterator<Item = usize> {
        (0..self.columns().len()).filter(move |&j| self.columns()[j].kinds[row] != Kind::Blank)
    }

    pub(super) fn after_blank(&self, row: usize) -> bool {
        let after_empty = || row > 0 && self.filled(row - 1).next().is_none();
        self.extract.places[row].after_blank || after_empty()
    }

    pub(super) fn header(&self) -> Header {
        self.file
            .map_or(Header::Present, |file| file.options.header)
    }

    pub(super) fn column_name(&self, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => excerpt(name),
            None => format!("column {}", column + 1),
        }
    }

    /// The start of a row, fit for a message.
    pub(super) fn show(&self, row: usize) -> String {
        let cell = |j: usize| match (&self.columns()[j], self.columns()[j].text(row).trim()) {
            (column, "") if column.kinds[row] == Kind::Number => column.values[row].to_string(),
            (_, text) => text.into(),
        };
        excerpt(&Vec::from_iter(self.filled(row).take(5).map(cell)).join(" "))
    }

    /// Some rows, as "lines 4, 9" of a file or "rows 3, 8" of a data frame.
    pub(super) fn list(&self, rows: &[usize]) -> String {
        let each = if self.file.is_some() { "line" } else { "row" };
        listed(each, rows.iter().map(|&row| self.extract.places[row].line))
    }

    /// Adds the rest of `rows` to `what` is said of the first.
    pub(super) fn and_others(&self, what: String, rows: &[usize]) -> String {
        match rows {
            [] | [_] => what,
            [_, others @ ..] => format!("{what}. The same goes for {}", self.list(others)),
        }
    }

    /// A doubt about some `rows`. `what` is said of the first.
    pub(super) fn doubt(&self, rows: &[usize], certain: bool, what: &str, remedy: &str) -> Doubt {
        let places = &self.extract.places;
        let line = places[rows[0]].line;
        let mut doubt = Doubt::in_file(line, certain, what, remedy);
        doubt.records = rows.iter().map(|&row| places[row].index).collect();
        doubt.records.sort_unstable();
        if self.file.is_none() {
            doubt.cause = format!("Row {line} {what}.").into();
        }
        doubt
    }

    /// What to do about `rows` that are not records. It offers `skip` only if that would leave out
    /// these rows and no others.
    pub(super) fn removal(&self, rows: &[usize]) -> String {
        self.removal_of(&Vec::from_iter(
            rows.iter().map(|&row| self.extract.places[row].index),
        ))
    }

    /// The same for `records` of the whole table.
    pub(super) fn removal_of(&self, records: &[usize]) -> String {
        let (it, is) = match records {
            [_] => ("it", "it is a record"),
            _ => ("them", "they are records"),
        };
        let plain = format!("Remove {it} unless {is}, for any row can be drawn.");
        let Some(File { layout, options }) = self.file else {
            return plain;
        };
        let (skip, count) = (layout.skip, records.len());
        let from = records.iter().copied().min().unwrap_or(0);
        let leave_out = match from > 0 && from + count == self.extract.records {
            true => {
                let end = count as u64 + options.skip_end.unwrap_or(0);
                format!("Unless {is}, pass `skip = c({skip}, {end})` to leave {it} out.")
            }
            false => plain,
        };
        match options.skip_end {
            None => format!("{leave_out} `skip = c({skip}, 0)` says that every row is a record."),
            Some(_) => leave_out,
        }
    }
}

impl Doubt {
    pub(super) fn in_file(line: u64, certain: bool, what: &str, remedy: &str) -> Self {
        Self {
            certain,
            line: Some(line),
            records: Vec::new(),
            cause: Message::at_line(line, what),
            remedy: remedy.into(),
        }
    }

    /// A warning that is not about one row.
    pub(super) fn general(records: Vec<usize>, cause: impl Into<Message>, remedy: &str) -> Self {
        Self {
            certain: false,
            line: None,
            records,
            cause: cause.into(),
            remedy: remedy.into(),
        }
    }
}

/// Such as "row 3", or "rows 1, 2, 3, 4, 5, 6, 7, 8 (and 2 more)".
pub fn listed(each: &str, mut places: impl Iterator<Item = u64>) -> String {
    let first: Vec<String> = places.by_ref().take(8).map(|n| n.to_string()).collect();
    let plural = if first.len() > 1 { "s" } else { "" };
    match places.count() {
        0 => format!("{each}{plural} {}", first.join(", ")),
        more => format!("{each}s {} (and {more} more)", first.join(", ")),
    }
}

/// The kind that over half of a column's values have, if there is one.
pub fn usual_kind(kinds: &[Kind]) -> Option<Kind> {
    let values = || kinds.iter().copied().filter(|kind| kind.is_value());
    // Boyer and Moore's vote leaves the only kind that can have a majority.
    let vote = |(leader, lead): (Kind, usize), kind| match lead {
        0 => (kind, 1),
        _ if kind == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    let (leader, lead) = values().fold((Kind::Blank, 0), vote);
    let wins = || 2 * values().filter(|&kind| kind == leader).count() > values().count();
    (2 * lead > kinds.len() || wins()).then_some(leader)
}
