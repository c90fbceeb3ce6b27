//! Rules that go by what a workbook states.

use super::labels::is_name_for_ids;
use super::subject::{Doubt, File, Subject, listed};
use crate::delimited::{Header, excerpt};
use crate::stated::{Stated, Summary, cell_name};
use crate::{Message, Result};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A sheet, and where its records are.
struct Sheet<'a> {
    stated: &'a Stated,
    file: File<'a>,
    records: &'a [(u32, Range<u32>)],
}

impl<'a> Sheet<'a> {
    fn of(subject: &Subject<'a>) -> Option<Self> {
        let file = subject.file?;
        let stated = file.options.sheet.as_deref()?;
        let above = (stated.filled).partition_point(|row| u64::from(row.0) < file.layout.skip);
        let rest = (stated.filled.get(above + file.layout.header_rows..)).unwrap_or_default();
        let left_out = file.options.skip_end.unwrap_or(0) as usize;
        Some(Self {
            stated,
            file,
            records: &rest[..rest.len().saturating_sub(left_out)],
        })
    }

    /// The record that a `row` of the sheet is, from 0.
    fn record(&self, row: u32) -> Option<usize> {
        self.records.binary_search_by_key(&row, |it| it.0).ok()
    }

    /// A warning that the sheet has `what`, in these `rows`.
    fn doubt(&self, rows: &[u32], what: String, remedy: &str) -> Doubt {
        let mut records = Vec::from_iter(rows.iter().filter_map(|&row| self.record(row)));
        records.dedup();
        let sheet = Message::around(format!("Sheet {:?} of ", self.stated.name), "");
        Doubt::general(records, sheet.and(format!("has {what}.")), remedy)
    }
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The workbook asks to be recalculated.
pub fn stale_formulas(subject: &Subject) -> Option<Doubt> {
    let sheet = Sheet::of(subject).filter(|sheet| sheet.stated.stale)?;
    Some(sheet.doubt(
        &[],
        "formulas whose stored values are marked as out of date".into(),
        "Open it in a spreadsheet program, recalculate it, and save it.",
    ))
}

/// Rows that hold something do not show.
pub fn hidden_rows(subject: &Subject) -> Option<Doubt> {
    let sheet = Sheet::of(subject)?;
    let hidden = &sheet.stated.hidden;
    let (rows, first) = (count(hidden.len(), "row"), hidden.first()? + 1);
    Some(sheet.doubt(
        hidden,
        format!("{rows} hidden or filtered out, starting with row {first}"),
        "Hidden rows are read, and can be drawn. Delete any that are not in the population.",
    ))
}

/// Formulas have failed.
pub fn error_cells(subject: &Subject) -> Option<Doubt> {
    let sheet = Sheet::of(subject)?;
    let (address, error) = sheet.stated.first_error.as_ref()?;
    let (errors, cell) = (
        count(sheet.stated.errors.len(), "error"),
        cell_name(*address),
    );
    Some(sheet.doubt(
        &sheet.stated.errors,
        format!("{errors} in place of values, starting with {error} in {cell}"),
        "An error is read as text. Check the formulas.",
    ))
}

/// A table's own header would be a record.
pub fn declared_header(subject: &Subject) -> Option<Doubt> {
    let sheet = Sheet::of(subject).filter(|_| !matches!(subject.header(), Header::Rows(_)))?;
    let mut headed = sheet.stated.lone_tables().filter(|table| table.header);
    let (table, record) = headed.find_map(|it| Some((it, sheet.record(it.rows.start)?)))?;
    let remedy = format!(
        "Pass `skip = {}` if the lines above are no part of the list, or `header = {}` if this is a \
         record. If there are two tables, keep only one.",
        table.rows.start, sheet.file.layout.header_rows
    );
    let what = format!("is the header of the table {}", excerpt(&table.name));
    Some(Doubt {
        records: vec![record],
        ..Doubt::in_file(table.first_line(), true, &what, &remedy)
    })
}

/// Rows are declared to be totals, or sum up others by a formula, whatever their values are.
pub fn stated_totals(subject: &Subject) -> Result<Option<Doubt>> {
    let Some(sheet) = Sheet::of(subject).filter(|sheet| !sheet.records.is_empty()) else {
        return Ok(None);
    };
    let stated = sheet.stated;
    let declared = stated
        .tables
        .iter()
        .filter(|table| table.totals)
        .map(|table| {
            let (row, name) = (table.rows.end - 1, excerpt(&table.name));
            let why = format!("the table {name} declares it so");
            (row, stated.spans(table, row), why)
        });
    let mut counts = FxHashMap::<u32, usize>::default();
    for summary in &stated.summaries {
        *counts.entry(summary.address.1).or_default() += 1;
    }
    // A formula that most rows have looks something up for each record.
    let is_usual = |it: &Summary| 2 * counts[&it.address.1] > sheet.records.len() + 1;
    let is_sparse = Vec::from_iter(subject.columns().iter().map(|column| {
        2 * column.kinds.iter().filter(|kind| kind.is_value()).count() < subject.rows()
    }));
    let of_records =
        (stated.summaries.iter()).filter(|it| it.last_row >= sheet.records[0].0 && !is_usual(it));
    let computed = of_records.map(|it| {
        let (cell, formula) = (cell_name(it.address), excerpt(&format!("={}", it.text)));
        let why = match it.text.is_empty() {
            true => format!("its cell {cell} has a formula of its own, which cannot be read"),
            false => format!("its cell {cell} has the formula {formula}"),
        };
        // A sum of notes at the side of the list may share a record's row.
        let column = it.address.1.saturating_sub(stated.left) as usize;
        let unnamed = |j: usize| subject.names.get(j).is_none_or(String::is_empty);
        let is_aside = unnamed(column) || is_sparse.get(column) == Some(&true);
        let beside = is_aside && !(0..column).all(unnamed);
        (it.address.0, it.plain && !beside, why)
    });
    let mut found = Vec::from_iter(
        declared
            .chain(computed)
            .filter(|it| sheet.record(it.0).is_some()),
    );
    let certain = found.iter().any(|it| it.1);
    found.retain(|it| it.1 == certain);
    found.sort_by_key(|it| it.0);
    found.dedup_by_key(|it| it.0);
    let Some((row, _, why)) = found.first() else {
        return Ok(None);
    };
    let verb = if certain { "is" } else { "looks like" };
    let mut what = format!("{verb} a row of totals: {why}");
    if found.len() > 1 {
        let others = listed("line", found[1..].iter().map(|it| u64::from(it.0) + 1));
        what += &format!(". The same goes for {others}");
    }
    let records = Vec::from_iter(found.iter().filter_map(|it| sheet.record(it.0)));
    let remedy = subject.removal_of(&records);
    Ok(Some(Doubt {
        records,
        ..Doubt::in_file(u64::from(*row) + 1, certain, &what, &remedy)
    }))
}

/// Ids are numbers of more digits than a spreadsheet keeps.
pub fn long_numbers(subject: &Subject) -> Result<Option<Doubt>> {
    let Some(sheet) = Sheet::of(subject) else {
        return Ok(None);
    };
    let column = |of_sheet: u32| (of_sheet - sheet.stated.left) as usize;
    let holds_ids = |j: usize| {
        subject.grouped.contains(&j) || subject.names.get(j).is_some_and(|it| is_name_for_ids(it))
    };
    let long = sheet
        .stated
        .numbers
        .iter()
        .filter(|cell| cell.1.abs() >= 1e15);
    let long = long
        .map(|cell| cell.0)
        .filter(|&(row, of_sheet)| sheet.record(row).is_some() && holds_ids(column(of_sheet)));
    let long = Vec::from_iter(long);
    Ok(long.first().map(|&first| {
        let what = format!(
            "{} of more than 15 digits in {}, starting with {}",
            count(long.len(), "number"),
            subject.column_name(column(first.1)),
            cell_name(first)
        );
        let remedy = "A spreadsheet turns the later digits into zeros, so these may not be the ids \
            that were typed. Format the column as text, and enter them again.";
        sheet.doubt(&Vec::from_iter(long.iter().map(|it| it.0)), what, remedy)
    }))
}
