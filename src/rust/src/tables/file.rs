//! Lines and records of files.

use super::input::{name_of, respond_about, with_bytes, with_text};
use super::rule::{Asked, findings};
use super::workbook::stated;
use crate::r::arguments::{field, path};
use crate::r::boundary::interrupted;
use crate::r::transaction::draw;
use crate::r::vectors::{contents, copied, string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use fairdraw_core::Error::{Interrupted, OutOfMemory};
use fairdraw_core::Watch;
use fairdraw_tables::delimited::{
    self, Decimal, Dialect, Header, Index, Layout, Numbers, Options, Passed, Records, Scan, Sense,
    Wanted,
};
use fairdraw_tables::inspection::{self, Finding};
use fairdraw_tables::lines::{LineSampler, read_all};
use fairdraw_tables::text::Decoder;
use fairdraw_tables::{Error, Result};
use std::fs::File;

#[extendr]
fn rs_sample_lines(input: Robj, size: f64, header: Robj, rng: Robj) -> Robj {
    let header = header.as_bool();
    respond_about(&input, || {
        draw(&rng, |engine, watch| {
            let mut sampler = LineSampler::new(size as u64, header == Some(true));
            let source = engine.cryptographic()?;
            let sign = with_text(&input, |text| {
                read_all(&mut sampler, source, text, header, watch)
            })?;
            Ok(list!(
                header = strings(sampler.header.iter())?,
                lines = strings(sampler.sample.iter())?,
                sign = strings(sign.iter().map(|sign| sign.naming(&name_of(&input))))?
            )
            .into())
        })
    })
}

// Writes the unpacked bytes of `input` to a file.
#[extendr]
fn rs_spool(input: Robj, to: Robj) -> Robj {
    respond_about(&input, || {
        let mut copy = File::create(path(&to)).map_err(delimited::unwritten)?;
        with_bytes(&input, |bytes, on_read| {
            delimited::spool(bytes, &mut copy, on_read)
        })?;
        Ok(().into())
    })
}

fn separator(list: &Robj) -> Option<Option<u8>> {
    field(list, "sep").as_str().map(|sep| sep.bytes().next())
}

fn sense_of(name: &str) -> Sense {
    match name {
        "counts" => Sense::Counts,
        "ranks" => Sense::Ranks,
        _ => Sense::Amounts,
    }
}

fn options(list: &Robj) -> Options {
    let count = |name| field(list, name).as_real().map(|count| count as u64);
    let mark = |dec: &str| match dec {
        "," => Decimal::Comma,
        _ => Decimal::Point,
    };
    Options {
        separator: separator(list),
        spaced: field(list, "spaced").as_bool().unwrap_or(false),
        decimal: field(list, "dec").as_str().map(mark),
        skip: count("skip"),
        skip_end: count("skip_end"),
        header: match count("header") {
            Some(rows) => Header::Rows(rows as usize),
            None if field(list, "header").is_null() => Header::Detect,
            None => Header::Present,
        },
        sheet: stated(&field(list, "stated")),
        settled: count("columns").map(|columns| columns as usize),
    }
}

/// Runs `read` on the records of `input` that follow its header.
fn with_records<T>(
    input: &Robj,
    options: &Options,
    read: impl FnOnce(&mut Records, Layout) -> Result<T>,
) -> Result<T> {
    with_text(input, |text| {
        let mut records = Records::new(text);
        let layout = delimited::layout(&mut records, options)?;
        read(&mut records, layout)
    })
}

// The columns' `names`, and the `findings` of the rules for the top of the file.
#[extendr]
fn rs_table_top(input: Robj, reading: Robj) -> Robj {
    let options = &options(&reading);
    respond_about(&input, || {
        let layout = &with_records(&input, options, |_, layout| Ok(layout))?;
        let found = match Asked::of(&reading) {
            Some(asked) => inspection::File { layout, options }.inspect_top(&asked.ignored)?,
            None => Vec::new(),
        };
        Ok(list!(
            names = strings(layout.names.iter())?,
            findings = findings(found, &name_of(&input))?
        )
        .into())
    })
}

fn digest(text: &mut Decoder) -> Result<String> {
    text.digest()
        .map(|(length, checksum)| format!("{length} {checksum}"))
}

fn list_of(items: impl Iterator<Item = fairdraw_core::Result<Robj>>) -> Result<Robj> {
    Ok(List::from_values(items.collect::<fairdraw_core::Result<Vec<_>>>()?).into())
}

fn numbers_of(values: &[u64]) -> Result<Robj> {
    Ok(copied(&Vec::from_iter(
        values.iter().map(|&value| value as f64),
    ))?)
}

fn from_zero(columns: &Robj) -> Result<Vec<usize>> {
    let columns = contents::<i32>(columns)?.iter();
    Ok(columns.map(|&i| i as usize - 1).collect())
}

/// All that the first pass over a file gives.
struct Pass {
    layout: Layout,
    scan: Scan,
    passed: Passed,
    encoding: &'static str,
    digest: String,
}

impl Pass {
    fn new(input: &Robj, options: &Options, wanted: &Wanted) -> Result<Self> {
        with_text(input, |text| {
            let mut records = Records::new(text);
            let layout = delimited::layout(&mut records, options)?;
            let scan = delimited::scan(&mut records, &layout, options, wanted)?;
            Ok(Self {
                layout,
                scan,
                passed: records.passed().clone(),
                encoding: text.encoding(),
                digest: digest(text)?,
            })
        })
    }

    fn inspect(&self, input: &Robj, options: &Options, asked: &Asked) -> Result<Vec<Finding>> {
        let whole_column = |column: usize| {
            let mark = self.scan.extract.columns[column].decimal;
            with_records(input, options, |records, _| {
                delimited::column_values(records, column, mark.unwrap_or(Decimal::Point)).map(Some)
            })
        };
        let layout = &self.layout;
        let file = inspection::File { layout, options };
        file.inspect_rows(&self.scan, asked.listing, &whole_column, &asked.ignored)
    }

    /// The start of the first few rows that were left out at the end.
    fn left_out(&self, input: &Robj) -> Result<Vec<String>> {
        let rows = (1..=self.scan.left_out.min(20)).map(|i| (self.scan.records + i) as i32);
        match Vec::from_iter(rows) {
            rows if rows.is_empty() => Ok(Vec::new()),
            rows => with_text(input, |text| {
                self.scan.index.starts(&mut Records::new(text), &rows)
            }),
        }
    }

    fn into_list(self, left_out: Vec<String>, findings: Robj) -> Result<Robj> {
        let (layout, scan) = (self.layout, self.scan);
        if let Some(ragged) = scan.ragged {
            return Err(ragged);
        }
        let (decimal, numbers) = scan.numbers?;
        let groups = scan.groups.into_iter().map(|groups| {
            let (number, values) = (copied(&groups.numbers)?, strings(groups.values.iter())?);
            Ok(list!(number = number, values = values).into())
        });
        Ok(list!(
            records = scan.records as i32,
            columns = scan.columns as i32,
            names = strings(layout.names.iter())?,
            sep = String::from_iter(layout.dialect.separator.map(char::from)),
            spaced = layout.dialect.spaced,
            dec = if decimal == Decimal::Comma { "," } else { "." },
            verbatim = scan.verbatim,
            skip = layout.skip as f64,
            header = layout.header_rows as f64,
            title = strings(layout.title.iter())?,
            left_out = strings(left_out.iter())?,
            blank_rows = self.passed.blank_rows as f64,
            blank_lines = numbers_of(&self.passed.blank_lines)?,
            groups = list_of(groups)?,
            numbers = list_of(numbers.into_iter().map(|column| copied(&column)))?,
            offsets = numbers_of(&scan.index.offsets)?,
            findings = findings,
            encoding = self.encoding,
            digest = self.digest
        )
        .into())
    }
}

// `groups` and `numbers` are columns, from 1. If a finding is certain, the result has nothing else.
#[extendr]
fn rs_table_scan(input: Robj, reading: Robj, groups: Robj, numbers: Robj, sense: &str) -> Robj {
    let (options, asked) = (&options(&reading), Asked::of(&reading));
    respond_about(&input, || {
        let wanted = Wanted {
            groups: from_zero(&groups)?,
            numbers: from_zero(&numbers)?,
            // Plans that are made already keep their reading.
            sense: match sense_of(sense) {
                Sense::Ranks if options.settled.is_some() => Sense::Amounts,
                sense => sense,
            },
            extract: asked.is_some(),
            hashes: asked.as_ref().is_some_and(|asked| asked.listing.is_some()),
        };
        let mut pass = Pass::new(&input, options, &wanted)?;
        let found = asked.map(|asked| pass.inspect(&input, options, &asked));
        let found = found.transpose()?.unwrap_or_default();
        let certain = found.iter().any(|(_, doubt)| doubt.certain);
        let findings = findings(found, &name_of(&input))?;
        if certain {
            return Ok(list!(findings = findings).into());
        }
        (pass.scan.extract, pass.scan.hashes) = Default::default();
        let left_out = pass.left_out(&input)?;
        pass.into_list(left_out, findings)
    })
}

// The columns of the increasing `rows`, from the file that gave `scan`.
#[extendr]
fn rs_table_fetch(input: Robj, scan: Robj, rows: Robj) -> Robj {
    respond_about(&input, || {
        let offsets = field(&scan, "offsets");
        let index = Index {
            dialect: Dialect {
                separator: separator(&scan).flatten(),
                spaced: field(&scan, "spaced").as_bool() == Some(true),
            },
            offsets: contents::<f64>(&offsets)?
                .iter()
                .map(|&at| at as u64)
                .collect(),
        };
        let columns = field(&scan, "columns").as_integer().unwrap_or(0) as usize;
        let rows = contents(&rows)?;
        let fetched = with_text(&input, |text| {
            let texts = index.fetch(&mut Records::new(text), rows, columns)?;
            Ok((texts, digest(text)?))
        });
        match fetched {
            Ok((texts, digest)) if field(&scan, "digest").as_str() == Some(&digest) => {
                list_of(texts.iter().map(|column| strings(column.iter())))
            }
            Err(error @ Error::Core(Interrupted | OutOfMemory(_))) => Err(error),
            // It could be read a moment ago.
            _ => Err(Error::file(
                "changed while it was being read. Wait until it is complete, or draw from a copy.",
            )),
        }
    })
}

// Each `row` that runs over several lines, and the most `separators` in a cell of it that does.
#[extendr]
fn rs_spanning_rows(input: Robj, reading: Robj) -> Robj {
    respond_about(&input, || {
        let found = with_records(&input, &options(&reading), |records, layout| {
            delimited::spanning(records, layout.names.len())
        })?;
        let each = found.iter().map(|it| (it.0 as u64 + 1, it.1 as u64));
        let (rows, marks): (Vec<_>, Vec<_>) = each.unzip();
        Ok(list!(row = numbers_of(&rows)?, separators = numbers_of(&marks)?).into())
    })
}

// A data frame's column of text as numbers, by the rules for a file's.
#[extendr]
fn rs_read_numbers(texts: Robj, name: &str, sense: &str) -> Robj {
    respond_about(&().into(), || {
        let (texts, watch) = (string_objects(&texts)?, &mut Watch::new(&interrupted, 8));
        let mut numbers = Numbers::new(1, None).of(sense_of(sense));
        for (i, text) in texts.iter().enumerate() {
            let text = String::from_utf8_lossy(string_bytes(text).unwrap_or_default());
            numbers.add(i, 0, &text, || {
                format!("In row {}, column {name}", i + 1).into()
            })?;
            watch.tick(1)?;
        }
        Ok(copied(
            &numbers
                .finish(texts.len(), false, "Convert the column to numbers.")?
                .1[0],
        )?)
    })
}

extendr_module! {
    mod file;
    fn rs_sample_lines;
    fn rs_spool;
    fn rs_table_top;
    fn rs_table_scan;
    fn rs_table_fetch;
    fn rs_spanning_rows;
    fn rs_read_numbers;
}
