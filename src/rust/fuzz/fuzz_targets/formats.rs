//! Any text as a number format, and as a number.

#![no_main]

use fairdraw_tables::delimited::Decimal;
use fairdraw_tables::workbooks::Format;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|data: &[u8]| {
    let Some((value, code)) = data.split_first_chunk() else {
        return;
    };
    let (value, code) = (u32::from_le_bytes(*value), String::from_utf8_lossy(code));
    let format = Format::new(&code);
    if let Some(id) = format.id(value.into()) {
        assert!(format.makes_ids());
        let mut shown = id.chars();
        let in_order = value.to_string().chars().all(|c| shown.any(|it| it == c));
        assert!(in_order, "{id} lacks a digit of {value}");
    }
    _ = [Decimal::Point, Decimal::Comma].map(|mark| mark.parse(&code));
});
