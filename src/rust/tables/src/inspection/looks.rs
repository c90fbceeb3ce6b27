//! What a reader would take a text for. The specification defines it, under "Looks".

use unicode_normalization::UnicodeNormalization;

/// Each ASCII character, and those that can pass for it in one case or the other.
#[rustfmt::skip]
const TWINS: [(char, &str); 30] = [
    ('-', "\u{2d7}\u{58a}\u{5be}\u{1806}\u{2010}\u{2012}\u{2013}\u{2014}\u{2015}\
           \u{2043}\u{2212}\u{2500}\u{2796}\u{2e3a}\u{30fc}"),
    ('.', "\u{660}\u{6f0}\u{a4f8}"),
    ('\'', "\u{2b9}\u{2bc}\u{2018}\u{2019}\u{2032}"),
    ('3', "\u{292}\u{437}\u{4e1}"),
    ('a', "\u{251}\u{3b1}\u{430}\u{a4ee}\u{ab7a}"),
    ('b', "\u{3b2}\u{432}\u{13fc}\u{a4d0}"),
    ('c', "\u{441}\u{1d04}\u{a4da}\u{abaf}"),
    ('d', "\u{501}\u{a4d3}\u{ab70}"),
    ('e', "\u{3b5}\u{435}\u{a4f0}\u{ab7c}"),
    ('f', "\u{3dd}\u{a4dd}"),
    ('g', "\u{261}\u{50d}\u{581}\u{a4d6}\u{ab90}"),
    ('h', "\u{3b7}\u{43d}\u{4bb}\u{570}\u{a4e7}\u{ab8b}"),
    ('i', "\u{131}\u{269}\u{3b9}\u{456}\u{4cf}\u{a4f2}\u{ab75}"),
    ('j', "\u{3f3}\u{458}\u{a4d9}\u{ab7b}"),
    ('k', "\u{3ba}\u{43a}\u{a4d7}\u{abb6}"),
    ('l', "\u{1c0}\u{a4e1}\u{abae}"),
    ('m', "\u{3bc}\u{43c}\u{a4df}\u{ab87}"),
    ('n', "\u{3bd}\u{578}\u{a4e0}"),
    ('o', "\u{3bf}\u{43e}\u{585}\u{1d0f}\u{a4f3}"),
    ('p', "\u{3c1}\u{440}\u{a4d1}\u{abb2}"),
    ('q', "\u{51b}\u{566}"),
    ('r', "\u{a4e3}\u{ab71}\u{aba2}"),
    ('s', "\u{455}\u{57f}\u{a4e2}\u{abaa}"),
    ('t', "\u{3c4}\u{442}\u{a4d4}\u{ab72}"),
    ('u', "\u{57d}\u{a4f4}"),
    ('v', "\u{475}\u{a4e6}\u{aba9}"),
    ('w', "\u{51d}\u{a4ea}\u{ab83}"),
    ('x', "\u{d7}\u{3c7}\u{445}\u{a4eb}"),
    ('y', "\u{3c5}\u{443}\u{4af}\u{a4ec}"),
    ('z', "\u{3b6}\u{a4dc}\u{ab93}"),
];

/// Those, as pairs of a character and what it passes for, in order.
static PASSING: std::sync::LazyLock<Vec<(char, char)>> = std::sync::LazyLock::new(|| {
    let each = |&(plain, twins): &(char, &'static str)| twins.chars().map(move |it| (it, plain));
    let mut pairs = Vec::from_iter(TWINS.iter().flat_map(each));
    pairs.sort_unstable();
    pairs
});

/// What a reader sees of a character: itself, a space or nothing.
#[rustfmt::skip]
fn seen(c: char) -> Option<char> {
    match u32::from(c) {
        0x9 | 0xa | 0xd | 0xa0 | 0x2000..=0x2009 | 0x202f | 0x205f | 0x3000 => Some(' '),
        0..=0x1f | 0x7f..=0x9f | 0xad | 0x34f | 0x61c | 0x115f..=0x1160 | 0x1680 | 0x17b4..=0x17b5
        | 0x180b..=0x180f | 0x200a..=0x200f | 0x2028..=0x202e | 0x2060..=0x206f | 0x2800 | 0x3164
        | 0xe000..=0xf8ff | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xffff
        | 0x13430..=0x1343f | 0x1bca0..=0x1bca3 | 0x1d159 | 0x1d173..=0x1d17a | 0xe0000.. => None,
        _ => Some(c),
    }
}

/// The text in lower case, with nothing unseen, and with ASCII for what can pass for it.
pub fn plain_letters(text: &str) -> String {
    let letters = String::from_iter(text.chars().filter_map(seen).nfkd());
    let among_latin = letters
        .chars()
        .all(|c| c.is_ascii() || "\u{3bd}\u{3c5}".contains(c));
    // These two look like other letters than their capitals do.
    let letters = match among_latin {
        true => letters.replace('\u{3bd}', "v").replace('\u{3c5}', "u"),
        false => letters,
    };
    let plain = |c: char| {
        let found = PASSING.binary_search_by_key(&c, |pair| pair.0);
        found.map_or(c, |i| PASSING[i].1)
    };
    letters.to_lowercase().chars().map(plain).collect()
}

/// The text with a zero for each letter o that goes on from a digit.
fn with_zeros(text: &str) -> String {
    let mut last = ' ';
    let each = text.chars().map(|c| {
        last = if c == 'o' && last.is_ascii_digit() {
            '0'
        } else {
            c
        };
        last
    });
    each.collect()
}

/// Sets `look` to the plain letters of `text`, without spaces and zeros that add nothing.
pub fn look_of(text: &[u8], look: &mut Vec<u8>) {
    let folded;
    let mut text = text;
    let has_o = |pair: &[u8]| pair[0].is_ascii_digit() && pair[1] | 0x20 == b'o';
    let is_plain =
        text.iter().all(|byte| (b' '..=b'~').contains(byte)) && !text.windows(2).any(has_o);
    if !is_plain && let Ok(other) = str::from_utf8(text) {
        folded = with_zeros(&plain_letters(other));
        text = folded.as_bytes();
    }
    let text = without_empty_fraction(text.trim_ascii());
    look.clear();
    for (i, &byte) in text.iter().enumerate() {
        let before_digit = || text.get(i + 1).is_some_and(u8::is_ascii_digit);
        let idle = match (look.last(), byte) {
            (Some(b'0'..=b'9'), b' ') => !before_digit(),
            (_, b' ') => true,
            (Some(b'0'..=b'9' | b'.' | b','), _) => false,
            (_, byte) => byte == b'0' && before_digit(),
        };
        if !idle {
            look.push(byte.to_ascii_lowercase());
        }
    }
}

/// "12" for "12.0" or "12.00". Three zeros may be thousands.
fn without_empty_fraction(text: &[u8]) -> &[u8] {
    match text {
        [whole @ .., b'.' | b',', b'0'] | [whole @ .., b'.' | b',', b'0', b'0']
            if whole.iter().all(u8::is_ascii_digit) =>
        {
            whole
        }
        _ => text,
    }
}
