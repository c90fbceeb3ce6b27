//! Workbooks.

use crate::r::arguments::path;
use crate::r::boundary::{interrupted, respond};
use crate::r::vectors::{copied, strings};
use extendr_api::prelude::*;
use fairdraw_core::Watch;
use fairdraw_tables::delimited::unwritten;
use fairdraw_tables::workbooks::{self, Choice};
use std::fs::File;
use std::io::BufWriter;

// Writes a sheet as CSV with the decimal mark `dec`. It gives NULL if the file is no workbook.
#[extendr]
fn rs_sheet_to_csv(from: Robj, sheet: Robj, dec: &str, to: Robj) -> Robj {
    let choice = match (sheet.as_str(), sheet.as_real()) {
        (Some(name), _) => Choice::Name(name.into()),
        (_, Some(number)) => Choice::Number(number as usize),
        _ => Choice::Only,
    };
    let mark = if dec == "," { ',' } else { '.' };
    respond(|| {
        let watch = &mut Watch::new(&interrupted, 1);
        let Some(sheet) = workbooks::read(&path(&from), &choice, mark, watch)? else {
            return Ok(().into());
        };
        let file = File::create(path(&to)).map_err(unwritten)?;
        sheet.grid.write(&mut BufWriter::new(file), watch)?;
        Ok(list!(
            name = strings([sheet.name.replace('\0', "")].iter())?,
            breaks = copied(&sheet.grid.breaks)?,
            risky = sheet.grid.risky,
            rules = strings(sheet.warnings.iter().map(|warning| warning.0))?,
            warnings = strings(sheet.warnings.iter().map(|warning| &warning.1))?
        )
        .into())
    })
}

extendr_module! {
    mod workbook;
    fn rs_sheet_to_csv;
}
