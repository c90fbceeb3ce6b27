//! The first pass: counts the records, and splits only the cells that are wanted.

use super::columns::Groups;
use super::excerpt;
use super::extract::{Extract, RowHash};
use super::fetch::{Index, STRIDE};
use super::keeper::Keeper;
use super::layout::Layout;
use super::measures::{Numbers, Sense};
use super::numbers::Decimal;
use super::options::Options;
use super::records::{Block, Records};
use super::split::text_of;
use super::widths::Widths;
use crate::stated::Stated;
use crate::{Error, Message, Result};
use fairdraw_core::memory::push;

/// What to keep. Columns count from 0.
#[derive(Debug, Clone, Default)]
pub struct Wanted {
    /// The columns that hold groups.
    pub groups: Vec<usize>,
    /// The columns that hold numbers.
    pub numbers: Vec<usize>,
    /// What those numbers stand for.
    pub sense: Sense,
    /// Whether to make an extract.
    pub extract: bool,
    /// Whether to hash every record.
    pub hashes: bool,
}

/// What the first pass found.
#[derive(Debug, Clone)]
pub struct Scan {
    /// The number of records.
    pub records: usize,
    /// How many more were left out at the end.
    pub left_out: usize,
    /// The number of columns, without any at the end that have neither a name nor a value.
    pub columns: usize,
    /// The error for the first record with too many or too few fields. It is not raised here,
    /// because an inspection may have a better name for that record.
    pub ragged: Option<Error>,
    /// Whether the last record has a single field.
    pub ends_alone: bool,
    /// The wanted groups.
    pub groups: Vec<Groups>,
    /// The wanted numbers and their decimal mark, or likewise what is wrong with them.
    pub numbers: Result<(Decimal, Vec<Vec<f64>>)>,
    /// Whether the text alone gives those numbers. A sheet's may not.
    pub verbatim: bool,
    /// The columns of the wanted groups.
    pub grouped: Vec<usize>,
    /// The extract, which is empty unless it was wanted.
    pub extract: Extract,
    /// The records' hashes, if they were wanted.
    pub hashes: Vec<RowHash>,
    /// For the second pass.
    pub index: Index,
}

/// The cells that are kept from every record.
struct Kept<'a> {
    layout: &'a Layout,
    wanted: &'a Wanted,
    sheet: Option<&'a Stated>,
    /// How many of a record's cells have to be split.
    reach: usize,
    groups: Vec<Groups>,
    numbers: Numbers,
    hashes: Vec<RowHash>,
}

impl<'a> Kept<'a> {
    fn new(layout: &'a Layout, options: &'a Options, wanted: &'a Wanted) -> Self {
        let last = wanted.groups.iter().chain(&wanted.numbers).max();
        let hashed = if wanted.hashes { layout.names.len() } else { 0 };
        Self {
            layout,
            wanted,
            sheet: options.sheet.as_deref(),
            reach: last.map_or(0, |last| last + 1).max(hashed),
            groups: vec![Groups::default(); wanted.groups.len()],
            numbers: Numbers::new(wanted.numbers.len(), options.decimal).of(wanted.sense),
            hashes: Vec::new(),
        }
    }

    fn add(&mut self, block: &Block, first: usize) -> Result<()> {
        if self.reach == 0 {
            return Ok(());
        }
        let (layout, mut cells) = (self.layout, Vec::with_capacity(self.reach));
        for (index, span) in (first..).zip(block.spans) {
            cells.clear();
            cells.extend(layout.dialect.cells(span.of(block.text)).take(self.reach));
            cells.resize_with(self.reach, Default::default);
            for (groups, &column) in self.groups.iter_mut().zip(&self.wanted.groups) {
                groups.push(&cells[column])?;
            }
            for (i, &column) in self.wanted.numbers.iter().enumerate() {
                let place = || {
                    let (line, label) = (span.line, label(layout, column));
                    Message::around(format!("In line {line} of "), format!(", column {label}"))
                };
                let text = text_of(&cells[column]);
                match self.sheet.and_then(|sheet| sheet.number(span.line, column)) {
                    Some(value) => self.numbers.add_known(i, value, text)?,
                    None => self.numbers.add(index, i, text, place)?,
                }
            }
            if self.wanted.hashes {
                let mut hash = RowHash::default();
                cells.iter().for_each(|cell| hash.add_text(cell));
                push(&mut self.hashes, hash)?;
            }
        }
        Ok(())
    }
}

/// Reads all the records that follow the header.
pub fn scan(
    records: &mut Records,
    layout: &Layout,
    options: &Options,
    wanted: &Wanted,
) -> Result<Scan> {
    let skip_end = options.skip_end.unwrap_or(0) as usize;
    let (mut kept, mut widths) = (
        Kept::new(layout, options, wanted),
        Widths::new(layout, options),
    );
    let mut keeper = wanted.extract.then(|| Keeper::new(layout, skip_end));
    let (mut offsets, mut count) = (Vec::new(), 0usize);
    while let Some(block) = records.next(usize::MAX)? {
        if count + block.spans.len() > i32::MAX as usize {
            return Err(Error::file("has more than 2^31 - 1 records, the limit."));
        }
        let due = count.next_multiple_of(STRIDE) - count;
        for span in block.spans.iter().skip(due).step_by(STRIDE) {
            push(&mut offsets, block.offset + u64::from(span.start))?;
        }
        widths.add(&block, count);
        kept.add(&block, count)?;
        if let Some(keeper) = &mut keeper {
            keeper.add(&block, count);
        }
        count += block.spans.len();
    }
    let (dialect, left_out) = (layout.dialect, skip_end.min(count));
    let records = count - left_out;
    kept.groups
        .iter_mut()
        .for_each(|groups| groups.finish(records));
    kept.hashes.truncate(records);
    let likely = options.decimal.unwrap_or(match dialect.separator {
        Some(b';') => Decimal::Comma,
        _ => Decimal::Point,
    });
    let extract = keeper.map(|keeper| keeper.finish(records, widths.reach, likely));
    let remedy = "Give the decimal mark, as `dec = \".\"` or `dec = \",\"`.";
    let commas = dialect.separator == Some(b',') && options.sheet.is_none();
    let (misread, numbers) = (
        kept.numbers.misread(),
        kept.numbers.finish(records, commas, remedy),
    );
    let mut extract = extract.transpose()?.unwrap_or_default();
    if let Some(sheet) = &options.sheet {
        extract.correct(sheet);
    }
    Ok(Scan {
        records,
        left_out,
        columns: widths.reach,
        ragged: widths.fault(records, count),
        ends_alone: widths.lone > 0,
        groups: kept.groups,
        verbatim: numbers
            .as_ref()
            .is_ok_and(|found| !misread[found.0 as usize]),
        grouped: wanted.groups.clone(),
        numbers,
        extract,
        hashes: kept.hashes,
        index: Index { dialect, offsets },
    })
}

/// The number in one `column` of each record that follows the header, or 0 where there is none.
pub fn column_values(records: &mut Records, column: usize, mark: Decimal) -> Result<Vec<f64>> {
    let (dialect, mut values) = (records.dialect, Vec::new());
    while let Some(block) = records.next(usize::MAX)? {
        for span in block.spans {
            let cell = dialect.cells(span.of(block.text)).nth(column);
            let value = mark.parse(text_of(&cell.unwrap_or_default()));
            push(&mut values, value.filter(|x| x.is_finite()).unwrap_or(0.0))?;
        }
    }
    Ok(values)
}

fn label(layout: &Layout, column: usize) -> String {
    match layout.names.get(column).filter(|name| !name.is_empty()) {
        Some(name) => excerpt(name),
        None => (column + 1).to_string(),
    }
}
