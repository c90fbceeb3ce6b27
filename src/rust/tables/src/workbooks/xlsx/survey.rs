//! Looks through a sheet for hidden rows and for formulas.

use super::parts::is_set;
use crate::Result;
use crate::stated::{Address, Table, address_of};
use crate::workbooks::book::{LEAST_HEIGHT, Notes};
use crate::workbooks::formula;
use crate::workbooks::package::{Node, attribute, number};
use fairdraw_core::memory::push;
use quick_xml::events::BytesStart;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Survey<'a> {
    name: &'a str,
    pub notes: Notes,
    /// The cells that have formulas, in reading order.
    pub computed: Vec<Address>,
    /// By their numbers, the summaries that other cells share, and where each is written out.
    shared: FxHashMap<String, (String, Address)>,
    /// The row from 1, and the column of its next cell from 0.
    row: u32,
    column: u32,
    cell: Cell,
    within: Within,
}

#[derive(Default)]
struct Cell {
    address: Address,
    is_text: bool,
    formula: Option<String>,
    shares: Option<String>,
    /// Whether it has an element for its value, and whether there is text in that.
    value: Option<bool>,
}

#[derive(Default, PartialEq)]
enum Within {
    #[default]
    Nothing,
    Cell,
    Formula,
    Value,
}

impl<'a> Survey<'a> {
    pub fn new(name: &'a str, tables: Vec<Table>) -> Self {
        let mut survey = Self::default();
        (survey.name, survey.notes.tables) = (name, tables);
        survey
    }

    pub fn visit(&mut self, node: Node) -> Result<()> {
        let cell = &mut self.cell;
        match (node, &self.within) {
            (Node::Open("row", tag), Within::Nothing) => self.start_row(tag)?,
            (Node::Open("c", tag), _) => self.start_cell(tag),
            (_, Within::Nothing) => (),
            (Node::Open("f", tag), _) => {
                (cell.formula, cell.shares) = (Some(String::new()), attribute(tag, "si"));
                self.within = Within::Formula;
            }
            (Node::Open("v" | "is", _), _) => {
                (cell.value, self.within) = (Some(false), Within::Value)
            }
            (Node::Text(text), Within::Formula) => *cell.formula.get_or_insert_default() += text,
            (Node::Text(_), Within::Value) => cell.value = Some(true),
            (Node::Close("f" | "v" | "is"), _) => self.within = Within::Cell,
            (Node::Close("c"), _) => self.end_cell()?,
            _ => (),
        }
        Ok(())
    }

    fn start_row(&mut self, tag: &BytesStart) -> Result<()> {
        (self.row, self.column) = (number(tag, "r").unwrap_or(self.row.saturating_add(1)), 0);
        if is_set(tag, "hidden") || number(tag, "ht").is_some_and(|it: f64| it < LEAST_HEIGHT) {
            push(&mut self.notes.hidden, self.row.saturating_sub(1)..self.row)?;
        }
        Ok(())
    }

    fn start_cell(&mut self, tag: &BytesStart) {
        let named = attribute(tag, "r").and_then(|name| address_of(&name));
        let address = named.unwrap_or((self.row.saturating_sub(1), self.column));
        (self.column, self.within) = (address.1.saturating_add(1), Within::Cell);
        self.cell = Cell {
            address,
            is_text: attribute(tag, "t").is_some_and(|kind| kind == "str"),
            ..Cell::default()
        };
    }

    fn end_cell(&mut self) -> Result<()> {
        self.within = Within::Nothing;
        let (cell, notes) = (std::mem::take(&mut self.cell), &mut self.notes);
        let Some(mut text) = cell.formula else {
            return Ok(());
        };
        push(&mut self.computed, cell.address)?;
        if !cell.value.is_some_and(|has_text| has_text || cell.is_text) {
            notes.uncalculated.get_or_insert(cell.address);
        }
        let first = cell.shares.as_ref().and_then(|key| self.shared.get(key));
        if let Some((first, from)) = first.filter(|_| text.is_empty()) {
            text = calamine::expand_shared_formula(first, *from, cell.address).unwrap_or_default();
        }
        if let Some(summary) = formula::summary(&text, cell.address, self.name, &notes.tables) {
            push(&mut notes.summaries, summary)?;
            if let Some(key) = cell.shares {
                self.shared.entry(key).or_insert((text, cell.address));
            }
        }
        Ok(())
    }
}
