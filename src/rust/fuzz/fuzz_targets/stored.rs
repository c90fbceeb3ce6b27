//! Any bytes as a stored generator, and as the hook's state. What opens must draw and be stored again.

#![no_main]

use fairdraw_core::generators::{Generator, Kind, Snapshot};
use libfuzzer_sys::fuzz_target;

const KINDS: &str = "aes sha256 sha256-wide cryptorandom lcg randu minstd super-duper wichmann-hill \
    kiss mt19937 pcg32 xorshift lagged-fibonacci";

fuzz_target!(|data: &[u8]| {
    let [choice, end, edits @ ..] = data else {
        return;
    };
    let name = KINDS.split(' ').cycle().nth(usize::from(*choice)).unwrap();
    let seed = if name == "lcg" {
        "1103515245,12345,2147483648,1"
    } else {
        "12345"
    };
    let sound = Generator::new(Kind::from_name(name).unwrap(), seed).unwrap();
    // Most bytes fail at the header, so a sound state is edited. Its checksum is made good.
    let edited = |mut bytes: Vec<u8>| {
        for edit in edits.chunks_exact(3) {
            let at = usize::from(u16::from_le_bytes([edit[0], edit[1]])) % bytes.len();
            bytes[at] = edit[2];
        }
        bytes
    };
    let mut bytes = edited(sound.to_bytes());
    bytes.resize((bytes.len() + usize::from(end % 16)).saturating_sub(12), 0);
    bytes.extend(crc32fast::hash(&bytes).to_be_bytes());
    if let Ok(generator) = Generator::from_bytes(&bytes) {
        try_out(generator);
    }
    if let Ok(snapshot) = Snapshot::new(&sound) {
        let bytes = edited(
            snapshot
                .to_words()
                .iter()
                .flat_map(|it| it.to_le_bytes())
                .collect(),
        );
        let words = Vec::from_iter(bytes.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)));
        if let Some(Ok(generator)) = Snapshot::from_words(&words).map(|it| it.restore()) {
            try_out(generator);
        }
    }
});

fn try_out(mut generator: Generator) {
    let mut copy = Generator::from_bytes(&generator.to_bytes()).unwrap();
    let (source, again) = (generator.engine.source(), copy.engine.source());
    for bound in [6, 1 << 31, 1 << 53] {
        assert_eq!(source.below(bound), again.below(bound));
    }
    assert!((0.0..1.0).contains(&source.uniform()));
}
