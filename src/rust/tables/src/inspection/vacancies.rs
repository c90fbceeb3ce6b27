//! The rule for the lines of a form that nobody has used: they have a number, and no name.

use super::labels::{is_name_for_people, is_name_for_remarks};
use super::subject::{Doubt, Subject, usual_kind};
use crate::Result;
use crate::delimited::{Column, Kind};
use rustc_hash::FxHashSet;

/// Some rows have only what a form comes with, and lack what tells the others apart.
pub fn unused_lines(subject: &Subject) -> Result<Option<Doubt>> {
    let columns = subject.columns();
    let has_gap = |j: &usize| columns[*j].kinds.iter().any(|kind| !kind.is_value());
    let (gappy, full): (Vec<usize>, Vec<usize>) = (0..columns.len()).partition(has_gap);
    if gappy.is_empty() || full.is_empty() {
        return Ok(None);
    }
    let is_bare = |row: &usize| gappy.iter().all(|&j| !columns[j].kinds[*row].is_value());
    let (bare, used): (Vec<usize>, Vec<usize>) = (0..subject.rows()).partition(is_bare);
    let numbers = |j: &&usize| numbers_rows(subject, **j, &bare);
    let comes_with_form = |j: &usize| numbers(&j) || is_filler(&columns[*j], &bare);
    if bare.is_empty() || !full.iter().all(comes_with_form) || !full.iter().any(|j| numbers(&j)) {
        return Ok(None);
    }
    let name = |j: usize| subject.names.get(j).map_or("", String::as_str);
    let is_naming = |&&j: &&usize| !is_name_for_remarks(name(j)) && tells_apart(&columns[j], &used);
    let naming = Vec::from_iter(gappy.iter().filter(is_naming).copied());
    let of_people = naming
        .iter()
        .copied()
        .find(|&j| is_name_for_people(name(j)));
    let at_end = bare.len() > 1 && bare[0] == used.len();
    let lacks_several = gappy
        .iter()
        .filter(|&&j| is_mostly_filled(&columns[j], &used))
        .count()
        > 1;
    let Some(column) = of_people.or(naming.first().copied().filter(|_| at_end || lacks_several))
    else {
        return Ok(None);
    };
    let what = format!(
        "looks like an unused line of a form: it is numbered, but has no {}",
        subject.column_name(column)
    );
    let certain = at_end && of_people.is_some();
    let what = subject.and_others(what, &bare);
    Ok(Some(subject.doubt(
        &bare,
        certain,
        &what,
        &subject.removal(&bare),
    )))
}

/// The number that a cell is, or that its text ends in, as in `A-021`.
fn serial(column: &Column, row: usize) -> Option<f64> {
    if column.kinds[row] == Kind::Number {
        return Some(column.values[row]);
    }
    let text = column.text(row).trim().trim_end_matches(['.', ')']);
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit());
    text[before.len()..].parse().ok()
}

/// Whether column `j` counts up by one at each of the `bare` rows.
fn numbers_rows(subject: &Subject, j: usize, bare: &[usize]) -> bool {
    let (column, places) = (&subject.columns()[j], &subject.extract.places);
    let offset = |row: usize| Some(serial(column, row)? - places[row].index as f64);
    let follows = |&row: &usize| {
        let beside = [
            row.checked_sub(1),
            Some(row + 1).filter(|&next| next < places.len()),
        ];
        offset(row).is_some()
            && beside
                .into_iter()
                .flatten()
                .any(|it| offset(it) == offset(row))
    };
    // "Person 21" names someone, unless it is where a form has its numbers.
    let is_name = |&row: &usize| j > 0 && column.text(row).trim().contains(' ');
    bare.iter().all(follows) && !bare.iter().any(is_name)
}

/// Whether the `bare` rows have what a default or a formula would leave in a column.
fn is_filler(column: &Column, bare: &[usize]) -> bool {
    let cell = |row: usize| (column.kinds[row], column.values[row], column.text(row));
    let is_zero = |&row: &usize| column.kinds[row] == Kind::Number && column.values[row] == 0.0;
    let Some(first) = bare.first().map(|&row| cell(row)) else {
        return false;
    };
    bare.iter().all(is_zero)
        || bare.len() > 2 && bare.iter().all(|&row| cell(row) == first)
        || (0..column.kinds.len()).all(|row| cell(row) == first)
}

fn is_mostly_filled(column: &Column, used: &[usize]) -> bool {
    let filled = used.iter().filter(|&&row| column.kinds[row].is_value());
    !used.is_empty() && 10 * filled.count() >= 8 * used.len()
}

/// Whether the `used` rows have text in a column, and few the same.
fn tells_apart(column: &Column, used: &[usize]) -> bool {
    let has_letters = |text: &&str| text.contains(char::is_alphabetic);
    let texts = used.iter().map(|&row| column.text(row)).filter(has_letters);
    usual_kind(&column.kinds) != Some(Kind::Number)
        && is_mostly_filled(column, used)
        && 4 * FxHashSet::from_iter(texts).len() >= 3 * used.len()
}
