//! The rule for rows that are entered twice, and a search for equal hashes.

use super::labels::is_name_for_ids;
use super::subject::{Doubt, Listing, Subject, listed};
use crate::delimited::{Column, Kind, RowHash};
use crate::{Message, Result};
use fairdraw_core::memory::{push, reserved, zeroed};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each place whose hash has come up before, with the first place that had it. A filter of two
/// bytes a hash leaves few to be looked up.
pub fn repeats(hashes: &[RowHash]) -> Result<Vec<(usize, usize)>> {
    let words = hashes.len() / 8 + 1;
    let mut filter = zeroed::<[u64; 2]>(words as u64)?;
    let slot = |hash: &RowHash| {
        let word = (u128::from(hash.0) * words as u128) >> 64;
        (word as usize, 1 << (hash.0 & 63) | 1 << (hash.0 >> 6 & 63))
    };
    for (word, bits) in hashes.iter().map(slot) {
        let [once, twice] = &mut filter[word];
        *twice |= if *once & bits == bits { bits } else { 0 };
        *once |= bits;
    }
    let (mut first, mut found) = (FxHashMap::default(), Vec::new());
    for (place, hash) in hashes.iter().enumerate() {
        let (word, bits) = slot(hash);
        if filter[word][1] & bits == bits {
            reserved::<[u64; 2]>(first.try_reserve(1), first.len())?;
            match *first.entry(hash.0).or_insert(place) {
                earlier if earlier < place => push(&mut found, (place, earlier))?,
                _ => {}
            }
        }
    }
    Ok(found)
}

/// A row of a manifest or of a plan's list is the same as an earlier one.
pub fn repeated_rows(subject: &Subject) -> Result<Option<Doubt>> {
    let Some((listing, hashes)) = subject.listing else {
        return Ok(None);
    };
    let mut found = repeats(hashes)?;
    let is_empty = |index: usize| {
        let row = subject
            .extract
            .places
            .binary_search_by_key(&index, |place| place.index);
        row.is_ok_and(|row| subject.filled(row).next().is_none())
    };
    found.retain(|repeat| !is_empty(repeat.1));
    let Some(&(later, earlier)) = found.first() else {
        return Ok(None);
    };
    let named = match listing {
        Listing::Batches => subject.columns().len() > 1,
        Listing::Units => names_its_units(subject, hashes),
    };
    // Where most rows are repeats, they describe units and do not name them.
    if !named || 3 * found.len() > 2 * hashes.len() {
        return Ok(None);
    }
    let each = subject.file.map_or("row", |_| "record");
    let row = subject
        .extract
        .places
        .binary_search_by_key(&earlier, |place| place.index);
    let shown = row.map_or(String::new(), |row| format!(": {}", subject.show(row)));
    let start = format!(
        "The same entry is in {each}s {} and {}",
        earlier + 1,
        later + 1
    );
    let mut cause = match subject.file {
        Some(_) => Message::around(start + " of ", shown + "."),
        None => format!("{start}{shown}.").into(),
    };
    let copies = Vec::from_iter(found.iter().map(|repeat| repeat.0));
    if copies.len() > 1 {
        let others = copies[1..].iter().map(|&copy| copy as u64 + 1);
        cause = cause.and(format!(
            "There are more repeats in {}.",
            listed(each, others)
        ));
    }
    let remedy = "Each copy has its own chance to be drawn. Remove those that were entered by \
                  mistake, and add a column that tells any others apart.";
    Ok(Some(Doubt::general(copies, cause, remedy)))
}

/// Whether the list names its units. Equal measurements are no sign of a mistake.
fn names_its_units(subject: &Subject, hashes: &[RowHash]) -> bool {
    let mut seen = FxHashSet::default();
    let is_new = |&row: &usize| seen.insert(hashes[subject.extract.places[row].index]);
    let rows: Vec<usize> = (0..subject.rows()).filter(is_new).take(2000).collect();
    let share = |columns: &[&Column]| {
        let key = |&row: &usize| Vec::from_iter(columns.iter().map(|column| column.text(row)));
        FxHashSet::from_iter(rows.iter().map(key)).len() as f64 / rows.len() as f64
    };
    let is_text = |column: &&Column| {
        rows.iter().filter(|&&row| is_name(column, row)).count() * 2 > rows.len()
    };
    let texts: Vec<&Column> = subject.columns().iter().filter(is_text).collect();
    // A first name and a surname may each be common.
    let varied = Vec::from_iter(
        texts
            .iter()
            .copied()
            .filter(|&column| share(&[column]) > 0.2),
    );
    let mut named = subject.columns().iter().zip(subject.names);
    varied.iter().any(|&column| share(&[column]) >= 0.9)
        || varied.windows(2).any(|pair| share(pair) >= 0.98)
        || named.any(|(column, name)| holds_serial_numbers(column, name, &rows))
}

/// Whether a cell is text, and no date or time.
fn is_name(column: &Column, row: usize) -> bool {
    let text = column.text(row);
    let is_date =
        || text.starts_with(char::is_numeric) && text.matches(['-', '/', ':']).count() > 1;
    column.kinds[row] == Kind::Words
        || column.kinds[row] != Kind::Number
            && text.len() > 1
            && column.kinds[row].is_value()
            && !is_date()
}

/// Whether these `rows` have different whole numbers, which count up or are called ids.
fn holds_serial_numbers(column: &Column, name: &str, rows: &[usize]) -> bool {
    let whole = |&row: &usize| {
        let is_whole = column.kinds[row] == Kind::Number && column.values[row].fract() == 0.0;
        is_whole.then_some(column.values[row] as i64)
    };
    let Some(numbers) = rows.iter().map(whole).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let steps = numbers
        .windows(2)
        .filter(|pair| pair[1].abs_diff(pair[0]) == 1);
    // Sorted scores count up too, but over few values with many repeats.
    let telling = rows.len() >= 30 || rows.len() + 2 >= column.kinds.len();
    let counts_up = telling && 4 * steps.count() >= 3 * (rows.len() - 1);
    (counts_up || is_name_for_ids(name)) && FxHashSet::from_iter(&numbers).len() == rows.len()
}
