//! Office Open XML, which is read a cell at a time.

use super::book::{Book, Notes, damaged, is_filled, no_workbook};
use super::grid::Grid;
use super::mask;
use super::package::{Node, Package, attribute};
use crate::{Error, Result, Watch};
use calamine::{Reader, Xlsx};
use fairdraw_core::memory::{ensure_room, push};
use quick_xml::events::BytesStart;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

pub struct Workbook {
    reader: Xlsx<BufReader<File>>,
    package: Package,
    /// Each sheet's name, and its part.
    parts: Vec<(String, String)>,
    /// Programs that cannot calculate store a made-up value, and ask for this.
    recalculate: bool,
}

pub fn open(path: &Path, watch: &mut Watch) -> Result<Workbook> {
    let mut package = Package::open(path, watch)?;
    let links = links_of(&mut package, "", watch)?;
    let main = links.iter().find(|it| it.kind.ends_with("/officeDocument"));
    let main = &main.ok_or_else(no_workbook)?.part;
    if main.ends_with(".bin") {
        return Err(Error::file(
            "is an .xlsb workbook. Save it as .xlsx or CSV.",
        ));
    }
    let (mut sheets, mut recalculate) = (Vec::new(), false);
    package.walk(main, watch, |node| {
        match node {
            Node::Open("sheet", tag) => {
                sheets.extend(attribute(tag, "name").zip(attribute(tag, "id")))
            }
            Node::Open("calcPr", tag) => recalculate = is_set(tag, "fullCalcOnLoad"),
            _ => (),
        }
        Ok(())
    })?;
    if sheets.is_empty() {
        return Err(no_workbook());
    }
    let links = links_of(&mut package, main, watch)?;
    if let Some(strings) = links.iter().find(|it| it.kind.ends_with("/sharedStrings")) {
        ensure_room(4 * u128::from(package.size(&strings.part)))?;
    }
    let part = |(name, id)| Some((name, links.iter().find(|it| it.id == id)?.part.clone()));
    Ok(Workbook {
        reader: calamine::open_workbook(path).map_err(damaged)?,
        package,
        parts: sheets.into_iter().filter_map(part).collect(),
        recalculate,
    })
}

/// One part's reference to another.
struct Link {
    id: String,
    kind: String,
    part: String,
}

fn links_of(package: &mut Package, part: &str, watch: &mut Watch) -> Result<Vec<Link>> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let mut links = Vec::new();
    package.walk(&format!("{folder}_rels/{name}.rels"), watch, |node| {
        if let Node::Open("Relationship", tag) = node {
            let [id, kind, to] =
                ["Id", "Type", "Target"].map(|it| attribute(tag, it).unwrap_or_default());
            let part = to
                .strip_prefix('/')
                .map_or(format!("{folder}{to}"), String::from);
            push(&mut links, Link { id, kind, part })?;
        }
        Ok(())
    })?;
    Ok(links)
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

impl Book for Workbook {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.reader.sheets_metadata()
    }

    fn has_data(&mut self, sheet: &str, watch: &mut Watch) -> Result<bool> {
        let mut cells = self.reader.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() || is_filled(&cell.value.into()) {
                return Ok(true);
            }
            watch.tick(16)?;
        }
        Ok(false)
    }

    fn read(&mut self, sheet: &str, grid: &mut Grid, watch: &mut Watch) -> Result<Notes> {
        let mut cells = self.reader.worksheet_cells_reader(sheet).map_err(damaged)?;
        let masks = cells.styles().iter().map(|style| {
            let format = &style.number_format.as_ref()?.format_code;
            mask::pads(format).then(|| format.clone())
        });
        let masks: Vec<Option<String>> = masks.collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let mask = masks.get(style).and_then(Option::as_deref);
            grid.add(cell.get_position(), &cell.get_value().clone().into(), mask)?;
            watch.tick(16)?;
        }
        let part = self.parts.iter().find(|part| part.0 == sheet);
        let part = &part.ok_or_else(|| damaged("a sheet is missing"))?.1;
        let mut survey = Survey::default();
        self.package.walk(part, watch, |node| survey.visit(node))?;
        survey.notes.stale = self.recalculate && survey.formulas;
        Ok(survey.notes)
    }
}

/// Looks through a sheet for hidden rows and for formulas without values.
#[derive(Default)]
struct Survey {
    notes: Notes,
    formulas: bool,
    /// The row, from 1.
    row: u32,
    /// The cell's tag, kept as text since few are looked at again.
    cell: String,
    formula: bool,
    /// Whether the cell has an element for its value, and whether there is text in that.
    value: Option<bool>,
    in_value: bool,
}

impl Survey {
    fn visit(&mut self, node: Node) -> Result<()> {
        match node {
            Node::Open("row", tag) => {
                let number = attribute(tag, "r").and_then(|number| number.parse().ok());
                self.row = number.unwrap_or(self.row.saturating_add(1));
                if is_set(tag, "hidden") {
                    push(&mut self.notes.hidden, self.row.saturating_sub(1)..self.row)?;
                }
            }
            Node::Open("c", tag) => {
                self.cell.clear();
                self.cell.push_str(tag.attributes_raw());
                (self.formula, self.value) = (false, None);
            }
            Node::Open("f", _) => self.formula = true,
            Node::Open("v" | "is", _) => (self.value, self.in_value) = (Some(false), true),
            Node::Text(_) if self.in_value => self.value = Some(true),
            Node::Close("v" | "is") => self.in_value = false,
            Node::Close("c") if self.formula => self.end_formula(),
            _ => (),
        }
        Ok(())
    }

    fn end_formula(&mut self) {
        self.formulas = true;
        if self.value == Some(true) || self.notes.uncalculated.is_some() {
            return;
        }
        let tag = BytesStart::from_content(&self.cell, 0);
        let gives_empty_text =
            self.value.is_some() && attribute(&tag, "t").is_some_and(|t| t == "str");
        if !gives_empty_text {
            self.notes.uncalculated = attribute(&tag, "r").or(Some(format!("row {}", self.row)));
        }
    }
}
