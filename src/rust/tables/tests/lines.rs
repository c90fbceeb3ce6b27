//! Splitting and decoding text that arrives in chunks.

mod common;

use common::{Trickle, aes, seeded};
use fairdraw_core::Watch;
use fairdraw_core::samplers::reservoir::{choose_slot, place};
use fairdraw_tables::lines::{LineSampler, read_all};
use fairdraw_tables::text::{Decoder, encoding_for};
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
        let (input, on_read) = (&mut Trickle(&bytes, chunk), &mut |_| Ok(()));
        let text = &mut Decoder::new(input, encoding_for(None).unwrap(), on_read);
        let mut sampler = LineSampler::new(size, true);
        read_all(&mut sampler, &mut aes(1), text, Some(true), &mut Watch::never()).unwrap();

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
