//! Number formats that make an id of a whole number, such as `00000` and `"INV-"0`. Any other format
//! leaves a number as it is, so nothing here rounds, groups or dates.

use crate::delimited::is_currency;

#[derive(Debug, PartialEq)]
enum Part {
    /// A digit, or else a zero.
    Zero,
    /// A digit, or else nothing.
    Optional,
    Literal(char),
}

/// What lies between semicolons.
#[derive(Debug, Default)]
struct Section {
    /// Signs such as `<=`, and the number that they compare with.
    condition: Option<(String, f64)>,
    parts: Vec<Part>,
    /// Whether it has decimals, thousands, an exponent or anything else that no id has.
    other: bool,
    /// Its characters that are not in quotes, brackets or after a backslash, in lower case.
    bare: String,
}

/// A format's code, taken apart.
#[derive(Debug)]
pub struct Format(Vec<Section>);

impl Format {
    /// Any text is some format.
    pub fn new(code: &str) -> Self {
        let (mut chars, mut sections) = (code.chars(), Vec::new());
        let mut section = Section::default();
        while let Some(c) = chars.next() {
            match c {
                ';' => sections.push(std::mem::take(&mut section)),
                '\\' => section.parts.extend(chars.next().map(Part::Literal)),
                '"' => {
                    let text = chars.by_ref().take_while(|&c| c != '"');
                    section.parts.extend(text.map(Part::Literal));
                }
                '[' => {
                    section.bracket(&String::from_iter(chars.by_ref().take_while(|&c| c != ']')))
                }
                // Room that is left for alignment.
                '_' | '*' => _ = chars.next(),
                'G' | 'g'
                    if chars
                        .as_str()
                        .get(..6)
                        .is_some_and(|it| it.eq_ignore_ascii_case("eneral")) =>
                {
                    chars.nth(5);
                    section.add('0');
                }
                _ => section.add(c),
            }
        }
        sections.push(section);
        sections.truncate(4);
        Self(sections)
    }

    /// Whether it shows digits and no date, though it may have letters that dates use, as in
    /// `#,##0.00 USD`.
    pub fn is_numeric(&self) -> bool {
        let bare = &self.0[0].bare;
        let dated = [
            "yy", "dd", "mm", "hh", "ss", "h:", "m:", ":s", "s.0", "d/", "m/",
        ];
        bare.contains('#') || bare.contains('0') && !dated.iter().any(|sign| bare.contains(sign))
    }

    /// Whether some number is an id in this format.
    pub fn makes_ids(&self) -> bool {
        self.is_numeric() && self.0.iter().any(Section::makes_ids)
    }

    /// `value` as the format shows it, if that is an id.
    pub fn id(&self, value: f64) -> Option<String> {
        let section = self.0.iter().find(|section| section.takes(value))?;
        let applies = could_be_id(value) && section.makes_ids() && self.is_numeric();
        applies.then(|| section.show(value as u64))
    }
}

/// Whether a number is whole, and a spreadsheet shows all its digits.
pub fn could_be_id(value: f64) -> bool {
    (0.0..1e15).contains(&value) && value.fract() == 0.0
}

impl Section {
    fn add(&mut self, c: char) {
        let exponent = matches!(c, '+' | '-') && self.bare.ends_with("0e");
        self.bare.push(c.to_ascii_lowercase());
        match c {
            '0' => self.parts.push(Part::Zero),
            '#' => self.parts.push(Part::Optional),
            _ if c.is_alphanumeric() || "- ()+:".contains(c) && !exponent => {
                self.parts.push(Part::Literal(c))
            }
            _ => self.other = true,
        }
    }

    /// A condition, a currency, a span of time, a colour or a locale.
    fn bracket(&mut self, text: &str) {
        let bound = text.trim_start_matches(['<', '=', '>']);
        if let Ok(number) = bound.parse() {
            self.condition = Some((text[..text.len() - bound.len()].into(), number));
        }
        // Elapsed hours, minutes or seconds.
        if text.chars().all(|c| "hms".contains(c.to_ascii_lowercase())) {
            self.bare += &text.repeat(2).to_ascii_lowercase();
        }
        self.other |= text.starts_with('$') && !text.starts_with("$-");
    }

    fn takes(&self, value: f64) -> bool {
        self.condition.as_ref().is_none_or(|(signs, bound)| {
            signs.contains(match value {
                _ if value < *bound => '<',
                _ if value > *bound => '>',
                _ => '=',
            })
        })
    }

    fn digits(&self) -> impl Iterator<Item = &Part> {
        (self.parts.iter()).filter(|part| !matches!(part, Part::Literal(_)))
    }

    /// It pads with zeros, or has letters, digits or `#` in front that are no currency.
    fn makes_ids(&self) -> bool {
        let Some(leading) = self.digits().count().checked_sub(1) else {
            return false;
        };
        let literal = |part: &Part| match part {
            Part::Literal(c) => Some(*c),
            _ => None,
        };
        let prefix = String::from_iter(self.parts.iter().map_while(literal));
        let named = prefix.contains(|c: char| c.is_alphanumeric() || c == '#')
            && !is_currency(prefix.trim());
        !self.other && (named || self.digits().take(leading).any(|part| *part == Part::Zero))
    }

    fn show(&self, value: u64) -> String {
        let (mut digits, mut backwards) = (value.to_string(), String::new());
        let mut places = self.digits().count();
        for part in self.parts.iter().rev() {
            match part {
                Part::Literal(c) => backwards.push(*c),
                Part::Zero => backwards.push(digits.pop().unwrap_or('0')),
                Part::Optional => backwards.extend(digits.pop()),
            }
            places -= usize::from(!matches!(part, Part::Literal(_)));
            if places == 0 {
                backwards.extend(digits.drain(..).rev());
            }
        }
        backwards.trim_matches(' ').chars().rev().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_shown_and_quantities_are_left_alone() {
        let zip = "[<=99999]00000;00000\\-0000";
        let cases = [
            ("00000", 501.0, Some("00501")),
            ("000", 12345.0, Some("12345")),
            ("000", 0.0, Some("000")),
            ("0####", 12.0, Some("012")),
            ("\"INV-\"0000", 7.0, Some("INV-0007")),
            ("\"INV-\"0", 7.0, Some("INV-7")),
            ("\"A\"00", 123.0, Some("A123")),
            ("A0000", 7.0, Some("A0007")),
            ("ID-000", 7.0, Some("ID-007")),
            ("\"a;b\"00", 7.0, Some("a;b07")),
            ("000-00-0000", 1234567.0, Some("001-23-4567")),
            ("[$-409]00000_);@", 1.0, Some("00001")),
            (zip, 501.0, Some("00501")),
            (zip, 5011234.0, Some("00501-1234")),
            ("\"0\"0", 77.0, Some("077")),
            ("\\00", 77.0, Some("077")),
            ("\"2024-\"0", 7.0, Some("2024-7")),
            ("\"#\"0", 7.0, Some("#7")),
            ("\"INV-\"General", 7.0, Some("INV-7")),
            ("000", 1.5, None),
            ("000", -1.0, None),
            ("0", 1.0, None),
            ("0\" kg\"", 1.0, None),
            ("\"CHF \"0", 1.0, None),
            ("General", 1.0, None),
            ("0.00", 1.0, None),
            ("#,##0", 1200.0, None),
            ("00%", 1.0, None),
            ("00E+00", 1.0, None),
            ("hh:mm:00", 1.0, None),
            ("", 1.0, None),
        ];
        for (code, value, shown) in cases {
            assert_eq!(Format::new(code).id(value).as_deref(), shown, "{code}");
        }
    }

    #[test]
    fn letters_beside_digits_make_no_date() {
        for code in ["#,##0.00 USD", "0.00 DM", "ID0000", "0 days"] {
            assert!(Format::new(code).is_numeric(), "{code}");
        }
        for code in [
            "yyyy-mm-dd 00:00",
            "mm:ss.0",
            "[h]:mm:00",
            "d/m/y",
            "[s].00",
        ] {
            assert!(!Format::new(code).is_numeric(), "{code}");
        }
    }
}
