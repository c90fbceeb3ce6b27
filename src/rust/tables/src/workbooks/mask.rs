//! Number formats that make an id of a whole number, such as `00000` and `"INV-"0000`.

#[derive(PartialEq)]
enum Part {
    /// A digit, or else a zero.
    Zero,
    /// A digit, or else nothing.
    Optional,
    Literal(char),
}

/// Whether some number would be padded by `format`.
pub fn pads(format: &str) -> bool {
    [1.0, 1e14].iter().any(|&it| apply(format, it).is_some())
}

/// `value` as `format` shows it, if it is a whole number and that pads it with zeros.
pub fn apply(format: &str, value: f64) -> Option<String> {
    if !(0.0..1e15).contains(&value) || value.fract() != 0.0 {
        return None;
    }
    let parts = parts(section(format, value)?)?;
    let is_digit = |part: &&Part| !matches!(part, Part::Literal(_));
    let mut places = parts.iter().filter(is_digit).count();
    let leading = parts.iter().filter(is_digit).take(places.checked_sub(1)?);
    leading.into_iter().find(|part| **part == Part::Zero)?;
    let (mut digits, mut backwards) = ((value as u64).to_string(), String::new());
    for part in parts.iter().rev() {
        match part {
            Part::Literal(c) => backwards.push(*c),
            Part::Zero => backwards.push(digits.pop().unwrap_or('0')),
            Part::Optional => backwards.extend(digits.pop()),
        }
        places -= usize::from(is_digit(&part));
        if places == 0 {
            backwards.extend(digits.drain(..).rev());
        }
    }
    Some(backwards.chars().rev().collect())
}

/// The first of the sections that semicolons set apart whose condition, if any, `value` meets.
fn section(format: &str, value: f64) -> Option<&str> {
    format.split(';').find_map(|section| {
        let Some((test, rest)) = section.strip_prefix('[').and_then(|it| it.split_once(']')) else {
            return Some(section);
        };
        let bound = test.trim_start_matches(['<', '=', '>']);
        let sign = match bound.parse::<f64>() {
            Ok(bound) if value < bound => '<',
            Ok(bound) if value > bound => '>',
            Ok(_) => '=',
            Err(_) => return Some(section),
        };
        test.contains(sign).then_some(rest)
    })
}

/// `None` for a format with decimals, thousands, an exponent or anything else of a quantity.
fn parts(section: &str) -> Option<Vec<Part>> {
    let (mut chars, mut parts) = (section.chars(), Vec::new());
    while let Some(c) = chars.next() {
        match c {
            '0' => parts.push(Part::Zero),
            '#' => parts.push(Part::Optional),
            '\\' => parts.push(Part::Literal(chars.next()?)),
            '"' => parts.extend(chars.by_ref().take_while(|&c| c != '"').map(Part::Literal)),
            // A colour or a locale, and room left for alignment.
            '[' => _ = chars.find(|&c| c == ']')?,
            '_' | '*' => _ = chars.next()?,
            '-' | ' ' | '(' | ')' | '+' | ':' => parts.push(Part::Literal(c)),
            _ => return None,
        }
    }
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_padded_and_quantities_are_left_alone() {
        let zip = "[<=99999]00000;00000\\-0000";
        let cases = [
            ("00000", 501.0, Some("00501")),
            ("000", 12345.0, Some("12345")),
            ("000", 0.0, Some("000")),
            ("0####", 12.0, Some("012")),
            ("\"INV-\"0000", 7.0, Some("INV-0007")),
            ("\"A\"00", 123.0, Some("A123")),
            ("000-00-0000", 1234567.0, Some("001-23-4567")),
            ("[$-409]00000_);@", 1.0, Some("00001")),
            (zip, 501.0, Some("00501")),
            (zip, 5011234.0, Some("00501-1234")),
            ("000", 1.5, None),
            ("000", -1.0, None),
            ("0", 1.0, None),
            ("General", 1.0, None),
            ("0.00", 1.0, None),
            ("#,##0", 1200.0, None),
            ("00%", 1.0, None),
            ("00E+00", 1.0, None),
            ("", 1.0, None),
        ];
        for (format, value, shown) in cases {
            assert_eq!(apply(format, value).as_deref(), shown, "{format}");
        }
    }
}
