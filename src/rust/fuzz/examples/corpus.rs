//! Takes workbooks apart, as inputs from which the target `workbooks` can start.
//! The first argument is the folder for them.

use fairdraw_fuzz::{ODS, XLSX};
use std::error::Error;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

fn inside(path: &Path) -> Result<Vec<u8>, Box<dyn Error>> {
    if let Ok(mut compound) = cfb::open(path) {
        let mut bytes = vec![b'b'];
        compound.open_stream("Workbook")?.read_to_end(&mut bytes)?;
        return Ok(bytes);
    }
    let mut zip = zip::ZipArchive::new(File::open(path)?)?;
    let (mut bytes, names) = match zip.index_for_name(ODS[0]) {
        Some(_) => (vec![b'o'], &ODS[..]),
        None => (vec![b'x'], &XLSX[..]),
    };
    for name in names {
        if let Ok(mut part) = zip.by_name(name) {
            part.read_to_end(&mut bytes)?;
        }
        bytes.push(0);
    }
    Ok(bytes)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args_os().skip(1).map(PathBuf::from);
    let folder = paths.next().ok_or("Give a folder, and then workbooks.")?;
    for path in paths {
        match (inside(&path), path.file_name()) {
            (Ok(bytes), Some(name)) => fs::write(folder.join(name), bytes)?,
            _ => eprintln!("Left out {}", path.display()),
        }
    }
    Ok(())
}
