//! What a reader would take texts for.

use super::input::respond_about;
use crate::r::boundary::interrupted;
use crate::r::vectors::{string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use fairdraw_core::Watch;
use fairdraw_tables::delimited::Texts;
use fairdraw_tables::inspection::{look_of, plain_letters};

#[extendr]
fn rs_plain_letters(texts: Robj) -> Robj {
    respond_about(&().into(), || {
        let texts = string_objects(&texts)?.iter().map(string_bytes);
        let texts = texts.map(|text| String::from_utf8_lossy(text.unwrap_or_default()));
        Ok(strings(texts.map(|text| plain_letters(&text)))?)
    })
}

#[extendr]
fn rs_looks(texts: Robj) -> Robj {
    respond_about(&().into(), || {
        let (mut looks, mut look) = (Texts::default(), Vec::new());
        let watch = &mut Watch::new(&interrupted, 8);
        for text in string_objects(&texts)? {
            look_of(string_bytes(text).unwrap_or_default(), &mut look);
            looks.push(&look)?;
            watch.tick(1)?;
        }
        Ok(strings(looks.iter())?)
    })
}

extendr_module! {
    mod looks;
    fn rs_plain_letters;
    fn rs_looks;
}
