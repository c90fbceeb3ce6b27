//! A cell's value as text, the same from every format.

use super::mask;
use crate::csv::write_double;
use calamine::{Data, ExcelDateTime};
use std::borrow::Cow;

const DAY: f64 = 86_400_000.0;

/// `format` is the cell's number format, and `mark` the decimal mark to use.
pub fn as_text<'a>(value: &'a Data, format: Option<&str>, mark: char) -> Cow<'a, str> {
    let number = |value: f64| {
        let padded = format.and_then(|format| mask::apply(format, value));
        padded.unwrap_or_else(|| decimal(value, mark)).into()
    };
    match value {
        Data::Empty => "".into(),
        Data::String(text) if text.contains('\0') => text.replace('\0', "\u{fffd}").into(),
        Data::String(text) => text.into(),
        Data::Int(value) => number(*value as f64),
        Data::Float(value) => number(*value),
        Data::Bool(true) => "TRUE".into(),
        Data::Bool(false) => "FALSE".into(),
        Data::DateTime(time) => serial(time).map_or_else(|| number(time.as_f64()), Cow::from),
        Data::DateTimeIso(text) => iso_date(text).into(),
        Data::DurationIso(text) => iso_duration(text).map_or(text.into(), Cow::from),
        Data::Error(error) => error.to_string().replace('\0', "").into(),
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
