//! The ids that VotingWorks' Arlo gives to ballots: Python's text of `((column, ...), position)`.

use super::Tickets;
use crate::Result;
use std::io::Write;
use unicode_general_category::{GeneralCategory as Category, get_general_category};

/// Offers every item of the batches, each of which has its id's columns and its count. Items are
/// numbered from 1 throughout. `on_count` hears now and then how many are done, and may stop it.
pub fn offer_items<'a>(
    tickets: &mut Tickets,
    batches: impl Iterator<Item = (Vec<Option<&'a str>>, u64)>,
    on_count: &mut dyn FnMut(u64) -> Result<()>,
) -> Result<()> {
    let (mut item, mut end, mut work) = (0, Vec::new(), 0);
    for (columns, count) in batches {
        let start = format!("({}, ", tuple(&columns));
        for position in 1..=count {
            end.clear();
            write!(end, "{position})").expect("a vector takes any bytes");
            item += 1;
            tickets.offer(item, &[start.as_bytes(), &end]);
            work += start.len();
            if work > 1 << 18 {
                work = 0;
                on_count(item)?;
            }
        }
    }
    Ok(())
}

fn tuple(values: &[Option<&str>]) -> String {
    let texts: Vec<String> = values
        .iter()
        .map(|value| value.map_or("None".into(), repr))
        .collect();
    format!(
        "({}{})",
        texts.join(", "),
        if texts.len() == 1 { "," } else { "" }
    )
}

/// Python's `repr()` of a string.
fn repr(text: &str) -> String {
    let quote = if text.contains('\'') && !text.contains('"') {
        '"'
    } else {
        '\''
    };
    let written = text.chars().map(|c| match (c, u32::from(c)) {
        ('\t', _) => "\\t".into(),
        ('\n', _) => "\\n".into(),
        ('\r', _) => "\\r".into(),
        _ if c == '\\' || c == quote => format!("\\{c}"),
        _ if is_printable(c) => c.into(),
        (_, code @ ..=0xff) => format!("\\x{code:02x}"),
        (_, code @ ..=0xffff) => format!("\\u{code:04x}"),
        (_, code) => format!("\\U{code:08x}"),
    });
    format!("{quote}{}{quote}", written.collect::<String>())
}

/// The crate is pinned to Unicode 16, so that no draw changes when Unicode grows.
fn is_printable(c: char) -> bool {
    use Category::*;
    c == ' '
        || !matches!(
            get_general_category(c),
            Control
                | Format
                | Surrogate
                | PrivateUse
                | Unassigned
                | SpaceSeparator
                | LineSeparator
                | ParagraphSeparator
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected texts are from Python 3.11.
    #[test]
    fn ids_are_written_as_python_writes_them() {
        assert_eq!(unicode_general_category::UNICODE_VERSION.0, 16);
        assert_eq!(tuple(&[Some("")]), "('',)");
        assert_eq!(
            tuple(&[
                Some("\r\n\x7f\u{ad}\u{378}\u{2028}\u{e000}\u{e0001}\u{1f600}\u{301}"),
                None
            ]),
            "('\\r\\n\\x7f\\xad\\u0378\\u2028\\ue000\\U000e0001\u{1f600}\u{301}', None)"
        );
    }
}
