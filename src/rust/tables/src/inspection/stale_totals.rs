//! The part of the rule for totals that has only a label to go by.

use super::labels::{Label, label_in};
use super::subject::{Doubt, Subject};
use crate::delimited::{Column, Kind};

/// A total that does not add up, because it is out of date or there is nothing to add. Its label
/// needs something more.
pub fn labelled_only(subject: &Subject, usual: &[Option<Kind>], labels: &[Label]) -> Option<Doubt> {
    let count = subject.rows();
    // Among other words, as in "Total claims", a label counts only if it is the last row's alone.
    let only_last = labels.iter().position(|&label| label != Label::None) == Some(count - 1);
    let (rows, others): (Vec<usize>, Vec<usize>) =
        (0..count).partition(|&row| labels[row] == Label::Plain || only_last && row == count - 1);
    let &row = rows.last().filter(|_| rows.len() <= others.len())?;
    let any_column = |test: fn(&Column, usize, &[usize]) -> bool| {
        subject
            .columns()
            .iter()
            .any(|column| test(column, row, &others))
    };
    let (misplaced, sparse) = (any_column(labels_a_number), any_column(is_only_blank));
    let is_plain = labels[row] == Label::Plain;
    let ends_list = is_plain && rows == [count - 1] && !usual.contains(&Some(Kind::Number));
    (misplaced || sparse || ends_list || any_column(outweighs_half)).then(|| {
        let what = format!(
            "looks like a row of totals, though it is not the sum of other rows: {}",
            subject.show(row)
        );
        subject.doubt(&[row], misplaced && sparse, &what, &subject.removal(&[row]))
    })
}

/// Whether a `row` has its label where all the `others` have a number.
fn labels_a_number(column: &Column, row: usize, others: &[usize]) -> bool {
    label_in(column.text(row).as_bytes()) == Label::Plain
        && others
            .iter()
            .all(|&other| column.kinds[other] == Kind::Number)
}

fn is_only_blank(column: &Column, row: usize, others: &[usize]) -> bool {
    column.kinds[row] == Kind::Blank
        && others
            .iter()
            .all(|&other| column.kinds[other] != Kind::Blank)
}

/// Whether a `row` has more than each of several `others`, and than half their sum.
fn outweighs_half(column: &Column, row: usize, others: &[usize]) -> bool {
    let (own, values) = (
        column.values[row],
        others.iter().map(|&other| column.values[other]),
    );
    values.clone().filter(|&value| value > 0.0).count() > 2
        && values.clone().all(|value| value < own)
        && 2.0 * own > values.sum()
}
