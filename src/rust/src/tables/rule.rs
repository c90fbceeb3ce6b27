//! Runs the rules of an inspection on data frames and groups.

use super::input::respond_about;
use crate::r::arguments::field;
use crate::r::boundary::{call, interrupted, respond};
use crate::r::ffi::{INTEGER, SEXP};
use crate::r::vectors::{contents, copied, string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use fairdraw_core::Watch;
use fairdraw_core::memory::zeroed;
use fairdraw_tables::Result;
use fairdraw_tables::delimited::{self, Column, Decimal, Extract, Place, RowHash, Texts};
use fairdraw_tables::inspection::{self, Finding, Grouping, Listing, Subject, Values};

/// What the caller wants of an inspection.
pub struct Asked {
    pub ignored: Vec<String>,
    pub listing: Option<Listing>,
}

impl Asked {
    /// From a list's `ignore` and `distinct`, or `None` if no rule is left.
    pub fn of(list: &Robj) -> Option<Self> {
        let ignored = field(list, "ignore").as_string_vector().unwrap_or_default();
        let is_on = |rule: &str| ignored.iter().all(|other| other != rule);
        let listing = match field(list, "distinct").as_str() {
            Some("batches") => Some(Listing::Batches),
            other => other.map(|_| Listing::Units),
        };
        let listing = listing.filter(|_| is_on("repeated_rows"));
        (inspection::rule_names().any(is_on)).then_some(Self { ignored, listing })
    }
}

/// A finding as `report_findings()` takes it. Its `rows` count from 0.
fn finding(
    rule: &str,
    certain: bool,
    message: String,
    rows: impl Iterator<Item = usize>,
) -> Result<Robj> {
    let rows = copied(&Vec::from_iter(rows.map(|row| row as i32 + 1)))?;
    let message = strings([message].iter())?;
    Ok(list!(
        rule = rule,
        certain = certain,
        message = message,
        rows = rows
    )
    .into())
}

/// A list of those, for a file that is called `name`.
pub fn findings(found: Vec<Finding>, name: &str) -> Result<Robj> {
    let each = found.into_iter().map(|(rule, doubt)| {
        let message = doubt.cause.and(doubt.remedy).naming(name);
        finding(rule, doubt.certain, message, doubt.records.into_iter())
    });
    Ok(List::from_values(each.collect::<Result<Vec<_>>>()?).into())
}

#[extendr]
fn rs_rule_names() -> Robj {
    respond(|| strings(inspection::rule_names()))
}

/// A column's contents, whatever its class.
enum Cells<'a> {
    Texts(&'a [SEXP]),
    Doubles(&'a [f64]),
    Integers(&'a [i32]),
    Logicals(&'a [i32]),
    Other,
}

impl<'a> Cells<'a> {
    fn of(column: &'a Robj) -> Result<Self> {
        Ok(match column.rtype() {
            Rtype::Strings => Self::Texts(string_objects(column)?),
            Rtype::Doubles => Self::Doubles(contents(column)?),
            Rtype::Integers => Self::Integers(contents(column)?),
            Rtype::Logicals if !column.is_empty() => {
                // SAFETY: R keeps logicals as integers, the call is guarded, and the data last as
                // long as the vector.
                Self::Logicals(unsafe {
                    let data = crate::r::boundary::guarded(|| INTEGER(column.get()))?;
                    std::slice::from_raw_parts(data, column.len())
                })
            }
            _ => Self::Other,
        })
    }

    fn column(&self) -> Result<Column> {
        let number = |&x: &i32| if x == i32::MIN { f64::NAN } else { x.into() };
        Ok(match *self {
            Self::Doubles(cells) => Column::of_numbers(cells.iter().copied()),
            Self::Integers(cells) => Column::of_numbers(cells.iter().map(number)),
            Self::Logicals(cells) => Column::of_others(cells.iter().map(|&x| x != i32::MIN)),
            Self::Other => Column::default(),
            Self::Texts(cells) => {
                let mut texts = Texts::default();
                for text in cells
                    .iter()
                    .map(|cell| string_bytes(cell).unwrap_or_default())
                {
                    match text.is_ascii() {
                        true => texts.push(text)?,
                        false => texts.push(String::from_utf8_lossy(text).as_bytes())?,
                    }
                }
                Column::of_texts(texts, Decimal::Point)
            }
        })
    }

    /// Adds each cell to its row's hash. False if that cannot be done.
    fn hash(&self, hashes: &mut [RowHash], watch: &mut Watch) -> Result<bool> {
        let count = hashes.len();
        match *self {
            Self::Texts(cells) if cells.len() == count => watch.each(count, |i| {
                hashes[i].add_text(string_bytes(&cells[i]).unwrap_or(b"NA"));
            })?,
            Self::Doubles(cells) if cells.len() == count => {
                watch.each(count, |i| hashes[i].add_bits(cells[i].to_bits()))?;
            }
            Self::Integers(cells) | Self::Logicals(cells) if cells.len() == count => {
                watch.each(count, |i| hashes[i].add_bits(cells[i] as u64))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// The places of the first few `cells` that are odd. Most runs have none, and are tested at once.
fn odd_places<T>(cells: &[T], most: usize, is_odd: impl Fn(&T) -> bool) -> Vec<usize> {
    let any = |run: &(usize, &[T])| run.1.iter().fold(false, |any, cell| any | is_odd(cell));
    let runs = cells.chunks(256).enumerate().filter(any);
    let numbered = runs.flat_map(|(i, run)| (256 * i..).zip(run));
    let odd = numbered.filter(|cell| is_odd(cell.1));
    odd.map(|cell| cell.0).take(most).collect()
}

fn each_of(list: &Robj) -> Vec<Robj> {
    Vec::from_iter(list.as_list().iter().flat_map(|list| list.values()))
}

// The rows of a data frame's extract, or NULL for all `count`. In a large one, a row is odd if its
// first cell is missing or one of `starts`.
#[extendr]
fn rs_extract_rows(columns: Robj, count: i32, starts: Robj) -> Robj {
    let (count, width) = (count as usize, columns.len());
    respond_about(&().into(), || {
        if count * width <= delimited::WHOLE_CELLS {
            return Ok(().into());
        }
        let (ends, most) = (delimited::end_rows(width), delimited::odd_rows(width));
        let first = each_of(&columns).swap_remove(0);
        let starts: [SEXP; 9] = string_objects(&starts)?
            .try_into()
            .unwrap_or([std::ptr::null_mut(); 9]);
        // A column such as 1:n is not written out just for this.
        let cells = if first.is_altrep() {
            Cells::Other
        } else {
            Cells::of(&first)?
        };
        let mut rows = match cells {
            Cells::Texts(cells) => odd_places(cells, most, |cell| {
                starts
                    .iter()
                    .fold(false, |any, start| any | (start == cell))
            }),
            Cells::Doubles(cells) => odd_places(cells, most, |cell| cell.is_nan()),
            Cells::Integers(cells) => odd_places(cells, most, |&cell| cell == i32::MIN),
            _ => Vec::new(),
        };
        rows.extend((0..ends).chain(count.saturating_sub(ends)..count));
        rows.retain(|&row| row < count);
        rows.sort();
        rows.dedup();
        Ok(copied(&Vec::from_iter(
            rows.iter().map(|&row| row as i32 + 1),
        ))?)
    })
}

fn row_hashes(columns: &Robj, count: usize) -> Result<Option<Vec<RowHash>>> {
    let mut hashes: Vec<_> = zeroed::<u64>(count as u64)?
        .into_iter()
        .map(RowHash)
        .collect();
    let watch = &mut Watch::new(&interrupted, 1);
    for column in each_of(columns) {
        if !Cells::of(&column)?.hash(&mut hashes, watch)? {
            return Ok(None);
        }
    }
    Ok(Some(hashes))
}

// `cells` has the extract's `rows` of the `count` in `columns`. `whole` gives all of one column.
#[extendr]
fn rs_inspect_frame(
    names: Robj,
    cells: Robj,
    rows: Robj,
    count: i32,
    whole: Robj,
    columns: Robj,
    asked: Robj,
) -> Robj {
    respond_about(&().into(), || {
        let Some(asked) = Asked::of(&asked).filter(|_| count > 0) else {
            return Ok(().into());
        };
        let place = |row: i32| Place {
            index: row as usize - 1,
            line: row as u64,
            after_blank: false,
        };
        let read = |cells: &Robj| Cells::of(cells)?.column();
        let extract = &Extract {
            records: count as usize,
            places: match rows.is_null() {
                true => (1..=count).map(place).collect(),
                false => contents(&rows)?.iter().copied().map(place).collect(),
            },
            columns: each_of(&cells).iter().map(read).collect::<Result<_>>()?,
        };
        let hashes = match asked.listing {
            Some(_) => row_hashes(&columns, count as usize)?,
            None => None,
        };
        let name = |name| String::from_utf8_lossy(string_bytes(name).unwrap_or_default()).into();
        let subject = Subject {
            names: &Vec::from_iter(string_objects(&names)?.iter().map(name)),
            extract,
            file: None,
            grouped: &[],
            listing: asked.listing.zip(hashes.as_deref()),
            whole_column: &|j| Ok(Some(read(&call(&whole, j as f64 + 1.0)?)?.values)),
        };
        findings(inspection::inspect_frame(&subject, &asked.ignored)?, "")
    })
}

// `values` are text or doubles, and `numbers` says which of them each row has.
#[extendr]
fn rs_inspect_groups(values: Robj, numbers: Robj, role: &str, name: &str, asked: Robj) -> Robj {
    respond_about(&().into(), || {
        let Some(asked) = Asked::of(&asked) else {
            return Ok(().into());
        };
        let texts = string_objects(&values)?;
        let text = |i: usize| string_bytes(&texts[i]);
        let grouping = Grouping {
            role,
            name,
            values: match values.is_string() {
                true => Values::Texts(texts.len(), &text),
                false => Values::Numbers(contents(&values)?),
            },
            numbers: contents(&numbers)?,
        };
        findings(inspection::inspect_groups(&grouping, &asked.ignored)?, "")
    })
}

extendr_module! {
    mod rule;
    fn rs_rule_names;
    fn rs_extract_rows;
    fn rs_inspect_frame;
    fn rs_inspect_groups;
}
