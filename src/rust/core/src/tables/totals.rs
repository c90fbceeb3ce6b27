//! Notices rows that are not records: totals, footnotes and repeated headers.

use super::excerpt;
use super::layout::{Layout, name_in};
use super::numbers::number_in;
use super::records::{Record, is_blank};

/// Sums are kept for this many cells, so that a large file is not slowed.
const SUMMED_CELLS: usize = 500_000;

/// Labels that count only on the last row, since some are also names.
const LABELS: [&str; 22] = [
    "sum",
    "overall",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "insgesamt",
    "totale",
    "totaal",
    "totalt",
    "totaux",
    "total général",
    "total general",
    "somme",
    "suma",
    "summa",
    "razem",
    "celkem",
    "итого",
    "всего",
    "合計",
    "合计",
    "합계",
];

/// Whether a cell is a label such as "Total", "Grand total:" or "North Total".
#[inline]
pub fn is_total(mut cell: &[u8]) -> bool {
    while let [rest @ .., b' ' | b':' | b'*' | b's' | b'S'] = cell {
        cell = rest;
    }
    cell.split_last_chunk::<5>().is_some_and(|(before, word)| {
        word.eq_ignore_ascii_case(b"total")
            && (matches!(before, [] | [.., b' ' | b'-' | b'*'])
                || before.eq_ignore_ascii_case(b"sub"))
    })
}

#[inline]
fn starts_with_total(cell: &[u8]) -> bool {
    let word = cell.split_first_chunk::<5>();
    word.is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case(b"total") && matches!(rest, [b' ' | b':', ..])
    })
}

/// Whether `text` could label a total. That is enough for a row known to add up.
pub fn mentions_total(text: &str) -> bool {
    let text = text.to_lowercase();
    text.contains("total") || LABELS.iter().any(|label| text.trim().starts_with(label))
}

/// A row that may not be a record.
pub struct Suspect {
    pub index: usize,
    pub line: u64,
    /// Follows "Line 9 of `file`".
    pub cause: String,
}

impl Suspect {
    fn new(record: &Record, index: usize, what: &str) -> Self {
        let cells: Vec<&str> = record.filled().take(5).map(|i| record.text(i)).collect();
        Self {
            index,
            line: record.line,
            cause: format!("looks like {what}: {}", excerpt(&cells.join(" "))),
        }
    }
}

#[derive(Clone, Default)]
struct Column {
    sum: f64,
    /// Numbers other than zero.
    terms: usize,
    has_negative: bool,
    has_text: bool,
    has_blank: bool,
}

/// Watches the records go by.
pub struct Suspicion<'a> {
    layout: &'a Layout,
    columns: Vec<Column>,
    summed_rows: usize,
    has_lone_cell: bool,
    /// The first labelled total or repeated header.
    pub first: Option<Suspect>,
}

impl<'a> Suspicion<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            columns: vec![Column::default(); layout.names.len()],
            summed_rows: SUMMED_CELLS / layout.names.len().max(1),
            has_lone_cell: false,
            first: None,
        }
    }

    /// Looks at a record's label.
    #[inline]
    pub fn check(&mut self, record: &Record, index: usize) {
        if self.first.is_some() {
            return;
        }
        let label = record.field(record.filled().next().unwrap_or(0));
        let sparse = || record.filled().count() < self.layout.width;
        if is_total(label) || starts_with_total(label) && sparse() {
            self.first = Some(Suspect::new(record, index, "a row of totals"));
        } else if self.repeats_header(record) {
            self.first = Some(Suspect::new(record, index, "the header again"));
        }
    }

    #[inline]
    fn repeats_header(&self, record: &Record) -> bool {
        let names = &self.layout.names;
        let same = |(i, name): (usize, &String)| name_in(record.text(i)) == name;
        names.len() > 1
            && !names[1].is_empty()
            && record.field(1).trim_ascii() == names[1].as_bytes()
            && names.iter().enumerate().all(same)
    }

    /// Takes in a record that is not the last.
    #[inline]
    pub fn add(&mut self, record: &Record, index: usize) {
        self.has_lone_cell |= record.filled().nth(1).is_none();
        self.columns[0].has_blank |= is_blank(record.field(0));
        if index >= self.summed_rows {
            return;
        }
        for (i, column) in self.columns.iter_mut().enumerate() {
            if is_blank(record.field(i)) || record.field(i) == b"NA" {
                column.has_blank = true;
            } else if !column.has_text {
                let value = number_in(record.text(i));
                column.has_text = value.is_none();
                column.sum += value.unwrap_or(0.0);
                column.terms += usize::from(value != Some(0.0));
                column.has_negative |= value < Some(0.0);
            }
        }
    }

    /// Judges the last record by those before it.
    pub fn check_last(&self, record: &Record, index: usize) -> Option<Suspect> {
        let at = record.filled().next()?;
        let label = record.text(at).trim().trim_end_matches(':').to_lowercase();
        let columns = || self.columns.iter().enumerate();
        let number = |i: usize| number_in(record.text(i));
        let unlike = |(i, column): (usize, &Column)| match is_blank(record.field(i)) {
            true => !column.has_blank,
            false => {
                !column.has_text
                    && column.terms > 0
                    && number(i).is_none()
                    && record.field(i) != b"NA"
            }
        };
        let odd = starts_with_total(label.as_bytes()) || label == "all" || columns().any(unlike);
        // A few small numbers can add up by chance.
        let adds_up = |(i, column): (usize, &Column)| {
            let near = |value: f64| (value - column.sum).abs() <= 1e-6 * column.sum.abs();
            let telling = odd && column.terms >= 2 || column.terms >= 5 && !column.has_negative;
            !column.has_text && telling && number(i).is_some_and(near)
        };
        let summed = index <= self.summed_rows;
        let has_number = || record.filled().any(|i| number(i).is_some());
        let single = self.columns.len() == 1;
        if LABELS.contains(&label.as_str()) && (has_number() || odd)
            || summed && columns().any(adds_up)
            || !summed && at > 0 && !self.columns[0].has_blank && has_number()
            || starts_with_total(label.as_bytes()) && (single || !summed)
        {
            return Some(Suspect::new(record, index, "a row of totals"));
        }
        let alone = record.filled().count() == 1 && !self.has_lone_cell && !has_number();
        let wordy = label.contains(':') || label.split(' ').count() > 2;
        let among_numbers = !self.columns[0].has_text && self.columns[0].terms > 2;
        let sentence = at == 0 && among_numbers && label.contains(' ') && number(0).is_none();
        let counts_rows = label.starts_with('(') && label.contains(" row");
        let footnote = alone && (wordy || record.after_blank) || sentence || counts_rows;
        (index > 0 && footnote).then(|| Suspect::new(record, index, "a footnote"))
    }
}
