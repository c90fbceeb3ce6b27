//! Writes in a draw's folder so that neither a second process nor a crash can spoil it.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The sole right to write in a folder. The system takes it back if the process dies.
#[derive(Debug)]
pub struct Lock {
    file: File,
    path: PathBuf,
}

impl Lock {
    /// Locks the file at `path`, which is made if need be. `None` if another holds it.
    pub fn take(path: &Path) -> io::Result<Option<Self>> {
        let file = File::options().create(true).append(true).open(path)?;
        // Where the file system has no locks, `commit` still lets only one first record stand.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Ok(None);
        }
        // The last holder may have removed the file since we opened it.
        let removed = file.metadata()?.len() > 0;
        let path = path.into();
        Ok((!removed).then(|| Self { file, path }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if fs::remove_file(&self.path).is_ok() {
            let _ = self.file.write_all(b"removed");
        }
    }
}

/// Puts the finished file `from` on the disk, and then gives it the name `to`. Unless `replace`, a
/// file that has that name is an error.
pub fn commit(from: &Path, to: &Path, replace: bool) -> io::Result<()> {
    File::options().write(true).open(from)?.sync_all()?;
    match (!replace).then(|| fs::hard_link(from, to)) {
        Some(Ok(())) => fs::remove_file(from)?,
        Some(Err(error)) if error.kind() == ErrorKind::AlreadyExists => return Err(error),
        // Some file systems have no links.
        _ => fs::rename(from, to)?,
    }
    // Not every system can sync a folder.
    let _ = File::open(to.with_file_name(".")).and_then(|folder| folder.sync_all());
    Ok(())
}
