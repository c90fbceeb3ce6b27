//! What sort of thing a cell holds, and how a row compares with others.

use super::numbers::number_in;
use super::split::is_blank;

/// What sort of thing a cell holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Nothing, or `NA`.
    Blank,
    /// Another mark for a missing value, such as a dash.
    Missing,
    /// A number.
    Number,
    /// A date or an id, by a hash of its text with each run of digits made the same.
    Code(u16),
    /// Text without digits.
    Words,
}

impl Kind {
    /// The kind of a cell, with a number in it read under either mark.
    pub fn of(cell: &str) -> Self {
        match Self::of_text(cell.as_bytes()) {
            Self::Code(_) if number_in(cell).is_some() => Self::Number,
            kind => kind,
        }
    }

    /// The kind of a cell that is no number.
    pub(super) fn of_text(cell: &[u8]) -> Self {
        const MISSING: [&str; 9] = ["N/A", "#N/A", "NaN", "Inf", "NULL", "None", "-", ".", "?"];
        let cell = cell.trim_ascii();
        if is_blank(cell) || cell == b"NA" {
            return Self::Blank;
        }
        if !cell.iter().any(u8::is_ascii_digit) {
            let missing = cell.len() < 5
                && MISSING
                    .iter()
                    .any(|m| m.as_bytes().eq_ignore_ascii_case(cell));
            return if missing { Self::Missing } else { Self::Words };
        }
        let (mut hash, mut last) = (0u16, 0);
        for &byte in cell {
            let byte = if byte.is_ascii_digit() { b'9' } else { byte };
            if [last, byte] != *b"99" {
                hash = (hash ^ u16::from(byte)).wrapping_mul(40503).rotate_left(5);
            }
            last = byte;
        }
        Self::Code(hash)
    }

    /// Whether the cell says something.
    #[inline]
    pub fn is_value(self) -> bool {
        !matches!(self, Self::Blank | Self::Missing)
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

/// Compares each of a row's cells with those below it. A column needs so much `evidence` there.
pub fn likeness<Below: Iterator<Item = Kind>>(
    columns: impl Iterator<Item = (Kind, Below)>,
    evidence: usize,
) -> Likeness {
    let (mut same, mut other) = (false, false);
    for (own, below) in columns.filter(|column| column.0.is_value()) {
        let mut kinds: Vec<Kind> = below.take(50).filter(|kind| kind.is_value()).collect();
        // The last row may be a total.
        if kinds.len() > 2 {
            kinds.pop();
        }
        let Some(&usual) = kinds.first().filter(|&&usual| usual != Kind::Words) else {
            continue;
        };
        if kinds.len() >= evidence && kinds.iter().all(|&kind| kind == usual) {
            same |= own == usual;
            other |= own != usual && (own == Kind::Words || usual == Kind::Number);
        }
    }
    match (same, other) {
        (false, true) => Likeness::Heading,
        (true, false) => Likeness::Record,
        _ => Likeness::Unknown,
    }
}

/// Whether the numbers among some cells are a run of years, which can name columns.
pub fn has_years(cells: &[String]) -> bool {
    let numbers = cells.iter().filter(|cell| number_in(cell).is_some());
    let years: Vec<u32> = numbers.map(|cell| cell.parse().unwrap_or(0)).collect();
    years.len() > 1
        && years.iter().all(|year| (1800..2200).contains(year))
        && years.is_sorted_by(|a, b| a < b)
}
