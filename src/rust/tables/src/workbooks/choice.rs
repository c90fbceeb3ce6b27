//! Picks the sheet. Where that could be one of two, it asks.

use super::book::Book;
use crate::{Error, Message, Result, Watch};
use calamine::{Sheet, SheetType, SheetVisible};

/// Which sheet is wanted.
pub enum Choice {
    /// The one that shows and holds data.
    Only,
    /// The one of this name, in any case if only one fits.
    Name(String),
    /// The one in this place, from 1.
    Number(usize),
}

/// The place of the chosen sheet among them all.
pub fn choose(book: &mut dyn Book, choice: &Choice, watch: &mut Watch) -> Result<usize> {
    let sheets = book.sheets().to_vec();
    let refuse = |why: String| {
        let all = listed(&sheets);
        Error::Invalid(Message::around(
            format!("{why} The sheets of "),
            format!(" are {all}."),
        ))
    };
    let index = match choice {
        Choice::Only => return only(book, sheets, watch),
        Choice::Name(name) => named(&sheets, name)
            .ok_or_else(|| refuse(format!("`sheet` is {name:?}, which is not there.")))?,
        Choice::Number(number) => match sheets.get(..*number) {
            Some(first @ [_, ..]) if first.iter().all(shows) => number - 1,
            Some([_, ..]) => {
                return Err(refuse(format!(
                    "`sheet` is {number}, which may or may not count hidden sheets. Give its name."
                )));
            }
            _ => return Err(refuse(format!("`sheet` is {number}, which is not there."))),
        },
    };
    let sheet = &sheets[index];
    if sheet.typ != SheetType::WorkSheet {
        return Err(refuse(format!("Sheet {:?} has no cells.", sheet.name)));
    }
    Ok(index)
}

fn named(sheets: &[Sheet], name: &str) -> Option<usize> {
    let loose = |name: &str| name.trim().to_lowercase();
    let mut alike = (0..sheets.len()).filter(|&i| loose(&sheets[i].name) == loose(name));
    let exact = sheets.iter().position(|sheet| sheet.name == name);
    exact.or(alike.next().filter(|_| alike.next().is_none()))
}

fn only(book: &mut dyn Book, sheets: Vec<Sheet>, watch: &mut Watch) -> Result<usize> {
    let (mut filled, mut shown) = (Vec::new(), Vec::new());
    for (i, sheet) in sheets.iter().enumerate() {
        if sheet.typ == SheetType::WorkSheet && book.has_data(i, watch)? {
            filled.push(sheet.clone());
            shown.extend(shows(sheet).then_some(i));
        }
    }
    match (&shown[..], &filled[..]) {
        ([sheet], _) => Ok(*sheet),
        (_, []) => Err(Error::file("is a workbook whose sheets are all empty.")),
        (_, [first, ..]) => Err(Error::file(format!(
            "has data in {}: {}. Choose one, as in `sheet = {:?}`.",
            if shown.is_empty() {
                "hidden sheets only"
            } else {
                "several sheets"
            },
            listed(&filled),
            shown.first().map_or(first, |&i| &sheets[i]).name
        ))),
    }
}

fn shows(sheet: &Sheet) -> bool {
    sheet.visible == SheetVisible::Visible
}

fn listed(sheets: &[Sheet]) -> String {
    const MOST: usize = 20;
    let label = |sheet: &Sheet| {
        let hidden = if shows(sheet) { "" } else { " (hidden)" };
        format!("{:?}{hidden}", sheet.name)
    };
    let list = sheets.iter().take(MOST).map(label).collect::<Vec<_>>();
    match sheets.len().saturating_sub(MOST) {
        0 => list.join(", "),
        rest => format!("{} and {rest} more", list.join(", ")),
    }
}
