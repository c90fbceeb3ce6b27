//! Finds records 64 bytes at a time, as long as they are plain.
//!
//! A plain record ends in LF or CRLF, has no other line break, and opens quotes only where a cell
//! starts. The parity of the quotes then tells which separators count. Any other record is left to
//! [`Dialect::measure`](super::split::Dialect), which is the definition.

/// A bit for each of 64 bytes that is a separator, a quote, LF and CR.
type Masks = [u64; 4];

/// Calls `found` with the start, end and number of cells of each plain record at the start of
/// `text`, while it gives true. Gives the length of those records, with their endings.
#[inline]
pub fn plain_records(
    text: &[u8],
    separator: u8,
    found: impl FnMut(usize, usize, usize) -> bool,
) -> usize {
    #[cfg(target_arch = "x86_64")]
    if avx2::is_available() {
        // SAFETY: the processor has the features.
        return unsafe { avx2::plain_records(text, separator, found) };
    }
    walk(text, |chunk| portable_masks(chunk, separator), found)
}

#[inline(always)]
fn walk(
    text: &[u8],
    masks: impl Fn(&[u8; 64]) -> Masks,
    mut found: impl FnMut(usize, usize, usize) -> bool,
) -> usize {
    let (mut start, mut cells) = (0, 1);
    // What the last chunk ended in: a quoted part (all ones), a place for a quote, and CR.
    let (mut was_quoted, mut may_open, mut was_cr) = (0, 1, 0);
    for (i, chunk) in text.as_chunks().0.iter().enumerate() {
        let [separators, quotes, lf, cr] = masks(chunk);
        let quoted = running_parity(quotes) ^ was_quoted;
        let (mut separators, bounds) = (separators & !quoted, separators | quotes | lf);
        let stray_quotes = quotes & quoted & !(bounds << 1 | may_open);
        let after_cr = cr << 1 | was_cr;
        let trouble = stray_quotes | lf & quoted | after_cr & !lf;
        let mut endings = lf & below_lowest(trouble);
        while endings != 0 {
            let (bit, before) = (endings.trailing_zeros(), below_lowest(endings));
            let end = 64 * i + bit as usize;
            cells += (separators & before).count_ones() as usize;
            if !found(start, end - (after_cr >> bit & 1) as usize, cells) {
                return end + 1;
            }
            (start, cells) = (end + 1, 1);
            (separators, endings) = (separators & !before, endings & (endings - 1));
        }
        if trouble != 0 {
            break;
        }
        cells += separators.count_ones() as usize;
        (was_quoted, may_open, was_cr) = ((quoted >> 63).wrapping_neg(), bounds >> 63, cr >> 63);
    }
    start
}

/// The bits below the lowest that is set, or all if none is.
#[inline(always)]
fn below_lowest(bits: u64) -> u64 {
    !bits & bits.wrapping_sub(1)
}

/// Each bit becomes the parity of those up to it.
#[inline(always)]
fn running_parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32]
        .iter()
        .fold(bits, |bits, shift| bits ^ bits << shift)
}

#[inline(always)]
fn portable_masks(chunk: &[u8; 64], separator: u8) -> Masks {
    [separator, b'"', b'\n', b'\r'].map(|wanted| {
        let hits = chunk.map(|byte| u8::from(byte == wanted));
        let words = hits.as_chunks().0.iter().rev();
        // The product gathers the low bits of eight bytes in its top byte.
        words.fold(0, |mask, &word| {
            mask << 8 | u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56
        })
    })
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{__m256i, _mm256_cmpeq_epi8, _mm256_movemask_epi8, _mm256_set1_epi8};

    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
    }

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub fn plain_records(
        text: &[u8],
        separator: u8,
        found: impl FnMut(usize, usize, usize) -> bool,
    ) -> usize {
        let masks = |chunk: &[u8; 64]| {
            let [low, high]: [__m256i; 2] = bytemuck::cast(*chunk);
            let mask = |byte: u8| {
                let byte = _mm256_set1_epi8(byte as i8);
                let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, byte)) as u32;
                let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, byte)) as u32;
                u64::from(high) << 32 | u64::from(low)
            };
            [mask(separator), mask(b'"'), mask(b'\n'), mask(b'\r')]
        };
        super::walk(text, masks, found)
    }
}

#[cfg(test)]
mod tests {
    use super::super::split::Dialect;
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn both_kernels_find_the_records_of_the_definition(
            plain in "((a{0,9}|\"([a,]|\"\"){0,9}\"a?)(,|,|\n|\r\n)){0,40}a\n",
            wild in "[a,,\"\n\r ]{64,130}",
            spaced: bool,
        ) {
            let text = format!("{plain}{wild}").into_bytes();
            let dialect = Dialect { separator: Some(b','), spaced };
            let (mut best, mut portable) = (Vec::new(), Vec::new());
            let len = plain_records(&text, b',', |a, b, n| { best.push((a, b, n)); true });
            walk(&text, |c| portable_masks(c, b','), |a, b, n| { portable.push((a, b, n)); true });
            prop_assert_eq!(&best, &portable);
            let mut at = 0;
            for record in best {
                let extent = dialect.measure(&text[at..]).unwrap();
                prop_assert_eq!(record, (at, at + extent.len, extent.cells));
                at += extent.len + 1 + usize::from(text[at + extent.len] == b'\r');
            }
            prop_assert!(len == at && len >= plain.len());
        }
    }
}
