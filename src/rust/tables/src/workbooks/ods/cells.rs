//! One cell of an .ods file.

use super::styles::Styles;
use crate::delimited::Decimal;
use crate::workbooks::format::could_be_id;
use crate::workbooks::package::{Node, attribute, attributes, number};
use crate::workbooks::values::{Cell, Look};
use crate::{Error, Result};
use calamine::{CellErrorType, Data};
use quick_xml::events::BytesStart;

/// The most bytes in a cell. A few bytes can stand for any number of spaces.
const MAX_TEXT: usize = 1 << 20;

/// What a cell holds.
pub struct Content {
    pub data: Data,
    pub formula: Option<String>,
    pub uncalculated: bool,
    pub style: Option<String>,
    /// The text that a number shows as.
    shown: String,
}

impl Content {
    pub fn as_seen<'a>(&'a self, styles: &Styles) -> Cell<'a> {
        let shown = self.shown.trim_matches(' ');
        // A style cannot say that a format is `0####`.
        let padded = shown.len() > 1 && shown.starts_with('0') && shown.parse::<u64>().is_ok();
        let by_style = || styles.makes_ids(self.style.as_ref()?);
        let is_id = |value| {
            let by_format = || by_style().unwrap_or_else(|| looks_like_id(shown, value));
            could_be_id(value) && shows_all(shown, value) && (padded || by_format())
        };
        Cell {
            data: &self.data,
            look: match self.data {
                Data::Float(value) if is_id(value) => Look::Id(shown),
                _ => Look::Plain,
            },
            computed: self.formula.is_some(),
        }
    }
}

/// Whether a whole number has all its digits in the text that it shows as.
fn shows_all(shown: &str, value: f64) -> bool {
    let mut shown = shown.chars();
    (value.abs().to_string().chars()).all(|digit| shown.any(|it| it == digit))
}

/// For a number whose format is not in the file: whether all its digits show, in a way that no
/// quantity does.
fn looks_like_id(shown: &str, value: f64) -> bool {
    let digits = String::from_iter(shown.chars().filter(char::is_ascii_digit));
    let is_amount = [Decimal::Point, Decimal::Comma].map(|mark| mark.parse(shown) == Some(value));
    let before_unit = shown.trim_end_matches(char::is_alphabetic).trim_end();
    let is_quantity = is_amount.contains(&true) || Decimal::Point.parse(before_unit) == Some(value);
    digits.parse() == Ok(value) && (value > 0.0 && digits.starts_with('0') || !is_quantity)
}

/// Gathers a cell, from its tag to its end.
pub struct Reader {
    /// What its attributes say that it holds.
    value: Option<Data>,
    is_error: bool,
    typed: bool,
    formula: Option<String>,
    style: Option<String>,
    /// Its paragraphs, if it has any.
    shown: Option<String>,
    /// How many elements are open in it, and how many were at the start of what is being passed
    /// over, and of the paragraph.
    depth: usize,
    passing: Option<usize>,
    paragraph: Option<usize>,
}

impl Reader {
    pub fn new(tag: &BytesStart) -> Self {
        let kinds = Vec::from_iter(attributes(tag, "value-type"));
        let text = |name| attribute(tag, name);
        let value = match kinds.first().map(String::as_str) {
            Some("string") => text("string-value").map(Data::String),
            Some("date") => text("date-value").map(Data::DateTimeIso),
            Some("time") => text("time-value").map(Data::DurationIso),
            Some("boolean") => text("boolean-value").map(|it| Data::Bool(is_true(&it))),
            _ => None,
        };
        let is_text = kinds.first().is_some_and(|kind| kind == "string");
        Self {
            value: value.or_else(|| number(tag, "value").filter(|_| !is_text).map(Data::Float)),
            is_error: kinds.iter().any(|kind| kind == "error"),
            typed: !kinds.is_empty(),
            formula: text("formula"),
            style: text("style-name"),
            shown: None,
            depth: 0,
            passing: None,
            paragraph: None,
        }
    }

    /// True once the cell has ended.
    pub fn visit(&mut self, node: &Node) -> Result<bool> {
        match *node {
            Node::Close(_) if self.depth == 0 => return Ok(true),
            Node::Close(_) => {
                self.depth -= 1;
                let is_open = |start: &usize| *start < self.depth;
                (self.passing, self.paragraph) =
                    (self.passing.filter(is_open), self.paragraph.filter(is_open));
            }
            Node::Open(name, tag) => {
                if self.passing.is_none() {
                    self.open(name, tag)?;
                }
                self.depth += 1;
            }
            Node::Text(text) if self.passing.is_none() => self.write(text, 1)?,
            Node::Text(_) => (),
        }
        Ok(false)
    }

    fn open(&mut self, name: &str, tag: &BytesStart) -> Result<()> {
        match name {
            "p" | "h" if self.paragraph.is_none() => {
                self.paragraph = Some(self.depth);
                return self.write("\n", self.shown.is_some().into());
            }
            "s" => return self.write(" ", number(tag, "c").unwrap_or(1)),
            "tab" => return self.write("\t", 1),
            "line-break" => return self.write("\n", 1),
            "list" | "list-item" => (),
            // A comment, a drawing, or a reading aid above the text.
            "annotation" | "frame" | "ruby-text" => self.passing = Some(self.depth),
            _ if self.paragraph.is_none() => self.passing = Some(self.depth),
            _ => (),
        }
        Ok(())
    }

    fn write(&mut self, text: &str, times: usize) -> Result<()> {
        if self.paragraph.is_some() {
            let shown = self.shown.get_or_insert_default();
            if text.len().saturating_mul(times) > MAX_TEXT - shown.len() {
                return Err(Error::file(
                    "has a cell of more than 1 MiB, the limit for an .ods workbook. Shorten it.",
                ));
            }
            *shown += &text.repeat(times);
        }
        Ok(())
    }

    /// `None` if it holds nothing.
    pub fn finish(self) -> Option<Content> {
        let uncalculated = self.formula.is_some() && !self.typed && self.shown.is_none();
        let mut shown = self.shown.unwrap_or_default();
        let data = match self.value {
            Some(Data::String(text)) if self.is_error && !text.is_empty() => error(text),
            _ if self.is_error => error(std::mem::take(&mut shown)),
            // LibreOffice saves another program's TRUE and FALSE so.
            Some(Data::Float(_)) if ["TRUE", "FALSE"].contains(&&*shown) => {
                Data::Bool(shown == "TRUE")
            }
            Some(value) => value,
            None => Data::String(std::mem::take(&mut shown)),
        };
        let is_empty = self.formula.is_none() && data == Data::String(String::new());
        (!is_empty).then_some(Content {
            data,
            formula: self.formula,
            uncalculated,
            style: self.style,
            shown,
        })
    }
}

fn is_true(text: &str) -> bool {
    text.eq_ignore_ascii_case("true") || text == "1"
}

fn error(text: String) -> Data {
    Data::Error(text.parse().unwrap_or(CellErrorType::Other(text)))
}
