use super::{Lock, claim_and_rename, commit, patiently};
use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{env, thread};

/// A folder that lasts as long as its test.
struct Folder(PathBuf);

impl Folder {
    fn new() -> Self {
        let name = format!("fairdraw é {:x}", RandomState::new().hash_one(0));
        let path = env::temp_dir().join(name);
        fs::create_dir(&path).unwrap();
        Self(path)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    fn file(&self, name: &str, text: &str) -> PathBuf {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn is_free(path: &Path) -> bool {
    Lock::take(path).unwrap().is_some()
}

/// Starts a process that holds the lock until its input is closed. It is this program, running
/// the test below. A program for another processor needs the emulator that runs this one.
fn holder(path: &Path) -> Child {
    let program = env::current_exe().unwrap().into_os_string();
    let mut words = env::var_os("FAIRDRAW_EMULATOR")
        .into_iter()
        .chain([program]);
    let mut child = Command::new(words.next().unwrap())
        .args(words)
        .args(["a_process_keeps_others_out_until_it_is_done", "--nocapture"])
        .env("FAIRDRAW_HOLD", path)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap() == "held"));
    child
}

#[test]
fn a_process_keeps_others_out_until_it_is_done() {
    if let Some(path) = env::var_os("FAIRDRAW_HOLD") {
        let _lock = Lock::take(path.as_ref()).unwrap().unwrap();
        eprintln!("held");
        io::stdin().read_to_end(&mut Vec::new()).unwrap();
        return;
    }
    let folder = Folder::new();
    let path = folder.path("lock");
    let mut child = holder(&path);
    assert!(!is_free(&path));
    assert!(!is_free(&path), "a refusal must leave the lock as it was");
    assert!(child.wait().unwrap().success());
    assert!(folder.names().is_empty());
    assert!(is_free(&path));
}

#[test]
fn a_killed_holder_keeps_nobody_out() {
    let folder = Folder::new();
    let path = folder.path("lock");
    let mut child = holder(&path);
    assert!(!is_free(&path));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.names(), ["lock"]);
    assert!(is_free(&path));
    assert!(folder.names().is_empty());
}

#[test]
fn a_second_handle_is_refused_until_the_first_is_dropped() {
    let folder = Folder::new();
    let path = folder.path("lock");
    let first = Lock::take(&path).unwrap().unwrap();
    assert!(first.is_sole());
    assert!(!is_free(&path));
    drop(first);
    assert!(folder.names().is_empty());
    assert!(is_free(&path));
}

#[test]
fn a_file_that_was_left_with_text_in_it_still_locks() {
    let folder = Folder::new();
    let path = folder.file("lock", "removed");
    let lock = Lock::take(&path).unwrap().expect("nobody holds it");
    assert!(!is_free(&path));
    drop(lock);
    assert!(folder.names().is_empty());
}

// Wine locks any handle, so this asks directly for the right that Windows' LockFileEx needs.
#[test]
fn the_locked_handle_has_the_right_to_read() {
    let folder = Folder::new();
    let lock = Lock::take(&folder.path("lock")).unwrap().unwrap();
    assert_eq!(lock.file.as_ref().unwrap().read(&mut [0]).unwrap(), 0);
}

#[cfg(windows)]
#[test]
fn the_locks_file_cannot_lose_its_name_while_it_is_open() {
    let folder = Folder::new();
    let path = folder.path("lock");
    let _lock = Lock::take(&path).unwrap().unwrap();
    // This is ERROR_SHARING_VIOLATION.
    assert_eq!(fs::remove_file(&path).unwrap_err().raw_os_error(), Some(32));
}

#[test]
fn a_holder_that_leaves_between_our_opening_and_locking_lets_in_only_one() {
    for third_comes_first in [true, false] {
        let folder = Folder::new();
        let path = folder.path("lock");
        let first = Lock::take(&path).unwrap().unwrap();
        let mut third = None;
        let second = Lock::take_by(&path, |file| {
            drop(first);
            if third_comes_first {
                third = Lock::take(&path).unwrap();
            }
            file.try_lock()
        });
        let third = third.or_else(|| Lock::take(&path).unwrap());
        assert_ne!(second.unwrap().is_some(), third.is_some());
    }
}

#[test]
fn rivals_never_hold_the_lock_together() {
    let folder = Folder::new();
    let path = folder.path("lock");
    let (inside, turns) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let rival = || {
        for _ in 0..500 {
            if let Some(_lock) = Lock::take(&path).unwrap() {
                let others = inside.fetch_add(1, SeqCst);
                thread::yield_now();
                inside.fetch_sub(1, SeqCst);
                assert_eq!(others, 0);
                turns.fetch_add(1, SeqCst);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(rival);
        }
    });
    assert_ne!(turns.into_inner(), 0);
    assert!(is_free(&path));
}

fn failing_with(path: &Path, error: io::Error) -> io::Result<Option<Lock>> {
    Lock::take_by(path, |_| Err(TryLockError::Error(error)))
}

#[test]
fn a_failure_to_lock_is_an_error() {
    let folder = Folder::new();
    // This is ERROR_ACCESS_DENIED on Windows, and EIO elsewhere.
    let outcome = failing_with(&folder.path("lock"), io::Error::from_raw_os_error(5));
    assert_eq!(outcome.unwrap_err().raw_os_error(), Some(5));
    assert!(folder.names().is_empty());
    let outcome = Lock::take(&folder.path("absent").join("lock"));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn without_locks_work_goes_on_and_the_files_of_others_stay() {
    let folder = Folder::new();
    for path in [folder.path("ours"), folder.file("theirs", "")] {
        let lock = failing_with(&path, ErrorKind::Unsupported.into());
        assert!(!lock.unwrap().unwrap().is_sole());
    }
    assert_eq!(folder.names(), ["theirs"]);
}

#[test]
fn a_refusal_that_may_pass_is_tried_again_on_windows_alone() {
    let mut outcomes = [5, 32, 303, 2]
        .into_iter()
        .map(io::Error::from_raw_os_error);
    let last = patiently(|| Err::<(), _>(outcomes.next().unwrap())).unwrap_err();
    assert_eq!(last.raw_os_error(), Some(if cfg!(windows) { 2 } else { 5 }));
}

#[test]
fn a_commit_replaces_a_file_only_if_told_to() {
    let folder = Folder::new();
    let to = folder.path("record");
    commit(&folder.file("first", "1"), &to, false).unwrap();
    assert_eq!(folder.names(), ["record"]);
    let second = folder.file("second", "2");
    let refusal = commit(&second, &to, false).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::AlreadyExists);
    assert_eq!(folder.text("record"), "1");
    commit(&second, &to, true).unwrap();
    assert_eq!(folder.text("record"), "2");
    assert_eq!(folder.names(), ["record"]);
}

#[test]
fn of_first_records_at_once_one_stands_with_links_or_without() {
    let with_links = |from: &Path, to: &Path| commit(from, to, false);
    for name in [with_links, claim_and_rename] {
        let folder = Folder::new();
        let (to, start) = (folder.path("record"), Barrier::new(4));
        let wins = |text| {
            let from = folder.file(text, text);
            start.wait();
            name(&from, &to).is_ok().then_some(text)
        };
        let winners = thread::scope(|scope| {
            let rivals = ["a", "b", "c", "d"].map(|text| scope.spawn(move || wins(text)));
            Vec::from_iter(rivals.into_iter().filter_map(|rival| rival.join().unwrap()))
        });
        assert_eq!(winners, [folder.text("record")]);
    }
}

#[test]
fn a_claim_that_comes_to_nothing_is_withdrawn() {
    let folder = Folder::new();
    let outcome = claim_and_rename(&folder.path("absent"), &folder.path("record"));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::NotFound);
    assert!(folder.names().is_empty());
}

/// Opens a file as C's `fopen` and spreadsheets do, which on Windows bars its removal.
fn reader(path: &Path) -> File {
    let mut options = File::options();
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 3);
    options.read(true).open(path).unwrap()
}

#[test]
fn a_file_that_is_being_read_is_replaced_whole_or_not_at_all() {
    let folder = Folder::new();
    let (from, to) = (folder.file("new", "new"), folder.file("sample", "old"));
    let reader = reader(&to);
    assert_eq!(commit(&from, &to, true).is_err(), cfg!(windows));
    assert_eq!(io::read_to_string(reader).unwrap(), "old");
    if cfg!(windows) {
        commit(&from, &to, true).unwrap();
    }
    assert_eq!(folder.text("sample"), "new");
    assert_eq!(folder.names(), ["sample"]);
}

#[test]
fn a_reader_of_the_locks_file_keeps_nobody_out() {
    let folder = Folder::new();
    let path = folder.path("lock");
    let first = Lock::take(&path).unwrap().unwrap();
    let _reader = reader(&path);
    drop(first);
    let _second = Lock::take(&path).unwrap().expect("nobody holds it");
    assert!(!is_free(&path));
}
