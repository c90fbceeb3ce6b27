//! Looks for rows that are not records, and for groups that are not what they seem.
//!
//! Each rule in [`RULES`] has a name, by which a user can turn it off. Rules see cells and never a
//! file, so every source gets the same ones, and a sheet gets a few more from what its workbook
//! states. They change nothing that is drawn.

mod groups;
mod headers;
mod labels;
mod looks;
mod repeats;
mod rows;
mod second_table;
mod sheets;
mod stale_totals;
mod subject;
mod sums;
mod totals;
mod vacancies;

pub use groups::{Grouping, Values};
pub use looks::{look_of, plain_letters};
pub use subject::{Doubt, File, Listing, Subject};

use crate::Result;
use crate::delimited::{Extract, Scan};

/// What a rule looks at.
enum Check {
    /// The names and the first rows. These come before any column is looked up by its name.
    Top(fn(&Subject) -> Option<Doubt>),
    /// Rows that may not be records, unless the caller has said that all are.
    Records(fn(&Subject) -> Result<Option<Doubt>>),
    /// Anything else about rows.
    Rows(fn(&Subject) -> Result<Option<Doubt>>),
    /// A column of strata, clusters or ids.
    Groups(fn(&Grouping) -> Result<Option<Doubt>>),
}

/// A name may have several checks.
const RULES: [(&str, Check); 21] = [
    ("stale_formulas", Check::Top(sheets::stale_formulas)),
    ("hidden_rows", Check::Top(sheets::hidden_rows)),
    ("error_cells", Check::Top(sheets::error_cells)),
    ("title", Check::Top(second_table::above)),
    ("header", Check::Top(headers::record_as_header)),
    ("header", Check::Top(headers::address_as_name)),
    ("second_header", Check::Top(sheets::declared_header)),
    ("second_header", Check::Top(headers::second_header)),
    ("repeated_header", Check::Records(headers::repeated_header)),
    ("totals", Check::Records(sheets::stated_totals)),
    ("totals", Check::Records(totals::totals)),
    ("second_table", Check::Records(second_table::within)),
    ("notes", Check::Records(rows::notes)),
    ("quotes", Check::Rows(rows::swallowed_lines)),
    ("empty_rows", Check::Rows(rows::empty_rows)),
    ("empty_rows", Check::Records(vacancies::unused_lines)),
    ("repeated_rows", Check::Rows(repeats::repeated_rows)),
    ("lookalikes", Check::Groups(groups::lookalikes)),
    ("blank_groups", Check::Groups(groups::blanks)),
    ("damaged_ids", Check::Rows(sheets::long_numbers)),
    ("damaged_ids", Check::Groups(groups::damaged_ids)),
];

/// The names of the rules, in the order in which they run.
pub fn rule_names() -> impl ExactSizeIterator<Item = &'static str> {
    let mut names = Vec::from(RULES.map(|rule| rule.0));
    names.dedup();
    names.into_iter()
}

/// A doubt, with the name of the rule that raised it.
pub type Finding = (&'static str, Doubt);

fn run(
    ignored: &[String],
    apply: impl Fn(&Check) -> Result<Option<Doubt>>,
) -> Result<Vec<Finding>> {
    let mut findings: Vec<Finding> = Vec::new();
    for (name, check) in &RULES {
        if !ignored.iter().any(|ignored| ignored == name)
            && let Some(doubt) = apply(check)?
        {
            // One row needs only one explanation, and a rule's own checks give the surest.
            let same = |found: &&mut Finding| doubt.line.is_some() && found.1.line == doubt.line;
            match findings.iter_mut().find(same) {
                Some(found) if found.0 == *name && doubt.certain && !found.1.certain => {
                    found.1 = doubt
                }
                Some(_) => (),
                None => findings.push((name, doubt)),
            }
        }
    }
    Ok(findings)
}

/// Which of the rules for a table to run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Those for the names and the first rows.
    Top,
    /// The others.
    Rows,
    /// Both.
    All,
}

/// Runs the rules for that `part` of a table, other than those `ignored`.
fn inspect(subject: &Subject, part: Part, ignored: &[String]) -> Result<Vec<Finding>> {
    let skip_end = subject.file.and_then(|file| file.options.skip_end);
    let mut findings = run(ignored, |check| match check {
        Check::Top(rule) if part != Part::Rows => Ok(rule(subject)),
        Check::Records(rule) if part != Part::Top && skip_end != Some(0) => rule(subject),
        Check::Rows(rule) if part != Part::Top => rule(subject),
        _ => Ok(None),
    })?;
    // Someone has seen a data frame's rows, or has said where a file's end.
    if subject.file.is_none() || part == Part::Rows && skip_end.is_some() {
        findings
            .iter_mut()
            .for_each(|found| found.1.certain = false);
    }
    Ok(findings)
}

/// Runs the rules for a data frame, other than those `ignored`.
pub fn inspect_frame(subject: &Subject, ignored: &[String]) -> Result<Vec<Finding>> {
    inspect(subject, Part::All, ignored)
}

impl File<'_> {
    /// Runs the rules that need only the first rows, other than those `ignored`.
    pub fn inspect_top(self, ignored: &[String]) -> Result<Vec<Finding>> {
        let (names, top) = (&self.layout.names, &self.layout.top);
        let rows = top.get(self.layout.header_rows..).unwrap_or_default();
        let mut extract = Extract::of_rows(rows, names.len())?;
        if let Some(sheet) = &self.options.sheet {
            extract.correct(sheet);
        }
        let subject = Subject {
            names,
            extract: &extract,
            file: Some(self),
            listing: None,
            grouped: &[],
            whole_column: &|_| Ok(None),
        };
        inspect(&subject, Part::Top, ignored)
    }

    /// Runs the others. See [`Subject`] for the arguments.
    pub fn inspect_rows(
        self,
        scan: &Scan,
        listing: Option<Listing>,
        whole_column: &dyn Fn(usize) -> Result<Option<Vec<f64>>>,
        ignored: &[String],
    ) -> Result<Vec<Finding>> {
        let subject = Subject {
            names: &self.layout.names,
            extract: &scan.extract,
            file: Some(self),
            listing: listing.map(|listing| (listing, &scan.hashes[..])),
            grouped: &scan.grouped,
            whole_column,
        };
        inspect(&subject, Part::Rows, ignored)
    }
}

/// Runs the rules for a column of groups, other than those `ignored`.
pub fn inspect_groups(grouping: &Grouping, ignored: &[String]) -> Result<Vec<Finding>> {
    run(ignored, |check| match check {
        Check::Groups(rule) => rule(grouping),
        _ => Ok(None),
    })
}
