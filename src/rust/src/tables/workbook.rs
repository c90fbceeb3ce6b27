//! Workbooks.

use super::input::respond_about;
use crate::r::arguments::{field, path};
use crate::r::boundary::interrupted;
use crate::r::vectors::{copied, strings};
use extendr_api::prelude::*;
use fairdraw_core::Watch;
use fairdraw_tables::delimited::unwritten;
use fairdraw_tables::stated::Stated;
use fairdraw_tables::workbooks::{self, Choice};
use std::fs::File;
use std::io::BufWriter;
use std::rc::Rc;

/// How R holds what a workbook states.
type Held = ExternalPtr<Rc<Stated>>;

/// What is behind a sheet's `stated`, or `None` for anything else.
pub fn stated(held: &Robj) -> Option<Rc<Stated>> {
    <&Held>::try_from(held).ok()?.try_addr().ok().cloned()
}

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
        let read = workbooks::read(&path(&field(&input, "path")), &choice, mark, watch)?;
        let Some((grid, stated)) = read else {
            return Ok(().into());
        };
        let file = File::create(path(&to)).map_err(unwritten)?;
        grid.write(&mut BufWriter::new(file), watch)?;
        Ok(list!(
            name = strings([&stated.name].iter())?,
            breaks = copied(&grid.breaks)?,
            risky = grid.risky,
            stated = Held::new(Rc::new(stated))
        )
        .into())
    })
}

// Frees what a workbook states. R cannot see its size, and might keep it for long.
#[extendr]
fn rs_close_sheet(mut stated: ExternalPtr<Rc<Stated>>) {
    *stated = Rc::default();
}

extendr_module! {
    mod workbook;
    fn rs_sheet_to_csv;
    fn rs_close_sheet;
}
