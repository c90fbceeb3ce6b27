//! Finds where a table starts below its title, and doubts headers that may not be what they seem.

use super::cells::{Likeness, Row, likeness, usual};
use super::layout::Header;
use super::totals::is_total;
use super::{excerpt, fault};
use crate::{Error, Result};

/// A title may have this many rows.
const TITLE_ROWS: usize = 50;

/// Where a table starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// At this row.
    At(usize),
    /// At the first row or at this one.
    Unsure(usize),
}

/// The number of cells that most rows have, apart from those that have only one.
pub fn usual_width(rows: &[Row]) -> usize {
    usual(
        rows.iter()
            .map(|row| row.cells.len())
            .filter(|&len| len > 1),
    )
    .unwrap_or(1)
}

/// The rows above the first complete one are a title only if there is some sign of that.
pub fn find_start(rows: &[Row], separator: Option<u8>, header: Header) -> Start {
    let width = usual_width(rows);
    let usual_rows = || rows.iter().filter(|row| row.cells.len() == width);
    let is_used = |&i: &usize| usual_rows().any(|row| !row.cells[i].is_empty());
    let used = (0..width).filter(is_used).count();
    let Some(separator) = separator.filter(|_| used > 1) else {
        return start_of_column(rows, header);
    };
    // R and pandas leave the column of row names without a name.
    let row_names = is_used(&0);
    let complete =
        |row: &Row| row.filled() + usize::from(row_names && row.cells[0].is_empty()) >= used;
    // A sentence may have as many commas as the table, and a label such as "Date:" as many cells.
    let tight =
        2 * usual_rows().filter(|row| row.is_prose(separator)).count() < usual_rows().count();
    let second_is_record = rows.len() < 2 || likeness(&rows[1], &rows[2..], 1) == Likeness::Record;
    let is_sentence = |row: &Row| match row.cells.len() == width && row.filled() > 1 {
        true => !second_is_record && (tight && row.is_prose(separator) || row.is_label()),
        false => row.is_prose(separator) || row.is_label(),
    };
    let Some(first @ 1..) = rows
        .iter()
        .position(|row| complete(row) && !is_sentence(row))
    else {
        return Start::At(0);
    };
    let is_sparse = |row: &Row| row.filled() <= (used / 2).max(1) || is_sentence(row);
    let (title, row, below) = (&rows[..first], &rows[first], &rows[first + 1..]);
    let sparse = title.iter().all(is_sparse) && first <= TITLE_ROWS;
    let wordy = rows[0].is_wordy();
    if header == Header::Rows(0) {
        let worded = title
            .iter()
            .all(|row| row.filled() == 1 && row.could_be_names());
        return match (sparse && worded, row.after_blank, wordy) {
            (true, true, true) => Start::At(first),
            (true, true, false) | (true, false, true) => Start::Unsure(first),
            _ => Start::At(0),
        };
    }
    let typed = likeness(row, below, 1) == Likeness::Heading;
    let long = below.len() >= 2 * first && !complete(&rows[0]);
    let titled = typed && (sparse || row.after_blank && first <= TITLE_ROWS)
        || sparse && (row.after_blank || wordy && long && !row.is_prose(separator));
    if titled && row.could_be_names() {
        Start::At(first)
    } else if is_sparse(&rows[0]) {
        Start::Unsure(first)
    } else {
        Start::At(0)
    }
}

/// In a single column, only a blank row sets a title apart.
fn start_of_column(rows: &[Row], header: Header) -> Start {
    let gap = (1..rows.len().min(TITLE_ROWS)).find(|&i| rows[i].after_blank);
    let is_note = |row: &&Row| {
        ["# ", "```"].iter().any(|mark| row.raw.starts_with(mark)) || row.raw.contains(": ")
    };
    let notes = rows.iter().take_while(is_note).count();
    let Some(first) = gap.or((1..rows.len()).contains(&notes).then_some(notes)) else {
        return Start::At(0);
    };
    let (title, row, below) = (&rows[..first], &rows[first], &rows[first + 1..]);
    // A list may have blank rows anywhere, so the rows above must also look unlike the next.
    let apart = title.iter().all(Row::is_wordy) && (first == 1 || !row.is_wordy());
    let spaced = below.first().is_none_or(|next| next.after_blank);
    match likeness(row, below, 2) {
        _ if header == Header::Rows(0) => Start::At(0),
        Likeness::Heading if gap.is_some() && title.iter().all(Row::could_be_names) => {
            Start::At(first)
        }
        Likeness::Unknown if apart && !spaced => Start::Unsure(first),
        Likeness::Unknown if (1..rows.len()).contains(&notes) => Start::Unsure(notes),
        _ => Start::At(0),
    }
}

/// Fails if the first of `rows` looks like a record, or a later one like a header. `above` lines
/// come before the preview.
pub fn check_header(rows: &[Row], header: Header, above: u64) -> Result<()> {
    let Some((first, below)) = rows.split_first() else {
        return Ok(());
    };
    if header == Header::Detect
        && likeness(first, below, 1) == Likeness::Record
        && !first.has_years()
    {
        return Err(header_fault(
            first,
            above,
            "looks like a record, not a header",
        ));
    }
    if let Header::Rows(_) = header {
        return Ok(());
    }
    let is_heading = |i: usize| {
        (likeness(&rows[i], &rows[i + 1..], 2) == Likeness::Heading || rows[i].is_rule())
            && !rows[i].cells.iter().any(|cell| is_total(cell.as_bytes()))
    };
    // Below the second row, a heading must follow a blank row or more rows without numbers.
    let may_head = |i: usize| rows[i].after_blank || rows[1..i].iter().all(Row::could_be_names);
    let Some(last) = (1..rows.len().min(8)).rfind(|&i| may_head(i) && is_heading(i)) else {
        return Ok(());
    };
    let line = above + rows[last].line;
    Err(fault(
        line,
        format!(
            "looks like another header row: {}",
            excerpt(&rows[last].raw)
        ),
        format!(
            "Pass `header = {}` if the header has so many rows, `skip = {}` if the lines above \
             are a title, or `header = 1` if this is a record.",
            last + 1,
            line - 1
        ),
    ))
}

fn header_fault(row: &Row, above: u64, cause: &str) -> Error {
    fault(
        above + row.line,
        format!("{cause}: {}", excerpt(&row.raw)),
        "Pass `header = FALSE` if it is a record, or `header = TRUE` if it names the columns.",
    )
}

/// A warning for a list of words, such as a raffle's entrants, whose first row is taken for a
/// header though it is written like the rest.
pub fn doubt_header(rows: &[Row], header: Header, above: u64) -> Option<String> {
    let (first, below) = rows.split_first()?;
    let others = || below.iter().filter(|row| row.raw != first.raw);
    let column = |i: usize| others().filter_map(move |row| row.cells.get(i));
    let cells = || first.cells.iter().enumerate();
    let is_name =
        |(i, cell): (usize, &String)| is_common_name(cell) && column(i).all(|other| other != cell);
    let blends_in = |&(i, cell): &(usize, &String)| {
        !cell.is_empty() && column(i).any(|other| style(other) == style(cell))
    };
    let mut words = first.raw.split(|c: char| !c.is_alphanumeric());
    let doubtful = header == Header::Detect
        && likeness(first, below, 1) == Likeness::Unknown
        && !first.has_years()
        && words.any(|word| word.len() > 1)
        && !cells().any(is_name)
        && 2 * cells().filter(blends_in).count() > first.filled();
    let cause = "is taken for the header, and so cannot be drawn, but it is written like a record";
    doubtful.then(|| header_fault(first, above, cause).to_string())
}

/// Whether the text has capitals, and whether it has small letters.
fn style(text: &str) -> [bool; 2] {
    [char::is_uppercase, char::is_lowercase].map(|is_case| text.contains(is_case))
}

/// Whether a cell is what people call a column, and not what they put in one.
fn is_common_name(cell: &str) -> bool {
    const NAMES: &str = "\
        address amount batch category city code company country county customer date department \
        description email employee entrant first full group id item key label last location mail \
        member name no note number office participant patient person region site state status \
        stratum student subject surname tag team text ticket title town type unit value word";
    let cell = cell.to_lowercase().replace("e-mail", "email");
    let is_known = |word: &str| {
        let same = |name| word == name || word.strip_suffix('s') == Some(name);
        NAMES.split(' ').any(same)
    };
    cell.split([' ', '_', '-', '.', ',']).all(is_known)
}

/// Whether the first of `rows` names the columns, as far as its cells show.
pub fn has_heading(rows: &[Row]) -> bool {
    let judge = |(first, below)| likeness(first, below, 2) == Likeness::Heading;
    rows.split_first().is_some_and(judge)
}
