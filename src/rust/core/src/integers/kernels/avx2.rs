//! The AVX2 kernel: 32 bytes of keystream a step.

use super::portable::{Progress, Rule};
use super::vectors::{byte_swap, scan};
use std::arch::x86_64::*;

/// AVX2 has no instruction that packs lanes, so this lists the set bits of each 8-bit mask.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask, 0);
        while rest != 0 {
            table[mask][count] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            count += 1;
        }
        mask += 1;
    }
    table
};

pub fn detected() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")
}

/// One bit for each 32-bit lane of a comparison's result.
#[target_feature(enable = "avx2,popcnt")]
fn lane_bits(comparison: __m256i) -> u32 {
    _mm256_movemask_ps(_mm256_castsi256_ps(comparison)) as u32
}

/// Moves the 32-bit lanes named by `keep` to the front.
#[target_feature(enable = "avx2,popcnt")]
fn pack(values: __m256i, keep: u32) -> __m256i {
    let lanes = i64::from_le_bytes(SET_BITS[keep as u8 as usize]);
    _mm256_permutevar8x32_epi32(values, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(lanes)))
}

#[target_feature(enable = "avx2,popcnt")]
pub fn scan_u32(rule: Rule, bytes: &[u8], out: &mut [u32]) -> Progress {
    let swap: __m256i = bytemuck::cast(byte_swap::<u32, 32>());
    let shift = _mm256_set1_epi32(rule.shift as i32);
    scan(
        rule,
        bytes,
        out,
        |words| _mm256_srlv_epi32(_mm256_shuffle_epi8(words, swap), shift),
        |values, max| {
            let capped = _mm256_min_epu32(values, _mm256_set1_epi32(max as i32));
            lane_bits(_mm256_cmpeq_epi32(capped, values))
        },
        |values, keep| pack(values, keep),
    )
}

#[target_feature(enable = "avx2,popcnt")]
pub fn scan_u64(rule: Rule, bytes: &[u8], out: &mut [u64]) -> Progress {
    let swap: __m256i = bytemuck::cast(byte_swap::<u64, 32>());
    let shift = _mm256_set1_epi64x(rule.shift.into());
    scan(
        rule,
        bytes,
        out,
        |words| _mm256_srlv_epi64(_mm256_shuffle_epi8(words, swap), shift),
        // The comparison is signed, which is right for values below 2^53. Of the two bits that
        // it gives each word, one is kept for counting and doubled again for packing.
        |values, max| {
            let bound = _mm256_set1_epi64x(max as i64 + 1);
            lane_bits(_mm256_cmpgt_epi64(bound, values)) & 0b0101_0101
        },
        |values, keep| pack(values, 3 * keep),
    )
}

#[target_feature(enable = "avx2,popcnt")]
pub fn run(plain: impl FnOnce()) {
    plain();
}
