//! Reads tables as people save them, inspects their rows, and writes CSV. Nothing here knows of R.
//!
//! [`text`] unpacks and decodes a file, and [`workbooks`] turns a sheet into text, with what
//! is [`stated`] of it. [`lines`] and [`delimited`] cut text into lines or records. [`inspection`]
//! looks for what is not a record.

#![deny(unsafe_code)]
#![warn(missing_docs)]

pub mod csv;
pub mod delimited;
mod error;
pub mod inspection;
pub mod lines;
pub mod stated;
pub mod text;
pub mod workbooks;

pub use error::{Error, Message, Result};
use fairdraw_core::{Source, Watch};
