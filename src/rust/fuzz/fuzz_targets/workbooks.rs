//! Any bytes as the inside of a workbook. The first chooses the format, and the rest are wrapped in
//! a sound container, whose checksums would stop any change.

#![no_main]

use fairdraw_core::Watch;
use fairdraw_fuzz::{ODS, XLSX, read_table};
use fairdraw_tables::delimited::Options;
use fairdraw_tables::workbooks::{Choice, read};
use libfuzzer_sys::fuzz_target;
use std::io::{Cursor, Write};
use std::rc::Rc;
use zip::write::SimpleFileOptions;

fn zipped(names: &[&str], data: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let parts = names.iter().zip(data.split(|&byte| byte == 0));
    for (name, part) in parts.chain([(&"other", &b""[..])]) {
        zip.start_file(name, options).unwrap();
        zip.write_all(part).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn compound(data: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook")
        .unwrap()
        .write_all(data)
        .unwrap();
    file.into_inner().into_inner()
}

/// The reader turns a panic of calamine's into an error. One of our own must stop the run.
fn pass_over_calamine() {
    let stop = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic
            .location()
            .is_some_and(|it| it.file().contains("calamine"))
        {
            stop(panic)
        }
    }));
}

fuzz_target!(init: pass_over_calamine(), |data: &[u8]| {
    let bytes = match data {
        [b'x', rest @ ..] => zipped(&XLSX, rest),
        [b'o', rest @ ..] => zipped(&ODS, rest),
        [b'b', rest @ ..] => compound(rest),
        _ => return,
    };
    let path = std::env::temp_dir().join(format!("fairdraw-fuzz-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let (watch, mut text) = (&mut Watch::never(), Vec::new());
    let found = read(&path, &Choice::Only, '.', watch);
    std::fs::remove_file(&path).unwrap();
    if let Ok(Some((grid, stated))) = found {
        grid.write(&mut text, watch).unwrap();
        let options = Options {
            separator: Some(Some(b',')),
            sheet: Some(Rc::new(stated)),
            ..Options::default()
        };
        _ = read_table(&text, &options, data.len());
    }
});
