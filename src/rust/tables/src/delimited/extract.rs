//! The cells of a table that are looked at closely, whatever the table came from.
//!
//! A small table is extracted whole. Of a large one, the extract has the rows at each end and
//! those between that start oddly.

use super::columns::Texts;
use super::kinds::Kind;
use super::numbers::{Decimal, number_in};
use super::rows::Row;
use super::split::text_of;
use crate::Result;
use crate::stated::Stated;

/// A table of up to so many cells is extracted whole.
pub const WHOLE_CELLS: usize = 500_000;

/// The most rows that are taken from between the ends, for each reason.
pub fn odd_rows(columns: usize) -> usize {
    (10_000 / columns.max(1)).clamp(10, 1000)
}

/// How many rows are taken from each end of a large table.
pub fn end_rows(columns: usize) -> usize {
    (20_000 / columns.max(1)).clamp(10, 1000)
}

/// Where a row of the extract is in its table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Place {
    /// The record's number, from 0.
    pub index: usize,
    /// Its line in a file, or its row in a data frame, from 1.
    pub line: u64,
    /// Whether a blank row comes just before it.
    pub after_blank: bool,
}

/// The extract's cells in one column.
#[derive(Debug, Clone, Default)]
pub struct Column {
    /// The kind of each cell.
    pub kinds: Vec<Kind>,
    /// The number in each, or 0.
    pub values: Vec<f64>,
    /// The mark under which those were read from text, if they were.
    pub decimal: Option<Decimal>,
    texts: Texts,
}

impl Column {
    /// A column of text. Its numbers have the `likely` mark, unless the other reads more.
    pub fn of_texts(texts: Texts, likely: Decimal) -> Self {
        let kinds: Vec<Kind> = texts.iter().map(Kind::of_text).collect();
        let mut column = Self {
            values: vec![0.0; kinds.len()],
            kinds,
            decimal: Some(likely),
            texts,
        };
        let (mut numbers, stumbled) = column.numbers(likely);
        if stumbled {
            let other = [Decimal::Comma, Decimal::Point][likely as usize];
            let (others, _) = column.numbers(other);
            if others.len() > numbers.len() {
                (numbers, column.decimal) = (others, Some(other));
            }
        }
        for (row, number) in numbers {
            (column.kinds[row], column.values[row]) = (Kind::Number, number);
        }
        column
    }

    /// The rows that hold numbers under this `mark`, and whether others might under the other.
    fn numbers(&self, mark: Decimal) -> (Vec<(usize, f64)>, bool) {
        // Once one id or date has been tried, those like it need not be.
        let (mut numbers, mut stumbled, mut tried) = (Vec::new(), false, Kind::Words);
        for (row, &kind) in self.kinds.iter().enumerate() {
            if !matches!(kind, Kind::Code(_)) || kind == tried {
                continue;
            }
            let cell = self.text(row);
            // No currency has so many letters.
            if cell.bytes().filter(u8::is_ascii_alphabetic).count() > 4 {
                continue;
            }
            let is_id = || cell.starts_with(char::is_alphabetic) && number_in(cell).is_none();
            match mark.parse(cell).filter(|x| x.is_finite() && !is_id()) {
                Some(number) => numbers.push((row, number)),
                None if cell.contains([',', '.']) => stumbled = true,
                None => tried = kind,
            }
        }
        (numbers, stumbled)
    }

    /// A column of numbers, with NaN for those that are missing.
    pub fn of_numbers(numbers: impl Iterator<Item = f64> + Clone) -> Self {
        let kind = |number: f64| match number {
            _ if number.is_finite() => Kind::Number,
            _ if number.is_nan() => Kind::Blank,
            _ => Kind::Missing,
        };
        let value = |number: f64| if number.is_finite() { number } else { 0.0 };
        Self {
            kinds: numbers.clone().map(kind).collect(),
            values: numbers.map(value).collect(),
            ..Self::default()
        }
    }

    /// A column of other things, such as dates, of which all that counts is whether each is there.
    pub fn of_others(present: impl Iterator<Item = bool>) -> Self {
        let kind = |present| if present { Kind::Code(0) } else { Kind::Blank };
        let kinds: Vec<Kind> = present.map(kind).collect();
        Self {
            values: vec![0.0; kinds.len()],
            kinds,
            ..Self::default()
        }
    }

    /// The text of every cell, and none if the column was not made of text.
    pub fn texts(&self) -> impl Iterator<Item = &[u8]> {
        self.texts.iter()
    }

    /// The text of a cell, which is empty if the column was not made of text.
    pub fn text(&self, row: usize) -> &str {
        text_of(self.texts.get(row))
    }
}

/// Some rows of a table, in order.
#[derive(Debug, Clone, Default)]
pub struct Extract {
    /// The number of records in the whole table.
    pub records: usize,
    /// Where each row is.
    pub places: Vec<Place>,
    /// Their cells.
    pub columns: Vec<Column>,
}

impl Extract {
    /// Gives the cells that a `sheet` holds as numbers their true values. One that shows as an id
    /// stays a code.
    pub(crate) fn correct(&mut self, sheet: &Stated) {
        for (j, column) in self.columns.iter_mut().enumerate() {
            // A format gives a prefix to all of some ids, but only to the whole ones among amounts.
            let is_fraction = |place: &Place| {
                sheet
                    .number(place.line, j)
                    .is_some_and(|it| it.fract() != 0.0)
            };
            let has_amounts = self.places.iter().any(is_fraction);
            for (row, place) in self.places.iter().enumerate() {
                if let Some(value) = sheet.number(place.line, j)
                    && (has_amounts || number_in(column.text(row)).is_some())
                {
                    (column.kinds[row], column.values[row]) = (Kind::Number, value);
                }
            }
        }
    }

    /// The extract of a file's first `rows`, as if they were all.
    pub fn of_rows(rows: &[Row], columns: usize) -> Result<Self> {
        let place = |(index, row): (usize, &Row)| Place {
            index,
            line: row.line,
            after_blank: row.after_blank,
        };
        let column = |j: usize| {
            let (mut column, none) = (Column::default(), String::new());
            for row in rows {
                column
                    .texts
                    .push(row.cells.get(j).unwrap_or(&none).as_bytes())?;
                column.kinds.push(*row.kinds.get(j).unwrap_or(&Kind::Blank));
                column.values.push(0.0);
            }
            Ok(column)
        };
        Ok(Self {
            records: rows.len(),
            places: rows.iter().enumerate().map(place).collect(),
            columns: (0..columns).map(column).collect::<Result<_>>()?,
        })
    }
}

/// A hash of a row's cells, without regard to the case of ASCII letters or to space around them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct RowHash(pub u64);

impl RowHash {
    /// Adds a cell that is given by its bits.
    #[inline]
    pub fn add_bits(&mut self, bits: u64) {
        let product = u128::from(self.0 ^ bits ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    /// Adds a cell of text.
    #[inline]
    pub fn add_text(&mut self, text: &[u8]) {
        let text = text.trim_ascii();
        for piece in text.chunks(8) {
            let add = |word, byte: &u8| word << 8 | u64::from(byte.to_ascii_lowercase());
            self.add_bits(piece.iter().fold(0, add));
        }
        self.add_bits(text.len() as u64);
    }
}
