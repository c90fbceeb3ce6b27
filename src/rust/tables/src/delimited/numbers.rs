//! Reads numbers whose decimal mark is a point or a comma, and works out which.

mod money;

use super::excerpt;
use crate::{Error, Message, Result};
use fairdraw_core::memory::push;
use money::Money;

/// A decimal mark. The other one may separate thousands, as may a space or an apostrophe.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

const MARKS: [Decimal; 2] = [Decimal::Point, Decimal::Comma];

impl Decimal {
    /// The double nearest to `text`, or NaN if it is empty or `NA`. It may be plain, grouped in
    /// thousands, or money.
    pub fn parse(self, text: &str) -> Option<f64> {
        self.read(text).map(|(value, _)| value)
    }

    /// The value, and the currency if there is one.
    #[inline]
    fn read(self, text: &str) -> Option<(f64, Option<String>)> {
        match self.short(text.as_bytes()) {
            Some(value) => Some((value, None)),
            None => self.read_any(text),
        }
    }

    /// Up to 15 digits and a mark. Both sides of the division are exact, so it rounds correctly.
    #[inline]
    fn short(self, text: &[u8]) -> Option<f64> {
        if text.len() > 15 || !text.first()?.is_ascii_digit() {
            return None;
        }
        let (mut whole, mut scale) = (0, 0);
        for &byte in text {
            match byte {
                b'0'..=b'9' => (whole, scale) = (10 * whole + i64::from(byte - b'0'), 10 * scale),
                _ if scale == 0 && byte == self.marks().0 as u8 => scale = 1i64,
                _ => return None,
            }
        }
        Some(whole as f64 / scale.max(1) as f64)
    }

    fn read_any(self, text: &str) -> Option<(f64, Option<String>)> {
        let text = text.trim_matches(|c| c <= ' ' || c == '\u{a0}');
        if text.is_empty() || text == "NA" {
            return Some((f64::NAN, None));
        }
        match self.plain(text).or_else(|| self.grouped(text)) {
            Some(value) => Some((value, None)),
            None => self.money(text),
        }
    }

    /// This mark, and the other.
    fn marks(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    fn plain(self, text: &str) -> Option<f64> {
        let mark = self.marks().0 as u8;
        let fits = |byte| byte == mark || matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'e' | b'E');
        match self {
            _ if !text.bytes().all(fits) => None,
            Self::Comma if text.contains(',') => text.replace(',', ".").parse().ok(),
            _ => text.parse().ok(),
        }
    }

    fn grouped(self, text: &str) -> Option<f64> {
        let (mark, other) = self.marks();
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
        let spacer = whole.chars().find(|c| !c.is_ascii_digit());
        let spacer = spacer.filter(|&c| c == other || " '\u{a0}\u{202f}\u{2019}".contains(c))?;
        let groups: Vec<&str> = whole.split(spacer).collect();
        let [first, middle @ .., last] = &groups[..] else {
            return None;
        };
        let in_runs_of =
            |run| (1..=run).contains(&first.len()) && middle.iter().all(|group| group.len() == run);
        let fits = (in_runs_of(3) || spacer == ',' && in_runs_of(2))
            && last.len() == 3
            && !first.starts_with('0')
            && groups.iter().chain([&fraction]).all(|part| digits(part));
        fits.then(|| format!("{sign}{}.{fraction}", groups.concat()).parse().ok())?
    }

    fn money(self, text: &str) -> Option<(f64, Option<String>)> {
        let money = Money::of(text)?;
        let size = match money.amount {
            "" => 0.0,
            amount if amount.contains(['e', 'E']) => return None,
            amount => self.plain(amount).or_else(|| self.grouped(amount))?,
        };
        let value = if money.negative { 0.0 - size } else { size };
        Some((value, money.currency))
    }
}

fn digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number in `text` under either mark, for a cell of a column that may hold anything. There a
/// lone dash is no number, and nor is an id such as `R12`.
pub fn number_in(text: &str) -> Option<f64> {
    let (value, currency) = MARKS.iter().find_map(|mark| mark.read(text))?;
    let doubtful = match currency {
        Some(_) => text.trim().bytes().all(|byte| byte.is_ascii_alphanumeric()),
        None => !text.bytes().any(|byte| byte.is_ascii_digit()),
    };
    (!doubtful).then_some(value)
}

pub fn is_number(text: &str) -> bool {
    number_in(text).is_some()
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
    counts: bool,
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
            counts: false,
            currencies: vec![None; columns],
            foreign: None,
        }
    }

    /// Says whether the numbers are counts, which settles that `1,200` is not a fraction.
    pub fn of_counts(self, counts: bool) -> Self {
        Self { counts, ..self }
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
        let whole = |mark| self.counts && !values(mark).any(|value| value.fract().abs() > 0.0);
        let as_thousands = MARKS[usize::from(text.contains('.'))];
        let currency = Money::of(text).and_then(|money| money.currency);
        let some_unmarked = || {
            let mut pairs = values(Decimal::Point).zip(values(Decimal::Comma));
            pairs.any(|(point, comma)| point == comma)
        };
        match (MARKS.map(whole), currency) {
            ([true, false], _) => Some(Decimal::Point),
            ([false, true], _) => Some(Decimal::Comma),
            (_, None) if commas && text.contains('.') => Some(Decimal::Point),
            // A column formatted with three decimals has them in every cell.
            ([true, true], _) if some_unmarked() => Some(as_thousands),
            (_, Some(_)) if text.contains(',') && money::has_english_sign(text) => {
                Some(Decimal::Point)
            }
            _ => None,
        }
    }
}
