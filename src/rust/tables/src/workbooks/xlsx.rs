//! Office Open XML, which calamine reads a cell at a time.

mod parts;
mod survey;

use super::book::{Book, Notes, damaged, is_filled};
use super::format::Format;
use super::grid::Grid;
use super::package::Package;
use super::values::{Cell, Look};
use crate::{Result, Watch};
use calamine::{Reader, Sheet, Xlsx};
use parts::Parts;
use std::io::Cursor;
use std::path::Path;
use survey::Survey;

pub struct Workbook {
    /// It knows each sheet by its number.
    reader: Xlsx<Cursor<Vec<u8>>>,
    package: Package,
    parts: Parts,
}

pub fn open(path: &Path, watch: &mut Watch) -> Result<Workbook> {
    let mut package = Package::open(path, watch)?;
    let parts = Parts::find(&mut package, watch)?;
    Ok(Workbook {
        reader: Xlsx::new(parts.tidy_copy(&mut package)?).map_err(damaged)?,
        package,
        parts,
    })
}

impl Book for Workbook {
    fn sheets(&self) -> &[Sheet] {
        &self.parts.sheets
    }

    fn has_data(&mut self, sheet: usize, watch: &mut Watch) -> Result<bool> {
        let cells = self.reader.worksheet_cells_reader(&sheet.to_string());
        let mut cells = cells.map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() || is_filled(&cell.value.into()) {
                return Ok(true);
            }
            watch.tick(16)?;
        }
        Ok(false)
    }

    fn read(&mut self, sheet: usize, grid: &mut Grid, watch: &mut Watch) -> Result<Notes> {
        let tables = self.parts.tables(sheet, &mut self.package, watch)?;
        let mut survey = Survey::new(&self.parts.sheets[sheet].name, tables);
        (self.package).walk(&self.parts.of_sheet[sheet], watch, |node| {
            survey.visit(node)
        })?;
        survey.notes.stale = self.parts.recalculate && !survey.computed.is_empty();
        let cells = self.reader.worksheet_cells_reader(&sheet.to_string());
        let mut cells = cells.map_err(damaged)?;
        let formats = Vec::from_iter(cells.styles().iter().map(|style| {
            let format = style.number_format.as_ref()?;
            Some(Format::new(&format.format_code)).filter(Format::is_numeric)
        }));
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (address, format) = (cell.get_position(), formats.get(style));
            let cell = Cell {
                data: &cell.get_value().clone().into(),
                look: (format.and_then(Option::as_ref)).map_or(Look::Plain, Look::Format),
                computed: survey.computed.binary_search(&address).is_ok(),
            };
            grid.add(address, &cell)?;
            watch.tick(16)?;
        }
        Ok(survey.notes)
    }
}
