//! A cell's value and text, the same from every format.

use super::format::{Format, could_be_id};
use crate::csv::write_double;
use calamine::{Data, ExcelDateTime};
use std::borrow::Cow;

const DAY: f64 = 86_400_000.0;

/// How a number is shown.
#[derive(Clone, Copy)]
pub enum Look<'a> {
    /// As a quantity, or in no way that is known.
    Plain,
    /// In this format.
    Format(&'a Format),
    /// As this text, in a format for ids.
    Id(&'a str),
}

/// A cell as the file has it.
pub struct Cell<'a> {
    pub data: &'a Data,
    pub look: Look<'a>,
    /// Whether a formula gave it.
    pub computed: bool,
}

impl<'a> Cell<'a> {
    /// Its text with this decimal `mark`, and its number if it is one.
    pub fn read(&self, mark: char) -> (Cow<'a, str>, Option<f64>) {
        let numeric = matches!(self.look, Look::Format(format) if format.is_numeric());
        let text = match self.data {
            Data::Int(value) => return self.number(*value as f64, mark),
            Data::Float(value) => return self.number(*value, mark),
            Data::DateTime(time) => match serial(time).filter(|_| !numeric) {
                Some(text) => text.into(),
                None => return self.number(time.as_f64(), mark),
            },
            Data::Empty => "".into(),
            Data::String(text) if text.contains('\0') => text.replace('\0', "\u{fffd}").into(),
            Data::String(text) => text.into(),
            Data::Bool(true) => "TRUE".into(),
            Data::Bool(false) => "FALSE".into(),
            Data::DateTimeIso(text) => iso_date(text).into(),
            Data::DurationIso(text) => iso_duration(text).map_or(text.into(), Cow::from),
            Data::Error(error) => error.to_string().replace('\0', "").into(),
        };
        (text, None)
    }

    fn number(&self, value: f64, mark: char) -> (Cow<'a, str>, Option<f64>) {
        let value = without_noise(value, self.computed);
        let id = match self.look {
            Look::Format(format) => format.id(value).map(Cow::from),
            Look::Id(text) if could_be_id(value) => Some(text.into()),
            _ => None,
        };
        let text = id.unwrap_or_else(|| decimal(value, mark).into());
        (text, value.is_finite().then_some(value))
    }
}

/// A spreadsheet shows 15 digits, and saves those as CSV. What lies beyond them is rounding error
/// if a formula left it, or if the number is otherwise whole.
fn without_noise(value: f64, computed: bool) -> f64 {
    let near_whole = (value - value.round()).abs() < 1e-14 * value.abs();
    if value.fract() == 0.0 || !(computed || near_whole) {
        return value;
    }
    let shown = format!("{value:.14e}").parse().unwrap_or(value);
    if computed || shown == value.round() {
        shown
    } else {
        value
    }
}

fn decimal(value: f64, mark: char) -> String {
    let mut bytes = Vec::new();
    write_double(&mut bytes, value);
    let marked = |byte| if byte == b'.' { mark } else { byte as char };
    bytes.into_iter().map(marked).collect()
}

/// Hours, minutes and seconds, and milliseconds if there are any.
fn clock(milliseconds: f64) -> String {
    let (sign, all) = (
        milliseconds.round() < 0.0,
        milliseconds.abs().round() as u64,
    );
    let (sign, seconds) = (if sign { "-" } else { "" }, all / 1000);
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    let whole = format!("{sign}{hours:02}:{minutes:02}:{:02}", seconds % 60);
    match all % 1000 {
        0 => whole,
        rest => format!("{whole}.{rest:03}"),
    }
}

fn date_and_time(date: &str, milliseconds: f64) -> String {
    match milliseconds.round() {
        0.0 => date.into(),
        _ => format!("{date} {}", clock(milliseconds)),
    }
}

/// `None` if the number is past the dates that a spreadsheet can show.
fn serial(time: &ExcelDateTime) -> Option<String> {
    const YEAR_10000: f64 = 2_958_466.0;
    let days = time.as_f64();
    if time.is_duration() || (0.0..1.0).contains(&days) {
        return Some(clock(days * DAY));
    }
    (1.0..YEAR_10000).contains(&days).then(|| {
        let (year, month, day, ..) = time.to_ymd_hms_milli();
        let date = format!("{year:04}-{month:02}-{day:02}");
        date_and_time(&date, (days.fract() * DAY).round() % DAY)
    })
}

/// A time such as `13:45:00.5` in milliseconds, if `ends` are what follow its three parts.
fn milliseconds(time: &str, ends: &[char]) -> Option<f64> {
    let mut parts = time.split_terminator(ends).map(str::parse::<f64>);
    let mut next = || parts.next()?.ok();
    Some(1000.0 * (3600.0 * next()? + 60.0 * next()? + next()?))
}

fn iso_date(text: &str) -> String {
    let tidy = |(date, time)| {
        let time = milliseconds(time, &[':', 'Z']).filter(|time| time.round() < DAY)?;
        Some(date_and_time(date, time))
    };
    let tidied = text.split_once('T').and_then(tidy);
    tidied.unwrap_or_else(|| text.into())
}

fn iso_duration(text: &str) -> Option<String> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1.0, text), |it| (-1.0, it));
    let time = milliseconds(unsigned.strip_prefix("PT")?, &['H', 'M', 'S'])?;
    Some(clock(sign * time))
}
