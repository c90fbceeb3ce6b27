//! Workbooks.

use super::input::{name_of, respond_about};
use super::rule::finding;
use crate::r::arguments::{field, path};
use crate::r::boundary::interrupted;
use crate::r::vectors::{copied, strings};
use extendr_api::prelude::*;
use fairdraw_core::Watch;
use fairdraw_tables::Result;
use fairdraw_tables::delimited::unwritten;
use fairdraw_tables::workbooks::{self, Choice};
use std::fs::File;
use std::io::BufWriter;

// Writes a sheet as CSV with the decimal mark `dec`. It gives NULL if the file is no workbook.
#[extendr]
fn rs_sheet_to_csv(input: Robj, sheet: Robj, dec: &str, to: Robj) -> Robj {
    let choice = match (sheet.as_str(), sheet.as_real()) {
        (Some(name), _) => Choice::Name(name.into()),
        (_, Some(number)) => Choice::Number(number as usize),
        _ => Choice::Only,
    };
    let mark = if dec == "," { ',' } else { '.' };
    respond_about(&input, || {
        let watch = &mut Watch::new(&interrupted, 1);
        let Some(sheet) = workbooks::read(&path(&field(&input, "path")), &choice, mark, watch)?
        else {
            return Ok(().into());
        };
        let file = File::create(path(&to)).map_err(unwritten)?;
        sheet.grid.write(&mut BufWriter::new(file), watch)?;
        let filled = Vec::from_iter(sheet.grid.filled_rows().map(|row| row as i32 + 1));
        let findings = sheet.warnings.iter().map(|warning| {
            let rows = warning.rows.iter().map(|&row| row as usize);
            finding(
                warning.rule,
                false,
                warning.message.naming(&name_of(&input)),
                rows,
            )
        });
        Ok(list!(
            name = strings([sheet.name.replace('\0', "")].iter())?,
            breaks = copied(&sheet.grid.breaks)?,
            risky = sheet.grid.risky,
            filled = copied(&filled)?,
            findings = List::from_values(findings.collect::<Result<Vec<_>>>()?)
        )
        .into())
    })
}

extendr_module! {
    mod workbook;
    fn rs_sheet_to_csv;
}
