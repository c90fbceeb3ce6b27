//! Rules for headers that are not what they seem.

use super::labels::{Label, is_address, is_common_name, label_in};
use super::subject::{Doubt, Subject};
use crate::Result;
use crate::delimited::{
    Column, Header, Kind, Likeness, Row, excerpt, has_years, likeness, name_in,
};
use rustc_hash::FxHashSet;

/// The first row of a file is taken for the header, but may be a record.
pub fn record_as_header(subject: &Subject) -> Option<Doubt> {
    let (first, below) = subject.file?.layout.top.split_first()?;
    if subject.header() != Header::Detect {
        return None;
    }
    let sheet = subject.file?.options.sheet.as_deref();
    let mut tables = sheet.into_iter().flat_map(|sheet| sheet.lone_tables());
    let declared = tables.find(|table| table.rows.contains(&(first.line as u32 - 1)));
    let likeness = first.likeness(below, 1);
    let could_be_record = || match first.cells.len() {
        _ if first.cells.iter().any(|cell| is_address(cell)) => true,
        1 => heads_no_list(first, below, likeness) && !names_categories(subject),
        _ => likeness == Likeness::Unknown && blends_in(first, below) && !names_categories(subject),
    };
    let (certain, what) = match declared {
        Some(table) if table.header && table.first_line() == first.line => return None,
        Some(_) => (true, "is a record of the sheet's table, not its header"),
        None if has_years(&first.cells) => return None,
        None if likeness == Likeness::Record => (true, "looks like a record, not a header"),
        None if could_be_record() => (
            false,
            "is taken for the header, and so cannot be drawn, but it is written like a record",
        ),
        None => return None,
    };
    Some(Doubt::in_file(
        first.line,
        certain,
        &format!("{what}: {}", excerpt(&first.raw)),
        "Pass `header = FALSE` if it is a record, or `header = TRUE` if it names the columns.",
    ))
}

/// Whether nothing shows that the first cell of a single column is its name. People type their names
/// in any case, so that is no sign.
fn heads_no_list(first: &Row, below: &[Row], likeness: Likeness) -> bool {
    let cell = first.cells[0].as_str();
    let stem = cell
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .trim_end();
    let has_address = |row: &Row| row.cells[0].find('@').is_some_and(|at| at > 0);
    let is_name = is_common_name(cell) && below.iter().all(|row| row.cells[0] != cell)
        || ["V", "X", "Column", "data", "dat", "df"].contains(&stem)
        || cell.len() < 2 && cell.chars().all(char::is_lowercase)
        || !cell.contains('@') && !below.is_empty() && below.iter().all(has_address);
    let is_worded = !cell.starts_with(|c: char| c.is_ascii_digit() || c == '@');
    !(is_name || likeness == Likeness::Heading && is_worded)
}

/// A data frame was read from a list with no header, and has its first record for names.
pub fn address_as_name(subject: &Subject) -> Option<Doubt> {
    let name = subject.names.iter().find(|name| is_address(name));
    let name = excerpt(name.filter(|_| subject.file.is_none())?);
    Some(Doubt::general(
        Vec::new(),
        format!("A column is called {name}, which looks like a record, and cannot be drawn."),
        "If the list has no header, say so when you read it.",
    ))
}

/// Whether a row of words is written like those below, and has no common name for a column.
fn blends_in(first: &Row, below: &[Row]) -> bool {
    let others = || below.iter().filter(|row| row.raw != first.raw);
    let column = |i: usize| others().filter_map(move |row| row.cells.get(i));
    let cells = || first.cells.iter().enumerate();
    let is_name =
        |(i, cell): (usize, &String)| is_common_name(cell) && column(i).all(|other| other != cell);
    let style = |text: &str| [char::is_uppercase, char::is_lowercase].map(|is| text.contains(is));
    let is_alike = |&(i, cell): &(usize, &String)| {
        !cell.is_empty() && column(i).any(|other| style(other) == style(cell))
    };
    let mut words = first.raw.split(|c: char| !c.is_alphanumeric());
    words.any(|word| word.len() > 1)
        && !cells().any(is_name)
        && 2 * cells().filter(is_alike).count() > first.filled()
}

/// Whether the columns repeat a few values each, and their names are not among those.
fn names_categories(subject: &Subject) -> bool {
    let distinct = |(column, name): (&Column, &String)| {
        let values: FxHashSet<&[u8]> = column.texts().collect();
        (!values.contains(name.as_bytes())).then_some(values.len())
    };
    let columns = subject.columns().iter().zip(subject.names);
    let Some(counts) = columns.map(distinct).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let rows = subject.rows();
    counts.len() > 1 && counts.iter().all(|&count| count < rows)
        || counts.iter().any(|&count| 10 * count <= rows)
}

/// One of the first records has words above columns of numbers or codes, or only underlines.
pub fn second_header(subject: &Subject) -> Option<Doubt> {
    if let Header::Rows(_) = subject.header() {
        return None;
    }
    let wordy = |row: usize| subject.kinds(row).all(|kind| kind != Kind::Number);
    let may_head = |row: usize| subject.after_blank(row) || (0..row).all(wordy);
    let last = (0..subject.rows().min(7))
        .rfind(|&row| may_head(row) && (is_heading(subject, row) || is_rule(subject, row)))?;
    let is_record = |row: usize| {
        let columns = subject.columns().iter();
        let against = columns.map(|c| (c.kinds[row], c.kinds[last + 1..].iter().copied()));
        likeness(against, 2) == Likeness::Record
    };
    let remedy = match subject.file {
        // More rows of header or title would swallow those records, or put dashes in the names.
        Some(_) if (0..last).any(is_record) || last == 0 && is_rule(subject, last) => {
            "Remove it, or pass `header = 1` if it is a record.".into()
        }
        Some(_) => format!(
            "Pass `header = {}` if the header has so many rows, `skip = {}` if the lines above \
             are a title, or `header = 1` if this is a record.",
            last + 2,
            subject.extract.places[last].line - 1
        ),
        None => subject.removal(&[last]),
    };
    let what = format!("looks like another header row: {}", subject.show(last));
    let remedy = match subject.after_blank(last) {
        true => format!("If it heads a second table, keep only one of the two. {remedy}"),
        false => remedy,
    };
    Some(subject.doubt(&[last], true, &what, &remedy))
}

fn is_heading(subject: &Subject, row: usize) -> bool {
    let columns = || subject.columns().iter();
    let against = columns().map(|c| (c.kinds[row], c.kinds[row + 1..].iter().copied()));
    // A word that comes up again further down is a value, such as "none" among counts.
    let is_alone = |column: &Column| {
        let text = column.text(row).as_bytes();
        text.is_empty() || column.texts().filter(|&other| other == text).count() < 3
    };
    likeness(against, 2) == Likeness::Heading
        && columns().all(|column| column.kinds[row] != Kind::Words || is_alone(column))
        && columns().all(|column| label_in(column.text(row).as_bytes()) != Label::Plain)
}

fn is_rule(subject: &Subject, row: usize) -> bool {
    let cells = || {
        subject
            .filled(row)
            .map(|j| subject.columns()[j].text(row).trim())
    };
    let is_line = |cell: &str| cell.chars().all(|c| "-=:+_\u{2013}\u{2014}".contains(c));
    cells().all(|cell| !cell.is_empty() && is_line(cell))
        && (cells().any(|cell| cell.chars().count() > 1) || row == 0 && cells().count() > 1)
}

/// The names come up again as a record, as when files have been joined.
pub fn repeated_header(subject: &Subject) -> Result<Option<Doubt>> {
    let columns = || subject.columns().iter().zip(subject.names);
    if columns().filter(|column| !column.1.is_empty()).count() < 2 {
        return Ok(None);
    }
    let repeats = |&row: &usize| columns().all(|(column, name)| name_in(column.text(row)) == name);
    let rows: Vec<usize> = (0..subject.rows()).filter(repeats).collect();
    Ok(rows.first().map(|&row| {
        let what = format!("looks like the header again: {}", subject.show(row));
        subject.doubt(
            &rows,
            true,
            &subject.and_others(what, &rows),
            &subject.removal(&rows),
        )
    }))
}
