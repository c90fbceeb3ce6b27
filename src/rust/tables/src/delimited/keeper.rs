//! Keeps the text of the records that a file's [`Extract`] needs, as they go by.

use super::columns::Texts;
use super::extract::{Column, Extract, Place, WHOLE_CELLS, end_rows, odd_rows};
use super::layout::Layout;
use super::numbers::Decimal;
use super::records::{Block, Span};
use crate::Result;
use std::collections::{BTreeMap, VecDeque};

/// No more text than this is held for the ends, or for the odd rows.
const HELD_BYTES: usize = 1 << 23;

/// If more rows than this are left out at the end, the last that count are not looked at.
const LEFT_OUT: usize = 10_000;

/// A copy of a block, whose `first` record has this number.
struct Held {
    first: usize,
    text: Vec<u8>,
    spans: Vec<Span>,
}

impl Held {
    fn rows(&self) -> impl Iterator<Item = (usize, &Span, &[u8])> {
        let rows = (self.first..).zip(&self.spans);
        rows.map(|(index, span)| (index, span, span.of(&self.text)))
    }
}

pub struct Keeper<'a> {
    layout: &'a Layout,
    /// The latest blocks, which are all of them while the table is small.
    latest: VecDeque<Held>,
    latest_bytes: usize,
    last_rows: usize,
    /// The first rows of a large table, and its odd ones.
    picked: BTreeMap<usize, (Span, Vec<u8>)>,
    picked_bytes: usize,
    /// How many more may be picked for each reason.
    allowed: [usize; 3],
    /// The first bytes of the header, and the bits that they take up in a word.
    header: (u64, u64),
}

impl<'a> Keeper<'a> {
    pub fn new(layout: &'a Layout, skip_end: usize) -> Self {
        let (columns, mark) = (layout.names.len(), [layout.dialect.mark()]);
        let name = layout.names.first().map_or("", String::as_str).as_bytes();
        let name = if name.is_empty() { &mark } else { name };
        Self {
            layout,
            latest: VecDeque::new(),
            latest_bytes: 0,
            last_rows: end_rows(columns) + skip_end.min(LEFT_OUT),
            picked: BTreeMap::new(),
            picked_bytes: 0,
            allowed: [odd_rows(columns); 3],
            header: (word(name), u64::MAX >> (64 - 8 * name.len().min(8))),
        }
    }

    /// Takes in a block whose `first` record has this number.
    pub fn add(&mut self, block: &Block, first: usize) {
        for (index, span) in (first..).zip(block.spans) {
            if let Some(reason) = self.oddity(span, &block.text[span.start as usize..])
                && self.allowed[reason] > 0
            {
                self.allowed[reason] -= 1;
                self.pick(index, span, span.of(block.text));
            }
        }
        let count = first + block.spans.len();
        let (text, spans) = (block.text.into(), block.spans.into());
        self.latest.push_back(Held { first, text, spans });
        self.latest_bytes += block.text.len();
        let heavy = |keeper: &Self| keeper.latest_bytes > HELD_BYTES;
        let large = self.latest[0].first > 0 || count * self.layout.names.len() > WHOLE_CELLS;
        while let Some(next) = self.latest.get(1)
            && (heavy(self) || large && count - next.first >= self.last_rows)
            && let Some(held) = self.latest.pop_front()
        {
            self.latest_bytes -= held.text.len();
            let ends = end_rows(self.layout.names.len());
            for (index, span, record) in held.rows().take_while(|row| row.0 < ends) {
                self.pick(index, span, record);
            }
        }
    }

    /// Whether a record starts with nothing, or starts like a total or the header, or has a line
    /// break. This sees every record, so it looks only at one word of the `text` from its start.
    #[inline]
    fn oddity(&self, span: &Span, text: &[u8]) -> Option<usize> {
        const LOWER: u64 = u64::from_le_bytes(*b"     \0\0\0");
        const TOTAL: u64 = u64::from_le_bytes(*b"total\0\0\0");
        const SUBTOTAL: u64 = u64::from_le_bytes(*b"subto\0\0\0");
        let start = word(&text[usize::from(text[0] == b'"')..]);
        let (first, mark) = (start as u8, self.layout.dialect.mark());
        let missing = start as u16 == u16::from_le_bytes(*b"NA");
        let empty = (first <= b'"') | (first == mark) | missing;
        let letters = start & 0xff_ffff_ffff | LOWER;
        let header = start & self.header.1 == self.header.0;
        let worded = (letters == TOTAL) | (letters == SUBTOTAL) | header;
        (empty | worded | span.broken).then(|| usize::from(!worded) + usize::from(span.broken))
    }

    #[cold]
    fn pick(&mut self, index: usize, span: &Span, record: &[u8]) {
        if self.picked_bytes < HELD_BYTES {
            self.picked_bytes += record.len();
            self.picked.insert(index, (*span, record.into()));
        }
    }

    /// The extract of the first `records` and `columns`.
    pub fn finish(self, records: usize, columns: usize, likely: Decimal) -> Result<Extract> {
        let from = match self.latest.front().map_or(0, |held| held.first) {
            0 => 0,
            first => first.max(records.saturating_sub(end_rows(self.layout.names.len()))),
        };
        let ends = end_rows(self.layout.names.len());
        let latest = || self.latest.iter().flat_map(Held::rows);
        let picked = self.picked.iter();
        let mut early: BTreeMap<_, _> = (picked.map(|(&index, row)| (index, &row.0, &row.1[..])))
            .chain(latest().take_while(|row| row.0 < ends))
            .map(|row| (row.0, row))
            .collect();
        early.split_off(&from);
        let rows = early
            .into_values()
            .chain(latest().filter(|row| row.0 >= from));
        let (mut places, mut texts) = (Vec::new(), vec![Texts::default(); columns]);
        for (index, span, record) in rows.take_while(|row| row.0 < records) {
            places.push(Place {
                index,
                line: span.line,
                after_blank: span.after_blank,
            });
            let mut cells = self.layout.dialect.cells(record);
            for column in &mut texts {
                column.push(&cells.next().unwrap_or_default())?;
            }
        }
        let columns = texts
            .into_iter()
            .map(|texts| Column::of_texts(texts, likely));
        Ok(Extract {
            records,
            places,
            columns: columns.collect(),
        })
    }
}

/// Up to eight bytes as a number, the first lowest.
#[inline(always)]
fn word(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(&chunk) => u64::from_le_bytes(chunk),
        None => (bytes.iter().rev()).fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}
