//! OpenDocument, in which one element may stand for a billion cells. Only the cells that hold
//! something are unfolded.

mod cells;
mod rows;
mod styles;

use super::book::{Book, Notes, is_filled, no_workbook, protected};
use super::formula;
use super::grid::Grid;
use super::package::{Node, Package};
use crate::{Error, Result, Watch};
use calamine::{Sheet, SheetType, SheetVisible};
use fairdraw_core::memory::push;
use rows::{Row, Step, Walk};
use std::path::Path;
use styles::Styles;

/// The most cells that may hold something in the sheet that is read.
const MAX_CELLS: u64 = 20_000_000;

pub struct Workbook {
    package: Package,
    styles: Styles,
    sheets: Vec<Sheet>,
    /// For each sheet, the cells that hold something, and whether any is more than white space.
    contents: Vec<(u64, bool)>,
}

pub fn open(path: &Path, watch: &mut Watch) -> Result<Workbook> {
    let mut package = Package::open(path, watch)?;
    if !package.has("content.xml") {
        return Err(no_workbook());
    }
    if package.has("META-INF/manifest.xml") {
        package.walk("META-INF/manifest.xml", watch, |node| match node {
            Node::Open("encryption-data", _) => Err(protected()),
            _ => Ok(()),
        })?;
    }
    let (mut styles, mut walk) = (Styles::default(), Walk::default());
    if package.has("styles.xml") {
        package.walk("styles.xml", watch, |node| {
            styles.visit(&node);
            Ok(())
        })?;
    }
    let (mut sheets, mut contents) = (Vec::new(), Vec::<(u64, bool)>::new());
    package.walk("content.xml", watch, |node| {
        styles.visit(&node);
        match (walk.visit(&node)?, contents.last_mut()) {
            (Step::Sheet { name, style }, _) => {
                let visible = match styles.hides(&style) {
                    true => SheetVisible::Hidden,
                    false => SheetVisible::Visible,
                };
                let typ = SheetType::WorkSheet;
                push(&mut sheets, Sheet { name, typ, visible })?;
                push(&mut contents, (0, false))?;
            }
            (Step::Row(row), Some((count, has_data))) => {
                for (columns, cell) in &row.cells {
                    *count = count.saturating_add(columns.len() as u64 * row.rows.len() as u64);
                    *has_data |= cell.formula.is_some() || is_filled(&cell.data);
                }
            }
            _ => (),
        }
        Ok(())
    })?;
    if sheets.is_empty() {
        return Err(no_workbook());
    }
    Ok(Workbook {
        package,
        styles,
        sheets,
        contents,
    })
}

impl Book for Workbook {
    fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    fn has_data(&mut self, sheet: usize, _: &mut Watch) -> Result<bool> {
        Ok(self.contents[sheet].1)
    }

    fn read(&mut self, sheet: usize, grid: &mut Grid, watch: &mut Watch) -> Result<Notes> {
        if self.contents[sheet].0 > MAX_CELLS {
            return Err(Error::file(
                "has a sheet with more than 20 million cells that hold something, the limit for \
                 an .ods workbook. Save the sheet as .xlsx or CSV.",
            ));
        }
        let (mut walk, mut notes, mut begun) = (Walk::default(), Notes::default(), 0);
        let (styles, name) = (&self.styles, &self.sheets[sheet].name);
        self.package
            .walk_with("content.xml", watch, &mut |node, watch| {
                match walk.visit(&node)? {
                    Step::Sheet { .. } => begun += 1,
                    Step::Row(row) if begun == sheet + 1 && !row.cells.is_empty() => {
                        note(&row, styles, name, &mut notes)?;
                        unfold(&row, styles, grid, watch)?;
                    }
                    _ => (),
                }
                Ok(())
            })?;
        Ok(notes)
    }
}

fn note(row: &Row, styles: &Styles, sheet: &str, notes: &mut Notes) -> Result<()> {
    if row.hidden || styles.hides(&row.style) {
        push(&mut notes.hidden, row.rows.clone())?;
    }
    for (columns, cell) in &row.cells {
        let (address, text) = ((row.rows.start, columns.start), cell.formula.as_deref());
        if cell.uncalculated {
            notes.uncalculated.get_or_insert(address);
        }
        if let Some(summary) = text.and_then(|text| formula::summary(text, address, sheet, &[])) {
            push(&mut notes.summaries, summary)?;
        }
    }
    Ok(())
}

fn unfold(row: &Row, styles: &Styles, grid: &mut Grid, watch: &mut Watch) -> Result<()> {
    let cells = Vec::from_iter(row.cells.iter().map(|cell| cell.1.as_seen(styles)));
    for number in row.rows.clone() {
        for ((columns, _), cell) in row.cells.iter().zip(&cells) {
            for column in columns.clone() {
                grid.add((number, column), cell)?;
                watch.tick(16)?;
            }
        }
    }
    Ok(())
}
