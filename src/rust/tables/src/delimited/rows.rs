//! The first rows of a file, by which its layout is judged.

use super::kinds::{Kind, Likeness, has_years, likeness};
use super::records::{Records, Span};
use super::split::{Dialect, is_blank, text_of};

/// How many rows the layout is judged by.
const ROWS: usize = 300;

/// One of the first rows, as one dialect splits it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// Its cells, without the space around them.
    pub cells: Vec<String>,
    /// Their kinds.
    pub kinds: Vec<Kind>,
    /// Its text.
    pub raw: String,
    /// Its line, from 1.
    pub line: u64,
    /// Whether a blank row comes just before it.
    pub after_blank: bool,
    /// Whether text follows a closing quote.
    pub loose_quotes: bool,
}

/// The rows at the start of `preview`. Unless it is `whole`, its last row may be cut short.
pub fn first_rows(mut preview: &[u8], whole: bool, dialect: Dialect, sheet: bool) -> Vec<Row> {
    let (mut rows, mut records) = (Vec::new(), Records::new(&mut preview));
    (records.dialect, records.wary, records.sheet) = (dialect, true, sheet);
    while rows.len() < ROWS {
        let Ok(Some(block)) = records.next(ROWS - rows.len()) else {
            break;
        };
        let spans = block.spans.iter();
        rows.extend(spans.map(|span| Row::new(span, span.of(block.text), dialect)));
    }
    if !whole && rows.len() > 1 {
        rows.pop();
    }
    rows
}

impl Row {
    fn new(span: &Span, raw: &[u8], dialect: Dialect) -> Self {
        let cells = dialect.cells(raw).map(|cell| text_of(&cell).trim().into());
        let cells: Vec<String> = cells.collect();
        Self {
            kinds: cells.iter().map(|cell| Kind::of(cell)).collect(),
            cells,
            raw: String::from_utf8_lossy(raw).into(),
            line: span.line,
            after_blank: span.after_blank,
            loose_quotes: dialect.measure(raw).is_none_or(|extent| extent.loose),
        }
    }

    /// The number of cells that are not blank.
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
        !self.kinds.contains(&Kind::Number) || has_years(&self.cells)
    }

    /// How the row compares with those `below`, of which a column needs so much `evidence`.
    pub fn likeness(&self, below: &[Row], evidence: usize) -> Likeness {
        let column = |i: usize| {
            below
                .iter()
                .filter_map(move |row| row.kinds.get(i).copied())
        };
        let columns = self.kinds.iter().enumerate();
        likeness(columns.map(|(i, &own)| (own, column(i))), evidence)
    }

    /// Whether the row is a label such as "Date:", and perhaps its value.
    pub fn is_label(&self) -> bool {
        self.cells[0].ends_with(':') && self.cells.iter().skip(1).all(|cell| !cell.ends_with(':'))
    }

    /// Whether the row has several words, as a title does.
    pub fn is_wordy(&self) -> bool {
        self.raw.trim().contains(' ')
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

/// The number of cells that most rows have, apart from those that have only one.
pub fn usual_width(rows: &[Row]) -> usize {
    let widths = rows.iter().map(|row| row.cells.len());
    usual(widths.filter(|&len| len > 1)).unwrap_or(1)
}
