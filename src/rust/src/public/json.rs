//! JSON and decimal numbers, which base R cannot read or write faithfully.

use super::unique_keys::UniqueKeys;
use crate::r::boundary::{interrupted, respond};
use crate::r::vectors::{contents, copied, filled, string_bytes, string_objects, strings};
use extendr_api::prelude::*;
use fairdraw_core::{Error, Result, Watch};
use serde_json::Value;

/// The most arrays, objects and strings in a JSON text.
const MAX_PARTS: usize = 1_000_000;

/// A list is an object if it has names. A vector is an array unless it is one bare value.
fn to_json(object: &Robj) -> Result<Value> {
    if object.is_null() {
        return Ok(Value::Null);
    }
    if let Some(list) = object.as_list() {
        let values = list
            .values()
            .map(|value| to_json(&value))
            .collect::<Result<Vec<_>>>()?;
        return Ok(match list.names() {
            Some(names) => names.zip(values).collect(),
            None => values.into(),
        });
    }
    let text = |string| string_bytes(string).map(String::from_utf8_lossy).into();
    let mut values: Vec<Value> = string_objects(object)?.iter().map(text).collect();
    values.extend(
        contents::<f64>(object)?
            .iter()
            .map(|&whole| Value::from(whole as i64)),
    );
    values.extend(
        contents::<i32>(object)?
            .iter()
            .map(|&whole| Value::from(whole)),
    );
    values.extend(object.as_bool().map(Value::from));
    Ok(match values.len() {
        1 if !object.inherits("AsIs") => values.remove(0),
        _ => values.into(),
    })
}

fn as_is(mut vector: Robj) -> Robj {
    vector.set_class(["AsIs"]).expect("a vector takes a class");
    vector
}

/// An array of numbers or of strings becomes a vector of the class `AsIs`, and any other a list.
fn from_json(value: &Value, parts: &mut usize) -> Result<Robj> {
    *parts += 1;
    let refuse = |why: &str| Err(Error::Invalid(why.into()));
    let texts = |texts: Vec<&str>| match texts.iter().any(|text| text.contains('\0')) {
        true => refuse("it holds a NUL character"),
        false => strings(texts.iter()),
    };
    let mut list = |values: &mut dyn Iterator<Item = &Value>| {
        let objects = values.map(|value| match *parts > MAX_PARTS {
            true => refuse("it has over a million parts, the limit"),
            false => from_json(value, parts),
        });
        objects
            .collect::<Result<Vec<_>>>()
            .map(|objects| Robj::from(List::from_values(objects)))
    };
    match value {
        Value::Null => Ok(().into()),
        Value::Bool(flag) => Ok((*flag).into()),
        Value::Number(number) => Ok(number.as_f64().into()),
        Value::String(text) => texts(vec![text]),
        Value::Array(values) if values.is_empty() => Ok(List::new(0).into()),
        Value::Array(values) => {
            if let Some(numbers) = values.iter().map(Value::as_f64).collect::<Option<Vec<_>>>() {
                return copied(&numbers).map(as_is);
            }
            match values.iter().map(Value::as_str).collect() {
                Some(all) => texts(all).map(as_is),
                None => list(&mut values.iter()),
            }
        }
        Value::Object(fields) => {
            let mut object = list(&mut fields.values())?;
            let names = texts(fields.keys().map(String::as_str).collect())?;
            object
                .set_attrib("names", names)
                .expect("a list takes names");
            Ok(object)
        }
    }
}

// All numbers must be whole, and all text in UTF-8.
#[extendr]
fn rs_to_json(object: Robj) -> Robj {
    respond(|| copied(format!("{:#}\n", to_json(&object)?).as_bytes()))
}

#[extendr]
fn rs_from_json(bytes: Robj) -> Robj {
    respond(|| {
        let bytes = contents(&bytes)?;
        let value =
            serde_json::from_slice(bytes).and_then(|UniqueKeys| serde_json::from_slice(bytes));
        from_json(
            &value.map_err(|error| Error::Invalid(error.to_string()))?,
            &mut 0,
        )
    })
}

// The nearest doubles, and NA for anything else.
#[extendr]
fn rs_parse_doubles(texts: Robj) -> Robj {
    let parse = |text| str::from_utf8(string_bytes(text)?).ok()?.parse().ok();
    respond(|| {
        let texts = string_objects(&texts)?;
        filled(texts.len() as f64, |out| {
            let watch = &mut Watch::new(&interrupted, 8);
            watch.each(out.len(), |i| {
                out[i] = parse(&texts[i]).unwrap_or(f64::na())
            })
        })
    })
}

extendr_module! {
    mod json;
    fn rs_to_json;
    fn rs_from_json;
    fn rs_parse_doubles;
}
