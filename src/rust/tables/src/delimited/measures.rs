//! Reads columns of numbers, and works out their decimal mark.

use super::excerpt;
use super::numbers::money::{self, Money};
use super::numbers::{Decimal, MARKS, is_number};
use crate::{Error, Message, Result};
use fairdraw_core::memory::push;

/// What some numbers stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Sense {
    /// Sizes, or money.
    #[default]
    Amounts,
    /// Things in batches, which settles that `1,200` is not a fraction.
    Counts,
    /// Priorities or entries. Only in accounts is `(1)` negative, or a dash zero.
    Ranks,
}

/// A cell that a message may have to name.
struct Witness {
    record: usize,
    place: Message,
    text: String,
}

impl Witness {
    fn refuse(&self, what: &str) -> Error {
        let (place, text) = (self.place.clone(), excerpt(&self.text));
        Error::Invalid(place.and(format!("is {text}, which {what}")))
    }
}

/// Columns of numbers, read under both marks until it is clear which the file uses.
pub struct Numbers {
    /// For each mark, each column. They stop growing at the first cell that the mark cannot read.
    values: [Vec<Vec<f64>>; 2],
    failure: [Option<Witness>; 2],
    ambiguous: Option<Witness>,
    given: Option<Decimal>,
    sense: Sense,
    /// The first cell that is written as in accounts, though it is no money.
    accounting: Option<Witness>,
    /// For each mark, whether it would misread the text of a cell that is known to be a number.
    misread: [bool; 2],
    /// For each column, the first currency.
    currencies: Vec<Option<String>>,
    /// The first cell in another currency, and its column.
    foreign: Option<(Witness, usize)>,
}

impl Numbers {
    /// So many columns, with the `given` mark if there is one.
    pub fn new(columns: usize, given: Option<Decimal>) -> Self {
        Self {
            values: [(); 2].map(|()| vec![Vec::new(); columns]),
            failure: [None, None],
            ambiguous: None,
            given,
            sense: Sense::Amounts,
            accounting: None,
            misread: [false; 2],
            currencies: vec![None; columns],
            foreign: None,
        }
    }

    /// Says what the numbers stand for.
    pub fn of(self, sense: Sense) -> Self {
        Self { sense, ..self }
    }

    /// Adds a cell that a workbook holds as a number. Its `text` says nothing of the mark.
    pub fn add_known(&mut self, column: usize, value: f64, text: &str) -> Result<()> {
        for (i, mark) in MARKS.into_iter().enumerate() {
            self.misread[i] = self.misread[i] || mark.read(text) != Some((value, None));
            if self.failure[i].is_none() {
                push(&mut self.values[i][column], value)?;
            }
        }
        Ok(())
    }

    /// For each mark, whether the cells' text alone would give other numbers.
    pub fn misread(&self) -> [bool; 2] {
        self.misread
    }

    /// Adds a cell of this `record`. `place` says where it is, as the start of a sentence.
    pub fn add(
        &mut self,
        record: usize,
        column: usize,
        text: &str,
        place: impl Fn() -> Message,
    ) -> Result<()> {
        let witness = || Witness {
            record,
            place: place(),
            text: text.into(),
        };
        let mut read = [f64::NAN; 2];
        for (i, mark) in MARKS.into_iter().enumerate() {
            if self.failure[i].is_some() || self.given.is_some_and(|given| given != mark) {
                continue;
            }
            match mark.read(text) {
                Some((value, None)) => read[i] = value,
                Some((value, Some(currency))) => {
                    read[i] = value;
                    let first = self.currencies[column].get_or_insert_with(|| currency.clone());
                    if *first != currency && self.foreign.is_none() {
                        self.foreign = Some((witness(), column));
                    }
                }
                None => self.failure[i] = Some(witness()),
            }
            push(&mut self.values[i][column], read[i])?;
        }
        if self.sense == Sense::Ranks && self.accounting.is_none() && is_accounting(text) {
            self.accounting = Some(witness());
        }
        if (read[0] - read[1]).abs() > 0.0 && self.ambiguous.is_none() {
            self.ambiguous = Some(witness());
        }
        Ok(())
    }

    /// The mark, and the first `records` of each column. Where `commas` separate fields, a point
    /// that could be either is a decimal one. `remedy` says how to give the mark.
    pub fn finish(
        mut self,
        records: usize,
        commas: bool,
        remedy: &str,
    ) -> Result<(Decimal, Vec<Vec<f64>>)> {
        for column in self.values.iter_mut().flatten() {
            column.truncate(records);
        }
        let within = |cell: &&Witness| cell.record < records;
        let [point, comma] = [0, 1].map(|i| self.failure[i].as_ref().filter(within));
        let ambiguous = self.ambiguous.as_ref().filter(within);
        let mark = match (self.given, point, comma, ambiguous) {
            (Some(given), ..) => given,
            (None, None, None, Some(cell)) => self.settle(&cell.text, commas).ok_or_else(|| {
                cell.refuse(&format!(
                    "may have a decimal mark or one for thousands. {remedy}"
                ))
            })?,
            (None, None, ..) => Decimal::Point,
            // Blame the cell that stopped the mark that got further.
            (None, Some(point), Some(comma), _) if point.record >= comma.record => Decimal::Point,
            (None, Some(_), ..) => Decimal::Comma,
        };
        if let Some(cell) = [point, comma][mark as usize] {
            return Err(match is_number(&cell.text) {
                true => cell.refuse(&format!("has another decimal mark than expected. {remedy}")),
                false => cell.refuse("is not a number. Leave out any unit or remark."),
            });
        }
        if let Some(cell) = self.accounting.as_ref().filter(within) {
            return Err(cell.refuse(
                "is unclear. In an amount, brackets or a dash at the end make it negative, and a \
                 dash alone is zero. Write a plain number here.",
            ));
        }
        if let Some((cell, column)) = self.foreign.as_ref().filter(|(cell, _)| within(&cell)) {
            return Err(cell.refuse(&format!(
                "is in another currency than the {} above it. Convert all to one currency, \
                 written in one way.",
                excerpt(self.currencies[*column].as_deref().unwrap_or_default())
            )));
        }
        Ok((mark, std::mem::take(&mut self.values[mark as usize])))
    }

    /// The mark, if something other than the digits tells it. `text` is the first cell that the
    /// two marks read differently.
    fn settle(&self, text: &str, commas: bool) -> Option<Decimal> {
        let values = |mark: Decimal| self.values[mark as usize].iter().flatten();
        let counts = self.sense == Sense::Counts;
        let whole = |mark| counts && !values(mark).any(|value| value.fract().abs() > 0.0);
        let as_thousands = MARKS[usize::from(text.contains('.'))];
        let currency = Money::of(text).and_then(|money| money.currency);
        let some_unmarked = || {
            let mut pairs = values(Decimal::Point).zip(values(Decimal::Comma));
            pairs.any(|(point, comma)| point == comma)
        };
        match (MARKS.map(whole), currency) {
            ([true, false], _) => Some(Decimal::Point),
            ([false, true], _) => Some(Decimal::Comma),
            // A column formatted with three decimals has them in every cell.
            ([true, true], _) if some_unmarked() => Some(as_thousands),
            ([true, true], None) => None,
            (_, None) if commas && text.contains('.') => Some(Decimal::Point),
            (_, Some(_)) if text.contains(',') && money::has_english_sign(text) => {
                Some(Decimal::Point)
            }
            _ => None,
        }
    }
}

/// Whether a cell with no currency has brackets, or a dash that is not in front of digits.
fn is_accounting(text: &str) -> bool {
    let ends_in_digit = text.trim_end().ends_with(|c: char| c.is_ascii_digit());
    !ends_in_digit && Money::of(text).is_some_and(|money| money.currency.is_none())
}
