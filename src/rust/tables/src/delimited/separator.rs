//! Chooses the separator, by trying each on the first rows.

use super::options::Header;
use super::records::{MAX_FIELDS, too_long};
use super::rows::{Row, first_rows, usual_width};
use super::split::Dialect;
use super::titles::{Start, find_start};
use crate::Result;
use crate::text::line_endings;
use std::cmp::Reverse;

const CANDIDATES: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The table that one separator gives.
struct Trial {
    separator: u8,
    rows: Vec<Row>,
    width: usize,
    start: Start,
}

impl Trial {
    /// `None` if the separator splits too few rows, or is better seen as part of a single column.
    fn new(preview: &[u8], whole: bool, separator: u8, header: Header) -> Option<Self> {
        memchr::memchr(separator, preview)?;
        let rows = first_rows(
            preview,
            whole,
            dialect_for(preview, whole, Some(separator)),
            false,
        );
        let trial = Self {
            separator,
            width: usual_width(&rows),
            start: find_start(&rows, Some(separator), header),
            rows,
        };
        if trial.rows.first()?.cells.len() > 1 {
            return Some(trial);
        }
        let split = trial.rows.iter().skip_while(|row| !trial.fits(row)).count();
        let enough = trial.width > 1 && trial.fitting().count() >= split.div_ceil(2).max(2);
        let incidental = !matches!(trial.start, Start::At(1..)) && trial.is_incidental();
        (enough && !incidental).then_some(trial)
    }

    fn fits(&self, row: &Row) -> bool {
        row.cells.len() == self.width
    }

    fn table(&self) -> &[Row] {
        let (Start::At(first) | Start::Unsure(first)) = self.start;
        &self.rows[first..]
    }

    fn fitting(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| self.fits(row))
    }

    /// Whether the separator looks like punctuation, or like a decimal comma.
    fn is_incidental(&self) -> bool {
        let decimal = |row: &Row| self.width == 2 && row.is_decimal(self.separator);
        self.fitting()
            .all(|row| row.is_prose(self.separator) || decimal(row))
    }

    /// Whether this table's title and header are both ordinary rows of the other.
    fn cuts_into(&self, other: &Self) -> bool {
        let lines = [self.rows[0].line, self.table()[0].line];
        let fits = |line: &u64| other.fitting().any(|row| row.line == *line);
        lines[0] != lines[1] && lines.iter().all(fits)
    }

    /// Larger is more convincing.
    fn merit(&self, all: &[Self], header: Header) -> impl Ord + use<> {
        let (table, mark) = (self.table(), self.separator);
        let mut others = all.iter().filter(|other| other.separator != mark);
        let sure = matches!(self.start, Start::At(_)) && !others.any(|other| self.cuts_into(other));
        let fitting = table.iter().filter(|row| self.fits(row)).count();
        let looks_incidental = |row: &&Row| row.is_prose(mark) || row.is_decimal(mark);
        (
            sure,
            header == Header::Rows(0) || table[0].could_be_names(),
            // Rows that do not fit count against it, unless they differ only in empty cells.
            Reverse(
                table
                    .iter()
                    .filter(|row| !self.fits(row) && row.reach() != table[0].reach())
                    .count(),
            ),
            fitting,
            Reverse(table.iter().filter(|row| row.loose_quotes).count()),
            2 * table.iter().filter(looks_incidental).count() < table.len(),
            mark == b'\t',
        )
    }
}

/// The dialect with this separator. It is spaced if cells start with a space and a quote, and all
/// such quotes close where their cells end.
pub fn dialect_for(preview: &[u8], whole: bool, separator: Option<u8>) -> Dialect {
    let [plain, spaced] = [false, true].map(|spaced| Dialect { separator, spaced });
    if memchr::memmem::find(preview, b" \"").is_none() {
        return plain;
    }
    let [before, after] = [plain, spaced].map(|dialect| first_rows(preview, whole, dialect, false));
    let loose = |rows: &[Row]| rows.iter().filter(|row| row.loose_quotes).count();
    let misfits = |rows: &[Row]| {
        let width = usual_width(rows);
        rows.iter().filter(|row| row.cells.len() != width).count()
    };
    // Rows that are lost must have been the halves of one with a line break.
    let kept = after.len() >= before.len() || misfits(&after) < misfits(&before);
    let sound = loose(&after) <= loose(&before) && misfits(&after) <= misfits(&before);
    if kept && sound && before != after {
        spaced
    } else {
        plain
    }
}

fn trials(preview: &[u8], whole: bool, header: Header) -> Vec<Trial> {
    let trial = |&separator: &u8| Trial::new(preview, whole, separator, header);
    CANDIDATES.iter().filter_map(trial).collect()
}

/// The separator, or `None` for a single column. `above` lines come before the preview.
pub fn choose(preview: &[u8], whole: bool, header: Header, above: u64) -> Result<Option<u8>> {
    if let Some(line) = line_past_limit(preview) {
        return Err(too_long(above + line));
    }
    let trials = trials(preview, whole, header);
    let mut ranked: Vec<_> = trials
        .iter()
        .map(|t| (t.merit(&trials, header), t))
        .collect();
    ranked.sort_by(|a, b| b.0.cmp(&a.0));
    match &ranked[..] {
        [(merit, best), (as_much, other), ..] if merit == as_much => Err(super::fault(
            above + best.table()[0].line,
            format!(
                "and those below it split equally well at {:?} and at {:?}",
                char::from(best.separator),
                char::from(other.separator)
            ),
            "Name the separator with `sep`.",
        )),
        ranked => Ok(ranked.first().map(|(_, best)| best.separator)),
    }
}

/// The first line that some separator would cut into too many fields. That separator's trial ends
/// there, and must not lose for it.
fn line_past_limit(preview: &[u8]) -> Option<u64> {
    let mut start = 0;
    let too_many = |line: &[u8], separator| {
        let dialect = Dialect {
            separator: Some(separator),
            spaced: false,
        };
        dialect
            .measure(line)
            .is_some_and(|it| it.cells > MAX_FIELDS)
    };
    for line in preview.split(|byte| b"\r\n".contains(byte)) {
        if line.len() >= MAX_FIELDS && CANDIDATES.iter().any(|&mark| too_many(line, mark)) {
            return Some(line_endings(0, &preview[..start]) + 1);
        }
        start += line.len() + 1;
    }
    None
}

/// Whether text that starts like this is a table of several columns, and not prose or a list.
pub fn looks_delimited(preview: &[u8], whole: bool) -> bool {
    trials(preview, whole, Header::Detect).iter().any(|trial| {
        let fitting = trial.fitting().count();
        let prose = trial.fitting().all(|row| row.is_prose(trial.separator));
        fitting >= 2 && 4 * fitting >= 3 * trial.table().len() && !prose
    })
}
