//! Writes the CSV files of a public draw.

use crate::r::arguments::path;
use crate::r::boundary::{interrupted, respond};
use crate::r::vectors::{contents, copied, string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use extendr_ffi::SEXP;
use fairdraw_core::memory::reserved;
use fairdraw_core::{Error, Result, Watch};
use fairdraw_tables::csv::{Cell, Guard, write_double, write_row};
use std::fs::File;
use std::io::Write;

enum Column<'a> {
    Logical(&'a [Rbool]),
    Integer(&'a [i32]),
    Double(&'a [f64]),
    Text(&'a [SEXP]),
}

impl<'a> Column<'a> {
    fn of(vector: &'a Robj) -> Result<Self> {
        Ok(match vector.rtype() {
            Rtype::Logicals => Self::Logical(vector.as_logical_slice().unwrap_or_default()),
            Rtype::Integers => Self::Integer(contents(vector)?),
            Rtype::Doubles => Self::Double(contents(vector)?),
            Rtype::Strings => Self::Text(string_objects(vector)?),
            _ => return Err(Error::Invalid("A column is not a vector.".into())),
        })
    }

    fn cell(&self, row: usize) -> Cell<'a> {
        match *self {
            Self::Logical(values) if values[row].is_na() => Cell::Missing,
            Self::Logical(values) => Cell::Logical(values[row].is_true()),
            Self::Integer(values) if values[row].is_na() => Cell::Missing,
            Self::Integer(values) => Cell::Integer(values[row]),
            Self::Double(values) if values[row].is_nan() && values[row].is_na() => Cell::Missing,
            Self::Double(values) => Cell::Double(values[row]),
            Self::Text(values) => string_bytes(&values[row]).map_or(Cell::Missing, Cell::Text),
        }
    }
}

/// Gives `sink` the file a piece at a time. True if some row, or the header, is all blank.
fn write_table(
    names: &Robj,
    columns: &List,
    guard: Guard,
    mut sink: impl FnMut(&[u8]) -> Result<()>,
) -> Result<bool> {
    let vectors: Vec<Robj> = columns.values().collect();
    let rows = vectors.first().map_or(0, Robj::len);
    if vectors.iter().any(|vector| vector.len() != rows) {
        return Err(Error::Invalid(
            "The columns differ in length, so a CSV file cannot hold them.".into(),
        ));
    }
    let columns = vectors.iter().map(Column::of).collect::<Result<Vec<_>>>()?;
    let (mut piece, watch) = (Vec::new(), &mut Watch::new(&interrupted, 1));
    let header = Column::of(names)?;
    let mut filled = write_row(&mut piece, (0..names.len()).map(|j| header.cell(j)), guard);
    for row in 0..rows {
        let cells = columns.iter().map(|column| column.cell(row));
        filled &= write_row(&mut piece, cells, guard);
        if piece.len() >= 1 << 17 {
            watch.tick(piece.len() / 8)?;
            sink(&piece)?;
            piece.clear();
        }
    }
    sink(&piece).map(|()| !filled)
}

// All text must be in UTF-8, here and below.
#[extendr]
fn rs_csv_bytes(names: Robj, columns: List) -> Robj {
    respond(|| {
        let mut bytes: Vec<u8> = Vec::new();
        write_table(&names, &columns, Guard::Formulas, |piece| {
            reserved::<u8>(bytes.try_reserve(piece.len()), bytes.len() + piece.len())?;
            bytes.extend(piece);
            Ok(())
        })?;
        copied(&bytes)
    })
}

// Gives whether some row is all blank.
#[extendr]
fn rs_write_frame(names: Robj, columns: List, to: Robj) -> Robj {
    let unwritten = |error| {
        Error::Invalid(format!(
            "Cannot write out `frame`: {error}. Check the free space in tempdir()."
        ))
    };
    respond(|| {
        let mut file = File::create(path(&to)).map_err(unwritten)?;
        let sink = |piece: &[u8]| file.write_all(piece).map_err(unwritten);
        write_table(&names, &columns, Guard::Reversible, sink).map(Robj::from)
    })
}

// The text of each number, as a cell has it.
#[extendr]
fn rs_number_texts(numbers: Robj) -> Robj {
    respond(|| {
        strings(contents::<f64>(&numbers)?.iter().map(|&number| {
            let mut text = Vec::new();
            write_double(&mut text, number);
            text
        }))
    })
}

// Most text is ASCII, and R's own checks of its encoding take as long as writing it.
#[extendr]
fn rs_all_ascii(texts: Robj) -> Robj {
    respond(|| {
        let mut texts = string_objects(&texts)?.iter().filter_map(string_bytes);
        Ok(texts.all(<[u8]>::is_ascii).into())
    })
}

extendr_module! {
    mod csv;
    fn rs_all_ascii;
    fn rs_csv_bytes;
    fn rs_number_texts;
    fn rs_write_frame;
}
