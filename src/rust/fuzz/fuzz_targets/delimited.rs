//! Any bytes as a delimited file. The first two choose the options.

#![no_main]

use fairdraw_fuzz::read_table;
use fairdraw_tables::delimited::{Decimal, Header, Options};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|data: &[u8]| {
    let [first, second, text @ ..] = data else {
        return;
    };
    let [a, b, c, d] = [first & 3, first >> 2 & 3, first >> 4 & 3, first >> 6].map(usize::from);
    let options = Options {
        separator: [None, None, Some(None), Some(Some(b';'))][a],
        decimal: [None, None, Some(Decimal::Point), Some(Decimal::Comma)][b],
        skip: [None, None, Some(0), Some(2)][c],
        header: [
            Header::Detect,
            Header::Present,
            Header::Rows(0),
            Header::Rows(2),
        ][d],
        skip_end: (second & 1 == 1).then_some(1),
        settled: (second & 6 == 6).then_some(3),
        ..Options::default()
    };
    _ = read_table(text, &options, usize::from(second >> 4));
});
