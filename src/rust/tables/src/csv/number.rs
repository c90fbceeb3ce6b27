//! The shortest text that reads back as a double.

/// The definition.
fn plain(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        f64::INFINITY => value.to_string().replace("inf", "Inf"),
        1e-7..1e21 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// Appends the shortest text that reads back as `value`. It has an exponent only below 10^-7 and
/// from 10^21.
pub fn write_double(out: &mut Vec<u8>, value: f64) {
    let is_whole = |value: f64| value as i128 as f64 == value;
    if value.abs() < 1e15 {
        if value as i64 as f64 == value {
            return out.extend(itoa::Buffer::new().format(value as i64).as_bytes());
        }
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value).as_bytes();
        // Two texts can be equally near, and zmij then picks the other. That takes 16 digits, and
        // a value whose exact decimal has at most 18, and so at most 25 binary places.
        let may_tie = text.len() > 16 && is_whole(value * f64::from(1 << 25));
        if value.abs() >= 1e-4 && !may_tie {
            return out.extend(text);
        }
    }
    out.extend(plain(value).as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_core::Rng;

    #[test]
    fn the_fast_paths_equal_the_definition() {
        let mut bits = rand_pcg::Pcg64Mcg::new(1);
        for _ in 0..100_000 {
            let (word, shift) = (bits.next_u64(), bits.next_u32());
            let short = (word >> (11 + shift % 53)) as f64;
            let values = [
                f64::from_bits(word),
                short / 100.0,
                -short / 2f64.powi((shift >> 8) as i32 % 70),
            ];
            for value in values {
                let mut out = Vec::new();
                write_double(&mut out, value);
                assert_eq!(String::from_utf8(out), Ok(plain(value)));
            }
        }
    }
}
