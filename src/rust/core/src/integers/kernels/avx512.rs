//! The AVX-512 kernel: 64 bytes of keystream a step.

use super::portable::{Progress, Rule};
use super::vectors::{byte_swap, scan};
use std::arch::x86_64::*;

pub fn detected() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,popcnt")]
pub fn scan_u32(rule: Rule, bytes: &[u8], out: &mut [u32]) -> Progress {
    let swap: __m512i = bytemuck::cast(byte_swap::<u32, 64>());
    let shift = _mm512_set1_epi32(rule.shift as i32);
    scan(
        rule,
        bytes,
        out,
        |words| _mm512_srlv_epi32(_mm512_shuffle_epi8(words, swap), shift),
        |values, max| _mm512_cmple_epu32_mask(values, _mm512_set1_epi32(max as i32)).into(),
        |values, keep| _mm512_mask_compress_epi32(values, keep as u16, values),
    )
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,popcnt")]
pub fn scan_u64(rule: Rule, bytes: &[u8], out: &mut [u64]) -> Progress {
    let swap: __m512i = bytemuck::cast(byte_swap::<u64, 64>());
    let shift = _mm512_set1_epi64(rule.shift.into());
    scan(
        rule,
        bytes,
        out,
        |words| _mm512_srlv_epi64(_mm512_shuffle_epi8(words, swap), shift),
        |values, max| _mm512_cmple_epu64_mask(values, _mm512_set1_epi64(max as i64)).into(),
        |values, keep| _mm512_mask_compress_epi64(values, keep as u8, values),
    )
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,popcnt")]
pub fn run(plain: impl FnOnce()) {
    plain();
}
