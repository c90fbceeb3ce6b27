//! The hashes, the beacon and the folder of a public draw.

use crate::r::arguments::path;
use crate::r::boundary::{interrupted, respond};
use crate::r::vectors::{contents, filled};
use base64::prelude::{BASE64_STANDARD, Engine};
use extendr_api::prelude::*;
use fairdraw_core::Error;
use fairdraw_public::{self as public, Lock};
use std::fs::File;
use std::io;

// `bytes` is a raw vector, or a list of them to be joined.
#[extendr]
fn rs_sha256(bytes: Robj) -> String {
    let pieces: Vec<Robj> = match bytes.as_list() {
        Some(list) => list.values().collect(),
        None => vec![bytes],
    };
    public::sha256(pieces.iter().filter_map(Robj::as_raw_slice))
}

#[extendr]
fn rs_fingerprints(file: Robj) -> Robj {
    let check = || match interrupted() {
        true => Err(io::Error::other(Error::Interrupted)),
        false => Ok(()),
    };
    let unread = |error| {
        let name = path(&file)
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string();
        Error::Invalid(format!("Cannot read {name}: {error}."))
    };
    respond(|| {
        let hashes = File::open(path(&file)).and_then(|file| public::fingerprints(file, check));
        let hashes = hashes.map_err(|error| error.downcast().unwrap_or_else(unread))?;
        Ok(list!(sha256 = hashes.exact, sha256_lf = hashes.with_lf).into())
    })
}

#[extendr]
fn rs_base64(bytes: Robj) -> Robj {
    respond(|| {
        let bytes = contents::<u8>(&bytes)?;
        filled((bytes.len().div_ceil(3) * 4) as f64, |out| {
            BASE64_STANDARD
                .encode_slice(bytes, out)
                .expect("it is long enough");
            Ok(())
        })
    })
}

// NULL if the signature is not the beacon's for this round.
#[extendr]
fn rs_beacon_randomness(round: f64, signature: &str) -> Robj {
    public::randomness(round as u64, signature).map_or(().into(), Robj::from)
}

fn plainly(error: io::Error) -> Error {
    Error::Invalid(error.to_string())
}

// NULL if another process holds the lock. Otherwise its `handle`, and whether it is `sole`, which
// it is not on a file system that has no locks.
#[extendr]
fn rs_lock(file: Robj) -> Robj {
    respond(|| {
        let Some(lock) = Lock::take(&path(&file)).map_err(plainly)? else {
            return Ok(().into());
        };
        let sole = lock.is_sole();
        Ok(list!(handle = ExternalPtr::new(Some(lock)), sole = sole).into())
    })
}

#[extendr]
fn rs_unlock(mut lock: ExternalPtr<Option<Lock>>) {
    *lock = None;
}

#[extendr]
fn rs_commit(from: Robj, to: Robj, replace: bool) -> Robj {
    respond(|| {
        public::commit(&path(&from), &path(&to), replace).map_err(plainly)?;
        Ok(().into())
    })
}

extendr_module! {
    mod folder;
    fn rs_sha256;
    fn rs_fingerprints;
    fn rs_base64;
    fn rs_beacon_randomness;
    fn rs_lock;
    fn rs_unlock;
    fn rs_commit;
}
