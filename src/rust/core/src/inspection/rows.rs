//! Rules for single rows that are no records, or are several.

use super::subject::{Doubt, Subject, usual_kind};
use crate::Result;
use crate::tables::Kind;

/// A line of text stands alone in its row, at the end of the table or among numbers.
pub fn notes(subject: &Subject) -> Result<Option<Doubt>> {
    let (rows, columns) = (subject.rows(), subject.columns());
    let lone_text = |row: usize| {
        let mut filled = subject.filled(row);
        let only = filled.next().filter(|_| filled.next().is_none())?;
        Some(columns[only].text(row).trim()).filter(|text| text.contains(char::is_alphabetic))
    };
    let lone: Vec<usize> = (0..rows).filter(|&row| lone_text(row).is_some()).collect();
    if lone.is_empty() {
        return Ok(None);
    }
    let numbered = usual_kind(&columns[0].kinds) == Some(Kind::Number);
    let among_numbers = |row: usize| {
        let words = matches!(columns[0].kinds[row], Kind::Words | Kind::Code(_));
        numbered
            && words
            && (columns.len() > 1 || row + 1 == rows && is_sentence(columns[0].text(row)))
    };
    let at_end = lone.iter().rev().zip((1..rows).rev());
    let at_end = at_end.take_while(|(row, place)| *row == place).count();
    let is_footer = at_end == lone.len() && 2 * at_end <= rows + 1 && columns.len() > 1;
    let last = lone_text(lone[lone.len() - 1]).unwrap_or_default();
    let (found, certain, what) = if is_footer && is_set_apart(subject, lone[0], lone_text(lone[0]))
    {
        let certain = subject.after_blank(lone[0]) || lone.iter().all(|&row| among_numbers(row));
        (lone, certain || last.contains(':'), "a footnote")
    } else if at_end > 0 && last.starts_with('(') && last.contains(" row") {
        (vec![rows - 1], true, "a footnote")
    } else {
        let found = lone.into_iter().filter(|&row| among_numbers(row));
        (found.collect(), false, "a heading or a note")
    };
    Ok(found.first().map(|&row| {
        let what = format!("looks like {what}: {}", subject.show(row));
        subject.doubt(
            row,
            certain,
            &subject.and_others(what, &found),
            &subject.removal(&found),
        )
    }))
}

fn is_sentence(text: &str) -> bool {
    text.contains(':') || text.split_whitespace().count() > 2
}

/// Whether a lone text is more than a name whose other cells have yet to be filled in.
fn is_set_apart(subject: &Subject, row: usize, text: Option<&str>) -> bool {
    subject.after_blank(row) || text.is_some_and(is_sentence)
}

/// A cell holds what look like whole records, because two stray quotes have met.
pub fn swallowed_lines(subject: &Subject) -> Result<Option<Doubt>> {
    let width = subject
        .file
        .map_or(subject.columns().len(), |file| file.layout.width);
    let marks = match subject.file {
        Some(file) => vec![char::from(file.layout.dialect.separator.unwrap_or(0))],
        None => vec![',', ';', '\t'],
    };
    for (j, column) in subject.columns().iter().enumerate() {
        let is_broken =
            |(_, text): &(usize, &[u8])| text.iter().any(|b| matches!(b, b'\n' | b'\r'));
        let broken: Vec<usize> = column
            .texts()
            .enumerate()
            .filter(is_broken)
            .map(|cell| cell.0)
            .collect();
        let swallows = |&row: &usize| {
            let fits = |&mark: &char| holds_records(column.text(row), mark, j, width);
            marks.iter().find_map(fits).map(|ditto| (row, ditto))
        };
        // Where line breaks are common, some will fit by chance. In one column, all do.
        let rare = broken.len() <= 3 && (width > 1 || 4 * broken.len() <= subject.rows());
        if let Some((row, ditto)) = broken
            .iter()
            .filter_map(swallows)
            .find(|found| found.1 || rare)
        {
            let what = format!(
                "has a quote in {} that swallows the lines after it, which look like records",
                subject.column_name(j)
            );
            let remedy = "Write out any ditto mark in full, and remove or double a stray quote.";
            return Ok(Some(subject.doubt(row, ditto, &what, remedy)));
        }
    }
    Ok(None)
}

/// Whether the lines of a cell in `column` would be rows of this `width` without their quotes, and
/// if so whether the quotes stand alone, as ditto marks do.
fn holds_records(cell: &str, mark: char, column: usize, width: usize) -> Option<bool> {
    let cell = cell.replace("\r\n", "\n");
    let lines: Vec<&str> = cell.split(['\n', '\r']).collect();
    let [first, middle @ .., last] = &lines[..] else {
        return None;
    };
    let marks = |line: &str| line.matches(mark).count();
    let is_row = |line: &&str| line.is_empty() || marks(line) + 1 == width;
    let fits =
        column + marks(first) + 1 == width && marks(last) == column && middle.iter().all(is_row);
    let ditto =
        (first.is_empty() || first.starts_with(mark)) && (last.is_empty() || last.ends_with(mark));
    let prose = width > 1 && cell.matches(&format!("{mark} ")).count() == marks(&cell);
    (fits && (ditto || !prose)).then_some(ditto && width > 1)
}

/// A row has nothing but missing values. A file's rows of empty cells never get this far.
pub fn empty_rows(subject: &Subject) -> Result<Option<Doubt>> {
    let is_empty = |&row: &usize| subject.filled(row).next().is_none();
    let rows: Vec<usize> = (0..subject.rows()).filter(is_empty).collect();
    // In a table of measurements alone, such a row is a unit that was not measured.
    let has_text = || {
        subject.columns().iter().any(|c| {
            c.kinds
                .iter()
                .any(|k| matches!(k, Kind::Words | Kind::Code(_)))
        })
    };
    Ok(rows.first().filter(|_| has_text()).map(|&row| {
        let what = subject.and_others("is empty".into(), &rows);
        subject.doubt(row, false, &what, &subject.removal(&rows))
    }))
}
