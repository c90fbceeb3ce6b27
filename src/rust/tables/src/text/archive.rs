//! Opens zip archives, and tells which files are workbooks.

use super::failure::cause;
use crate::{Error, Result};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use zip::ZipArchive;
use zip::read::{ZipFile, ZipReadOptions};
use zip::result::ZipError;

/// An open zip archive.
pub type Zip = ZipArchive<BufReader<File>>;

/// The kinds of file that a workbook can be. Other documents come in the same ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Container {
    /// That of .xls.
    Compound,
    /// That of .xlsx.
    OfficeOpen,
    /// That of .ods.
    OpenDocument,
    /// None of them.
    Other,
}

/// The kind of this file, by its content and not its name.
pub fn container(path: &Path) -> Result<Container> {
    if starts_with(path, b"\xd0\xcf\x11\xe0")? {
        return Ok(Container::Compound);
    }
    if !is_zip(path)? {
        return Ok(Container::Other);
    }
    let zip = open_zip(path)?;
    Ok(kind_of(&Vec::from_iter(
        zip.file_names().flatten().map(String::from),
    )))
}

/// Some programs leave out the member that is meant to say what an archive is.
fn kind_of(names: &[String]) -> Container {
    let has = |wanted: &str| {
        let same = |name: &String| name.replace('\\', "/").eq_ignore_ascii_case(wanted);
        names.iter().any(same)
    };
    if has("[Content_Types].xml") || has("xl/workbook.xml") {
        Container::OfficeOpen
    } else if names.len() > 1 && (has("mimetype") || has("content.xml")) {
        Container::OpenDocument
    } else {
        Container::Other
    }
}

fn starts_with(path: &Path, signature: &[u8; 4]) -> Result<bool> {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(4).read_to_end(&mut start));
    read.map(|_| start == signature).map_err(cause)
}

pub fn is_zip(path: &Path) -> Result<bool> {
    Ok(starts_with(path, b"PK\x03\x04")? || starts_with(path, b"PK\x05\x06")?)
}

/// Refuses an archive with two members of one name, since programs differ in which they show.
pub fn open_zip(path: &Path) -> Result<Zip> {
    let file = File::open(path).map_err(cause)?;
    let zip = ZipArchive::new(BufReader::new(file)).map_err(zip_error)?;
    if zip.has_duplicate_names() {
        return Err(Error::file(
            "is a zip archive with two files of one name. Unpack it, and pass the one that \
             is meant.",
        ));
    }
    Ok(zip)
}

/// The member in this place, as the archive's directory describes it. That has the checksum, so the
/// member's own header may disagree, as it often does about the time.
pub fn member(zip: &mut Zip, index: usize) -> Result<ZipFile<'_, BufReader<File>>> {
    let options = ZipReadOptions::new().enforce_header_consistency(false);
    zip.by_index_with_options(index, options).map_err(zip_error)
}

/// Says whether an archive is damaged, or sound but beyond us.
pub fn zip_error(error: ZipError) -> Error {
    const UNPACK: &str = "Unpack it, and pass the file inside.";
    Error::file(match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            format!("is a zip archive that is locked with a password. {UNPACK}")
        }
        ZipError::CompressionMethodNotSupported(method) => format!(
            "is a zip archive that is compressed in a way that fairdraw does not support \
             (method {method}). {UNPACK}"
        ),
        ZipError::UnsupportedArchive(why) => {
            format!("is a kind of zip archive that fairdraw does not support ({why}). {UNPACK}")
        }
        ZipError::FileNotFound => {
            "names a member that its zip archive does not have. List them with \
             unzip(list = TRUE)."
                .into()
        }
        _ => format!(
            "is a zip archive or workbook that is damaged or cut short ({error}). Get it \
             again."
        ),
    })
}

/// The name of the one file in an archive.
pub fn only_member(zip: &Zip) -> Result<String> {
    let clutter = |name: &str| {
        name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store")
    };
    let names = zip.file_names().flatten().map(String::from);
    let names: Vec<String> = names.filter(|name| !clutter(name)).collect();
    Err(Error::file(match &names[..] {
        [name] => return Ok(name.clone()),
        [] => "is a zip archive with no file in it.".into(),
        _ if kind_of(&names) != Container::Other => {
            "is a workbook, such as an .xlsx or .ods file, or another document, and has no \
             lines. Draw a workbook's rows with sample_frame()."
                .into()
        }
        _ if names.iter().any(|name| name == "Index/Document.iwa") => {
            "is a document of Apple's Numbers or Pages. Export it as .xlsx or CSV.".into()
        }
        _ => format!(
            "is a zip archive of {} files, not one: {}. Choose one with unz().",
            names.len(),
            names[..names.len().min(5)].join(", ")
        ),
    }))
}
