//! Rules for single rows that are no records, or are several.

use super::subject::{Doubt, Subject, usual_kind};
use crate::Result;
use crate::delimited::{Column, Kind};

/// A line of text stands alone in its row, at the end of the table or among ids. Or the last
/// row counts the others.
pub fn notes(subject: &Subject) -> Result<Option<Doubt>> {
    let note = |row| Some((row, lone_text(subject, row)?));
    let lone: Vec<(usize, &str)> = (0..subject.rows()).filter_map(note).collect();
    let found = count_of_rows(subject, &lone).or_else(|| footer(subject, &lone));
    let (rows, certain, what) = match found {
        Some((rows, certain)) => (rows, certain, "a footnote"),
        None => match tally(subject) {
            Some(row) => (vec![row], false, "a count of the records"),
            None => (among_ids(subject, &lone), false, "a heading or a note"),
        },
    };
    Ok(rows.first().map(|&row| {
        let what = subject.and_others(format!("looks like {what}: {}", subject.show(row)), &rows);
        subject.doubt(&rows, certain, &what, &subject.removal(&rows))
    }))
}

/// The last row, if it has the number of the others, and a cell unlike theirs.
fn tally(subject: &Subject) -> Option<usize> {
    let row = subject.rows().checked_sub(1).filter(|&others| others > 2)?;
    let others = (subject.extract.records - 1) as f64;
    let counts =
        |column: &Column| column.kinds[row] == Kind::Number && column.values[row] == others;
    let is_new = |column: &Column| {
        matches!(column.kinds[row], Kind::Words | Kind::Number)
            && !column.kinds[..row].contains(&column.kinds[row])
            && column.kinds[..row].iter().all(|kind| kind.is_value())
    };
    let any = |test: &dyn Fn(&Column) -> bool| subject.columns().iter().any(test);
    (any(&counts) && any(&is_new)).then_some(row)
}

/// A row's only cell, if that has letters.
fn lone_text<'a>(subject: &'a Subject, row: usize) -> Option<&'a str> {
    let mut filled = subject.filled(row);
    let only = filled.next().filter(|_| filled.next().is_none())?;
    Some(subject.columns()[only].text(row).trim()).filter(|text| text.contains(char::is_alphabetic))
}

fn is_sentence(text: &str) -> bool {
    text.contains(':') || text.split_whitespace().count() > 2
}

/// A database's last line, such as "(30 rows)".
fn count_of_rows(subject: &Subject, lone: &[(usize, &str)]) -> Option<(Vec<usize>, bool)> {
    let &(row, text) = lone.last()?;
    let counts = text.starts_with('(') && text.contains(" row");
    (counts && row + 1 == subject.rows()).then(|| (vec![row], true))
}

/// The `lone` rows, if they end the table and are more than names whose other cells have yet to be
/// filled in, and whether that is nearly certain.
fn footer(subject: &Subject, lone: &[(usize, &str)]) -> Option<(Vec<usize>, bool)> {
    let &(first, text) = lone.first()?;
    let is_note_or_empty = |row| subject.filled(row).nth(1).is_none();
    let at_end = first >= lone.len() && (first..subject.rows()).all(is_note_or_empty);
    let apart = subject.after_blank(first);
    if !at_end || subject.columns().len() == 1 || !apart && !is_sentence(text) {
        return None;
    }
    let signs = [
        apart,
        is_sentence(text),
        text.contains(':'),
        !among_ids(subject, lone).is_empty(),
    ];
    let certain = signs.iter().filter(|&&sign| sign).count() >= 2;
    Some((lone.iter().map(|note| note.0).collect(), certain))
}

/// Those of the `lone` rows whose text is in a first column of numbers or codes, and is none. In a
/// bare list, only a sentence at the end counts.
fn among_ids(subject: &Subject, lone: &[(usize, &str)]) -> Vec<usize> {
    let Some(first) = subject.columns().first().filter(|_| !lone.is_empty()) else {
        return Vec::new();
    };
    let Some(usual @ (Kind::Number | Kind::Code(_))) = usual_kind(&first.kinds) else {
        return Vec::new();
    };
    let is_note = |&&(row, text): &&(usize, &str)| {
        let ends_list = row + 1 == subject.rows() && text.contains(' ');
        matches!(first.kinds[row], Kind::Words | Kind::Code(_))
            && first.kinds[row] != usual
            && (usual == Kind::Number || text.contains(' '))
            && (subject.columns().len() > 1 || ends_list)
    };
    lone.iter().filter(is_note).map(|note| note.0).collect()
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
            return Ok(Some(subject.doubt(&[row], ditto, &what, remedy)));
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
    // In a single column, a word such as "None" may be an answer.
    let says_nothing =
        |kind: Kind| kind == Kind::Blank || kind == Kind::Missing && subject.columns().len() > 1;
    let is_empty = |&row: &usize| subject.kinds(row).all(says_nothing);
    let rows: Vec<usize> = (0..subject.rows()).filter(is_empty).collect();
    // In a table of measurements alone, such a row is a unit that was not measured.
    let has_text = || {
        subject.columns().iter().any(|c| {
            c.kinds
                .iter()
                .any(|k| matches!(k, Kind::Words | Kind::Code(_)))
        })
    };
    Ok(rows.first().filter(|_| has_text()).map(|_| {
        let what = subject.and_others("is empty".into(), &rows);
        subject.doubt(&rows, false, &what, &subject.removal(&rows))
    }))
}
