//! The ways in which a table cannot be read.

use std::fmt::{self, Display};

/// Words for the end user. They may have a place for the name of the file, which only the caller
/// knows: it is one of several arguments, or a draw's `frame.csv`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Message {
    before: Option<String>,
    after: String,
}

impl Message {
    /// Words with the file's name between them.
    pub fn around(before: impl Into<String>, after: impl Into<String>) -> Self {
        Self {
            before: Some(before.into()),
            after: after.into(),
        }
    }

    /// A sentence that says `what` of a line.
    pub fn at_line(line: u64, what: impl Display) -> Self {
        Self::around(format!("Line {line} of "), format!(" {what}."))
    }

    /// These words, a space, and `more`.
    pub fn and(mut self, more: impl Display) -> Self {
        self.after += &format!(" {more}");
        self
    }

    /// The text, for a file that is called `name`.
    pub fn naming(&self, name: &str) -> String {
        match &self.before {
            Some(before) => format!("{before}{name}{}", self.after),
            None => self.after.clone(),
        }
    }
}

impl From<String> for Message {
    fn from(after: String) -> Self {
        Self {
            before: None,
            after,
        }
    }
}

/// Why a call failed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Error {
    /// For a reason that has nothing to do with the table, such as an interrupt.
    Core(fairdraw_core::Error),
    /// The input cannot be used. The message names the cause and the remedy.
    Invalid(Message),
    /// A file is not in the encoding that was assumed. The message names the line and the remedy.
    Undecodable(Message),
    /// A file does not clearly hold one table of records.
    Table {
        /// A sentence that names the line.
        cause: Message,
        /// What would settle it.
        remedy: String,
    },
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The file is refused. `what` follows its name.
    pub fn file(what: impl Display) -> Self {
        Self::Invalid(Message::around("", format!(" {what}")))
    }

    /// The message, for a file that is called `name`.
    pub fn naming(&self, name: &str) -> String {
        match self {
            Self::Core(error) => error.to_string(),
            Self::Invalid(message) | Self::Undecodable(message) => message.naming(name),
            Self::Table { cause, remedy } => format!("{} {remedy}", cause.naming(name)),
        }
    }
}

impl From<fairdraw_core::Error> for Error {
    fn from(error: fairdraw_core::Error) -> Self {
        Self::Core(error)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.naming("the file"))
    }
}

impl std::error::Error for Error {}
