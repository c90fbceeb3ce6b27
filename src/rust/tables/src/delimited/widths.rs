//! Watches how many fields the records have.

use super::fault;
use super::layout::Layout;
use super::options::Options;
use super::records::{Block, Span};
use super::split::is_blank;
use crate::Error;

pub struct Widths<'a> {
    layout: &'a Layout,
    settled: bool,
    /// The columns up to the last that has a name or a value.
    pub reach: usize,
    /// The first record with too many or too few, and its number.
    ragged: Option<(usize, Span)>,
    /// How many of the latest records have a single field.
    pub lone: usize,
}

impl<'a> Widths<'a> {
    pub fn new(layout: &'a Layout, options: &Options) -> Self {
        let named = layout.names.iter().rposition(|name| !name.is_empty());
        Self {
            layout,
            settled: options.settled.is_some(),
            reach: options.settled.unwrap_or(named.map_or(1, |last| last + 1)),
            ragged: None,
            lone: 0,
        }
    }

    /// Takes in a block whose `first` record has this number.
    pub fn add(&mut self, block: &Block, first: usize) {
        for (index, span) in (first..).zip(block.spans) {
            let cells = span.cells as usize;
            if cells != self.layout.width || cells > self.reach {
                self.check(index, span, span.of(block.text));
            }
        }
        let lone = block.spans.iter().rev().take_while(|span| span.cells == 1);
        self.lone = match lone.count() {
            all if all == block.spans.len() => self.lone + all,
            some => some,
        };
    }

    fn check(&mut self, index: usize, span: &Span, record: &[u8]) {
        let (columns, cells) = (self.layout.names.len(), span.cells as usize);
        // Spare separators at the end are common, and need no splitting.
        let spare = record.iter().rev();
        let spare = spare.take_while(|&&byte| byte == self.layout.dialect.mark());
        let mut reach = 0;
        if cells.saturating_sub(spare.count()) > self.reach {
            let numbered = (1..).zip(self.layout.dialect.cells(record));
            let last = numbered.filter(|cell| !is_blank(&cell.1)).last();
            reach = last.map_or(0, |cell| cell.0);
        }
        self.reach = self.reach.max(reach.min(columns));
        if reach > columns || cells != self.layout.width && !self.settled {
            self.ragged.get_or_insert((index, *span));
        }
    }

    /// The error for a ragged record among the first `kept` of all `count`.
    pub fn fault(&self, kept: usize, count: usize) -> Option<Error> {
        let (index, span) = self.ragged.filter(|row| row.0 < kept)?;
        let (layout, cells) = (self.layout, span.cells as usize);
        let width = match cells == layout.width {
            true => layout.names.len(),
            false => layout.width,
        };
        let separator = String::from_iter(layout.dialect.separator.map(char::from));
        let mut remedy = format!(
            "Mend the line, or put quotes around a field that holds {separator:?}. If the file is \
             split wrongly, pass `sep` (\"\" for one column), or `skip` for a title."
        );
        let rest = count - index;
        if index > 0 && rest <= self.lone && !self.settled {
            let skip = layout.skip;
            remedy +=
                &format!(" If only notes are left from there on, pass `skip = c({skip}, {rest})`.");
        }
        let plural = if cells == 1 { "" } else { "s" };
        let cause =
            format!("has {cells} field{plural}, but the table has {width}, so it is ragged");
        Some(fault(span.line, cause, remedy))
    }
}
