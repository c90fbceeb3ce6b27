//! The first rows of a file, and what their cells suggest.

use super::numbers::is_number;
use super::records::{Quoting, Record, Records, is_blank, quoting};

/// How many rows the layout is judged by.
const ROWS: usize = 300;

/// One of the first rows, as one separator splits it.
pub struct Row {
    pub cells: Vec<String>,
    pub raw: String,
    /// From 1, at the start of the preview.
    pub line: u64,
    pub after_blank: bool,
    pub loose_quotes: bool,
}

/// The rows at the start of `preview`. Unless it is `whole`, its last row may be cut short.
pub fn first_rows(mut preview: &[u8], whole: bool, separator: Option<u8>) -> Vec<Row> {
    let (mut rows, mut record) = (Vec::new(), Record::default());
    let mut records = Records::new(&mut preview);
    records.set_separator(separator);
    while rows.len() < ROWS && records.next(&mut record) == Ok(true) {
        rows.push(Row {
            cells: (0..record.len())
                .map(|i| record.text(i).trim().into())
                .collect(),
            raw: String::from_utf8_lossy(records.raw()).into(),
            line: record.line,
            after_blank: record.after_blank,
            loose_quotes: quoting(records.raw(), separator.unwrap_or(0)) != Quoting::Sound,
        });
    }
    if !whole && rows.len() > 1 {
        rows.pop();
    }
    rows
}

impl Row {
    pub fn filled(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| !is_blank(cell.as_bytes()))
            .count()
    }

    /// The number of cells up to the last that is not blank.
    pub fn reach(&self) -> usize {
        let last = self
            .cells
            .iter()
            .rposition(|cell| !is_blank(cell.as_bytes()));
        last.map_or(0, |last| last + 1)
    }

    /// Whether the row could name columns: it has no numbers, or just a run of years.
    pub fn could_be_names(&self) -> bool {
        !self.cells.iter().any(|cell| is_number(cell)) || self.has_years()
    }

    pub fn has_years(&self) -> bool {
        let numbers = self.cells.iter().filter(|cell| is_number(cell));
        let years: Vec<u32> = numbers.map(|cell| cell.parse().unwrap_or(0)).collect();
        years.len() > 1
            && years.iter().all(|year| (1800..2200).contains(year))
            && years.is_sorted_by(|a, b| a < b)
    }

    /// Whether the row is a label such as "Date:", and perhaps its value.
    pub fn is_label(&self) -> bool {
        self.cells[0].ends_with(':') && self.cells.iter().skip(1).all(|cell| !cell.ends_with(':'))
    }

    /// Whether the row has several words, as a title does.
    pub fn is_wordy(&self) -> bool {
        self.raw.trim().contains(' ')
    }

    /// Whether the row only underlines the header.
    pub fn is_rule(&self) -> bool {
        let dashes = |cell: &String| cell.chars().all(|c| "-=:+".contains(c));
        self.cells.iter().all(dashes) && self.raw.contains("--")
    }

    /// Whether each `mark` in the row is followed by a space, as in a sentence or a name.
    pub fn is_prose(&self, mark: u8) -> bool {
        self.every(mark, |_, after| after == b' ')
    }

    /// Whether each `mark` in the row is a comma between digits.
    pub fn is_decimal(&self, mark: u8) -> bool {
        mark == b',' && self.every(mark, |a, b| a.is_ascii_digit() && b.is_ascii_digit())
    }

    fn every(&self, mark: u8, between: impl Fn(u8, u8) -> bool) -> bool {
        let raw = self.raw.as_bytes();
        let at = |i: usize| raw.get(i).copied().unwrap_or(0);
        memchr::memchr_iter(mark, raw).all(|i| between(at(i.wrapping_sub(1)), at(i + 1)))
    }
}

/// The most frequent of some lengths, the longest on a tie.
pub fn usual(lengths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut lengths: Vec<usize> = lengths.collect();
    lengths.sort_unstable();
    let runs = lengths.chunk_by(|a, b| a == b);
    runs.max_by_key(|run| run.len()).map(|run| run[0])
}

#[derive(PartialEq, Eq)]
enum Pattern {
    Missing,
    Number,
    /// A date or an id: text with each run of digits as one 9.
    Code(String),
    Words,
}

fn pattern(cell: &str) -> Pattern {
    const MISSING: [&str; 11] = [
        "", "NA", "N/A", "#N/A", "NaN", "Inf", "NULL", "None", "-", ".", "?",
    ];
    if MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell)) {
        Pattern::Missing
    } else if is_number(cell) {
        Pattern::Number
    } else if cell.contains(|c: char| c.is_ascii_digit()) {
        let nines = cell
            .chars()
            .map(|c| if c.is_ascii_digit() { '9' } else { c });
        let mut shape: Vec<char> = nines.collect();
        shape.dedup_by(|a, b| (*a, *b) == ('9', '9'));
        Pattern::Code(shape.into_iter().collect())
    } else {
        Pattern::Words
    }
}

/// How a row compares with the rows below it, in columns that hold only numbers or like codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// It has other things there.
    Heading,
    /// It has more of the same.
    Record,
    /// It has some of each, or there are no such columns.
    Unknown,
}

/// `evidence` is how many values a column needs below the row.
pub fn likeness(row: &Row, below: &[Row], evidence: usize) -> Likeness {
    let (mut same, mut other) = (false, false);
    for (i, cell) in row.cells.iter().enumerate() {
        let cells = below.iter().take(50).filter_map(|row| row.cells.get(i));
        let mut patterns: Vec<_> = cells.map(|cell| pattern(cell)).collect();
        patterns.retain(|pattern| *pattern != Pattern::Missing);
        // The last row may be a total.
        if patterns.len() > 2 {
            patterns.pop();
        }
        let Some(usual) = patterns.first().filter(|usual| **usual != Pattern::Words) else {
            continue;
        };
        let own = pattern(cell);
        if patterns.len() >= evidence
            && own != Pattern::Missing
            && patterns.iter().all(|p| p == usual)
        {
            same |= own == *usual;
            other |= own != *usual && (own == Pattern::Words || *usual == Pattern::Number);
        }
    }
    match (same, other) {
        (false, true) => Likeness::Heading,
        (true, false) => Likeness::Record,
        _ => Likeness::Unknown,
    }
}
