//! Lines and records of files.

use crate::boundary::{interrupted, respond};
use crate::input::{field, path, with_bytes, with_text};
use crate::transaction::draw;
use crate::vectors::{contents, copied, string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use fairdraw_core::lines::{LineSampler, read_all};
use fairdraw_core::tables::{self, Checkpoint, Decimal, Header, Numbers, Options, Records, Wanted};
use fairdraw_core::text::Decoder;
use fairdraw_core::{Error, Result, Watch};
use std::fs::File;

#[extendr]
fn rs_sample_lines(input: Robj, size: f64, header: Robj, rng: Robj) -> Robj {
    let header = header.as_bool();
    respond(|| {
        draw(&rng, |engine, watch| {
            let mut sampler = LineSampler::new(size as u64, header == Some(true));
            let source = engine.cryptographic()?;
            let sign = with_text(&input, |text| {
                read_all(&mut sampler, source, text, header, watch)
            })?;
            Ok(list!(
                header = strings(sampler.header.iter())?,
                lines = strings(sampler.sample.iter())?,
                sign = strings(sign.iter())?
            )
            .into())
        })
    })
}

// Writes the unpacked bytes of `input` to a file.
#[extendr]
fn rs_spool(input: Robj, to: Robj) -> Robj {
    respond(|| {
        let mut copy = File::create(path(&to)).map_err(tables::unwritten)?;
        with_bytes(&input, |bytes, on_read| {
            tables::spool(bytes, &mut copy, on_read)
        })?;
        Ok(().into())
    })
}

fn separator(sep: &Robj) -> Option<Option<u8>> {
    sep.as_str().map(|sep| sep.bytes().next())
}

fn options(list: &Robj) -> Options {
    let count = |name| field(list, name).as_real().map(|count| count as u64);
    Options {
        separator: separator(&field(list, "sep")),
        skip: count("skip"),
        skip_end: count("skip_end"),
        header: match count("header") {
            Some(rows) => Header::Rows(rows as usize),
            None if field(list, "header").is_null() => Header::Detect,
            None => Header::Present,
        },
        settled: count("columns").map(|columns| columns as usize),
    }
}

#[extendr]
fn rs_table_names(input: Robj, reading: Robj) -> Robj {
    respond(|| {
        with_text(&input, |text| {
            let layout = tables::layout(&mut Records::new(text), &options(&reading))?;
            strings(layout.names.iter())
        })
    })
}

fn digest(text: &mut Decoder) -> Result<String> {
    text.digest()
        .map(|(length, checksum)| format!("{length} {checksum}"))
}

fn list_of(items: impl Iterator<Item = Result<Robj>>) -> Result<Robj> {
    Ok(List::from_values(items.collect::<Result<Vec<_>>>()?).into())
}

fn numbers_of(values: impl Iterator<Item = u64>) -> Result<Robj> {
    copied(&values.map(|value| value as f64).collect::<Vec<_>>())
}

// `groups` and `numbers` are columns, from 1.
#[extendr]
fn rs_table_scan(input: Robj, reading: Robj, groups: Robj, numbers: Robj) -> Robj {
    let from_zero = |columns| {
        Ok(contents::<i32>(columns)?
            .iter()
            .map(|&i| i as usize - 1)
            .collect())
    };
    let mark = |dec: &str| {
        if dec == "," {
            Decimal::Comma
        } else {
            Decimal::Point
        }
    };
    respond(|| {
        let wanted = Wanted {
            groups: from_zero(&groups)?,
            numbers: from_zero(&numbers)?,
            decimal: field(&reading, "dec").as_str().map(mark),
            ragged: false,
        };
        with_text(&input, |text| {
            let (options, mut records) = (options(&reading), Records::new(text));
            let layout = tables::layout(&mut records, &options)?;
            let scan = tables::scan(&mut records, &layout, &options, &wanted)?;
            let (blank_rows, blank_lines) = (records.blank_rows, records.blank_lines);
            let warnings: Vec<_> = layout.doubt.iter().chain(&scan.warning).collect();
            let groups = scan.groups.iter().map(|groups| {
                let (number, values) = (copied(&groups.numbers)?, strings(groups.values.iter())?);
                Ok(list!(number = number, values = values).into())
            });
            let checkpoints = scan
                .checkpoints
                .iter()
                .flat_map(|at| [at.index as u64, at.offset]);
            Ok(list!(
                records = scan.records as i32,
                columns = scan.columns as i32,
                names = strings(layout.names.iter())?,
                sep = layout
                    .separator
                    .map(char::from)
                    .into_iter()
                    .collect::<String>(),
                dec = if scan.decimal == Decimal::Comma {
                    ","
                } else {
                    "."
                },
                skip = layout.skip as f64,
                header = layout.header_rows as f64,
                title = strings(layout.title.iter())?,
                blank_rows = blank_rows as f64,
                blank_lines = numbers_of(blank_lines.into_iter())?,
                groups = list_of(groups)?,
                numbers = list_of(scan.numbers.iter().map(|column| copied(column)))?,
                checkpoints = numbers_of(checkpoints)?,
                warnings = strings(warnings.iter())?,
                encoding = text.encoding(),
                digest = digest(text)?
            )
            .into())
        })
    })
}

// The columns of the increasing `rows`, from the file that gave `scan`.
#[extendr]
fn rs_table_fetch(input: Robj, scan: Robj, rows: Robj) -> Robj {
    let checkpoint = |&[index, offset]: &[f64; 2]| Checkpoint {
        index: index as usize,
        offset: offset as u64,
    };
    respond(|| {
        let checkpoints = field(&scan, "checkpoints");
        let checkpoints: Vec<_> = contents(&checkpoints)?
            .as_chunks()
            .0
            .iter()
            .map(checkpoint)
            .collect();
        let columns = field(&scan, "columns").as_integer().unwrap_or(0) as usize;
        let (separator, rows) = (separator(&field(&scan, "sep")).flatten(), contents(&rows)?);
        let fetched = with_text(&input, |text| {
            let texts = tables::fetch(
                &mut Records::new(text),
                separator,
                &checkpoints,
                rows,
                columns,
            )?;
            Ok((texts, digest(text)?))
        });
        match fetched {
            Ok((texts, digest)) if field(&scan, "digest").as_str() == Some(&digest) => {
                list_of(texts.iter().map(|column| strings(column.iter())))
            }
            Err(error @ (Error::Interrupted | Error::OutOfMemory(_))) => Err(error),
            // It could be read a moment ago.
            _ => Err(Error::Invalid(
                "`file` changed while it was being read. Wait until it is complete, or draw from \
                 a copy."
                    .into(),
            )),
        }
    })
}

// A data frame's column of text as numbers, by the rules for a file's.
#[extendr]
fn rs_read_numbers(texts: Robj, name: &str) -> Robj {
    respond(|| {
        let (texts, watch) = (string_objects(&texts)?, &mut Watch::new(&interrupted, 8));
        let mut numbers = Numbers::new(1, None);
        for (i, text) in texts.iter().enumerate() {
            let text = String::from_utf8_lossy(string_bytes(text).unwrap_or_default());
            numbers.add(i, 0, &text, || format!("In row {}, column {name}", i + 1))?;
            watch.tick(1)?;
        }
        copied(
            &numbers
                .finish(texts.len(), false, "Convert the column to numbers.")?
                .1[0],
        )
    })
}

// Whether any of a data frame's cells could label a total.
#[extendr]
fn rs_mention_total(cells: Robj) -> Robj {
    let mentions = |bytes| tables::mentions_total(&String::from_utf8_lossy(bytes));
    respond(|| {
        Ok(string_objects(&cells)?
            .iter()
            .filter_map(string_bytes)
            .any(mentions)
            .into())
    })
}

extendr_module! {
    mod files;
    fn rs_sample_lines;
    fn rs_spool;
    fn rs_table_names;
    fn rs_table_scan;
    fn rs_table_fetch;
    fn rs_read_numbers;
    fn rs_mention_total;
}
