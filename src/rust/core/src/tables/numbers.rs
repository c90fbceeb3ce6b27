//! Reads numbers whose decimal mark is a point or a comma, and works out which.

use super::excerpt;
use crate::memory::push;
use crate::{Error, Result};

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
    /// The double nearest to `text`, or NaN if it is empty or `NA`.
    pub fn parse(self, text: &str) -> Option<f64> {
        let text = text.trim_matches(|c| c <= ' ' || c == '\u{a0}');
        if text.is_empty() || text == "NA" {
            return Some(f64::NAN);
        }
        let (mark, other) = if self == Self::Point {
            ('.', ',')
        } else {
            (',', '.')
        };
        let plain = |c: char| c.is_ascii_digit() || c == mark || "+-eE".contains(c);
        if text.chars().all(plain) {
            return match self {
                Self::Comma if text.contains(',') => text.replace(',', ".").parse().ok(),
                _ => text.parse().ok(),
            };
        }
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
        let spacer = whole.chars().find(|c| !c.is_ascii_digit());
        let spacer = spacer.filter(|&c| c == other || " '\u{a0}\u{202f}\u{2019}".contains(c))?;
        let groups: Vec<&str> = whole.split(spacer).collect();
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let grouped = (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..]
                .iter()
                .all(|group| group.len() == 3 && digits(group));
        let plain = format!("{sign}{}.{fraction}", groups.concat());
        plain.parse().ok().filter(|_| grouped && digits(fraction))
    }
}

/// The number in `text` under either mark.
pub fn number_in(text: &str) -> Option<f64> {
    MARKS
        .iter()
        .find_map(|mark| mark.parse(text))
        .filter(|value| !value.is_nan())
}

pub fn is_number(text: &str) -> bool {
    number_in(text).is_some()
}

/// A cell that a message may have to name.
struct Witness {
    record: usize,
    place: String,
    text: String,
}

/// Columns of numbers, read under both marks until it is clear which the file uses.
pub struct Numbers {
    /// For each mark, each column. They stop growing at the first cell that the mark cannot read.
    values: [Vec<Vec<f64>>; 2],
    failure: [Option<Witness>; 2],
    ambiguous: Option<Witness>,
    given: Option<Decimal>,
}

impl Numbers {
    /// So many columns, with the `given` mark if there is one.
    pub fn new(columns: usize, given: Option<Decimal>) -> Self {
        Self {
            values: [(); 2].map(|()| vec![Vec::new(); columns]),
            failure: [None, None],
            ambiguous: None,
            given,
        }
    }

    /// Adds a cell of this `record`. `place` says where it is, as the start of a sentence.
    pub fn add(
        &mut self,
        record: usize,
        column: usize,
        text: &str,
        place: impl Fn() -> String,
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
            match mark.parse(text) {
                Some(value) => read[i] = value,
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
        let counts = |witness: Option<Witness>| witness.filter(|cell| cell.record < records);
        let refuse = |cell: &Witness, what: &str| {
            Error::Invalid(format!(
                "{} is {}, which {what}",
                cell.place,
                excerpt(&cell.text)
            ))
        };
        let [point, comma] = self.failure.map(counts);
        let mark = match (self.given, &point, &comma, counts(self.ambiguous)) {
            (Some(given), ..) => given,
            (None, None, None, Some(cell)) if !commas || cell.text.contains(',') => {
                return Err(refuse(
                    &cell,
                    &format!("may have a decimal mark or one for thousands. {remedy}"),
                ));
            }
            (None, None, ..) => Decimal::Point,
            // Blame the cell that stopped the mark that got further.
            (None, Some(point), Some(comma), _) if point.record >= comma.record => Decimal::Point,
            (None, Some(_), ..) => Decimal::Comma,
        };
        if let Some(cell) = [point, comma][mark as usize].as_ref() {
            return Err(match is_number(&cell.text) {
                true => refuse(
                    cell,
                    &format!("has another decimal mark than expected. {remedy}"),
                ),
                false => refuse(
                    cell,
                    "is not a number. Leave out any unit or currency sign.",
                ),
            });
        }
        let mut columns = std::mem::take(&mut self.values[mark as usize]);
        columns
            .iter_mut()
            .for_each(|column| column.truncate(records));
        Ok((mark, columns))
    }
}
