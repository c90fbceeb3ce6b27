//! Works out how a file is laid out, and reads up to its first record.

use super::cells::{Row, first_rows, usual};
use super::headers::{Start, check_header, doubt_header, find_start, has_heading};
use super::records::{Record, Records};
use super::{excerpt, fault, separator};
use crate::{Error, Result};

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
#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    /// The separator, which is `Some(None)` for a single column.
    pub separator: Option<Option<u8>>,
    /// Lines to pass over at the top.
    pub skip: Option<u64>,
    /// Records to leave out at the end.
    pub skip_end: Option<u64>,
    /// The header.
    pub header: Header,
    /// The number of columns, if all the above are given and nothing is to be doubted. A stored
    /// plan is read like this, so that better detection can never change its population.
    pub settled: Option<usize>,
}

/// How a file is laid out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layout {
    /// The separator, or `None` for a single column.
    pub separator: Option<u8>,
    /// Lines passed over at the top.
    pub skip: u64,
    /// The start of those that are not blank.
    pub title: Vec<String>,
    /// Rows in the header.
    pub header_rows: usize,
    /// A name for each column, which may be empty.
    pub names: Vec<String>,
    /// The number of fields that every record must have.
    pub width: usize,
    /// Whether the first row differs from those below, as a header does.
    pub has_heading: bool,
    /// A warning that the header may be a record.
    pub doubt: Option<String>,
}

/// Reads the title and the header.
pub fn layout(records: &mut Records, options: &Options) -> Result<Layout> {
    let declared = match options.settled {
        None => declared_separator(records.preview()?.0),
        Some(_) => None,
    };
    let above = options.skip.unwrap_or(0).max(declared.is_some().into());
    let mut title = records.skip_to_line(above.saturating_add(1))?;
    let (preview, whole) = records.preview()?;
    let separator = match options.separator.or(declared.map(Some)) {
        Some(separator) => separator,
        None => separator::choose(preview, whole, options.header, above)?,
    };
    let mut rows = first_rows(preview, whole, separator);
    let mut skip = above;
    if options.skip.is_none() && !rows.is_empty() {
        rows.drain(..title_rows(&rows, separator, options.header, above)?);
        skip += rows[0].line - 1;
    }
    check_header(&rows, options.header, above)?;
    title.extend(records.skip_to_line(skip.saturating_add(1))?);
    records.set_separator(separator);
    let header_rows = if let Header::Rows(count) = options.header {
        count
    } else {
        1
    };
    let mut names = read_names(records, header_rows)?;
    let body = rows.get(header_rows..).unwrap_or_default();
    let usual = usual(body.iter().map(|row| row.cells.len()));
    if header_rows == 0 {
        names = vec![String::new(); usual.unwrap_or(1)];
    }
    if let Some(columns) = options.settled {
        names.resize(columns, String::new());
    }
    // Either the header or the records may have separators to spare at the end.
    let named = names.iter().rposition(|name| !name.is_empty());
    let width = usual.filter(|&usual| named.is_none_or(|last| usual > last));
    Ok(Layout {
        separator,
        skip,
        title,
        header_rows,
        width: width.unwrap_or(names.len()),
        names,
        has_heading: has_heading(&rows),
        doubt: doubt_header(&rows, options.header, above),
    })
}

/// Excel takes the separator from a first line such as `sep=;`.
fn declared_separator(preview: &[u8]) -> Option<u8> {
    let line = preview.split(|byte| b"\r\n".contains(byte)).next()?;
    let (key, rest) = line
        .strip_prefix(b"\"")
        .unwrap_or(line)
        .split_at_checked(4)?;
    let (&separator, padding) = rest.split_first()?;
    let padded = padding
        .iter()
        .all(|byte| b"\" ,;\t".contains(byte) || *byte == separator);
    (key.eq_ignore_ascii_case(b"sep=") && separator.is_ascii() && separator != b'"' && padded)
        .then_some(separator)
}

fn title_rows(rows: &[Row], separator: Option<u8>, header: Header, above: u64) -> Result<usize> {
    match find_start(rows, separator, header) {
        Start::At(first) => Ok(first),
        Start::Unsure(first) => Err(fault(
            above + rows[0].line,
            format!(
                "may be a title, or the start of the table: {}",
                excerpt(&rows[0].raw)
            ),
            format!(
                "Pass `skip = {}` if the table starts at line {}, `skip = {above}` if it starts \
                 here, or `sep = \"\"` if it has one column.",
                above + rows[first].line - 1,
                above + rows[first].line
            ),
        )),
    }
}

/// A name is the column's cells in all the header's rows.
fn read_names(records: &mut Records, rows: usize) -> Result<Vec<String>> {
    let (mut names, mut record) = (Vec::<String>::new(), Record::default());
    for _ in 0..rows {
        if !records.next(&mut record)? {
            return Err(Error::Invalid(format!(
                "`file` ends at line {}, before its header does. Check that it is not empty, and \
                 check `skip` and `header`.",
                records.line()
            )));
        }
        names.resize(names.len().max(record.len()), String::new());
        for i in record.filled() {
            let space = if names[i].is_empty() { "" } else { " " };
            names[i] += &[space, name_in(record.text(i))].concat();
        }
    }
    Ok(names)
}

/// A header's cell, without the space or the stray byte-order mark around it.
pub fn name_in(cell: &str) -> &str {
    cell.trim_matches(|c| c <= ' ' || c == '\u{a0}' || c == '\u{feff}')
}
