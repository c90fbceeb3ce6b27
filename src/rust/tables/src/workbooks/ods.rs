//! OpenDocument, in which one element may stand for a billion cells. So its size is worked out
//! before calamine unfolds it.

use super::book::{Loaded, MAX_CELLS, Notes, damaged, no_workbook, protected, too_many_cells};
use super::grid::{MAX_TEXT, cell_name};
use super::package::{Node, Package, attribute};
use crate::{Error, Result, Watch};
use calamine::{Ods, OdsError};
use fairdraw_core::memory::{ensure_room, push};
use quick_xml::events::BytesStart;
use rustc_hash::FxHashSet;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::rc::Rc;

/// calamine drops the rows after these without a word.
const MAX_ROWS: u64 = 1 << 20;

pub fn open(path: &Path, watch: &mut Watch) -> Result<Loaded<Ods<BufReader<File>>>> {
    let mut package = Package::open(path, watch)?;
    if !package.has("META-INF/manifest.xml") {
        return Err(no_workbook());
    }
    package.walk("META-INF/manifest.xml", watch, |node| match node {
        Node::Open("encryption-data", _) => Err(protected()),
        _ => Ok(()),
    })?;
    let mut survey = Survey::default();
    package.walk("content.xml", watch, |node| survey.visit(node))?;
    ensure_room(u128::from(160 * survey.cells + 3 * survey.bytes))?;
    let reader = calamine::open_workbook(path).map_err(|error| match error {
        OdsError::InvalidMime(_) | OdsError::Io(_) => no_workbook(),
        _ => damaged(error),
    })?;
    let notes = survey.sheets;
    Ok(Loaded { reader, notes })
}

#[derive(Default)]
struct Survey {
    sheets: Vec<Notes>,
    /// The cells that calamine will hold for the sheets that have ended, and the bytes of text.
    cells: u64,
    bytes: u64,
    /// How many tables are open. A drawing in a cell may have its own.
    depth: usize,
    sheet: Sheet,
    cell: Cell,
}

#[derive(Default)]
struct Sheet {
    notes: Notes,
    /// Where the next cell is, and how many rows this one stands for.
    row: u64,
    column: u64,
    rows: u64,
    /// How far the cells that hold something reach.
    height: u64,
    width: u64,
    /// The cells before each row's last, which are unfolded even if they are empty.
    unfolded: u64,
    /// The columns in which some number shows with a leading zero.
    padded: FxHashSet<u32>,
}

#[derive(Default)]
struct Cell {
    columns: u64,
    formula: bool,
    typed: bool,
    /// Its value, if that is a whole number.
    whole: Option<u64>,
    /// The text that shows.
    shown: Option<String>,
    /// Whether text now belongs to a comment or lies between paragraphs.
    in_comment: bool,
    in_paragraph: bool,
}

fn repeats(tag: &BytesStart, name: &str) -> u64 {
    let count = attribute(tag, name).and_then(|count| count.parse::<u64>().ok());
    count.unwrap_or(1).min(1 << 24)
}

impl Survey {
    fn visit(&mut self, node: Node) -> Result<()> {
        let (sheet, cell) = (&mut self.sheet, &mut self.cell);
        match node {
            Node::Open("table", _) => self.depth += 1,
            Node::Close("table") => self.end_table()?,
            _ if self.depth != 1 => (),
            Node::Open("table-row", tag) => sheet.start_row(tag)?,
            Node::Close("table-row") => {
                sheet.row += sheet.rows;
                sheet.unfolded += sheet.column.saturating_sub(cell.columns).min(1 << 14);
            }
            Node::Open("table-cell" | "covered-table-cell", tag) => *cell = Cell::of(tag),
            Node::Close("table-cell" | "covered-table-cell") => self.end_cell()?,
            Node::Open("annotation", _) => cell.in_comment = true,
            Node::Close("annotation") => cell.in_comment = false,
            Node::Open("p", _) if !cell.in_comment => {
                cell.in_paragraph = true;
                cell.shown.get_or_insert_default();
            }
            Node::Close("p") => cell.in_paragraph = false,
            Node::Text(text) if cell.in_paragraph => {
                cell.shown.get_or_insert_default().push_str(text)
            }
            _ => (),
        }
        Ok(())
    }

    fn end_table(&mut self) -> Result<()> {
        self.depth = self.depth.saturating_sub(1);
        if self.depth > 0 {
            return Ok(());
        }
        self.check_size()?;
        let mut sheet = std::mem::take(&mut self.sheet);
        self.cells += sheet.cells();
        (sheet.notes.masks).retain(|place, _| sheet.padded.contains(&place.1));
        Ok(push(&mut self.sheets, sheet.notes)?)
    }

    fn end_cell(&mut self) -> Result<()> {
        let (sheet, cell) = (&mut self.sheet, &self.cell);
        sheet.column += cell.columns;
        if !cell.typed && !cell.formula {
            return Ok(());
        }
        sheet.height = sheet.row + sheet.rows;
        sheet.width = sheet.width.max(sheet.column);
        let length = cell.shown.as_ref().map_or(0, String::len) as u64;
        let bytes = length.saturating_mul(sheet.rows * cell.columns);
        self.bytes = self.bytes.saturating_add(bytes);
        self.check_size()?;
        self.sheet.note(&self.cell);
        Ok(())
    }

    fn check_size(&self) -> Result<()> {
        if self.cells.saturating_add(self.sheet.cells()) > MAX_CELLS {
            return Err(too_many_cells());
        }
        if self.bytes > MAX_TEXT || self.sheet.height > MAX_ROWS {
            return Err(Error::file(
                "has more than 1,048,576 rows or 1 GiB of text, the limits for an .ods \
                 workbook. Save the sheet as CSV.",
            ));
        }
        Ok(())
    }
}

impl Sheet {
    fn cells(&self) -> u64 {
        self.unfolded.max(self.height.saturating_mul(self.width))
    }

    fn start_row(&mut self, tag: &BytesStart) -> Result<()> {
        (self.column, self.rows) = (0, repeats(tag, "number-rows-repeated"));
        let hidden = attribute(tag, "visibility").is_some_and(|state| state != "visible");
        if hidden && self.row < MAX_ROWS {
            let rows = self.row as u32..(self.row + self.rows) as u32;
            push(&mut self.notes.hidden, rows)?;
        }
        Ok(())
    }

    /// Notes the cell that has just ended. The file has no format codes, so a mask is made from
    /// the text that shows.
    fn note(&mut self, cell: &Cell) {
        let rows = self.row as u32..self.height as u32;
        let columns = (self.column - cell.columns) as u32..self.column as u32;
        if !cell.typed && cell.shown.is_none() {
            let name = || cell_name((rows.start, columns.start));
            self.notes.uncalculated.get_or_insert_with(name);
        }
        let Some((whole, shown)) = cell.whole.zip(cell.shown.as_deref()) else {
            return;
        };
        let digits: String = shown.chars().filter(char::is_ascii_digit).collect();
        if digits.parse() != Ok(whole) || shown == whole.to_string() {
            return;
        }
        if whole > 0 && digits.starts_with('0') {
            self.padded.extend(columns.clone());
        }
        let part = |c: char| match c {
            '0'..='9' => "0".into(),
            _ => format!("\\{c}"),
        };
        let mask: Rc<str> = shown.chars().map(part).collect::<String>().into();
        for row in rows {
            let masks = columns.clone().map(|column| ((row, column), mask.clone()));
            self.notes.masks.extend(masks);
        }
    }
}

impl Cell {
    fn of(tag: &BytesStart) -> Self {
        let kind = attribute(tag, "value-type");
        let value = attribute(tag, "value").filter(|_| kind.as_deref() == Some("float"));
        Self {
            columns: repeats(tag, "number-columns-repeated"),
            formula: attribute(tag, "formula").is_some(),
            typed: kind.is_some(),
            whole: value.and_then(|value| value.parse().ok()),
            ..Self::default()
        }
    }
}
