//! Checks a round of drand's quicknet, with no network.

use bls12_381::hash_to_curve::{ExpandMsgXmd, HashToCurve};
use bls12_381::{G1Affine, G1Projective, G2Affine, pairing};
use sha2::{Digest, Sha256};

/// The chain's public key. It is never taken from a plan, a record or a relay.
const KEY: &str = "83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c\
                   8c4b450b6a0a6c3ac6a5776a2d1064510d1fec758c921cc22b0e17e63aaf4bcb\
                   5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a";

const TAG: &[u8] = b"BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_";

fn from_hex<const N: usize>(text: &str) -> Option<[u8; N]> {
    hex::decode(text).ok()?.try_into().ok()
}

/// The round's randomness, if `signature` is the beacon's for it. Both are in hexadecimal.
pub fn randomness(round: u64, signature: &str) -> Option<String> {
    let bytes = from_hex(signature)?;
    // This refuses a point outside the subgroup, which could pass the pairing with other bytes.
    let point = G1Affine::from_compressed(&bytes).into_option()?;
    let key = G2Affine::from_compressed(&from_hex(KEY)?).into_option()?;
    let message = <G1Projective as HashToCurve<ExpandMsgXmd<sha2_for_bls::Sha256>>>::hash_to_curve(
        [Sha256::digest(round.to_be_bytes())],
        TAG,
    );
    (pairing(&point, &G2Affine::generator()) == pairing(&message.into(), &key))
        .then(|| hex::encode(Sha256::digest(bytes)))
}
