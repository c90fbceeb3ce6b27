//! Words that label a total or name a column. They are only ever part of the evidence.

/// How much a cell reads like the label of a total.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    None,
    /// It has such a word among others, as the name of a firm may.
    Mention,
    /// It is one, such as "Total", "Summe:" or "North total".
    Plain,
}

/// Each has one of the runs that [`may_have_label`] looks for.
#[rustfmt::skip]
fn is_word_for_total(word: &[u8]) -> bool {
    matches!(
        word,
        b"total" | b"totals" | b"subtotal" | b"subtotals" | b"sum" | b"overall" | b"summe"
            | b"zwischensumme" | b"gesamt" | b"gesamtsumme" | b"gesamtergebnis" | b"insgesamt"
            | b"totale" | b"subtotale" | b"totaal" | b"subtotaal" | b"eindtotaal" | b"totalt"
            | b"totaux" | b"somme" | b"suma" | b"summa" | b"razem" | b"celkem" | b"toplam"
    )
}

const OTHER_SCRIPTS: [&str; 7] = ["итог", "всего", "合計", "合计", "小計", "小计", "합계"];

/// Whether a cell may have such a word. Most have not, and this shows it at a byte a step.
fn may_have_label(cell: &[u8]) -> bool {
    let mut last = 0u32;
    cell.iter().any(|&byte| {
        last = last << 8 | u32::from(byte | 0x20);
        let [_, run @ ..] = last.to_be_bytes();
        let telling = [
            b"tot", b"sum", b"som", b"ges", b"ral", b"raz", b"lke", b"top",
        ];
        (telling.iter()).fold(byte >= 0xd0, |any, &telling| any | (run == *telling))
    })
}

pub fn label_in(cell: &[u8]) -> Label {
    if !may_have_label(cell) {
        return Label::None;
    }
    let is_total = |word: &[u8]| {
        let mut lower = [0; 16];
        (3..=16).contains(&word.len()) && {
            lower[..word.len()].copy_from_slice(word);
            lower.make_ascii_lowercase();
            is_word_for_total(&lower[..word.len()])
        }
    };
    let parts = cell.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
    let mut label = Label::None;
    for word in parts.filter(|word| !word.is_empty()) {
        label = match label {
            _ if is_total(word) || word[0] >= 0xd0 && is_foreign_total(word) => Label::Plain,
            Label::Plain if is_general(word) => Label::Plain,
            _ => label.min(Label::Mention),
        };
    }
    label
}

fn is_foreign_total(word: &[u8]) -> bool {
    let word = String::from_utf8_lossy(word).to_lowercase();
    OTHER_SCRIPTS.iter().any(|label| word.starts_with(label))
}

/// As in "Total général", or in "Total: 30".
fn is_general(word: &[u8]) -> bool {
    let words = ["general", "général", "geral"];
    word.iter().all(u8::is_ascii_digit)
        || (words.iter()).any(|general| word.eq_ignore_ascii_case(general.as_bytes()))
}

/// Whether a cell is what people call a column, and not what they put in one.
pub fn is_common_name(cell: &str) -> bool {
    const NAMES: &str = "\
        account address amount applicant attendee ballot batch candidate category city code column \
        company contact country county customer date department description email employee entrant \
        entries entry first full group guest handle household id invoice item key label last list \
        location mail member name no nom nombre nome note number office participant patient person \
        phone player region respondent school site state status stratum student subject surname tag \
        team text ticket title town type unit user username value winner word";
    let cell = cell.to_lowercase().replace("e-mail", "email");
    let is_known = |word: &str| {
        let same = |name| word == name || word.strip_suffix('s') == Some(name);
        NAMES.split(' ').any(same)
    };
    cell.split([' ', '_', '-', '.', ',']).all(is_known)
}

/// Whether a column's name says that its numbers identify something.
pub fn is_name_for_ids(name: &str) -> bool {
    const WORDS: &str = "\
        account applicant case code entry invoice key member no nr nummer number ref serial ticket";
    let name = name.to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    words.any(|word| {
        word.ends_with("id") && !word.ends_with("aid")
            || WORDS.split(' ').any(|known| known == word)
    })
}

fn has_word(name: &str, words: &str) -> bool {
    let name = name.to_lowercase();
    words.split(' ').any(|word| name.contains(word))
}

/// Whether a column's name shows that it says who each row is.
pub fn is_name_for_people(name: &str) -> bool {
    is_name_for_contacts(name)
        || has_word(
            name,
            "name applicant entrant participant student pupil child",
        )
}

/// Whether it says so by something that a person need not have.
pub fn is_name_for_contacts(name: &str) -> bool {
    has_word(name, "mail phone member")
}

/// Whether a column's name says that it may well be left empty.
pub fn is_name_for_remarks(name: &str) -> bool {
    has_word(name, "note comment remark reason")
}

/// Whether a cell is one e-mail address.
pub fn is_address(cell: &str) -> bool {
    let fits = |(user, host): (&str, &str)| {
        !user.is_empty() && host.rsplit_once('.').is_some_and(|it| it.1.len() > 1)
    };
    cell.split_once('@').is_some_and(fits) && !cell.contains(' ')
}
