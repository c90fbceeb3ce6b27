//! The styles of an .ods file, as far as they make ids or hide things.

use crate::workbooks::book::LEAST_HEIGHT;
use crate::workbooks::format::Format;
use crate::workbooks::package::{Node, attribute, number};
use quick_xml::events::BytesStart;
use rustc_hash::{FxHashMap, FxHashSet};

/// Styles inherit from no longer a line than this.
const GENERATIONS: usize = 16;

#[derive(Default)]
pub struct Styles {
    /// For each style, its style of numbers and its parent.
    cells: FxHashMap<String, [Option<String>; 2]>,
    /// For each style of numbers, whether it makes ids.
    numbers: FxHashMap<String, bool>,
    /// The styles of the sheets and rows that do not show.
    hiding: FxHashSet<String>,
    /// The name of the style that is being read.
    name: String,
    /// If it is one of plain numbers, Excel's code for its parts, and whether text is now one.
    code: Option<String>,
    in_text: bool,
}

impl Styles {
    pub fn hides(&self, style: &str) -> bool {
        self.hiding.contains(style)
    }

    /// Whether the cells of a `style` show whole numbers as ids, if it is known.
    pub fn makes_ids<'a>(&'a self, mut style: &'a String) -> Option<bool> {
        for _ in 0..GENERATIONS {
            match self.cells.get(style)? {
                [Some(numbers), _] => return Some(self.numbers.get(numbers) == Some(&true)),
                [None, Some(parent)] => style = parent,
                [None, None] => return None,
            }
        }
        None
    }

    pub fn visit(&mut self, node: &Node) {
        match *node {
            Node::Open("style" | "number-style" | "text-style", tag) => self.start(tag),
            Node::Close("number-style" | "text-style") => {
                let code = self.code.take().unwrap_or_default();
                *self.numbers.entry(self.name.clone()).or_default() |=
                    Format::new(&code).makes_ids();
            }
            Node::Open("table-properties", tag) if is(tag, "display", "false") => self.hide(),
            Node::Open("table-row-properties", tag) if has_no_height(tag) => self.hide(),
            _ if self.code.is_some() => self.add_part(node),
            _ => (),
        }
    }

    fn start(&mut self, tag: &BytesStart) {
        self.name = attribute(tag, "name").unwrap_or_default();
        if tag.local_name().as_ref() != "style" {
            self.code = Some(String::new());
            self.numbers.insert(self.name.clone(), false);
        } else if is(tag, "family", "table-cell") {
            let links = ["data-style-name", "parent-style-name"].map(|it| attribute(tag, it));
            self.cells.insert(self.name.clone(), links);
        }
    }

    fn hide(&mut self) {
        self.hiding.insert(self.name.clone());
    }

    fn add_part(&mut self, node: &Node) {
        let code = self.code.get_or_insert_default();
        match *node {
            Node::Open("text", _) => self.in_text = true,
            Node::Close("text") => self.in_text = false,
            Node::Text(text) if self.in_text => code.extend(text.chars().flat_map(|c| ['\\', c])),
            Node::Open("number", tag) => *code += digits_of(tag),
            Node::Open("scientific-number" | "fraction" | "currency-symbol", _) => code.push('%'),
            // The sections of a format are styles of their own, which come first.
            Node::Open("map", tag) => {
                let section = attribute(tag, "apply-style-name").unwrap_or_default();
                if self.numbers.get(&section) == Some(&true) {
                    self.numbers.insert(self.name.clone(), true);
                }
            }
            _ => (),
        }
    }
}

fn is(tag: &BytesStart, name: &str, value: &str) -> bool {
    attribute(tag, name).is_some_and(|found| found == value)
}

/// A code that makes ids just if these digits would. With no decimal places stated, a whole number has none.
fn digits_of(tag: &BytesStart) -> &'static str {
    let whole = number(tag, "decimal-places").unwrap_or(0) == 0 && !is(tag, "grouping", "true");
    match number::<u32>(tag, "min-integer-digits") {
        Some(2..) if whole => "00",
        _ if whole => "0",
        _ => "0.0",
    }
}

fn has_no_height(tag: &BytesStart) -> bool {
    let height = attribute(tag, "row-height").unwrap_or_default();
    let units = [("pt", 1.0), ("mm", 2.835), ("cm", 28.35), ("in", 72.0)];
    let points =
        |(unit, size): (&str, f64)| Some(size * height.strip_suffix(unit)?.parse::<f64>().ok()?);
    units
        .into_iter()
        .find_map(points)
        .is_some_and(|points| points < LEAST_HEIGHT)
}
