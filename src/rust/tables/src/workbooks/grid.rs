//! A sheet's cells as CSV, and what is stated of them. Only cells that hold something take room.

use super::values::Cell;
use crate::csv::{Guard, write_text};
use crate::delimited::{Decimal, is_blank};
use crate::stated::{Address, Stated, cell_name};
use crate::text::line_endings;
use crate::{Error, Message, Result, Watch};
use calamine::Data;
use fairdraw_core::memory::{push, reserved};
use std::io::{self, Write};

/// The most bytes of CSV.
const MAX_TEXT: u64 = 1 << 30;
/// The most rows and columns that a spreadsheet program has.
pub const EDGE: Address = (1 << 24, 1 << 14);

/// A row's cells from the `first` column that holds something to the `last`.
struct Row {
    number: u32,
    first: u32,
    last: u32,
    /// Where it starts in the text.
    start: u32,
}

/// The cells of a sheet.
pub struct Grid {
    mark: char,
    text: Vec<u8>,
    rows: Vec<Row>,
    /// The first column that holds something, and the cell that is furthest right.
    left: u32,
    right: Address,
    pub(super) stated: Stated,
    /// For each line break within a cell, its row from 1.
    pub breaks: Vec<i32>,
    /// Whether a spreadsheet would run some of the text as a formula, were it opened as CSV.
    pub risky: bool,
}

impl Grid {
    pub(super) fn new(mark: char) -> Self {
        Self {
            mark,
            text: Vec::new(),
            rows: Vec::new(),
            left: u32::MAX,
            right: (0, 0),
            stated: Stated::default(),
            breaks: Vec::new(),
            risky: false,
        }
    }

    /// The rows that hold something, from 0.
    pub(super) fn rows(&self) -> impl Iterator<Item = u32> {
        self.rows.iter().map(|row| row.number)
    }

    /// Adds the next cell in reading order.
    pub(super) fn add(&mut self, place: Address, cell: &Cell) -> Result<()> {
        let (text, number) = cell.read(self.mark);
        if text.is_empty() {
            return Ok(());
        }
        let is_number = |mark: Decimal| mark.parse(&text).is_some();
        self.risky |= Guard::Formulas.applies_to(text.as_bytes())
            && !is_number(Decimal::Point)
            && !is_number(Decimal::Comma);
        let commas = self.move_to(place)?;
        if text.contains('\0') {
            return Err(Error::file(format!(
                "has a NUL character in cell {}, so it is not text. Correct that cell.",
                cell_name(place)
            )));
        }
        self.note(place, cell.data, &text, number)?;
        let more = commas + 2 * text.len() + 2;
        reserved::<u8>(self.text.try_reserve(more), self.text.len() + more)?;
        self.text.resize(self.text.len() + commas, b',');
        write_text(&mut self.text, text.as_bytes());
        for _ in 0..line_endings(0, text.as_bytes()) {
            push(&mut self.breaks, place.0 as i32 + 1)?;
        }
        let spanned = self.rows.len() as u64 * u64::from(self.right.1 - self.left + 1);
        if spanned.max(self.text.len() as u64) > MAX_TEXT {
            return Err(Error::file(format!(
                "has a sheet of more than 1 GiB as text, the limit. It reaches right to \
                 {}. Delete any stray cell, or save the sheet as CSV.",
                cell_name(self.right)
            )));
        }
        Ok(())
    }

    fn note(&mut self, place: Address, data: &Data, text: &str, number: Option<f64>) -> Result<()> {
        let (stated, (row, column)) = (&mut self.stated, place);
        stated.left = self.left;
        if let Some(number) = number {
            push(&mut stated.numbers, (place, number))?;
        }
        if let Data::Error(_) = data {
            push(&mut stated.errors, row)?;
            (stated.first_error).get_or_insert_with(|| (place, text.into()));
        }
        match stated.filled.last_mut() {
            _ if is_blank(text.as_bytes()) => (),
            Some((last, columns)) if *last == row => columns.end = column + 1,
            _ => push(&mut stated.filled, (row, column..column + 1))?,
        }
        Ok(())
    }

    /// Gives the number of commas that lead to `place`.
    fn move_to(&mut self, place @ (number, column): Address) -> Result<usize> {
        let last = self.rows.last().map(|row| (row.number, row.last));
        if Some(place) <= last || number >= EDGE.0 || column >= EDGE.1 {
            return Err(Error::file(format!(
                "is a workbook whose cell {} is out of place. Open it in a spreadsheet \
                 program and save it anew.",
                cell_name(place)
            )));
        }
        self.left = self.left.min(column);
        if column > self.right.1 {
            self.right = place;
        }
        if let Some(row) = self.rows.last_mut().filter(|row| row.number == number) {
            return Ok((column - std::mem::replace(&mut row.last, column)) as usize);
        }
        let row = Row {
            number,
            first: column,
            last: column,
            start: self.text.len() as u32,
        };
        push(&mut self.rows, row)?;
        Ok(0)
    }

    /// Writes every row from the sheet's first, and the columns that lie between its outermost
    /// cells. An empty row is an empty line.
    pub fn write(&self, out: &mut impl Write, watch: &mut Watch) -> Result<()> {
        let unwritten = |error: io::Error| {
            Error::Invalid(Message::around(
                "Cannot write a copy of ",
                format!("'s sheet: {error}."),
            ))
        };
        let (mut line, mut next) = (Vec::new(), 0);
        for (i, row) in self.rows.iter().enumerate() {
            let following = self.rows.get(i + 1);
            let end = following.map_or(self.text.len(), |row| row.start as usize);
            let run = |byte, count: u32| std::iter::repeat_n(byte, count as usize);
            line.clear();
            line.extend(run(b'\n', row.number - next).chain(run(b',', row.first - self.left)));
            line.extend(&self.text[row.start as usize..end]);
            line.extend(run(b',', self.right.1 - row.last).chain([b'\n']));
            out.write_all(&line).map_err(unwritten)?;
            watch.tick(line.len() / 8)?;
            next = row.number + 1;
        }
        out.flush().map_err(unwritten)
    }
}
