//! The signs that a spreadsheet puts around an amount of money. The lists are fixed, since the
//! specification has them and a verifier must read a measure in just the same way.

/// A cell taken apart.
pub struct Money<'a> {
    /// From the first digit to the last. It is empty for the dash that stands for zero.
    pub amount: &'a str,
    pub negative: bool,
    pub currency: Option<String>,
}

/// What stands before and after the amount, where `C` is the currency.
type Form = (&'static str, &'static str);

const POSITIVE: [Form; 2] = [("C", ""), ("", "C")];
const NEGATIVE: [Form; 11] = [
    ("-", ""),
    ("", "-"),
    ("(", ")"),
    ("-C", ""),
    ("C-", ""),
    ("C", "-"),
    ("-", "C"),
    ("(C", ")"),
    ("C(", ")"),
    ("(", "C)"),
    ("(", ")C"),
];
const ZERO: [Form; 3] = [("-", ""), ("C-", ""), ("-C", "")];

const WORDS: &str = "Fr. Ft K\u{10d} kr kr. lei R RM Rp Rs Rs. TL z\u{142} \
    AED ARS AUD BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES KRW \
    MXN MYR NGN NOK NZD PHP PKR PLN RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR";

impl<'a> Money<'a> {
    /// The parts of `text`, if it has one of the forms. The amount is not checked.
    pub fn of(text: &'a str) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit();
        let start = text.find(is_digit).unwrap_or(text.len());
        let end = text.rfind(is_digit).map_or(text.len(), |last| last + 1);
        let mut currency = None;
        let before = shape(&text[..start], &mut currency)?;
        let after = shape(&text[end..], &mut currency)?;
        let (amount, form) = (&text[start..end], (before.as_str(), after.as_str()));
        let negative = NEGATIVE.contains(&form);
        let known = match amount {
            "" => ZERO.contains(&form),
            _ => negative || POSITIVE.contains(&form),
        };
        known.then_some(Self {
            amount,
            negative,
            currency,
        })
    }
}

/// One side of an amount as a [`Form`] has it. Its currency, if any, goes into `currency`.
fn shape(side: &str, currency: &mut Option<String>) -> Option<String> {
    const LONGEST: usize = 6;
    let tidy = side.chars().filter_map(|c| match c {
        ' ' | '\u{a0}' | '\u{202f}' => None,
        '\u{2013}' | '\u{2014}' | '\u{2212}' => Some('-'),
        _ => Some(c),
    });
    let side: String = tidy.take(LONGEST + 1).collect();
    match side.trim_matches(['-', '(', ')']) {
        "" => Some(side),
        sign if is_currency(sign) => {
            *currency = Some(sign.into());
            Some(side.replacen(sign, "C", 1))
        }
        _ => None,
    }
}

/// Whether `sign` is one of the signs and words for a currency.
pub fn is_currency(sign: &str) -> bool {
    if let Some(country) = sign.strip_suffix(['$', '\u{a5}']) {
        return country.len() <= 3 && country.bytes().all(|byte| byte.is_ascii_uppercase());
    }
    match sign.parse() {
        // Japanese and Korean encodings have the yen and the won in the backslash's place.
        Ok('\\' | '\u{a3}' | '\u{e3f}' | '\u{20a0}'..='\u{20bf}') => true,
        Ok('\u{5143}' | '\u{5186}' | '\u{c6d0}' | '\u{ffe5}' | '\u{ffe6}') => true,
        _ => sign.len() <= 3 && WORDS.split(' ').any(|word| word == sign),
    }
}

/// Whether `text` starts with a dollar, pound, yen or rupee sign. After one, a comma and three
/// digits are thousands.
pub fn has_english_sign(text: &str) -> bool {
    let signs = ['$', '\u{a3}', '\u{a5}', '\u{ffe5}', '\\', '\u{20b9}'];
    text.trim_start_matches([' ', '-', '(']).starts_with(signs)
}
