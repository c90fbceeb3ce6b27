//! Guesses the encoding of a file that is not UTF-8.

use super::failure::cause;
use crate::Result;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_8859_2, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257};
use rustc_hash::FxHashSet;
use std::io::Read;

/// The bytes of lines that the detector sees. It is slow, and is sure long before.
const EVIDENCE: usize = 1 << 18;
const PIECE: u64 = 1 << 18;

static LATIN: [&Encoding; 5] = [
    WINDOWS_1250,
    WINDOWS_1252,
    WINDOWS_1254,
    WINDOWS_1257,
    ISO_8859_2,
];

/// A likely encoding.
pub struct Guess {
    /// Its name in the WHATWG standard.
    pub encoding: &'static str,
    /// Words that are not ASCII, as that encoding reads them.
    pub examples: Vec<String>,
}

/// The lines that are not ASCII.
#[derive(Default)]
struct Evidence {
    /// How many are UTF-8, and how many are not.
    utf8: u64,
    other: u64,
    /// The first of the others.
    text: Vec<u8>,
}

/// `None` if the file marks its encoding, is not text, or is partly UTF-8. Any guess would then
/// spoil some of it. `on_read` hears the running count of bytes.
pub fn guess(
    bytes: &mut dyn Read,
    on_read: &mut dyn FnMut(u64) -> Result<()>,
) -> Result<Option<Guess>> {
    let (mut evidence, mut piece, mut total) = (Evidence::default(), Vec::new(), 0);
    loop {
        let count = bytes.take(PIECE).read_to_end(&mut piece).map_err(cause)?;
        if total == 0 && Encoding::for_bom(&piece).is_some() || piece.contains(&0) {
            return Ok(None);
        }
        let whole_lines = memchr::memrchr2(b'\n', b'\r', &piece).filter(|_| count > 0);
        let used = whole_lines.map_or(piece.len(), |last| last + 1);
        evidence.add(&piece[..used]);
        piece.drain(..used);
        if count == 0 {
            return Ok(evidence.verdict());
        }
        total += count as u64;
        on_read(total)?;
    }
}

impl Evidence {
    fn add(&mut self, text: &[u8]) {
        let lines = text.split(|byte| matches!(byte, b'\n' | b'\r'));
        for line in lines.filter(|line| !line.is_ascii()) {
            if str::from_utf8(line).is_ok() {
                self.utf8 += 1;
                continue;
            }
            self.other += 1;
            if self.text.len() < EVIDENCE {
                self.text.extend(line);
                self.text.push(b'\n');
            }
        }
    }

    fn verdict(self) -> Option<Guess> {
        let encoding = likeliest(&self.text);
        // Short lines in other scripts can be UTF-8 by chance, but Latin ones hardly ever are.
        if self.utf8 >= self.other || self.utf8 > 0 && LATIN.contains(&encoding) {
            return None;
        }
        Some(Guess {
            encoding: encoding.name(),
            examples: examples(&encoding.decode_without_bom_handling(&self.text).0),
        })
    }
}

/// The detector goes by letters, and breaks a tie in no useful way. So the commonest encoding wins
/// if it gives the same text, or nothing but signs.
fn likeliest(text: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(text, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let western = WINDOWS_1252.decode_without_bom_handling(text).0;
    let only_signs = (western.chars().zip(western.chars().skip(1))).all(|(c, next)| match c {
        // In Central Europe these bytes are capital letters.
        '\u{a3}' | '\u{a5}' => next.is_ascii() && !next.is_alphabetic(),
        _ => c.is_ascii() || "\u{a0}\u{20ac}\u{2013}\u{2014}\u{2019}".contains(c),
    });
    if only_signs || western == detected.decode_without_bom_handling(text).0 {
        WINDOWS_1252
    } else {
        detected
    }
}

/// The first few words that each bring a new character.
fn examples(text: &str) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let words = text.split(|c: char| c.is_ascii() && !c.is_alphanumeric());
    let words = words.map(|word| word.chars().take(20).collect::<String>());
    let fresh = words.filter(|word| {
        let before = seen.len();
        seen.extend(word.chars().filter(|c| !c.is_ascii()));
        seen.len() > before
    });
    fresh.take(8).collect()
}
