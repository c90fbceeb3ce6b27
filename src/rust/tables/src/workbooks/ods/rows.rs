//! Follows the sheets and rows of an .ods file, still folded.

use super::cells::{Content, Reader};
use crate::Result;
use crate::workbooks::book::no_workbook;
use crate::workbooks::grid::EDGE;
use crate::workbooks::package::{Node, attribute, number};
use fairdraw_core::memory::push;
use quick_xml::events::BytesStart;
use std::ops::Range;

/// What a node has brought about.
pub enum Step {
    /// A sheet has begun.
    Sheet {
        name: String,
        style: String,
    },
    /// A row has ended.
    Row(Row),
    Nothing,
}

/// One or more rows that are alike.
#[derive(Default)]
pub struct Row {
    pub rows: Range<u32>,
    pub hidden: bool,
    pub style: String,
    /// The runs of like cells that hold something.
    pub cells: Vec<(Range<u32>, Content)>,
    /// The style of the cells that name none.
    cell_style: Option<String>,
}

#[derive(Default)]
pub struct Walk {
    /// How many elements are open within one that is being passed over, itself included.
    passing: usize,
    row: Row,
    /// The columns of the latest cell.
    columns: Range<u32>,
    cell: Option<Reader>,
    /// Where each run of columns ends, and the style of the cells in it that name none.
    column_styles: Vec<(u32, Option<String>)>,
}

/// The run that follows `end`, if a tag's attribute `name` says how long it is. Whatever lies past
/// the `edge` is put just there, where it is refused if it holds anything.
fn run_after(end: u32, tag: &BytesStart, name: &str, edge: u32) -> Range<u32> {
    let count = number::<u64>(tag, name).unwrap_or(1).clamp(1, edge.into());
    end.min(edge)..(end + count as u32).min(edge + 1)
}

impl Walk {
    pub fn visit(&mut self, node: &Node) -> Result<Step> {
        if let Some(cell) = &mut self.cell {
            if cell.visit(node)? {
                self.end_cell()?;
            }
            return Ok(Step::Nothing);
        }
        let text = |tag, name| attribute(tag, name).unwrap_or_default();
        match *node {
            Node::Open(..) if self.passing > 0 => self.passing += 1,
            Node::Close(_) if self.passing > 0 => self.passing -= 1,
            // These may have tables of their own, which are no sheets.
            Node::Open("shapes" | "dde-links" | "tracked-changes" | "forms", _) => self.passing = 1,
            Node::Open("text" | "presentation" | "drawing", tag)
                if tag.name().as_ref().starts_with("office:") =>
            {
                return Err(no_workbook());
            }
            Node::Open("table", tag) => {
                *self = Self::default();
                let (name, style) = (text(tag, "name"), text(tag, "style-name"));
                return Ok(Step::Sheet { name, style });
            }
            Node::Open("table-column", tag) => {
                let end = self.column_styles.last().map_or(0, |run| run.0);
                let end = run_after(end, tag, "number-columns-repeated", EDGE.1).end;
                let style = attribute(tag, "default-cell-style-name");
                push(&mut self.column_styles, (end, style))?;
            }
            Node::Open("table-row", tag) => {
                self.columns = 0..0;
                self.row = Row {
                    rows: run_after(self.row.rows.end, tag, "number-rows-repeated", EDGE.0),
                    hidden: attribute(tag, "visibility").is_some_and(|it| it != "visible"),
                    style: text(tag, "style-name"),
                    cells: Vec::new(),
                    cell_style: attribute(tag, "default-cell-style-name"),
                };
            }
            Node::Close("table-row") => {
                let row = std::mem::take(&mut self.row);
                self.row.rows = row.rows.end..row.rows.end;
                return Ok(Step::Row(row));
            }
            Node::Open("table-cell" | "covered-table-cell", tag) => {
                self.columns = run_after(self.columns.end, tag, "number-columns-repeated", EDGE.1);
                self.cell = Some(Reader::new(tag));
            }
            _ => (),
        }
        Ok(Step::Nothing)
    }

    fn end_cell(&mut self) -> Result<()> {
        let Some(mut content) = self.cell.take().and_then(Reader::finish) else {
            return Ok(());
        };
        let run = (self.column_styles).partition_point(|run| run.0 <= self.columns.start);
        let of_column = || self.column_styles.get(run)?.1.clone();
        let inherited = || self.row.cell_style.clone().or_else(of_column);
        content.style = content.style.or_else(inherited);
        Ok(push(&mut self.row.cells, (self.columns.clone(), content))?)
    }
}
