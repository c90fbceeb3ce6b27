//! The byte streams against their definitions, and their stored form.

mod common;

use aes::cipher::{BlockCipherEncrypt, KeyInit};
use common::{KINDS, seeded};
use fairdraw_core::Error;
use fairdraw_core::generators::{Generator, Kind, Stream, StreamKind, os_digits};
use proptest::prelude::*;
use rand_core::Rng;
use sha2::{Digest, Sha256};

/// The stream from `position` on, made one block at a time from the specification.
fn by_definition(kind: StreamKind, seed: &str, position: u64, count: usize) -> Vec<u8> {
    let cipher = aes::Aes256::new(&Sha256::digest(seed));
    let block = |i: u64| match kind {
        StreamKind::Aes => {
            let mut block = u128::from(i).to_be_bytes().into();
            cipher.encrypt_block(&mut block);
            block.to_vec()
        }
        StreamKind::Sha256 => Sha256::digest(format!("{seed},{i}")).to_vec(),
        StreamKind::Sha256Wide => Sha256::digest(format!("{i},{seed}")).to_vec(),
    };
    let size = block(0).len() as u64;
    let bytes = (position / size..).flat_map(block);
    bytes.skip((position % size) as usize).take(count).collect()
}

fn take(stream: &mut Stream, count: usize) -> Vec<u8> {
    let mut bytes = vec![0; count];
    stream.fill_bytes(&mut bytes);
    bytes
}

#[test]
fn every_seed_length_matches_the_definition() {
    for kind in KINDS {
        for length in 1..200 {
            let seed = "7".repeat(length);
            let bytes = take(&mut Stream::new(kind, seed.as_bytes()), 3500);
            assert_eq!(
                bytes,
                by_definition(kind, &seed, 0, 3500),
                "{kind:?} {length}"
            );
        }
    }
}

#[test]
fn far_positions_match_the_definition() {
    let new_digits = (2..15).map(|power| 32 * 10u64.pow(power) - 70);
    for position in new_digits.chain([(16 << 32) - 70, (1 << 53) - 70]) {
        for kind in KINDS {
            let mut stream = Stream::new(kind, b"far");
            stream.seek(position);
            assert_eq!(
                take(&mut stream, 900),
                by_definition(kind, "far", position, 900)
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn split_reads_equal_one_read(kind in 0..3usize, counts in prop::collection::vec(0..9000usize, 1..6)) {
        let mut stream = Stream::new(KINDS[kind], b"split");
        let mut bytes = Vec::new();
        for count in counts {
            bytes.extend(take(&mut stream, count));
            bytes.extend(stream.next_u64().to_be_bytes());
        }
        prop_assert_eq!(stream.position(), bytes.len() as u64);
        prop_assert_eq!(by_definition(KINDS[kind], "split", 0, bytes.len()), bytes);
    }

    #[test]
    fn a_jump_equals_discarding_bytes(kind in 0..3usize, before in 0..100usize, count in 0..20_000usize) {
        let mut jumper = Generator::new(Kind::Stream(KINDS[kind]), "jump").unwrap();
        jumper.jump(before as u64).unwrap();
        jumper.jump(count as u64).unwrap();
        let mut reader = Stream::new(KINDS[kind], b"jump");
        take(&mut reader, before + count);
        let mut restored = Generator::from_bytes(&jumper.to_bytes()).unwrap();
        let expected = fairdraw_core::Source::uniform(&mut reader);
        prop_assert_eq!(restored.engine.source().uniform(), expected);
    }
}

#[test]
fn any_flipped_bit_or_cut_is_refused() {
    let generator = Generator::new(Kind::Stream(StreamKind::Aes), "stored").unwrap();
    let stored = generator.to_bytes();
    for i in 0..stored.len() {
        assert!(Generator::from_bytes(&stored[..i]).is_err());
        for bit in 0..8 {
            let mut damaged = stored.clone();
            damaged[i] ^= 1 << bit;
            assert!(Generator::from_bytes(&damaged).is_err());
        }
    }
    let mut newer = stored;
    newer[7] = 2;
    assert_eq!(
        Generator::from_bytes(&newer).err(),
        Some(Error::NewerFormat(2))
    );
}

#[test]
fn a_seed_from_the_system_has_enough_digits() {
    for (bits, digits) in [(1, 1), (66, 20), (67, 21), (256, 78), (10_000, 3011)] {
        let seed = os_digits(bits).unwrap();
        assert_eq!(seed.len(), digits);
        assert!(seed.bytes().all(|byte| byte.is_ascii_digit()));
    }
}
