//! Splitting and decoding text that arrives in chunks.

mod common;

use common::{aes, seeded};
use fairdraw_core::lines::{Decoder, LineSampler};
use fairdraw_core::samplers::reservoir::{choose_slot, place};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn line_ends_encodings_and_chunks_do_not_show(
        lines in prop::collection::vec("[a\u{eb}\u{2603}\u{1f600} ]{0,4}", 0..30),
        ending in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        final_ending: bool,
        encoding in 0..4,
        chunk in 1..40usize,
        size in 0..35u64,
    ) {
        let mut text: String = lines.iter().map(|line| format!("{line}{ending}")).collect();
        if !final_ending && lines.last().is_some_and(|line| !line.is_empty()) {
            text.truncate(text.len() - ending.len());
        }
        let marked = format!("\u{feff}{text}");
        let bytes: Vec<u8> = match encoding {
            0 => text.into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        let (mut sampler, mut decoder) = (LineSampler::new(size, true), Decoder::new(None).unwrap());
        let mut stream = aes(1);
        for part in bytes.chunks(chunk).chain([&[][..]]) {
            sampler.feed(&mut stream, &mut decoder, part).unwrap();
        }

        let (mut stream, mut expected) = (aes(1), Vec::new());
        for (seen, line) in (0..).zip(lines.iter().skip(1)) {
            if let Some(slot) = choose_slot(&mut stream, seen, size) {
                place(&mut expected, size, slot, line.as_bytes()).unwrap();
            }
        }
        prop_assert_eq!(sampler.header.as_deref(), lines.first().map(String::as_bytes));
        prop_assert_eq!(sampler.sample, expected);
    }
}
