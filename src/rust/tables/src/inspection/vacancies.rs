//! The rule for the lines of a form that nobody has used: they have a number, and no name.

use super::labels::{
    is_name_for_contacts, is_name_for_ids, is_name_for_people, is_name_for_remarks,
};
use super::subject::{Doubt, Subject, usual_kind};
use crate::Result;
use crate::delimited::{Column, Kind};
use rustc_hash::FxHashSet;

/// Some rows have only what a form comes with, and lack what tells the others apart.
pub fn unused_lines(subject: &Subject) -> Result<Option<Doubt>> {
    let form = Form::of(subject);
    let has_gap = |&j: &usize| (0..subject.rows()).any(|row| form.is_gap(j, row));
    let gappy = Vec::from_iter((0..subject.columns().len()).filter(has_gap));
    let people = Vec::from_iter(gappy.iter().copied().filter(|&j| form.of_people[j]));
    Ok(lacking(&form, &people, &gappy).or_else(|| lacking(&form, &gappy, &gappy)))
}

/// A table, and which of its columns say who each row is.
struct Form<'a> {
    subject: &'a Subject<'a>,
    of_people: Vec<bool>,
    /// Whether a column is mostly text, apart from zeros.
    worded: Vec<bool>,
}

impl<'a> Form<'a> {
    fn of(subject: &'a Subject) -> Self {
        let worded = Vec::from_iter(subject.columns().iter().map(|column| {
            let counts = |&row: &usize| !is_empty(column, row) && number(column, row) != Some(0.0);
            let rows = (0..subject.rows()).filter(counts);
            let is_text = |&row: &usize| number(column, row).is_none();
            2 * rows.clone().filter(is_text).count() > rows.count()
        }));
        // Numbers under "students" are counts, and under "phone" they are people.
        let of_people = worded.iter().enumerate().map(|(j, &worded)| {
            let name = subject.names.get(j).map_or("", String::as_str);
            is_name_for_contacts(name) || worded && is_name_for_people(name)
        });
        Self {
            subject,
            of_people: of_people.collect(),
            worded,
        }
    }

    /// A link to an empty name shows as 0.
    fn is_gap(&self, j: usize, row: usize) -> bool {
        let column = &self.subject.columns()[j];
        let is_zero = || number(column, row) == Some(0.0);
        is_empty(column, row) || self.of_people[j] && self.worded[j] && is_zero()
    }
}

/// The unused lines among those that have none of the columns `lacked`.
fn lacking(form: &Form, lacked: &[usize], gappy: &[usize]) -> Option<Doubt> {
    let subject = form.subject;
    let (columns, rows) = (subject.columns(), subject.rows());
    let name = |j: usize| subject.names.get(j).map_or("", String::as_str);
    let (of_people, is_gap) = (|j: usize| form.of_people[j], |j, row| form.is_gap(j, row));
    let lacks = |row: &usize| !lacked.is_empty() && lacked.iter().all(|&j| is_gap(j, *row));
    let mut bare = Vec::from_iter((0..rows).filter(lacks));
    if bare.is_empty() {
        return None;
    }

    let others = (0..columns.len()).filter(|j| !lacked.contains(j));
    let (mut numbering, mut rest): (Vec<_>, Vec<_>) =
        others.partition(|&j| numbers_rows(subject, j, &bare));
    let counts_up = !numbering.is_empty();
    let has_codes = |&j: &usize| (j == 0 || is_name_for_ids(name(j))) && has_codes(&columns[j]);
    if let Some(i) = (rest.iter().position(has_codes))
        .filter(|_| !counts_up && lacked.iter().any(|&j| of_people(j)))
    {
        numbering.push(rest.remove(i));
    }
    rest.retain(|&j| !numbers_pages(&columns[j]));
    for &j in &rest {
        let default = default_in(&columns[j], &bare).map(|row| cell(&columns[j], row));
        bare.retain(|&row| is_empty(&columns[j], row) || Some(cell(&columns[j], row)) == default);
    }
    if numbering.is_empty() || bare.is_empty() {
        return None;
    }

    let used = Vec::from_iter((0..rows).filter(|row| bare.binary_search(row).is_err()));
    let is_filled = |j: usize| {
        let filled = used.iter().filter(|&&row| !is_gap(j, row));
        !used.is_empty() && 10 * filled.count() >= 8 * used.len()
    };
    let at_end = bare.len() > 1 && bare[0] == used.len();
    let lacks_several = gappy.iter().filter(|&&j| is_filled(j)).count() > 1;
    let is_naming = |&&j: &&usize| {
        let apart = || (at_end || lacks_several) && tells_apart(&columns[j], &used);
        let named = Vec::from_iter(used.iter().copied().filter(|&row| !is_gap(j, row)));
        let varied = || variety(&columns[j], &named) > 2.min(named.len() - 1).max(named.len() / 4);
        is_filled(j) && !is_name_for_remarks(name(j)) && (of_people(j) && varied() || apart())
    };
    let &column = lacked.iter().find(is_naming)?;
    let what = format!(
        "looks like an unused line of a form: it is numbered, but has no {}",
        subject.column_name(column)
    );
    // People may well have no address or telephone, and a batch of 50 is no empty line.
    let is_name = of_people(column) && !is_name_for_contacts(name(column));
    let holds_more = |&j: &usize| number(&columns[j], bare[0]).is_some_and(|value| value > 1.0);
    let certain = at_end && counts_up && is_name && !rest.iter().any(holds_more);
    let places = &subject.extract.places;
    let remedy = match bare[0] > 0 && places[bare[0] - 1].index + 1 < places[bare[0]].index {
        true => {
            "There may be many more above. Remove all such lines, for any row can be drawn.".into()
        }
        false => subject.removal(&bare),
    };
    let what = subject.and_others(what, &bare);
    Some(subject.doubt(&bare, certain, &what, &remedy))
}

fn number(column: &Column, row: usize) -> Option<f64> {
    (column.kinds[row] == Kind::Number).then(|| column.values[row])
}

/// What tells one cell from another.
fn cell(column: &Column, row: usize) -> (Option<u64>, &str) {
    (number(column, row).map(f64::to_bits), column.text(row))
}

/// Whether a cell has nothing, or a line to write on.
fn is_empty(column: &Column, row: usize) -> bool {
    let text = column.text(row).trim();
    !column.kinds[row].is_value() || text.len() > 1 && text.chars().all(|c| "_.".contains(c))
}

/// The number that a cell is, or that its text ends in, as in `A-021`.
fn serial(column: &Column, row: usize) -> Option<f64> {
    let text = column.text(row).trim().trim_end_matches(['.', ')']);
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit());
    number(column, row).or_else(|| text[before.len()..].parse().ok())
}

/// Whether column `j` counts up by one at most of the `bare` rows.
fn numbers_rows(subject: &Subject, j: usize, bare: &[usize]) -> bool {
    let (column, places) = (&subject.columns()[j], &subject.extract.places);
    let offset = |row: usize| Some(serial(column, row)? - places[row].index as f64);
    let follows = |&&row: &&usize| {
        let beside = [
            row.checked_sub(1),
            Some(row + 1).filter(|&next| next < places.len()),
        ];
        offset(row).is_some() && (beside.into_iter().flatten()).any(|it| offset(it) == offset(row))
    };
    // "Person 21" names someone, unless it is where a form has its numbers.
    let name = subject.names.get(j).map_or("", String::as_str);
    let for_numbers = is_name_for_ids(name) || j == 0 && !is_name_for_people(name);
    let is_name = |&row: &usize| !for_numbers && column.text(row).trim().contains(' ');
    4 * bare.iter().filter(follows).count() >= 3 * bare.len() && !bare.iter().any(is_name)
}

/// Whether each cell is a different whole number, or one word with digits.
fn has_codes(column: &Column) -> bool {
    let rows = Vec::from_iter(0..column.kinds.len());
    let is_code = |&row: &usize| match (number(column, row), column.text(row).trim()) {
        (Some(value), _) => value.fract() == 0.0,
        (None, text) => text.contains(|c: char| c.is_ascii_digit()) && !text.contains(' '),
    };
    rows.iter().all(is_code) && variety(column, &rows) == rows.len()
}

/// Whether a column starts at 1, and goes up by one now and then.
fn numbers_pages(column: &Column) -> bool {
    let step = |row: usize| Some(number(column, row)? - number(column, row - 1)?);
    number(column, 0) == Some(1.0)
        && (1..column.kinds.len()).all(|row| step(row).is_some_and(|it| it == 0.0 || it == 1.0))
}

/// One of the `bare` rows that has what a default or a formula would leave in a column.
fn default_in(column: &Column, bare: &[usize]) -> Option<usize> {
    let filled = bare.iter().copied().filter(|&row| !is_empty(column, row));
    let filled = Vec::from_iter(filled);
    // A default is in most of them, and a remark or two may be at either end.
    let &middle = filled.get(filled.len() / 2)?;
    let same = |row: &usize| cell(column, *row) == cell(column, middle);
    let count = bare.iter().copied().filter(same).count();
    let is_usual = || 2 * (0..column.kinds.len()).filter(same).count() > column.kinds.len();
    let is_default = match number(column, middle) {
        Some(value) => value == 0.0 || value == 1.0 && count > 1 || count > 2,
        None => count > 2 || is_usual(),
    };
    (is_default || (0..column.kinds.len()).all(|row| same(&row))).then_some(middle)
}

/// How many different cells these `rows` have.
fn variety(column: &Column, rows: &[usize]) -> usize {
    FxHashSet::from_iter(rows.iter().map(|&row| cell(column, row))).len()
}

/// Whether the `used` rows have text in a column, and few the same.
fn tells_apart(column: &Column, used: &[usize]) -> bool {
    let has_letters = |text: &&str| text.contains(char::is_alphabetic);
    let texts = used.iter().map(|&row| column.text(row)).filter(has_letters);
    usual_kind(&column.kinds) != Some(Kind::Number)
        && 4 * FxHashSet::from_iter(texts).len() >= 3 * used.len()
}
