//! Rules for a column of strata, clusters or ids.

use super::looks::look_of;
use super::repeats::repeats;
use super::subject::{Doubt, listed};
use crate::Result;
use crate::delimited::RowHash;
use fairdraw_core::memory::push;

/// A column's distinct values.
pub enum Values<'a> {
    /// So many texts, each of which is in UTF-8 or missing.
    Texts(usize, &'a dyn Fn(usize) -> Option<&'a [u8]>),
    /// Numbers, with NaN for missing.
    Numbers(&'a [f64]),
}

/// A column that sorts rows into groups.
pub struct Grouping<'a> {
    /// The argument that named it, such as "strata", "cluster" or "id".
    pub role: &'a str,
    /// Its name, in quotes.
    pub name: &'a str,
    /// Its distinct values.
    pub values: Values<'a>,
    /// The value in each row, from 1. It is empty for a database, whose rows have no numbers.
    pub numbers: &'a [i32],
}

impl Grouping<'_> {
    fn len(&self) -> usize {
        match self.values {
            Values::Texts(count, _) => count,
            Values::Numbers(numbers) => numbers.len(),
        }
    }

    /// The records, from 0, that have one of these `values`.
    fn records_with(&self, values: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut wanted = vec![false; self.len()];
        values.for_each(|i| wanted[i] = true);
        let has = |&record: &usize| wanted[self.numbers[record] as usize - 1];
        (0..self.numbers.len()).filter(has).collect()
    }

    /// `look` is room to work in.
    fn hash_of_look(&self, i: usize, look: &mut Vec<u8>) -> RowHash {
        let mut hash = RowHash::default();
        let (text, number) = match self.values {
            Values::Texts(_, text) => (text(i), f64::NAN),
            Values::Numbers(numbers) => (None, numbers[i]),
        };
        if let Some(text) = text {
            look_of(text, look);
            hash.add_text(look);
        } else if number.is_nan() {
            // Nothing is like a missing value.
            hash.add_bits(!(i as u64));
        } else {
            hash.add_bits(rounded(number).to_bits());
        }
        hash
    }

    fn show(&self, i: usize) -> String {
        match self.values {
            Values::Texts(_, text) => {
                let text = String::from_utf8_lossy(text(i).unwrap_or_default());
                format!("{:?}", String::from_iter(text.chars().take(100)))
            }
            Values::Numbers(numbers) => numbers[i].to_string(),
        }
    }
}

/// Two values differ only in what a reader would pass over.
pub fn lookalikes(grouping: &Grouping) -> Result<Option<Doubt>> {
    let (mut hashes, mut look) = (Vec::new(), Vec::new());
    for i in 0..grouping.len() {
        push(&mut hashes, grouping.hash_of_look(i, &mut look))?;
    }
    let found = repeats(&hashes)?;
    Ok(found.first().map(|&(later, earlier)| {
        let more = match found.len() - 1 {
            0 => String::new(),
            more => format!(" So do {more} more."),
        };
        let mut shown = [earlier, later].map(|i| grouping.show(i));
        // A letter of another script may be all that tells them apart.
        if shown.iter().any(|text| text.is_ascii()) {
            let spelt = |c: char| match c.is_ascii() {
                true => c.to_string(),
                false => c.escape_unicode().to_string(),
            };
            shown = shown.map(|text| text.chars().map(spelt).collect());
        }
        let ([earlier, later], role) = (shown, grouping.role);
        let cause = format!(
            "`{role}` has the values {earlier} and {later}, which look alike but count as \
             different.{more}"
        );
        let records = grouping.records_with(found.iter().flat_map(|pair| [pair.0, pair.1]));
        Doubt::general(records, cause, "Make them the same if that is not meant.")
    }))
}

/// A number as R prints it at most.
fn rounded(number: f64) -> f64 {
    match number.fract() == 0.0 {
        true => number,
        false => format!("{number:.14e}").parse().unwrap_or(number),
    }
}

/// Rows without a stratum or cluster make one of their own.
pub fn blanks(grouping: &Grouping) -> Result<Option<Doubt>> {
    let group = match grouping.role {
        "strata" => "stratum",
        "cluster" => "cluster",
        // A missing id is refused.
        "id" => return Ok(None),
        _ => "group",
    };
    let all = || 0..grouping.len();
    let blank: Vec<bool> = match grouping.values {
        Values::Numbers(numbers) => numbers.iter().map(|number| number.is_nan()).collect(),
        Values::Texts(count, text) => {
            // Among codes such as "EU", "NA" is North America or Namibia.
            let is_code = |text: &[u8]| text.len() == 2 && text.iter().all(u8::is_ascii_uppercase);
            let coded = count > 2 && all().filter_map(text).all(is_code);
            let is_blank = |text: &[u8]| match text.trim_ascii() {
                b"NA" => !coded,
                b"N/A" | b"n/a" | b"#N/A" | b"NULL" | b"\"" => true,
                text => crate::delimited::is_blank(text),
            };
            all().map(|i| text(i).is_none_or(is_blank)).collect()
        }
    };
    if !blank.contains(&true) {
        return Ok(None);
    }
    let records = grouping.records_with(all().filter(|&i| blank[i]));
    let rows = listed("row", records.iter().map(|&row| row as u64 + 1));
    let (is_blank, remedy) = match records.is_empty() {
        true => (
            format!("(column {}) is blank or NULL in some rows", grouping.name),
            "A left join leaves NULL where a row has no match.",
        ),
        false => (
            format!("is blank or missing in {rows}"),
            "If cells were merged or left to be understood, fill them in.",
        ),
    };
    let role = grouping.role;
    let cause = format!("`{role}` {is_blank}, and that counts as a {group} of its own.");
    Ok(Some(Doubt::general(records, cause, remedy)))
}

/// An id is not as its holder would write it, so that they would work out another ticket.
pub fn damaged_ids(grouping: &Grouping) -> Result<Option<Doubt>> {
    let (Values::Texts(count, text), "id") = (&grouping.values, grouping.role) else {
        return Ok(None);
    };
    let damaged = (0..*count).filter_map(|i| Some((i, damage(text(i)?)?)));
    let found = damaged.clone().next();
    // Ids that differ only in their spacing are for the other rule.
    if found.is_some_and(|found| found.1 == SPACED) && lookalikes(grouping)?.is_some() {
        return Ok(None);
    }
    Ok(found.map(|(i, damage)| {
        let cause = format!("`id` has the value {}, which {damage}.", grouping.show(i));
        Doubt::general(
            grouping.records_with(damaged.map(|found| found.0)),
            cause,
            "A ticket comes from the id's exact text, so restore any such id.",
        )
    }))
}

const SPACED: &str = "has space around it";

fn damage(id: &[u8]) -> Option<&'static str> {
    match id {
        [..=b' ', ..] | [.., ..=b' '] => Some(SPACED),
        b"#N/A" | b"#REF!" | b"#VALUE!" | b"#NAME?" | b"#DIV/0!" | b"#NUM!" | b"#NULL!" => {
            Some("is a spreadsheet's error")
        }
        [b'1'..=b'9', b'E' | b'e', b'+', b'0'..=b'9', b'0'..=b'9']
        | [
            b'1'..=b'9',
            b'.' | b',',
            ..,
            b'E' | b'e',
            b'+',
            b'0'..=b'9',
            b'0'..=b'9',
        ] => Some("looks like a long number that has been shortened"),
        _ => None,
    }
}
