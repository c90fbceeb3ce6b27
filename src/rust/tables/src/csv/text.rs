//! Guards and quotes a cell of text.

/// Which text gets an apostrophe in front, after which a spreadsheet takes anything as text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Guard {
    /// What a spreadsheet would run as a formula.
    Formulas,
    /// Also `NA`, and either after any apostrophes, so that the text can be had back.
    Reversible,
}

impl Guard {
    /// Whether `text` gets an apostrophe.
    pub fn applies_to(self, text: &[u8]) -> bool {
        let starts_badly = match self {
            Self::Formulas => starts_formula(text),
            Self::Reversible => {
                let bare = after(text, |byte| byte == b'\'');
                starts_formula(bare) || bare == b"NA"
            }
        };
        starts_badly && !is_negative_number(text)
    }
}

/// What follows the leading bytes that pass `test`.
fn after(text: &[u8], test: impl Fn(u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|&&byte| test(byte)).count()..]
}

fn starts_formula(mut text: &[u8]) -> bool {
    if let [b'\t' | b'\r' | b'\n', ..] = text {
        return true;
    }
    while let [b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] = text {
        text = rest;
    }
    // The second pattern is the full-width forms of the first.
    matches!(
        text,
        [b'+' | b'-' | b'=' | b'@', ..] | [0xef, 0xbc, 0x8b | 0x8d | 0x9d | 0xa0, ..]
    )
}

fn is_negative_number(text: &[u8]) -> bool {
    let ([b'-', b'0'..=b'9', rest @ ..] | [b'-', b'.' | b',', b'0'..=b'9', rest @ ..]) = text
    else {
        return false;
    };
    match after(rest, |byte| matches!(byte, b'0'..=b'9' | b'.' | b',')) {
        [] => true,
        [b'e' | b'E', b'+' | b'-', power @ ..] | [b'e' | b'E', power @ ..] => {
            !power.is_empty() && power.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

pub fn is_blank(mut text: &[u8]) -> bool {
    while let [..=b' ', rest @ ..] | [0xc2, 0xa0, rest @ ..] = text {
        text = rest;
    }
    text.is_empty()
}

/// Whether `text` is sure to need no guard and no quotes, and not to be blank.
#[inline]
pub fn is_ordinary(text: &[u8]) -> bool {
    static SPECIAL: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte as usize] = is_special(byte);
            byte += 1;
        }
        table
    };
    let special = |found, &byte: &u8| found | SPECIAL[usize::from(byte)];
    text.first().is_some_and(u8::is_ascii_alphanumeric)
        && text != b"NA"
        && !text.ends_with(b" ")
        && !text.iter().fold(false, special)
}

const fn is_special(byte: u8) -> bool {
    matches!(byte, b'"' | b',' | b';' | b'|' | b'\t' | b'\r' | b'\n')
}

/// Quotes whatever holds a separator of any dialect, or has a space at either end.
pub fn write(out: &mut Vec<u8>, text: &[u8], guarded: bool) {
    let special = |&byte: &u8| is_special(byte);
    let quoted =
        text.iter().any(special) || text.ends_with(b" ") || !guarded && text.starts_with(b" ");
    out.extend(quoted.then_some(b'"'));
    out.extend(guarded.then_some(b'\''));
    if !quoted {
        return out.extend(text);
    }
    for piece in text.split_inclusive(|&byte| byte == b'"') {
        out.extend(piece);
        out.extend(piece.ends_with(b"\"").then_some(b'"'));
    }
    out.push(b'"');
}
