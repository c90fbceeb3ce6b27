//! The first pass: counts the records, checks them, and keeps the columns of a design.

use super::columns::Groups;
use super::fetch::Checkpoint;
use super::layout::{Layout, Options};
use super::numbers::{Decimal, Numbers};
use super::records::{Record, Records};
use super::totals::{Suspect, Suspicion};
use super::{excerpt, fault};
use crate::memory::push;
use crate::{Error, Result};

/// Bytes of text between checkpoints.
const STRIDE: u64 = 1 << 15;

/// After a ragged row, so many more are read to see whether it is a footer.
const FOOTER_ROWS: usize = 4;

/// The columns to keep, from 0.
#[derive(Debug, Clone, Default)]
pub struct Wanted {
    /// Those that hold groups.
    pub groups: Vec<usize>,
    /// Those that hold numbers.
    pub numbers: Vec<usize>,
    /// Their decimal mark, if the caller knows it.
    pub decimal: Option<Decimal>,
    /// Whether a record may have any number of fields, unless it looks like a footer.
    pub ragged: bool,
}

/// What the first pass found.
#[derive(Debug, Clone)]
pub struct Scan {
    /// The number of records.
    pub records: usize,
    /// The number of columns, without any at the end that have neither a name nor a value.
    pub columns: usize,
    /// The wanted groups.
    pub groups: Vec<Groups>,
    /// The wanted numbers.
    pub numbers: Vec<Vec<f64>>,
    /// Their decimal mark.
    pub decimal: Decimal,
    /// For [`fetch`](super::fetch).
    pub checkpoints: Vec<Checkpoint>,
    /// A doubt that `skip` has not settled, though it was given.
    pub warning: Option<String>,
}

/// Reads all the records that follow the header.
pub fn scan(
    records: &mut Records,
    layout: &Layout,
    options: &Options,
    wanted: &Wanted,
) -> Result<Scan> {
    let mut groups = vec![Groups::default(); wanted.groups.len()];
    let mut numbers = Numbers::new(wanted.numbers.len(), wanted.decimal);
    let mut shape = Shape::new(layout, options);
    let mut suspicion = Suspicion::new(layout);
    let mut checkpoints = Vec::<Checkpoint>::new();
    let (mut record, mut last, mut count) = (Record::default(), Record::default(), 0);
    let skip_end = options.skip_end.unwrap_or(0) as usize;
    while records.next(&mut record)? {
        if count == i32::MAX as usize {
            return Err(Error::Invalid(
                "`file` has more than 2^31 - 1 records, the limit.".into(),
            ));
        }
        shape.check(&record, count);
        let overdue = |ragged: &mut Suspect| count - ragged.index > skip_end.max(FOOTER_ROWS);
        if let Some(ragged) = shape.ragged.take_if(overdue).filter(|_| !wanted.ragged) {
            return Err(refuse_ragged(&ragged, None, layout));
        }
        suspicion.check(&record, count);
        if count > 0 {
            suspicion.add(&last, count - 1);
        }
        if checkpoints
            .last()
            .is_none_or(|last| record.offset >= last.offset + STRIDE)
        {
            push(
                &mut checkpoints,
                Checkpoint {
                    index: count,
                    offset: record.offset,
                },
            )?;
        }
        for (groups, &column) in groups.iter_mut().zip(&wanted.groups) {
            groups.push(record.field(column))?;
        }
        for (i, &column) in wanted.numbers.iter().enumerate() {
            let place = || {
                format!(
                    "In line {} of `file`, column {}",
                    record.line,
                    label(layout, column)
                )
            };
            numbers.add(count, i, record.text(column), place)?;
        }
        std::mem::swap(&mut record, &mut last);
        count += 1;
    }
    let kept = count.saturating_sub(skip_end);
    let at_end = options
        .skip_end
        .is_none()
        .then(|| suspicion.check_last(&last, count.max(1) - 1));
    let suspect = suspicion
        .first
        .or(at_end.flatten())
        .filter(|row| row.index < kept);
    let mut warning = None;
    match (suspect, options.skip_end) {
        (Some(row), None) => return Err(refuse_suspect(&row, count, layout)),
        (Some(row), Some(1..)) if options.settled.is_none() => {
            let remedy = "It counts as a record. If it is not one, remove it or raise `skip`.";
            warning = Some(fault(row.line, row.cause, remedy).to_string());
        }
        _ => {}
    }
    let matters = |row: &Suspect| row.index < kept && (!wanted.ragged || shape.lone_last);
    if let Some(ragged) = shape.ragged.as_ref().filter(|row| matters(row)) {
        return Err(refuse_ragged(ragged, Some(count), layout));
    }
    groups.iter_mut().for_each(|groups| groups.finish(kept));
    let remedy = "Give the decimal mark, as `dec = \".\"` or `dec = \",\"`.";
    let (decimal, numbers) = numbers.finish(kept, layout.separator == Some(b','), remedy)?;
    Ok(Scan {
        records: kept,
        columns: shape.reach,
        groups,
        numbers,
        decimal,
        checkpoints,
        warning,
    })
}

fn label(layout: &Layout, column: usize) -> String {
    match layout.names.get(column).filter(|name| !name.is_empty()) {
        Some(name) => excerpt(name),
        None => (column + 1).to_string(),
    }
}

/// Watches how many fields the records have.
struct Shape<'a> {
    layout: &'a Layout,
    settled: bool,
    /// The columns up to the last that has a name or a value.
    reach: usize,
    /// The first record with too many or too few.
    ragged: Option<Suspect>,
    lone_last: bool,
}

impl<'a> Shape<'a> {
    fn new(layout: &'a Layout, options: &Options) -> Self {
        let named = layout.names.iter().rposition(|name| !name.is_empty());
        Self {
            layout,
            settled: options.settled.is_some(),
            reach: options.settled.unwrap_or(named.map_or(1, |last| last + 1)),
            ragged: None,
            lone_last: false,
        }
    }

    #[inline]
    fn check(&mut self, record: &Record, index: usize) {
        let (columns, len) = (self.layout.names.len(), record.len());
        let reach = match len > self.reach {
            true => record.filled().next_back().map_or(0, |last| last + 1),
            false => 0,
        };
        self.reach = self.reach.max(reach.min(columns));
        self.lone_last = len == 1;
        if (reach > columns || len != self.layout.width && !self.settled) && self.ragged.is_none() {
            let width = if len == self.layout.width {
                columns
            } else {
                self.layout.width
            };
            let plural = if len == 1 { "" } else { "s" };
            self.ragged = Some(Suspect {
                index,
                line: record.line,
                cause: format!(
                    "has {len} field{plural}, but the table has {width}, so it is ragged"
                ),
            });
        }
    }
}

/// The advice to leave out everything from `row` on, if that is only a few of the `count`.
fn as_footer(row: &Suspect, count: Option<usize>, layout: &Layout) -> Option<String> {
    let skip = |rows| format!("Pass `skip = c({}, {rows})`", layout.skip);
    match count? - row.index {
        _ if row.index == 0 => None,
        1 => Some(format!("{} to leave it out", skip(1))),
        rows @ ..=FOOTER_ROWS => Some(format!(
            "{} if none of the last {rows} rows is a record",
            skip(rows)
        )),
        _ => None,
    }
}

fn refuse_suspect(row: &Suspect, count: usize, layout: &Layout) -> Error {
    let leave_out = as_footer(row, Some(count), layout).unwrap_or("Remove every such row".into());
    let keep = format!("`skip = c({}, 0)` if every row is a record", layout.skip);
    fault(
        row.line,
        &row.cause,
        format!("{leave_out}, or pass {keep}."),
    )
}

fn refuse_ragged(row: &Suspect, count: Option<usize>, layout: &Layout) -> Error {
    let footer = as_footer(row, count, layout).map(|advice| format!(" {advice}."));
    let separator = layout
        .separator
        .map_or(String::new(), |byte| char::from(byte).into());
    let remedy = format!(
        "Mend the line, or put quotes around a field that holds {separator:?}. If the file is \
         split wrongly, pass `sep` (\"\" for one column), or `skip` for a title.{}",
        footer.unwrap_or_default()
    );
    fault(row.line, &row.cause, remedy)
}
