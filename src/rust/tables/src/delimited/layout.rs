//! Works out how a file is laid out, and reads up to its first record.

use super::options::{Header, Options};
use super::records::Records;
use super::rows::{Row, first_rows, usual};
use super::split::{Dialect, is_blank, name_in, text_of};
use super::titles::{Start, find_start};
use super::{excerpt, fault, separator};
use crate::{Error, Result};

/// How a file is laid out.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Layout {
    /// How it is cut into cells.
    pub dialect: Dialect,
    /// Lines passed over at the top.
    pub skip: u64,
    /// The start of those that are not blank.
    pub title: Vec<String>,
    /// The rows among them that the caller did not ask to skip.
    pub above: Vec<Row>,
    /// The first rows from the header on, unless the reading is settled.
    pub top: Vec<Row>,
    /// Rows in the header.
    pub header_rows: usize,
    /// A name for each column, which may be empty.
    pub names: Vec<String>,
    /// The number of fields that every record must have.
    pub width: usize,
}

/// Reads the title and the header.
pub fn layout(records: &mut Records, options: &Options) -> Result<Layout> {
    records.sheet = options.sheet.is_some();
    let mut layout = match options.settled {
        None => detect(records, options)?,
        Some(_) => Layout {
            dialect: Dialect {
                separator: options.separator.flatten(),
                spaced: options.spaced,
            },
            skip: options.skip.unwrap_or(0),
            ..Layout::default()
        },
    };
    let title = records.skip_to_line(layout.skip.saturating_add(1))?;
    layout.title.extend(title);
    (records.dialect, records.wary) = (layout.dialect, options.settled.is_none());
    layout.header_rows = match options.header {
        Header::Rows(count) => count,
        _ => 1,
    };
    layout.names = read_names(records, layout.header_rows, options)?;
    let body = layout.top.get(layout.header_rows..).unwrap_or_default();
    let usual = usual(body.iter().map(|row| row.cells.len()));
    let unnamed = (layout.header_rows == 0).then_some(usual.unwrap_or(1));
    if let Some(columns) = options.settled.or(unnamed) {
        layout.names.resize(columns, String::new());
    }
    // Either the header or the records may have separators to spare at the end.
    let named = layout.names.iter().rposition(|name| !name.is_empty());
    let width = usual.filter(|&usual| named.is_none_or(|last| usual > last));
    layout.width = width.unwrap_or(layout.names.len());
    Ok(layout)
}

/// Finds the dialect and the start of the table.
fn detect(records: &mut Records, options: &Options) -> Result<Layout> {
    let declared = declared_separator(records.preview()?.0);
    let asked = options.skip.unwrap_or(0).max(declared.is_some().into());
    let title = records.skip_to_line(asked.saturating_add(1))?;
    let (preview, whole) = records.preview()?;
    let separator = match options.separator.or(declared.map(Some)) {
        Some(separator) => separator,
        None => separator::choose(preview, whole, options.header, asked)?,
    };
    let dialect = separator::dialect_for(preview, whole, separator);
    let mut above = first_rows(preview, whole, dialect, options.sheet.is_some());
    above.iter_mut().for_each(|row| row.line += asked);
    let detects = options.skip.is_none() && !above.is_empty();
    let first = match detects {
        true => title_rows(&above, separator, options, asked)?,
        false => 0,
    };
    let top = above.split_off(first);
    Ok(Layout {
        dialect,
        skip: if detects { top[0].line - 1 } else { asked },
        title,
        above,
        top,
        ..Layout::default()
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

fn title_rows(rows: &[Row], separator: Option<u8>, options: &Options, asked: u64) -> Result<usize> {
    let first = match find_start(rows, separator, options.header) {
        Start::At(first) => return Ok(first),
        Start::Unsure(first) => first,
    };
    let declared = (options.sheet.as_ref()).and_then(|sheet| sheet.lone_tables().next());
    let is_declared = |&i: &usize| declared.is_some_and(|it| rows[i].line == it.first_line());
    if let Some(first) = [0, first].into_iter().find(is_declared) {
        return Ok(first);
    }
    let (line, single) = (
        rows[first].line,
        " If it has one column, pass `sep = \"\"`.",
    );
    Err(fault(
        rows[0].line,
        format!(
            "may be a title, or the start of the table: {}",
            excerpt(&rows[0].raw)
        ),
        format!(
            "Pass `skip = {}` if the table starts at line {line}, or `skip = {asked}` if it starts \
             here.{}",
            line - 1,
            if options.sheet.is_none() { single } else { "" }
        ),
    ))
}

/// A name is the column's cells in all the header's rows.
fn read_names(records: &mut Records, rows: usize, options: &Options) -> Result<Vec<String>> {
    let (mut names, dialect) = (Vec::<String>::new(), records.dialect);
    for _ in 0..rows {
        let Some(block) = records.next(1)? else {
            if options.settled.is_some() {
                break;
            }
            return Err(Error::file(format!(
                "ends at line {}, before its header does. Check that it is not empty, and \
                 check `skip` and `header`.",
                records.line()
            )));
        };
        let span = block.spans[0];
        names.resize(names.len().max(span.cells as usize), String::new());
        for (name, cell) in names.iter_mut().zip(dialect.cells(span.of(block.text))) {
            if !is_blank(&cell) {
                let space = if name.is_empty() { "" } else { " " };
                *name += &[space, name_in(text_of(&cell))].concat();
            }
        }
    }
    Ok(names)
}
