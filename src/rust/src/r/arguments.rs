//! Lists and paths as the R code passes them.

use extendr_api::prelude::*;
use std::path::PathBuf;

/// The element of a list with this name, or `NULL`.
pub fn field(list: &Robj, name: &str) -> Robj {
    let found = list
        .as_list()
        .and_then(|list| list.iter().find(|item| item.0 == name));
    found.map_or(().into(), |item| item.1)
}

/// A path that R has given as the bytes that the system expects, or on Windows as UTF-8.
pub fn path(bytes: &Robj) -> PathBuf {
    let bytes = bytes.as_raw_slice().unwrap_or_default();
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    String::from_utf8_lossy(bytes).into_owned().into()
}
