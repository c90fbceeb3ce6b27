//! Seeds and keys from the operating system.

use crate::{Error, Result};

fn os_fill(out: &mut [u8]) -> Result<()> {
    getrandom::fill(out).map_err(|cause| Error::NoEntropy(cause.to_string()))
}

/// 256 bits from the operating system.
pub fn os_key() -> Result<[u8; 32]> {
    let mut key = [0; 32];
    os_fill(&mut key)?;
    Ok(key)
}

/// The fewest independent, uniform decimal digits that hold `bits` bits.
pub fn os_digits(bits: u32) -> Result<String> {
    let count = (f64::from(bits) * std::f64::consts::LOG10_2).ceil() as usize;
    let mut digits = String::new();
    let mut bytes = [0; 256];
    while digits.len() < count {
        os_fill(&mut bytes)?;
        let candidates = bytes.iter().map(|byte| u32::from(byte >> 4));
        digits.extend(candidates.filter_map(|digit| char::from_digit(digit, 10)));
    }
    digits.truncate(count);
    Ok(digits)
}
