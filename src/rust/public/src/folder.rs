//! Writes in a draw's folder so that neither a second process nor a crash can spoil it.
//!
//! The lock's file is removed after use, so a lock must never be granted on a file that has lost
//! its name. Unix lets an open file be removed, so there the name is checked once the lock is had.
//! Windows is asked to refuse the removal while anyone has the file open. What the file holds means
//! nothing, and it is never read or written, since a lock on Windows bars others from both.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

/// The right to write in a folder. The system takes it back if the process dies.
#[derive(Debug)]
pub struct Lock {
    /// `None` if the file system has no locks.
    file: Option<File>,
    path: PathBuf,
}

impl Lock {
    /// Locks the file at `path`, which is made if need be. `None` if another holds it.
    pub fn take(path: &Path) -> io::Result<Option<Self>> {
        Self::take_by(path, File::try_lock)
    }

    /// Whether others are kept out. They are not where the file system has no locks, so there any
    /// file in the folder may be a live process's. [`commit`] still lets only one first record
    /// stand.
    pub fn is_sole(&self) -> bool {
        self.file.is_some()
    }

    fn take_by(
        path: &Path,
        try_lock: impl FnOnce(&File) -> Result<(), TryLockError>,
    ) -> io::Result<Option<Self>> {
        let (file, made) = patiently(|| open_or_make(path))?;
        let file = match try_lock(&file) {
            Ok(()) if has_name(&file, path)? => Some(file),
            Ok(()) | Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => {
                drop(file);
                // A file that was there already may be held from a machine whose locks work.
                if made {
                    let _ = fs::remove_file(path);
                }
                if !is_unsupported(&error) {
                    return Err(error);
                }
                None
            }
        };
        let path = path.into();
        Ok(Some(Self { file, path }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let Some(file) = self.file.take() else { return };
        if cfg!(windows) {
            // Closing unlocks too, but Windows does not promise to do so at once.
            let _ = file.unlock();
            drop(file);
        }
        // A file that stays keeps nobody out, and the next holder removes it.
        let _ = fs::remove_file(&self.path);
    }
}

/// Opens the lock's file, and says whether it is new.
fn open_or_make(path: &Path) -> io::Result<(File, bool)> {
    let mut options = OpenOptions::new();
    // Windows locks no file that is open only to append, and NFS none that is open only to read.
    options.read(true).write(true);
    #[cfg(windows)]
    {
        const FILE_SHARE_READ: u32 = 1;
        const FILE_SHARE_WRITE: u32 = 2;
        use std::os::windows::fs::OpenOptionsExt;
        options.share_mode(FILE_SHARE_READ | FILE_SHARE_WRITE);
    }
    match options.clone().create_new(true).open(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Ok((options.create(true).open(path)?, false))
        }
        file => Ok((file?, true)),
    }
}

/// Whether `path` still names `file`. The last holder may have removed it since we opened it.
#[cfg(unix)]
fn has_name(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let identity = |found: fs::Metadata| (found.dev(), found.ino());
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        named => Ok(identity(named?) == identity(file.metadata()?)),
    }
}

#[cfg(not(unix))]
fn has_name(_: &File, _: &Path) -> io::Result<bool> {
    Ok(true)
}

/// Whether the file system lacks what was asked of it. Rust has a kind for only some such errors.
fn is_unsupported(error: &io::Error) -> bool {
    let codes: &[i32] = if cfg!(windows) {
        &[1, 50] // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED
    } else if cfg!(target_os = "linux") {
        &[37, 524] // ENOLCK, as from NFS without its lock service, and ENOTSUPP
    } else {
        &[25, 45, 77] // ENOTTY, ENOTSUP and ENOLCK, on macOS and the BSDs
    };
    error.kind() == ErrorKind::Unsupported || has_code(error, codes)
}

fn has_code(error: &io::Error, codes: &[i32]) -> bool {
    error
        .raw_os_error()
        .is_some_and(|code| codes.contains(&code))
}

/// Tries `action` for about two seconds while Windows refuses it in a way that may pass. It does so
/// while a virus scanner has the file open, and while the file's removal waits for a last reader.
fn patiently<T>(mut action: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    // ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION and ERROR_DELETE_PENDING.
    const PASSING: [i32; 3] = [5, 32, 303];
    for doublings in 0..11 {
        match action() {
            Err(error) if cfg!(windows) && has_code(&error, &PASSING) => {
                sleep(Duration::from_millis(1 << doublings));
            }
            outcome => return outcome,
        }
    }
    action()
}

/// Puts the finished file `from` on the disk, and then gives it the name `to`. Unless `replace`, a
/// file that has that name is an error.
pub fn commit(from: &Path, to: &Path, replace: bool) -> io::Result<()> {
    let synced = patiently(|| File::options().write(true).open(from))?.sync_all();
    match synced {
        // On macOS this asks for a full flush of the drive, which network shares do not offer.
        Err(error) if is_unsupported(&error) => {}
        synced => synced?,
    }
    if replace {
        patiently(|| fs::rename(from, to))?;
    } else {
        match fs::hard_link(from, to) {
            Ok(()) => patiently(|| fs::remove_file(from))?,
            Err(error) if error.kind() == ErrorKind::AlreadyExists => return Err(error),
            Err(_) => claim_and_rename(from, to)?,
        }
    }
    // Not every system can sync a folder.
    let _ = File::open(to.with_file_name(".")).and_then(|folder| folder.sync_all());
    Ok(())
}

/// For file systems that have no links. Renaming replaces whatever is there, so the name is first
/// claimed with an empty file, which only one process can make.
fn claim_and_rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| File::create_new(to))?;
    patiently(|| fs::rename(from, to)).inspect_err(|_| {
        let _ = fs::remove_file(to);
    })
}

#[cfg(test)]
mod tests;
