//! The zip archive of XML parts that an .xlsx or .ods file is.

use super::book::{damaged, protected};
use crate::text::{Zip, open_zip, zip_error};
use crate::{Error, Result, Watch};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Read};
use std::path::Path;

/// The most bytes that a workbook may unpack to.
const MAX_UNPACKED: u64 = 1 << 31;

/// A step through an XML part. Names are without their prefixes.
pub enum Node<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Package(Zip);

impl Package {
    /// Checks the size and checksum of every part. calamine stops short of a part's end, and so
    /// would not notice damage.
    pub fn open(path: &Path, watch: &mut Watch) -> Result<Self> {
        let mut zip = open_zip(path)?;
        let mut total = 0u64;
        for i in 0..zip.len() {
            let part = zip.by_index_raw(i).map_err(zip_error)?;
            if part.encrypted() {
                return Err(protected());
            }
            total = total.saturating_add(part.size());
        }
        if total > MAX_UNPACKED {
            return Err(Error::file(
                "is a workbook that unpacks to more than 2 GiB, the limit. Save the sheet \
                 as CSV.",
            ));
        }
        let mut buffer = vec![0; 1 << 16];
        for i in 0..zip.len() {
            let mut part = zip.by_index(i).map_err(zip_error)?;
            let mut rest = part.size();
            while let count @ 1.. = part.read(&mut buffer).map_err(damaged)? {
                let longer = || damaged("a part is longer than it says");
                rest = rest.checked_sub(count as u64).ok_or_else(longer)?;
                watch.tick(count / 8)?;
            }
        }
        Ok(Self(zip))
    }

    /// Some programs write a name in another case, or with backslashes.
    fn find(&self, name: &str) -> Option<usize> {
        let same = |found: &str| found.replace('\\', "/").eq_ignore_ascii_case(name);
        (self.0.file_names()).position(|found| found.is_ok_and(|found| same(&found)))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The unpacked size of a part, or 0 if there is none.
    pub fn size(&mut self, name: &str) -> u64 {
        let part = self.find(name).and_then(|i| self.0.by_index_raw(i).ok());
        part.map_or(0, |part| part.size())
    }

    /// Shows `visit` all of a part.
    pub fn walk(
        &mut self,
        name: &str,
        watch: &mut Watch,
        mut visit: impl FnMut(Node) -> Result<()>,
    ) -> Result<()> {
        let index = self.find(name);
        let index = index.ok_or_else(|| damaged(format!("it has no {name}")))?;
        let part = self.0.by_index(index).map_err(zip_error)?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) => visit(Node::Open(tag.local_name().as_ref(), &tag))?,
                Event::End(tag) => visit(Node::Close(tag.local_name().as_ref()))?,
                Event::Text(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", &*name);
                    visit(Node::Text(&unescape(&reference).unwrap_or_default()))?;
                }
                Event::Eof => return Ok(()),
                _ => (),
            }
            watch.tick(8)?;
        }
    }
}

/// The value of the attribute with this name after its prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let mut all = all.with_checks(false).map_while(std::result::Result::ok);
    let found = all.find(|it| it.key.local_name().as_ref() == name)?;
    unescape(&found.value).ok().map(String::from)
}
