//! Reads a number whose decimal mark is a point or a comma.

pub mod money;

use money::Money;

/// A decimal mark. The other one may separate thousands, as may a space or an apostrophe.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

pub const MARKS: [Decimal; 2] = [Decimal::Point, Decimal::Comma];

impl Decimal {
    /// The double nearest to `text`, or NaN if it is empty or `NA`. It may be plain, grouped in
    /// thousands, or money.
    pub fn parse(self, text: &str) -> Option<f64> {
        self.read(text).map(|(value, _)| value)
    }

    /// The value, and the currency if there is one.
    #[inline]
    pub(super) fn read(self, text: &str) -> Option<(f64, Option<String>)> {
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
